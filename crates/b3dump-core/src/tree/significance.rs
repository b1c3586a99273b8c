//! What counts as a difference between two nodes, where only their format can tell.

use super::node::Node;

impl Node<'_> {
    /// Says which bits of its integer are transient, such as the one for "selected". They have no
    /// part in a comparison or in its [meaning](Self::meaning).
    #[must_use]
    #[inline]
    pub fn ignoring_bits(mut self, bits: u32) -> Self {
        self.ignored_bits = bits;
        self
    }

    /// Says that the order of its labelled elements is no part of its meaning.
    #[must_use]
    pub fn unordered(mut self) -> Self {
        self.is_unordered = true;
        self
    }

    /// Says that the user chose its type, so that the same value in another type is a change.
    #[must_use]
    pub fn keeping_type(mut self) -> Self {
        self.keeps_type = true;
        self
    }

    /// Its integer, without the bits that are ignored.
    pub(crate) fn significant_bits(&self) -> Option<i64> {
        let number = self.value()?.as_int()?;
        if self.ignored_bits == 0 {
            return Some(number);
        }
        Some(i64::from(number as u32 & !self.ignored_bits))
    }

    /// Whether the two are integers that differ at most in ignored bits.
    pub(crate) fn has_same_significant_bits(&self, other: &Self) -> bool {
        let bits = self.significant_bits();
        self.ignored_bits != 0 && bits.is_some() && bits == other.significant_bits()
    }

    /// Whether `other` has another type, and that is a change.
    pub(crate) fn is_retyped_as(&self, other: &Self) -> bool {
        self.keeps_type && self.type_name() != other.type_name()
    }
}
