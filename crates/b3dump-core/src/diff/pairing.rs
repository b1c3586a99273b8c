//! Deciding which item of one file is which item of the other.

use foldhash::HashMap;

use crate::Node;

/// For each of `old`, the index of its counterpart in `new`.
///
/// Items pair up by name and label. Among those that share both, a common tail is paired from the back and
/// the rest in order, so that one insertion doesn't shift everything after it.
pub(super) fn pair_up<'data>(
    old: &[&Node<'data>],
    new: &[&Node<'data>],
    are_identical: impl Fn(&Node<'data>, &Node<'data>) -> bool,
) -> Vec<Option<usize>> {
    let mut groups: HashMap<_, (Vec<_>, Vec<_>)> = HashMap::default();
    for (index, node) in old.iter().enumerate() {
        groups
            .entry((node.name(), node.label()))
            .or_default()
            .0
            .push((index, *node));
    }
    for (index, node) in new.iter().enumerate() {
        groups
            .entry((node.name(), node.label()))
            .or_default()
            .1
            .push((index, *node));
    }

    let mut counterparts = vec![None; old.len()];
    for (old, new) in groups.values() {
        let from_front = old.iter().zip(new);
        let from_back = old.iter().rev().zip(new.iter().rev());
        let head = from_front
            .clone()
            .take_while(|((_, old), (_, new))| are_identical(old, new))
            .count();
        let shared = old.len().min(new.len());
        let tail = from_back
            .clone()
            .take(shared - head)
            .take_while(|((_, old), (_, new))| are_identical(old, new))
            .count();
        for ((old, _), (new, _)) in from_front.take(shared - tail).chain(from_back.take(tail)) {
            if let Some(counterpart) = counterparts.get_mut(*old) {
                *counterpart = Some(*new);
            }
        }
    }
    counterparts
}
