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

/// An item with its place among all the items of its file.
struct Numbered<'item, 'data> {
    index: usize,
    node: &'item Node<'data>,
}

/// For each of the old items, the index of its counterpart among the new ones.
///
/// Items pair up by name and label. Among those that share both, a common tail is paired from the
/// back and the rest in order, so that one insertion doesn't shift everything after it.
pub(super) fn pair_up<'data>(
    items: Pair<&[Match<'data>]>,
    are_identical: impl Fn(&Node<'data>, &Node<'data>) -> bool,
) -> Vec<Option<usize>> {
    let mut groups: HashMap<_, Pair<Vec<Numbered<'_, 'data>>>> = HashMap::default();
    for (index, Match { node, .. }) in items.old.iter().enumerate() {
        let group = groups.entry((node.name(), node.label())).or_default();
        group.old.push(Numbered { index, node });
    }
    for (index, Match { node, .. }) in items.new.iter().enumerate() {
        let group = groups.entry((node.name(), node.label())).or_default();
        group.new.push(Numbered { index, node });
    }

    let mut counterparts = vec![None; items.old.len()];
    for Pair { old, new } in groups.values() {
        let from_front = old.iter().zip(new);
        let from_back = old.iter().rev().zip(new.iter().rev());
        let pairs = old.len().min(new.len());

        // The tail may not reach into the common head, or an item would be paired twice.
        let head = count_identical(from_front.clone(), &are_identical);
        let tail = count_identical(from_back.clone().take(pairs - head), &are_identical);

        for (old, new) in from_front.take(pairs - tail).chain(from_back.take(tail)) {
            if let Some(counterpart) = counterparts.get_mut(old.index) {
                *counterpart = Some(new.index);
            }
        }
    }
    counterparts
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
