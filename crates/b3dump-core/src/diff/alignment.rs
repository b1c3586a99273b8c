//! Lining up two sequences, so that an insertion doesn't shift everything after it.
//!
//! Equal items are lined up first, which leaves hunks in which the sequences differ. An insertion
//! often touches its neighbours too, as a new key bends their handles. So within a hunk, each item
//! of the shorter side takes the most alike of those that it could be.

use std::hash::Hash;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::likeness::Likeness;
use super::pairing::Pair;

/// After this long the rest is one hunk, which is still true, if not the shortest way to say it.
const PATIENCE: Duration = Duration::from_secs(1);
/// A hunk that needs more comparisons than this is paired in order.
const MOST_TRIALS: usize = 100_000;

/// Some items of the old sequence, and those that stand in their place.
pub(super) type Hunk = Pair<Range<usize>>;

/// What became of an item, by its index.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    Kept(Pair<usize>),
    Removed(usize),
    Added(usize),
}

/// Where two sequences differ.
pub(super) fn hunks<T: Hash + Ord>(old: &[T], new: &[T]) -> Vec<Hunk> {
    let deadline = Instant::now().checked_add(PATIENCE);
    let mut hunks = Vec::new();
    // An operation's own index into the side that it leaves alone is not always right.
    let mut next = Pair::of(0, 0);
    for operation in capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline) {
        let (tag, old, new) = operation.as_tag_tuple();
        let end = Pair::of(next.old + old.len(), next.new + new.len());
        if tag != DiffTag::Equal {
            hunks.push(Pair::of(next.old..end.old, next.new..end.new));
        }
        next = end;
    }
    hunks
}

/// Pairs every item of the hunk's shorter side with one of the longer, keeping their order.
fn fates(hunk: &Hunk, likenesses: Pair<&[Likeness]>) -> Vec<Fate> {
    let has_grown = hunk.new.len() > hunk.old.len();
    let (shorter, longer) = if has_grown {
        (hunk.old.clone(), hunk.new.clone())
    } else {
        (hunk.new.clone(), hunk.old.clone())
    };
    let pair = |short, long| {
        if has_grown {
            Pair::of(short, long)
        } else {
            Pair::of(long, short)
        }
    };
    let alone = if has_grown {
        Fate::Added
    } else {
        Fate::Removed
    };
    let share = |pair: Pair<usize>| {
        let old = likenesses.old.get(pair.old)?;
        Some(old.share(likenesses.new.get(pair.new)?))
    };

    let mut spare = longer.len() - shorter.len();
    let is_affordable = shorter.len().saturating_mul(spare) <= MOST_TRIALS;
    let mut next = longer.start;
    let mut fates = Vec::new();
    for short in shorter {
        let reach = if is_affordable { spare } else { 0 };
        // Of several that are equally alike, the first wins.
        let candidates = (next..=next + reach).rev();
        let best = candidates.max_by_key(|long| share(pair(short, *long)));
        let best = best.unwrap_or(next);
        fates.extend((next..best).map(alone));
        fates.push(Fate::Kept(pair(short, best)));
        spare -= best - next;
        next = best + 1;
    }
    fates.extend((next..longer.end).map(alone));
    fates
}

/// The fate of every item of two sequences, in order.
pub(super) fn align(likenesses: Pair<&[Likeness]>) -> Vec<Fate> {
    let old: Vec<u64> = likenesses.old.iter().map(Likeness::digest).collect();
    let new: Vec<u64> = likenesses.new.iter().map(Likeness::digest).collect();
    let mut found = hunks(&old, &new);
    // An empty hunk at the end takes care of the equal items before it.
    found.push(Pair::of(old.len()..old.len(), new.len()..new.len()));

    let mut all = Vec::new();
    let mut next = Pair::of(0, 0);
    for hunk in &found {
        for (old, new) in (next.old..hunk.old.start).zip(next.new..) {
            all.push(Fate::Kept(Pair::of(old, new)));
        }
        all.extend(fates(hunk, likenesses));
        next = Pair::of(hunk.old.end, hunk.new.end);
    }
    all
}
