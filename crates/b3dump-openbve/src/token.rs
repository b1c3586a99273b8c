//! Ranges of the decoded text.

/// A range of the decoded text. The limit on a text's size keeps its offsets within 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Token {
    #[inline]
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    /// Where `part`, a slice of `text`, lies in it.
    #[inline]
    pub(crate) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        Self::new(start, start + part.len())
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The part of `text` that it covers.
    #[inline]
    pub(crate) fn of(self, text: &str) -> &str {
        let range = self.start as usize..self.end as usize;
        text.get(range).unwrap_or_default()
    }

    /// Like [`Self::of`], without looking for the bounds of characters.
    #[inline]
    pub(crate) fn bytes(self, text: &str) -> &[u8] {
        let range = self.start as usize..self.end as usize;
        text.as_bytes().get(range).unwrap_or_default()
    }

    /// The byte at its start. For an empty token, that is the byte after it.
    #[inline]
    pub(crate) fn byte_at_start(self, text: &str) -> Option<u8> {
        text.as_bytes().get(self.start as usize).copied()
    }

    /// From its start to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}
