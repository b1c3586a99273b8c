//! Stable sorting that is quick to compile.
//!
//! The standard sorts are compiled anew for each call, at some 8 kB of code each, and a hundred of
//! them add a tenth to the build. These share one sort of positions, and then swap the items into
//! place. Keep the standard ones for the few lists whose sorting shows in a profile.

use std::cmp::Ordering;

use crate::memory;

/// What the memory is for, if there is none.
const PURPOSE: &str = "sorting";

/// Stable sorts of a slice.
pub trait Arrange<T> {
    /// Puts the items in the order of `compare`.
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Puts the items in the order of their keys, each of which is made once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// Puts the items in their own order.
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        let sources = order_of(self, compare);
        permute(sources, &mut |one, other| self.swap(one, other));
    }

    fn arrange_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() < 2 {
            return;
        }
        let mut keys = memory::with_capacity(self.len(), PURPOSE);
        for item in self.iter() {
            keys.push(key(item));
        }
        let sources = order_of(&keys, K::cmp);
        permute(sources, &mut |one, other| self.swap(one, other));
    }
}

fn order_of<T>(items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Vec<usize> {
    sorted_positions(
        items.len(),
        &mut |one, other| match (items.get(one), items.get(other)) {
            (Some(one), Some(other)) => compare(one, other),
            _ => Ordering::Equal,
        },
    )
}

/// For each place, the position of the item that belongs there. Empty if nothing has to move.
#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|position| compare(position - 1, position).is_le()) {
        return Vec::new();
    }
    // The sort takes as much again for itself.
    memory::claim(2 * count * size_of::<usize>(), PURPOSE);
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|one, other| compare(*one, *other));
    positions
}

/// Brings the item at `sources[place]` to each place, one cycle of the permutation at a time.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while let Some(slot) = sources.get_mut(place) {
            // A place that is its own source is done, so no cycle is followed twice.
            let source = std::mem::replace(slot, place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_ends_as_the_standard_stable_sort_leaves_it() {
        const KEYS: usize = 4;
        for length in 0..=6 {
            for mut digits in 0..KEYS.pow(length) {
                let mut items = Vec::new();
                for position in 0..length {
                    items.push((digits % KEYS, position));
                    digits /= KEYS;
                }
                let mut expected = items.clone();
                expected.sort_by_key(|(key, _)| *key);

                let mut by_key = items.clone();
                by_key.arrange_by_key(|(key, _)| *key);
                assert_eq!(by_key, expected);
                items.arrange_by(|one, other| one.0.cmp(&other.0));
                assert_eq!(items, expected);
            }
        }
    }
}
