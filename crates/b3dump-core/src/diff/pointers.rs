//! Comparing pointers by what they lead to.
//!
//! Addresses change with every save, so two pointers are the same if they lead to the same thing.
//! Which thing is which is known only once the lists around them are paired up. So pointers wait
//! in a queue until the top-level item that holds them is done.

use super::change::ChangeKind;
use super::comparison::{Comparison, Outcome, Pointers};
use super::pairing::Pair;
use crate::limits::LimitExceeded;
use crate::tree::{Match, Node, Path, Role};

/// Along a chain of pointers, a path this long starts afresh from where the target is stored.
const LONGEST_PATH: usize = 400;

impl<'data> Comparison<'_, 'data> {
    /// Compares two blocks that pointers lead to, unless that was done before.
    pub(super) fn pointees(
        &mut self,
        path: &Path,
        old: &Node<'data>,
        new: &Node<'data>,
    ) -> Outcome {
        let offsets = Pair::of(old.span().offset, new.span().offset);
        self.matched.entry(offsets.old).or_insert(offsets.new);
        if self.compared.insert(offsets) {
            self.nodes(path, old, new)?;
        }
        Ok(())
    }

    pub(super) fn follow_pointers(&mut self) -> Outcome {
        let mut doubtful = Vec::new();
        while let Some(Pointers { path, old, new }) = self.pointers.pop_front() {
            let is_same_target = match (old.follow(), new.follow()) {
                (Some(old), Some(new)) => self.targets(&path, &old, &new)?,
                (None, None) => true,
                _ => false,
            };
            if !is_same_target {
                doubtful.push(Pointers { path, old, new });
            }
        }
        // A later pointer may have led to the list in which a target was renamed.
        for Pointers { path, old, new } in doubtful {
            if !self.lead_to_counterparts(&old, &new) {
                self.emit_pair(&path, ChangeKind::Changed, Pair::of(&old, &new));
            }
        }
        Ok(())
    }

    fn lead_to_counterparts(&self, old: &Node<'_>, new: &Node<'_>) -> bool {
        let Some((old, new)) = old.follow().zip(new.follow()) else {
            return false;
        };
        self.matched.get(&old.node.span().offset) == Some(&new.node.span().offset)
    }

    /// Tells whether the pointers at `path` lead to the same thing, and compares that if it is
    /// reached in no other way.
    fn targets(
        &mut self,
        path: &Path,
        old: &Match<'data>,
        new: &Match<'data>,
    ) -> Result<bool, LimitExceeded> {
        // What has a place of its own in the tree is compared there.
        if old.node.role() != Role::Pointee || new.node.role() != Role::Pointee {
            let renamed = self.new_paths.get(old.path.as_str());
            return Ok(renamed.map_or(old.path.as_str(), String::as_str) == new.path.as_str());
        }
        if !self.are_same_pointee(&old.node, &new.node) {
            return Ok(false);
        }
        let is_too_long = path.as_str().len() > LONGEST_PATH;
        let path = if is_too_long { &new.path } else { path };
        // Off the top level, the pointers within it join the queue and don't start a loop of their
        // own. So a long chain of them doesn't deepen the stack.
        self.depth += 1;
        self.pointees(path, &old.node, &new.node)?;
        self.depth -= 1;
        Ok(true)
    }

    fn are_same_pointee(&self, old: &Node<'_>, new: &Node<'_>) -> bool {
        // A version may keep a value in another struct, whose fields then have nothing in common.
        let is_struct = |node: &Node<'_>| node.value().is_none() && node.elements().is_none();
        let is_retyped = is_struct(old) && is_struct(new) && old.type_name() != new.type_name();
        if is_retyped && self.upgrade.is_some() && old.label().is_none() {
            return false;
        }
        // A block without a label is known only by the pointer that leads to it.
        if old.label().is_none() || new.label().is_none() {
            return true;
        }
        match self.matched.get(&old.span().offset) {
            Some(counterpart) => *counterpart == new.span().offset,
            None => old.label() == new.label(),
        }
    }
}
