//! Part of a stream that is at hand.

/// Bytes of a stream, and their place in it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stretch<'store> {
    /// The offset in the stream of the first byte.
    pub(crate) base: usize,
    pub(crate) bytes: &'store [u8],
}

impl<'store> Stretch<'store> {
    pub(crate) const fn whole(bytes: &'store [u8]) -> Self {
        Self { base: 0, bytes }
    }

    /// What it has from an offset of the stream onwards.
    #[inline]
    pub(crate) fn rest(self, offset: usize) -> &'store [u8] {
        // An offset before the base wraps to one far past the end, which gives no bytes.
        let start = offset.wrapping_sub(self.base);
        self.bytes.get(start..).unwrap_or_default()
    }
}
