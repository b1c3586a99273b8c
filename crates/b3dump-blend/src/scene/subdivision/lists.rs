//! Lists of values that can be blended.

use std::ops::{Add, Mul};

/// A position, a UV, a colour or the like. Its default is zero.
pub(super) trait Value:
    Copy + Default + Add<Output = Self> + Mul<f32, Output = Self>
{
    /// `share` of the way to `other`.
    fn towards(self, other: Self, share: f32) -> Self {
        self * (1.0 - share) + other * share
    }

    fn mean(values: impl ExactSizeIterator<Item = Self>) -> Self {
        let share = 1.0 / values.len().max(1) as f32;
        values.fold(Self::default(), Add::add) * share
    }
}

impl<T: Copy + Default + Add<Output = T> + Mul<f32, Output = T>> Value for T {}

/// An item, or the default, which is what an empty list of a mesh's data stands for.
#[inline]
pub(super) fn at<T: Copy + Default>(list: &[T], index: u32) -> T {
    list.get(index as usize).copied().unwrap_or_default()
}

#[inline]
pub(super) fn set<T>(list: &mut [T], index: u32, value: T) {
    if let Some(item) = list.get_mut(index as usize) {
        *item = value;
    }
}

#[inline]
pub(super) fn add<T: Copy + Add<Output = T>>(list: &mut [T], index: u32, value: T) {
    if let Some(item) = list.get_mut(index as usize) {
        *item = *item + value;
    }
}
