//! Places in a file.

/// A range of bytes. In a compressed file it counts in the unpacked stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// Where the range starts, from the start of the file.
    pub offset: usize,
    /// How many bytes it holds.
    pub length: usize,
}

impl Span {
    /// `length` bytes from `offset`.
    pub const fn new(offset: usize, length: usize) -> Self {
        Self { offset, length }
    }

    /// The bytes from `start` up to `end`; empty if `end` comes first.
    pub const fn between(start: usize, end: usize) -> Self {
        Self::new(start, end.saturating_sub(start))
    }

    /// The offset just past the last byte.
    pub const fn end(self) -> usize {
        self.offset.saturating_add(self.length)
    }

    /// Whether the byte at `offset` is in the range.
    pub const fn contains(self, offset: usize) -> bool {
        self.offset <= offset && offset < self.end()
    }

    /// Whether `inner` lies wholly in the range.
    pub const fn covers(self, inner: Self) -> bool {
        self.offset <= inner.offset && inner.end() <= self.end()
    }

    /// The part of `bytes` in the range, cut to what is there.
    #[inline]
    pub fn slice(self, bytes: &[u8]) -> &[u8] {
        let end = self.end().min(bytes.len());
        bytes.get(self.offset.min(end)..end).unwrap_or_default()
    }
}

/// A place in a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}
