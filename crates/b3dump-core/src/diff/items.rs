//! Comparing fields, and the items of lists: things that are paired up by name and label.

use foldhash::HashSet;

use super::alignment::{Fate, align};
use super::change::ChangeKind;
use super::comparison::{
    Comparison, Membership, Nodes, Outcome, Renaming, TOP_LEVEL, WORK_PER_ITEM,
};
use super::pairing::{Counterparts, Pair, namesakes, pair_by_place};
use crate::limits::LimitExceeded;
use crate::memory;
use crate::tree::{Match, Node, Path, Role};

/// About what the tables that pair items take for each.
const BYTES_PER_ITEM: usize = 128;
/// More namesakes than this are paired by their place, and not by what they hold.
const MOST_ALIGNED: usize = 5000;
/// Across versions, a list in which so many items came and went has them named on one line.
const LEAST_EXCHANGED: usize = 3;

impl<'data> Comparison<'_, 'data> {
    pub(super) fn items(
        &mut self,
        path: &Path,
        parents: Nodes<'_, 'data>,
        items: Pair<&[Match<'data>]>,
        membership: Membership,
    ) -> Outcome {
        let count = items.old.len() + items.new.len();
        self.budget.spend(count.saturating_mul(WORK_PER_ITEM))?;
        memory::claim(count.saturating_mul(BYTES_PER_ITEM), "the comparison");
        let mut counterparts = self.pair_namesakes(items)?;

        let is_list = membership == Membership::Elements;
        if is_list && self.upgrade.is_some() {
            self.pair_renamed(items, &mut counterparts, true)?;
        }
        let is_exchanged = is_list && self.exchange(path, parents, items, &counterparts);
        let mut renamed = HashSet::default();
        if !is_exchanged {
            renamed = self.pair_renamed(items, &mut counterparts, false)?;
            let order_matters = (is_list || parents.old.is_ordered) && !parents.new.is_unordered;
            if order_matters && !counterparts.are_in_order() {
                self.emit_pair(path, ChangeKind::Reordered, parents);
            }
        }

        for (index, old) in items.old.iter().enumerate() {
            match counterparts.of(index).and_then(|new| items.new.get(new)) {
                Some(new) if renamed.contains(&index) => self.renamed(old, new)?,
                Some(new) => self.item(&new.path, &old.node, &new.node)?,
                None if is_exchanged => {}
                None => self.lone(parents, old, ChangeKind::Removed),
            }
            if self.depth == TOP_LEVEL {
                self.follow_pointers()?;
            }
        }
        for (index, new) in items.new.iter().enumerate() {
            if !is_exchanged && !counterparts.is_taken(index) {
                self.lone(parents, new, ChangeKind::Added);
            }
        }
        Ok(())
    }

    fn pair_namesakes(
        &mut self,
        items: Pair<&[Match<'data>]>,
    ) -> Result<Counterparts, LimitExceeded> {
        let mut counterparts = Counterparts::none(items.old.len(), items.new.len());
        for group in namesakes(items) {
            let fewer = group.old.len().min(group.new.len());
            let more = group.old.len().max(group.new.len());
            if fewer == 0 || fewer == more || more > MOST_ALIGNED {
                let are_identical = |old: &_, new: &_| self.are_identical(old, new);
                pair_by_place(group.as_slices(), are_identical, &mut counterparts);
                continue;
            }
            let likenesses = self.likenesses(
                group.old.iter().map(|item| item.node.clone()),
                group.new.iter().map(|item| item.node.clone()),
            )?;
            for fate in align(likenesses.as_slices()) {
                if let Fate::Kept(places) = fate
                    && let Some(old) = group.old.get(places.old)
                    && let Some(new) = group.new.get(places.new)
                {
                    counterparts.join(old.index, new.index);
                }
            }
        }
        Ok(counterparts)
    }

    fn item(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        if old.role() == Role::Pointee {
            self.pointees(path, old, new)
        } else {
            self.nodes(path, old, new)
        }
    }

    /// One line for the new name, and then what else changed.
    fn renamed(&mut self, old: &Match<'data>, new: &Match<'data>) -> Outcome {
        let kind = ChangeKind::Renamed {
            old_path: old.path.clone(),
        };
        self.emit_pair(&new.path, kind, Pair::of(&old.node, &new.node));

        let renaming = Renaming {
            old: old.node.label().unwrap_or_default().to_owned(),
            new: new.node.label().unwrap_or_default().to_owned(),
            depth: self.depth,
        };
        let outer = self.renaming.replace(renaming);
        let outcome = self.item(&new.path, &old.node, &new.node);
        self.renaming = outer;
        outcome
    }

    /// Tells of an item that only one file has.
    fn lone(&mut self, parents: Nodes<'_, 'data>, item: &Match<'data>, kind: ChangeKind) {
        let node = &item.node;
        // Within a view, the user may have made what is empty.
        if node.is_empty_view() && !self.is_in_view && !node.name().is_empty() {
            return;
        }
        let is_declared = node.label().is_none()
            && !node.name().is_empty()
            && matches!(node.role(), Role::Content | Role::View)
            && !self.is_in_view
            && parents.old.type_name() == parents.new.type_name();
        // Two structs of one name differ in their fields only because their versions do.
        if is_declared
            && self.depth > TOP_LEVEL
            && let Some(upgrade) = &mut self.upgrade
        {
            return upgrade.fold_field(format!("{}.{}", parents.new.type_name(), node.name()));
        }
        if kind == ChangeKind::Added {
            self.emit(&item.path, kind, None, Some(node));
        } else {
            self.emit(&item.path, kind, Some(node), None);
        }
    }

    /// Names the items that came and went on one line, if a new version may have made the list
    /// anew, as it does a node's sockets. Tells whether it did.
    fn exchange(
        &mut self,
        path: &Path,
        parents: Nodes<'_, 'data>,
        items: Pair<&[Match<'data>]>,
        counterparts: &Counterparts,
    ) -> bool {
        if self.upgrade.is_none() || counterparts.unpaired() < LEAST_EXCHANGED {
            return false;
        }
        let label = |(_, item): (usize, &Match<'_>)| item.node.label().map(str::to_owned);
        let old = items.old.iter().enumerate();
        let new = items.new.iter().enumerate();
        let removed = old.filter(|(index, _)| counterparts.of(*index).is_none());
        let added = new.filter(|(index, _)| !counterparts.is_taken(*index));
        let Some(removed) = removed.map(label).collect() else {
            return false;
        };
        let Some(added) = added.map(label).collect() else {
            return false;
        };
        self.emit_pair(path, ChangeKind::Exchanged { removed, added }, parents);
        true
    }
}
