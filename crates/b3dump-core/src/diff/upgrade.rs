//! Keeping short what differs only because two versions of a program wrote the files.
//!
//! Fields that one version lacks are counted. What an upgrade does to a value, it does wherever
//! that value is, so changes are held back to the end and those that repeat become one. Nothing is
//! dropped on the guess that the upgrade did it.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::change::{Change, ChangeKind};
use super::shape;
use crate::tree::{Match, Node, Path, Role};

/// So many changes are held back at most.
const MOST_HELD: usize = 10_000;
/// A change is folded if it is found in this many other places.
const LEAST_REPEATS: usize = 2;

/// What a comparison across versions gathers.
#[derive(Default)]
pub(super) struct Upgrade<'data> {
    fields: BTreeSet<String>,
    /// Each change with its repeats, in the order that they were found.
    held: Vec<Vec<Change<'data>>>,
    count: usize,
    place_of: HashMap<String, usize>,
}

impl<'data> Upgrade<'data> {
    /// Notes a field that the versions don't have in common.
    pub(super) fn fold_field(&mut self, field: String) {
        self.fields.insert(field);
    }

    /// Holds a change back, or returns it if there is no more room.
    pub(super) fn hold(&mut self, change: Change<'data>) -> Option<Change<'data>> {
        if self.count == MOST_HELD {
            return Some(change);
        }
        self.count += 1;
        let mut place = self.held.len();
        if let Some(gist) = gist(&change) {
            place = *self.place_of.entry(gist).or_insert(place);
        }
        match self.held.get_mut(place) {
            Some(repeats) => repeats.push(change),
            None => self.held.push(vec![change]),
        }
        None
    }

    /// The changes that stand alone, then those that repeat, then the fields that were folded.
    pub(super) fn finish(self, old_root: Node<'data>, new_root: Node<'data>) -> Vec<Change<'data>> {
        let mut changes = Vec::new();
        let mut folded = Vec::new();
        for repeats in self.held {
            if repeats.len() <= LEAST_REPEATS {
                changes.extend(repeats);
                continue;
            }
            let mut repeats = repeats.into_iter();
            if let Some(mut first) = repeats.next() {
                first.also_at = repeats.map(|change| change.path).collect();
                folded.push(first);
            }
        }
        changes.extend(folded);
        if !self.fields.is_empty() {
            let kind = ChangeKind::VersionFields {
                fields: self.fields.into_iter().collect(),
            };
            let line = Change::new(Path::root(), kind, Some(old_root), Some(new_root));
            changes.push(line);
        }
        changes
    }
}

/// What a change is, apart from where. It is the same for its repeats, and for nothing else.
fn gist(change: &Change<'_>) -> Option<String> {
    let node = change.new.as_ref().or(change.old.as_ref())?;
    match &change.kind {
        ChangeKind::Exchanged { .. } => Some(format!("{} {:?}", node.name(), change.kind)),
        ChangeKind::Renamed { .. } if node.role() == Role::Pointee => {
            let old = change.old.as_ref()?.label()?;
            Some(format!("{} {old:?} {:?}", node.type_name(), node.label()?))
        }
        ChangeKind::Changed if node.is_pointer() => {
            let old = target(change.old.as_ref()?)?;
            Some(format!("{} {old} {}", node.name(), target(node)?))
        }
        ChangeKind::Changed if !node.name().is_empty() => {
            let old = values(change.old.as_ref()?)?;
            Some(format!("{} {old} {}", node.name(), values(node)?))
        }
        // Of a thing with more to it, the label alone would not tell that it is the same.
        ChangeKind::Added | ChangeKind::Removed if node.elements()?.count() == 0 => Some(format!(
            "{:?} {} {}",
            change.kind,
            node.name(),
            node.label()?
        )),
        _ => None,
    }
}

/// What a pointer leads to, if that is nothing, a thing with a place of its own, or plain fields.
fn target(pointer: &Node<'_>) -> Option<String> {
    let Some(Match { path, node }) = pointer.follow() else {
        return Some(String::new());
    };
    if node.role() != Role::Pointee {
        return Some(path.to_string());
    }
    if node.elements().is_some() || node.value().is_some() {
        return None;
    }
    let fields = node.fields_and_views().filter(shape::is_meant);
    let values: Option<Vec<_>> = fields.map(|field| values(&field)).collect();
    Some(format!("{} {:?}", node.type_name(), values?))
}

/// The value of a plain field, or those of a vector.
fn values(node: &Node<'_>) -> Option<String> {
    if node.is_pointer() {
        return None;
    }
    if let Some(value) = node.value() {
        return Some(format!("{value:?}"));
    }
    let elements = node.elements()?;
    if !shape::is_small_array(node) {
        return None;
    }
    let values: Option<Vec<_>> = elements.iter().map(|element| values(&element)).collect();
    Some(format!("{:?}", values?))
}
