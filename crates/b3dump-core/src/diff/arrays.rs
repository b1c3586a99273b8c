//! Comparing arrays: element by element, or with a few elements inserted or taken out.

use std::mem;

use super::alignment::{Fate, align};
use super::change::ChangeKind;
use super::columns::have_content;
use super::comparison::{Comparison, Membership, Nodes, Outcome, WORK_PER_ITEM};
use super::pairing::Pair;
use super::shape;
use super::strides::Strides;
use crate::limits::LimitExceeded;
use crate::tree::{Elements, Node, Path, Role};

/// How many of the differing elements of a long array are spelt out.
pub(super) const EXAMPLES: usize = 3;
/// Up to so many inserted or removed elements get a line each.
const MOST_INSERTED: usize = 8;
/// Insertions are looked for if the first and the last difference are no further apart than this.
const MOST_ALIGNED: usize = 5000;
/// An insertion may change the element on either side of it.
const NEIGHBOURS: usize = 2;
/// A longer array of things with pointers is gone through in order, if it kept its length.
const MOST_ITEMS_HELD: usize = 1000;

pub(super) type Arrays<'array, 'data> = Pair<&'array Elements<'data>>;

/// The elements that differ between two arrays.
#[derive(Default)]
struct Differing {
    count: usize,
    /// The indices of those to spell out.
    examples: Vec<usize>,
}

impl<'data> Comparison<'_, 'data> {
    pub(super) fn arrays(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Arrays<'_, 'data>,
    ) -> Outcome {
        if have_content(elements) {
            return self.columns(path, nodes, elements);
        }
        let is_same_length = elements.old.count() == elements.new.count();
        // Elements with labels or pointers are things in their own right, which may have moved.
        if let Some(first) = elements.old.get(0).or_else(|| elements.new.get(0))
            && (first.label().is_some() || first.holds_pointers)
        {
            let is_bulk = first.label().is_none() && elements.old.count() > MOST_ITEMS_HELD;
            if is_bulk && is_same_length && elements.old.span().is_some() {
                return self.many_with_pointers(path, elements);
            }
            let mut items = Pair {
                old: shape::labelled_items(path, elements.old),
                new: shape::labelled_items(path, elements.new),
            };
            if !self.all {
                items.old.retain(|item| item.node.role() != Role::Transient);
                items.new.retain(|item| item.node.role() != Role::Transient);
            }
            self.against_defaults(&mut items)?;
            return self.items(path, nodes, items.as_slices(), Membership::Elements);
        }
        if is_same_length && shape::is_small_array(nodes.old) {
            return self.small_arrays(path, nodes, elements);
        }
        if !is_same_length {
            // A version may give a field more room, which is no change to what it held.
            if let Some(upgrade) = &mut self.upgrade
                && !self.is_in_view
                && shape::is_resized_field(nodes.old, nodes.new)
            {
                upgrade.fold_field(format!("{}[]", nodes.new.name()));
                return self.in_order(path, elements).map(drop);
            }
            if self.insertions(path, nodes, elements)? {
                return Ok(());
            }
        }
        self.long_arrays(path, nodes, elements)
    }

    fn small_arrays(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Arrays<'_, 'data>,
    ) -> Outcome {
        let is_matrix = elements.old.get(0).is_some_and(|row| row.has_children());
        if self.joins_rows && is_matrix {
            let differing = self.muted(|this| this.in_order(path, elements))?;
            if differing.count > 1 {
                self.emit_pair(path, ChangeKind::Changed, nodes);
                return Ok(());
            }
        }
        self.in_order(path, elements).map(drop)
    }

    /// Follows the pointers of each element at once, so that millions never wait in the queue.
    fn many_with_pointers(&mut self, path: &Path, elements: Arrays<'_, 'data>) -> Outcome {
        let waiting = mem::take(&mut self.pointers);
        for (index, (old, new)) in elements.old.iter().zip(elements.new.iter()).enumerate() {
            self.nodes(&path.element(index), &old, &new)?;
            self.follow_pointers()?;
        }
        self.pointers = waiting;
        Ok(())
    }

    /// Gives one change for the whole array, and then a few of its elements as examples.
    fn long_arrays(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Arrays<'_, 'data>,
    ) -> Outcome {
        let differing = self.muted(|this| this.in_order(path, elements))?;
        if differing.count == 0 && elements.old.count() == elements.new.count() {
            return Ok(());
        }
        let kind = ChangeKind::Bulk {
            plural: shape::plural(nodes.new, elements.new).to_owned(),
            differing: differing.count,
            old_count: elements.old.count(),
            new_count: elements.new.count(),
        };
        self.emit_pair(path, kind, nodes);
        if !self.is_muted {
            for index in differing.examples {
                self.element(path, elements, Pair::of(index, index))?;
            }
        }
        Ok(())
    }

    /// Compares the elements that both arrays have, each with that at its index.
    fn in_order(
        &mut self,
        path: &Path,
        elements: Arrays<'_, 'data>,
    ) -> Result<Differing, LimitExceeded> {
        let count = elements.old.count().min(elements.new.count());
        let mut strides = None;
        if count > shape::SMALL_ARRAY {
            strides = Strides::of(elements, self.bytes);
        }
        let mut differing = Differing::default();
        let mut next = 0;
        while next < count {
            let index = match &strides {
                Some(strides) => strides.next_difference(next, count),
                None => Some(next),
            };
            let Some(index) = index else { break };
            let Some(old) = elements.old.get(index) else {
                break;
            };
            let Some(new) = elements.new.get(index) else {
                break;
            };
            self.budget.spend(WORK_PER_ITEM)?;
            let spans = Pair::of(old.span(), new.span());
            if strides
                .take_if(|even| !even.expects(index, spans))
                .is_some()
            {
                // The elements vary in size after all, so none can be skipped by its place.
                continue;
            }
            next = index + 1;
            if self.differ(path, index, &old, &new)? {
                differing.count += 1;
                if self.all || differing.examples.len() < EXAMPLES {
                    differing.examples.push(index);
                }
            }
        }
        // Even passing over equal bytes takes time.
        self.budget.spend(count)?;
        Ok(differing)
    }

    /// Compares two elements. Other bytes may mean the same, so it goes by whether a change comes.
    fn differ(
        &mut self,
        array: &Path,
        index: usize,
        old: &Node<'data>,
        new: &Node<'data>,
    ) -> Result<bool, LimitExceeded> {
        if self.are_identical(old, new) {
            return Ok(false);
        }
        let changes_before = self.changes;
        if self.is_muted && !new.holds_pointers {
            // Nobody will see the path, and spelling it is most of the work.
            self.nodes(&Path::root(), old, new)?;
        } else {
            self.nodes(&array.element(index), old, new)?;
        }
        Ok(self.changes > changes_before)
    }

    fn element(
        &mut self,
        array: &Path,
        elements: Arrays<'_, 'data>,
        indices: Pair<usize>,
    ) -> Result<bool, LimitExceeded> {
        match (elements.old.get(indices.old), elements.new.get(indices.new)) {
            (Some(old), Some(new)) => self.differ(array, indices.new, &old, &new),
            _ => Ok(false),
        }
    }

    /// Tells of the few elements that came or went, if that is about all that happened.
    pub(super) fn insertions(
        &mut self,
        path: &Path,
        nodes: Nodes<'_, 'data>,
        elements: Arrays<'_, 'data>,
    ) -> Result<bool, LimitExceeded> {
        let Some(fates) = self.fates(elements)? else {
            return Ok(false);
        };
        let mut lone = 0;
        let mut differing = 0;
        let mut told = Vec::new();
        for fate in fates {
            match fate {
                Fate::Kept(indices) => {
                    if !self.muted(|this| this.element(path, elements, indices))? {
                        continue;
                    }
                    differing += 1;
                }
                Fate::Removed(_) | Fate::Added(_) => lone += 1,
            }
            told.push(fate);
        }
        let are_records = elements.new.get(0).is_some_and(|new| new.fields.is_some());
        if lone > MOST_INSERTED || (differing > NEIGHBOURS * lone && !are_records) {
            return Ok(false);
        }

        let most_shown = if self.all { differing } else { EXAMPLES };
        let mut room = most_shown;
        let joined_rows = mem::replace(&mut self.joins_rows, !self.all);
        for fate in told {
            match fate {
                Fate::Kept(_) if room == 0 => {}
                Fate::Kept(indices) => {
                    room -= 1;
                    self.element(path, elements, indices)?;
                }
                Fate::Removed(index) => {
                    let old = elements.old.get(index);
                    let path = path.element(index);
                    self.emit(&path, ChangeKind::Removed, old.as_ref(), None);
                }
                Fate::Added(index) => {
                    let new = elements.new.get(index);
                    self.emit(&path.element(index), ChangeKind::Added, None, new.as_ref());
                }
            }
        }
        self.joins_rows = joined_rows;
        if differing > most_shown {
            let kind = ChangeKind::More {
                plural: shape::plural(nodes.new, elements.new).to_owned(),
                count: differing - most_shown,
            };
            self.emit_pair(path, kind, nodes);
        }
        Ok(true)
    }

    /// The fate of each element between the equal ends of two arrays, unless those are too many.
    fn fates(&mut self, elements: Arrays<'_, 'data>) -> Result<Option<Vec<Fate>>, LimitExceeded> {
        let counts = Pair::of(elements.old.count(), elements.new.count());
        if counts.old.abs_diff(counts.new) > MOST_INSERTED {
            return Ok(None);
        }
        let shared = counts.old.min(counts.new);
        let mut head = 0;
        let mut tail = 0;
        if shared > MOST_ALIGNED
            && let Some(strides) = Strides::of(elements, self.bytes)
        {
            self.budget.spend(shared)?;
            head = strides.next_difference(0, shared).unwrap_or(shared);
            tail = strides.common_tail(counts, shared - head);
        }
        if shared - head - tail > MOST_ALIGNED {
            return Ok(None);
        }
        let likenesses = self.likenesses(
            (head..counts.old - tail).map_while(|index| elements.old.get(index)),
            (head..counts.new - tail).map_while(|index| elements.new.get(index)),
        )?;
        let shift = |fate| match fate {
            Fate::Kept(Pair { old, new }) => Fate::Kept(Pair::of(head + old, head + new)),
            Fate::Removed(index) => Fate::Removed(head + index),
            Fate::Added(index) => Fate::Added(head + index),
        };
        let fates = align(likenesses.as_slices());
        Ok(Some(fates.into_iter().map(shift).collect()))
    }
}
