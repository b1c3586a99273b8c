//! A cursor that hands out views of the bytes it passes.

use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

/// Reads records off the front of a slice without copying.
///
/// Whatever it returns is part of that slice, even when empty, so
/// [`Source::span_of`](crate::Source::span_of) can tell where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Reader<'data> {
    rest: &'data [u8],
}

impl<'data> Reader<'data> {
    /// Starts at the first of `bytes`.
    #[inline]
    pub const fn new(bytes: &'data [u8]) -> Self {
        Self { rest: bytes }
    }

    /// What has not been read yet.
    #[inline]
    pub const fn rest(&self) -> &'data [u8] {
        self.rest
    }

    /// The next record. If it doesn't fit, nothing is consumed.
    #[inline]
    pub fn read<T: FromBytes + KnownLayout + Immutable + Unaligned>(&mut self) -> Option<&'data T> {
        let (record, rest) = T::ref_from_prefix(self.rest).ok()?;
        self.rest = rest;
        Some(record)
    }

    /// The next `count` records, or as many whole ones as are left.
    #[inline]
    pub fn read_up_to<T: FromBytes + Immutable + Unaligned>(&mut self, count: usize) -> &'data [T] {
        let available = self.rest.len().checked_div(size_of::<T>()).unwrap_or(0);
        let count = count.min(available);
        let Ok((records, rest)) = <[T]>::ref_from_prefix_with_elems(self.rest, count) else {
            return &[];
        };
        self.rest = rest;
        records
    }

    /// The next string with its closing NUL. Without a NUL, nothing is consumed.
    #[inline]
    pub fn read_terminated(&mut self) -> Option<&'data [u8]> {
        let nul = memchr::memchr(0, self.rest)?;
        Some(self.read_up_to(nul + 1))
    }
}

/// `bytes` as whole records. A remainder is left out.
#[inline]
pub fn records<T: FromBytes + Immutable + Unaligned>(bytes: &[u8]) -> &[T] {
    Reader::new(bytes).read_up_to(usize::MAX)
}

/// The bytes before the first NUL, or all of them.
#[inline]
pub fn until_nul(bytes: &[u8]) -> &[u8] {
    match memchr::memchr(0, bytes) {
        Some(nul) => bytes.get(..nul).unwrap_or(bytes),
        None => bytes,
    }
}
