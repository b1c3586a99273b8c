//! From stored records and numbers to values that are safe to use.

use std::ops::Range;

use b3dump_core::scalar::{F32, I32, floats};
use glam::Vec3;

/// A lump whose records are wider in RBSP and FBSP.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Records<'data, Q, R> {
    /// As IBSP stores them.
    Quake(&'data [Q]),
    /// As RBSP and FBSP store them.
    Raven(&'data [R]),
}

impl<'data, Q: Copy + From<R>, R: Copy> Records<'data, Q, R> {
    /// How many there are.
    pub fn len(self) -> usize {
        match self {
            Self::Quake(records) => records.len(),
            Self::Raven(records) => records.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// One record, in Quake 3's form.
    #[inline]
    pub fn get(self, index: usize) -> Option<Q> {
        match self {
            Self::Quake(records) => records.get(index).copied(),
            Self::Raven(records) => records.get(index).copied().map(Q::from),
        }
    }

    /// The records, in Quake 3's form.
    pub fn iter(self) -> impl Iterator<Item = Q> + use<'data, Q, R> {
        (0..self.len()).filter_map(move |index| self.get(index))
    }
}

/// A stored start and count as a range, if it lies within `length` items.
#[inline]
pub(crate) fn run(start: I32, count: I32, length: usize) -> Option<Range<usize>> {
    let count = usize::try_from(count.get()).ok()?;
    // The start of an empty run is never used, and most maps have some that lie past the lump.
    let start = if count == 0 {
        0
    } else {
        usize::try_from(start.get()).ok()?
    };
    let end = start + count;
    (end <= length).then_some(start..end)
}

/// The items of a stored start and count, if they are all there.
#[inline]
pub(crate) fn run_of<T>(items: &[T], start: I32, count: I32) -> Option<&[T]> {
    items.get(run(start, count, items.len())?)
}

/// The item at a stored index.
#[inline]
pub(crate) fn at<T>(items: &[T], index: I32) -> Option<&T> {
    items.get(usize::try_from(index.get()).ok()?)
}

/// A stored count, with a negative one taken for 0.
#[inline]
pub(crate) fn count(stored: I32) -> usize {
    usize::try_from(stored.get()).unwrap_or(0)
}

/// A stored point or direction, to compute with.
#[inline]
pub(crate) fn vector(stored: &[F32; 3]) -> Vec3 {
    Vec3::from(floats(stored))
}
