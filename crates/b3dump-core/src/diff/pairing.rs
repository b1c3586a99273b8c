//! Deciding which item of one file is which item of the other.

use foldhash::HashMap;

use crate::tree::{Match, Node};

/// One thing from each of the two files.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Pair<T> {
    pub(super) old: T,
    pub(super) new: T,
}

impl<T> Pair<T> {
    pub(super) fn of(old: T, new: T) -> Self {
        Self { old, new }
    }
}

impl<T> Pair<Vec<T>> {
    pub(super) fn as_slices(&self) -> Pair<&[T]> {
        Pair::of(&self.old, &self.new)
    }
}

/// Which old item is which new one, by their indices.
pub(super) struct Counterparts {
    of_old: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Counterparts {
    pub(super) fn none(old_count: usize, new_count: usize) -> Self {
        Self {
            of_old: vec![None; old_count],
            is_taken: vec![false; new_count],
        }
    }

    /// Pairs two items, and tells whether both were still free.
    pub(super) fn join(&mut self, old: usize, new: usize) -> bool {
        if let Some(counterpart @ None) = self.of_old.get_mut(old)
            && let Some(is_taken @ false) = self.is_taken.get_mut(new)
        {
            *counterpart = Some(new);
            *is_taken = true;
            return true;
        }
        false
    }

    pub(super) fn of(&self, old: usize) -> Option<usize> {
        *self.of_old.get(old)?
    }

    pub(super) fn is_taken(&self, new: usize) -> bool {
        self.is_taken.get(new) == Some(&true)
    }

    /// How many items of either file have no counterpart.
    pub(super) fn unpaired(&self) -> usize {
        let pairs = self.of_old.iter().flatten().count();
        self.of_old.len() + self.is_taken.len() - 2 * pairs
    }

    pub(super) fn are_in_order(&self) -> bool {
        self.of_old.iter().flatten().is_sorted()
    }
}

/// An item with its place among all the items of its file.
pub(super) struct Numbered<'item, 'data> {
    pub(super) index: usize,
    pub(super) node: &'item Node<'data>,
}

/// The items in groups that share a name and a label.
pub(super) fn namesakes<'item, 'data>(
    items: Pair<&'item [Match<'data>]>,
) -> impl Iterator<Item = Pair<Vec<Numbered<'item, 'data>>>> {
    let mut groups: HashMap<_, Pair<Vec<Numbered<'_, 'data>>>> = HashMap::default();
    for (index, Match { node, .. }) in items.old.iter().enumerate() {
        let group = groups.entry((node.name_today(), node.label())).or_default();
        group.old.push(Numbered { index, node });
    }
    for (index, Match { node, .. }) in items.new.iter().enumerate() {
        let group = groups.entry((node.name_today(), node.label())).or_default();
        group.new.push(Numbered { index, node });
    }
    groups.into_values()
}

/// Pairs a common tail from the back and the rest in order.
pub(super) fn pair_by_place<'data>(
    group: Pair<&[Numbered<'_, 'data>]>,
    are_identical: impl Fn(&Node<'data>, &Node<'data>) -> bool,
    counterparts: &mut Counterparts,
) {
    let Pair { old, new } = group;
    let from_front = old.iter().zip(new);
    let from_back = old.iter().rev().zip(new.iter().rev());
    let pairs = old.len().min(new.len());

    let mut tail = 0;
    if old.len() != new.len() {
        // The tail may not reach into the common head, or an item would be paired twice.
        let head = count_identical(from_front.clone(), &are_identical);
        tail = count_identical(from_back.clone().take(pairs - head), &are_identical);
    }
    for (old, new) in from_front.take(pairs - tail).chain(from_back.take(tail)) {
        counterparts.join(old.index, new.index);
    }
}

/// How many of `pairs` come before the first that differs.
fn count_identical<'item, 'data: 'item>(
    pairs: impl Iterator<Item = (&'item Numbered<'item, 'data>, &'item Numbered<'item, 'data>)>,
    are_identical: impl Fn(&Node<'data>, &Node<'data>) -> bool,
) -> usize {
    pairs
        .take_while(|(old, new)| are_identical(old.node, new.node))
        .count()
}
