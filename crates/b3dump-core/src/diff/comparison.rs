//! Walking two trees side by side.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::change::{Change, ChangeKind, DiffOptions};
use super::likeness::{Likeness, NAME_DEPTH, NewPaths, Successors};
use super::pairing::Pair;
use super::shape;
use super::upgrade::Upgrade;
use crate::format::Document;
use crate::limits::{Budget, LimitExceeded, Limits};
use crate::memory;
use crate::tree::{Match, Node, Path, Role};
use crate::unchanged::Unchanged;
use crate::value::Value;

/// What the memory is for, if there is none.
const PURPOSE: &str = "the comparison";
/// About the bytes of a path.
const PATH_SIZE: usize = 64;
/// A level of a file can be two levels of the tree: an array, and its element.
const DEEPEST: usize = 2 * Limits::DEPTH;
/// The depth while the root's own children are compared.
pub(super) const TOP_LEVEL: usize = 1;
/// Steps that a first look at an item or an element counts as.
pub(super) const WORK_PER_ITEM: usize = Limits::WORK_PER_NODE / 4;

pub(super) type Outcome = Result<(), LimitExceeded>;
pub(super) type Nodes<'node, 'data> = Pair<&'node Node<'data>>;

/// Two pointers that wait to be compared.
pub(super) struct Pointers<'data> {
    pub(super) path: Path,
    pub(super) old: Node<'data>,
    pub(super) new: Node<'data>,
}

/// A rename that was told, so that the field with the name needn't be.
pub(super) struct Renaming {
    pub(super) old: String,
    pub(super) new: String,
    /// That of the renamed thing.
    pub(super) depth: usize,
}

/// What some items are to their parent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Membership {
    Fields,
    Elements,
}

/// One run of [`diff`]. Items, arrays, lines and pointers have their methods in their own modules.
pub(super) struct Comparison<'run, 'data> {
    pub(super) bytes: Pair<&'data [u8]>,
    /// See [`DiffOptions::all`].
    pub(super) all: bool,
    unchanged: Unchanged,
    take: &'run mut dyn FnMut(Change<'data>),
    pub(super) budget: Budget,
    pub(super) depth: usize,
    /// Changes so far, even those that were not handed on.
    pub(super) changes: usize,
    /// Whether changes are only counted, as they are in a long array.
    pub(super) is_muted: bool,
    pub(super) pointers: VecDeque<Pointers<'data>>,
    /// The offsets of pointees that were paired up, old to new.
    pub(super) matched: HashMap<usize, usize>,
    /// The offsets of pointees that were compared. Pointers can lead round in circles.
    pub(super) compared: HashSet<Pair<usize>>,
    pub(super) new_paths: NewPaths,
    pub(super) renaming: Option<Renaming>,
    /// What the field is called today whose elements are being compared.
    array_name: Option<&'static str>,
    /// Whether a view is being compared. What it holds is the same in every version.
    pub(super) is_in_view: bool,
    /// Whether a matrix that differs in several rows is one change.
    pub(super) joins_rows: bool,
    /// Is there if two versions wrote the files, unless all is asked for.
    pub(super) upgrade: Option<Upgrade<'data>>,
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
    let roots = Pair::of(old.root(), new.root());
    let folds_upgrade = roots.old.version != roots.new.version && !options.all;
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
        new_paths: NewPaths::default(),
        renaming: None,
        array_name: None,
        is_in_view: false,
        joins_rows: false,
        upgrade: folds_upgrade.then(Upgrade::default),
    };
    let outcome = comparison.nodes(&Path::root(), &roots.old, &roots.new);
    if let Some(upgrade) = comparison.upgrade {
        for change in upgrade.finish(roots.old, roots.new) {
            take(change);
        }
    }
    outcome
}

impl<'data> Comparison<'_, 'data> {
    pub(super) fn nodes(&mut self, path: &Path, old: &Node<'data>, new: &Node<'data>) -> Outcome {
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
        if old.holds_lines && new.holds_lines {
            return self.texts(path, nodes);
        }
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
            (Some(Value::Text(old)), Some(Value::Text(new))) if self.is_new_name(old, new) => {
                self.renaming = None;
            }
            // A view may work its value out from more than its own bytes.
            _ if new.role() != Role::View && self.are_identical(old, new) => {}
            _ => self.emit_pair(path, ChangeKind::Changed, nodes),
        }
        Ok(())
    }

    fn mean_the_same(&self, old: &Value<'_>, new: &Value<'_>, is_file_path: bool) -> bool {
        let ignores_separators = is_file_path && !self.all;
        shape::are_same_value(old, new) || (ignores_separators && shape::are_same_path(old, new))
    }

    /// Whether two texts are the names of the thing whose rename was just told. They may have a
    /// prefix that its label lacks.
    fn is_new_name(&self, old: &str, new: &str) -> bool {
        let Some(renaming) = &self.renaming else {
            return false;
        };
        let prefix = old.strip_suffix(&renaming.old);
        self.depth <= renaming.depth + NAME_DEPTH
            && prefix.is_some()
            && prefix == new.strip_suffix(&renaming.new)
    }

    /// Whether the bytes alone show that nothing differs, which saves making the nodes beneath.
    pub(super) fn are_identical(&self, old: &Node<'data>, new: &Node<'data>) -> bool {
        if !shape::is_told_by_bytes(old) || !shape::is_told_by_bytes(new) {
            return false;
        }
        if old.type_name() != new.type_name() {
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
        let was_in_view = self.is_in_view;
        self.is_in_view |= new.role() == Role::View;
        if shape::have_comparable_fields(old, new) {
            let mut fields = Pair {
                old: self.fields_that_count(path, old),
                new: self.fields_that_count(path, new),
            };
            self.against_defaults(&mut fields)?;
            self.items(path, nodes, fields.as_slices(), Membership::Fields)?;
        }
        let outer_name = self.array_name;
        if !new.name().is_empty() {
            self.array_name = new.current_name();
        }
        let old_elements = shape::elements_against(old, new);
        let new_elements = shape::elements_against(new, old);
        match (&old_elements, &new_elements) {
            (Some(old), Some(new)) => self.arrays(path, nodes, Pair::of(old, new))?,
            (None, None) => {}
            _ => self.emit_pair(path, ChangeKind::Changed, nodes),
        }
        self.array_name = outer_name;
        self.is_in_view = was_in_view;
        self.depth -= 1;
        Ok(())
    }

    fn fields_that_count(&self, path: &Path, node: &Node<'data>) -> Vec<Match<'data>> {
        let children = if self.all {
            // Framing follows from the content, and a pointee is reached by its pointer.
            let stored = node
                .children_where(None, |field| field.role() != Role::Pointee)
                .filter(|child| child.node.role() != Role::Framing);
            let mut children = memory::collect(stored, PURPOSE);
            children.extend(node.views());
            children
        } else {
            let mut children = node.children_and_views();
            children.retain(|child| shape::is_meant(&child.node));
            children
        };
        let mut fields = memory::with_capacity(children.len(), PURPOSE);
        for child in children {
            memory::claim(PATH_SIZE, PURPOSE);
            fields.push(Match {
                path: path.child(&child),
                node: child.node,
            });
        }
        fields
    }

    /// Runs `compare` only to learn whether there are changes.
    pub(super) fn muted<T>(&mut self, compare: impl FnOnce(&mut Self) -> T) -> T {
        let was_muted = self.is_muted;
        self.is_muted = true;
        let outcome = compare(self);
        self.is_muted = was_muted;
        outcome
    }

    pub(super) fn likenesses(
        &mut self,
        old: impl Iterator<Item = Node<'data>>,
        new: impl Iterator<Item = Node<'data>>,
    ) -> Result<Pair<Vec<Likeness>>, LimitExceeded> {
        let mut found: Pair<Vec<Likeness>> = Pair::default();
        let successors = Successors {
            paths: &self.new_paths,
            offsets: &self.matched,
        };
        for node in old {
            let likeness = Likeness::of(&node, self.bytes.old, Some(successors));
            self.budget.spend(likeness.cost * WORK_PER_ITEM)?;
            found.old.push(likeness);
        }
        for node in new {
            let likeness = Likeness::of(&node, self.bytes.new, None);
            self.budget.spend(likeness.cost * WORK_PER_ITEM)?;
            found.new.push(likeness);
        }
        Ok(found)
    }

    pub(super) fn emit_pair(&mut self, path: &Path, kind: ChangeKind, nodes: Nodes<'_, 'data>) {
        self.emit(path, kind, Some(nodes.old), Some(nodes.new));
    }

    pub(super) fn emit(
        &mut self,
        path: &Path,
        kind: ChangeKind,
        old: Option<&Node<'data>>,
        new: Option<&Node<'data>>,
    ) {
        if self.is_muted {
            self.changes += 1;
        } else {
            self.hand_on(Change::new(path.clone(), kind, old.cloned(), new.cloned()));
        }
    }

    pub(super) fn hand_on(&mut self, mut change: Change<'data>) {
        self.changes += 1;
        if self.is_muted {
            return;
        }
        let node = change.new.as_ref().or(change.old.as_ref());
        change.current_name = match node {
            Some(node) if !node.name().is_empty() => node.current_name(),
            _ => self.array_name,
        };
        let unheld = match &mut self.upgrade {
            Some(upgrade) => upgrade.hold(change),
            None => Some(change),
        };
        if let Some(change) = unheld {
            (self.take)(change);
        }
    }
}
