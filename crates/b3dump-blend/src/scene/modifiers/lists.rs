//! Lists of a mesh's data, which are empty if all of it has the default.

/// A list that is read and written by an index as meshes store it.
pub(super) trait List<T> {
    /// The default, if there is no such item.
    fn at(&self, index: u32) -> T;

    /// Does nothing if there is no such item.
    fn set(&mut self, index: u32, value: T);
}

impl<T: Clone + Default> List<T> for [T] {
    #[inline]
    fn at(&self, index: u32) -> T {
        self.get(index as usize).cloned().unwrap_or_default()
    }

    #[inline]
    fn set(&mut self, index: u32, value: T) {
        if let Some(item) = self.get_mut(index as usize) {
            *item = value;
        }
    }
}

/// The items at `indices`.
pub(super) fn picked<T: Clone + Default>(list: &[T], indices: &[u32]) -> Vec<T> {
    if list.is_empty() {
        return Vec::new();
    }
    indices.iter().map(|&index| list.at(index)).collect()
}

/// Adds `more` to a list that stands for `before` items, so that it stands for `after`.
pub(super) fn join<T: Clone + Default>(list: &mut Vec<T>, more: &[T], before: usize, after: usize) {
    if list.is_empty() && more.is_empty() {
        return;
    }
    list.resize(before, T::default());
    list.extend_from_slice(more);
    list.resize(after, T::default());
}
