//! Walking two trees side by side.
//!
//! Addresses change with every save, so two pointers are the same if they lead to the same thing.
//! Which thing is which is known only once the lists around them are paired up. So pointers wait
//! in a queue until the top-level item that holds them is done.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::change::{Change, ChangeKind, DiffOptions};
use super::pairing::{Pair, pair_up};
use super::shape;
use crate::format::Document;
use crate::limits::{Budget, LimitExceeded, Limits};
use crate::tree::{Elements, Match, Node, Path, Role};
use crate::unchanged::Unchanged;
use crate::value::Value;

/// How many of the differing elements of a long array are spelt out.
const EXAMPLES: usize = 3;
/// Along a chain of pointers, a path this long starts afresh from where the target is stored.
const LONGEST_PATH: usize = 400;
/// A level of a file can be two levels of the tree: an array, and its element.
const DEEPEST: usize = 2 * Limits::DEPTH;
/// The depth while the root's own children are compared.
const TOP_LEVEL: usize = 1;
/// Steps that a first look at an item or an element counts as.
const WORK_PER_ITEM: usize = Limits::WORK_PER_NODE / 4;

type Outcome = Result<(), LimitExceeded>;
type Nodes<'node, 'data> = Pair<&'node Node<'data>>;

/// Two pointers that wait to be compared.
struct Pointers<'data> {
    path: Path,
    old: Node<'data>,
    new: Node<'data>,
}

struct Comparison<'run, 'data> {
    bytes: Pair<&'data [u8]>,
    /// See [`DiffOptions::all`].
    all: bool,
    unchanged: Unchanged,
    take: &'run mut dyn FnMut(Change<'data>),
    budget: Budget,
    depth: usize,
    /// Changes so far, even those that were not handed on.
    changes: usize,
    /// Whether changes are only counted, as they are in a long array.
    is_muted: bool,
    pointers: VecDeque<Pointers<'data>>,
    /// The offsets of pointees that were paired up, old to new.
    matched: HashMap<usize, usize>,
    /// The offsets of pointees that were compared. Pointers can lead round in circles.
    compared: HashSet<Pair<usize>>,
}

/// Hands each difference between two documents to `take`.
///
/// Items are matched by name and label, and pointers by what they point at.
pub fn diff<'data>(
    old: &'data dyn Document,
    new: &'data dyn Document,
    options: &DiffOptions,
    mut take: impl FnMut(Change<'data>),
) -> Result<(), LimitExceeded> {
    let bytes = Pair::of(old.bytes(), new.bytes());
    let size = bytes.old.len().saturating_add(bytes.new.len());
    let mut comparison = Comparison {
        bytes,
        all: options.all,
        unchanged: new.unchanged_since(old, options.all),
        take: &mut take,
        budget: options.limits.work_budget(size),
        depth: 0,
        changes: 0,
        is_muted: false,
        pointers: VecDeque::new(),
        matched: HashMap::default(),
        compared: HashSet::default(),
    };
    comparison.nodes(&Path::root(), &old.root(), &new.root())
}

impl<'data> Comparison<'_, 'data> {
    fn nodes(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        self.budget.spend(Limits::WORK_PER_NODE)?;
        if self.depth == TOP_LEVEL && self.unchanged.contains(old, new) {
            return Ok(());
        }
        if old.is_pointer() && new.is_pointer() {
            self.pointers.push_back(Pointers {
                path: path.clone(),
                old: old.clone(),
                new: new.clone(),
            });
            return Ok(());
        }
        let nodes = Pair::of(old, new);
        match (old.value(), new.value()) {
            _ if old.is_retyped_as(new) => self.emit_pair(path, ChangeKind::Changed, nodes),
            _ if !self.all && old.has_same_significant_bits(new) => {}
            (None, None) if old.has_children() || new.has_children() => {
                self.containers(path, nodes)?
            }
            (None, None) => self.opaque(path, nodes, self.bytes_of(nodes)),
            (Some(Value::Bytes(old)), Some(Value::Bytes(new))) => {
                self.opaque(path, nodes, Pair::of(old, new))
            }
            (Some(old), Some(new)) if self.mean_the_same(old, new, nodes.new.is_file_path) => {}
            _ if self.are_identical(old, new) => {}
            _ => self.emit_pair(path, ChangeKind::Changed, nodes),
        }
        Ok(())
    }

    fn mean_the_same(&self, old: &Value<'_>, new: &Value<'_>, is_file_path: bool) -> bool {
        let ignores_separators = is_file_path && !self.all;
        shape::are_same_value(old, new) || (ignores_separators && shape::are_same_path(old, new))
    }

    /// Whether the bytes alone show that nothing differs, which saves making the nodes beneath.
    fn are_identical(&self, old: &Node<'data>, new: &Node<'data>) -> bool {
        if old.holds_pointers || new.holds_pointers || old.type_name() != new.type_name() {
            return false;
        }
        let bytes = self.bytes_of(Pair::of(old, new));
        bytes.old == bytes.new
    }

    fn bytes_of(&self, nodes: Nodes<'_, 'data>) -> Pair<&'data [u8]> {
        Pair {
            old: nodes.old.span().slice(self.bytes.old),
            new: nodes.new.span().slice(self.bytes.new),
        }
    }

    /// Compares bytes that have no known structure.
    fn opaque(&mut self, path: &Path, nodes: Nodes<'_, 'data>, bytes: Pair<&[u8]>) {
        if bytes.old == bytes.new {
            return;
        }
        let side_by_side = bytes.old.iter().zip(bytes.new);
        let kind = ChangeKind::Bulk {
            plural: "bytes".into(),
            differing: side_by_side.filter(|(old, new)| old != new).count(),
            old_count: bytes.old.len(),
            new_count: bytes.new.len(),
        };
        self.emit_pair(path, kind, nodes);
    }

    /// Compares nodes that have fields, elements or both.
    fn containers(&mut self, path: &Path, nodes: Nodes<'_, 'data>) -> Outcome {
        let Pair { old, new } = nodes;
        if self.are_identical(old, new) {
            return Ok(());
        }
        if self.depth == DEEPEST {
            return Err(LimitExceeded::DEPTH);
        }
        self.depth += 1;
        if shape::have_comparable_fields(old, new) {
            let old_fields = self.fields_that_count(path, old);
            let new_fields = self.fields_that_count(path, new);
            self.items(
                path,
                nodes,
                Pair::of(&old_fields, &new_fields),
                old.is_ordered,
            )?;
        }
        let old_elements = shape::elements_against(old, new);
        let new_elements = shape::elements_against(new, old);
        match (&old_elements, &new_elements) {
            (Some(old), Some(new)) => self.arrays(path, nodes, Pair::of(old, new))?,
            (None, None) => {}
            _ => self.emit_pair(path, ChangeKind::Changed, nodes),
        }
        self.depth -= 1;
        Ok(())
    }

    fn fields_that_count(&self, path: &Path, node: &Node<'data>) -> Vec<Match<'data>> {
        let mut fields = Vec::new();
        for child in node.children().chain(node.views()) {
            let counts = match child.node.role() {
                Role::Content | Role::View => self.all || !child.node.is_behind_view,
                Role::Transient | Role::Gap => self.all,
                // Framing follows from the content, and a pointee is reached by its pointer.
                Role::Framing | Role::Pointee => false,
            };
            if counts {
                fields.push(Match {
                    path: path.child(&child),
                    node: child.node,
                });
            }
        }
        fields
    }

    /// Compares things that are paired up by name and label.
    fn items(
        &mut self,
        path: &Path,
        parents: Nodes<'_, 'data>,
        items: Pair<&[Match<'data>]>,
        order_matters: bool,
    ) -> Outcome {
        let count = items.old.len() + items.new.len();
        self.budget.spend(count.saturating_mul(WORK_PER_ITEM))?;
        let counterparts = pair_up(items, |old, new| self.are_identical(old, new));
        if order_matters && !parents.new.is_unordered && !counterparts.iter().flatten().is_sorted()
        {
            self.emit_pair(path, ChangeKind::Reordered, parents);
        }

        for (old, counterpart) in items.old.iter().zip(&counterparts) {
            match counterpart.and_then(|index| items.new.get(index)) {
                Some(new) if old.node.role() == Role::Pointee => {
                    self.pointees(&new.path, &old.node, &new.node)?;
                }
                Some(new) => self.nodes(&new.path, &old.node, &new.node)?,
                None => self.emit(&old.path, ChangeKind::Removed, Some(&old.node), None),
            }
            if self.depth == TOP_LEVEL {
                self.follow_pointers()?;
            }
        }

        let paired: HashSet<usize> = counterparts.into_iter().flatten().collect();
        for (index, new) in items.new.iter().enumerate() {
            if !paired.contains(&index) {
                self.emit(&new.path, ChangeKind::Added, None, Some(&new.node));
            }
        }
        Ok(())
    }

    fn arrays(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Pair<&Elements<'data>>,
    ) -> Outcome {
        // Elements with labels or pointers are things in their own right, which may have moved.
        if let Some(first) = elements.old.get(0).or_else(|| elements.new.get(0))
            && (first.label().is_some() || first.holds_pointers)
        {
            let old_items = shape::labelled_items(path, elements.old);
            let new_items = shape::labelled_items(path, elements.new);
            return self.items(path, nodes, Pair::of(&old_items, &new_items), true);
        }
        if elements.old.count() == elements.new.count() && shape::is_small_array(nodes.old) {
            self.elements_in_order(path, elements)?;
            return Ok(());
        }
        self.long_arrays(path, nodes, elements)
    }

    /// Gives one change for the whole array, and then a few of its elements as examples.
    fn long_arrays(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Pair<&Elements<'data>>,
    ) -> Outcome {
        let was_muted = self.is_muted;
        self.is_muted = true;
        let mut differing = self.elements_in_order(path, elements)?;
        self.is_muted = was_muted;
        if differing.is_empty() && elements.old.count() == elements.new.count() {
            return Ok(());
        }

        let kind = ChangeKind::Bulk {
            plural: shape::plural(nodes.new, elements.new).to_owned(),
            differing: differing.len(),
            old_count: elements.old.count(),
            new_count: elements.new.count(),
        };
        self.emit_pair(path, kind, nodes);
        if self.is_muted {
            return Ok(());
        }

        if !self.all {
            differing.truncate(EXAMPLES);
        }
        for index in differing {
            if let Some(old) = elements.old.get(index)
                && let Some(new) = elements.new.get(index)
            {
                self.nodes(&path.element(index), &old, &new)?;
            }
        }
        Ok(())
    }

    /// Compares the elements that both arrays have, and gives the indices of those that differ.
    fn elements_in_order(
        &mut self,
        path: &Path,
        elements: Pair<&Elements<'data>>,
    ) -> Result<Vec<usize>, LimitExceeded> {
        let mut differing = Vec::new();
        let side_by_side = elements.old.iter().zip(elements.new.iter());
        for (index, (old, new)) in side_by_side.enumerate() {
            self.budget.spend(WORK_PER_ITEM)?;
            if self.are_identical(&old, &new) {
                continue;
            }
            // Other bytes may still mean the same, so go by whether a change comes of them.
            let changes_before = self.changes;
            self.nodes(&path.element(index), &old, &new)?;
            if self.changes > changes_before {
                differing.push(index);
            }
        }
        Ok(differing)
    }

    /// Compares two blocks that pointers lead to, unless that was done before.
    fn pointees(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
        let offsets = Pair::of(old.span().offset, new.span().offset);
        self.matched.entry(offsets.old).or_insert(offsets.new);
        if self.compared.insert(offsets) {
            self.nodes(path, old, new)?;
        }
        Ok(())
    }

    fn follow_pointers(&mut self) -> Outcome {
        while let Some(Pointers { path, old, new }) = self.pointers.pop_front() {
            let is_same_target = match (old.follow(), new.follow()) {
                (Some(old), Some(new)) => self.targets(&path, &old, &new)?,
                (None, None) => true,
                _ => false,
            };
            if !is_same_target {
                self.emit_pair(&path, ChangeKind::Changed, Pair::of(&old, &new));
            }
        }
        Ok(())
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
            return Ok(old.path == new.path);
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
        // A block without a label is known only by the pointer that leads to it.
        if old.label().is_none() || new.label().is_none() {
            return true;
        }
        let counterpart = self.matched.get(&old.span().offset);
        old.label() == new.label() && counterpart.is_none_or(|offset| *offset == new.span().offset)
    }

    fn emit_pair(&mut self, path: &Path, kind: ChangeKind, nodes: Nodes<'_, 'data>) {
        self.emit(path, kind, Some(nodes.old), Some(nodes.new));
    }

    fn emit(
        &mut self,
        path: &Path,
        kind: ChangeKind,
        old: Option<&Node<'data>>,
        new: Option<&Node<'data>>,
    ) {
        self.changes += 1;
        if !self.is_muted {
            (self.take)(Change {
                path: path.clone(),
                kind,
                old: old.cloned(),
                new: new.cloned(),
            });
        }
    }
}
