//! The first bytes of a file, and a note of how far a reader tried to look.

use std::cell::Cell;

/// How many bytes to pass to [`identify`](crate::identify). Most headers fit in them.
pub const FIRST_BYTES: usize = 4096;
/// The most that [`bytes_wanted`](crate::Content::bytes_wanted) asks for.
pub const MOST_BYTES: usize = 4 << 20;

/// The order of a number's bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Endian {
    Little,
    Big,
}

/// A read past the bytes at hand gives `None` and is remembered. That is how every format tells a
/// header that is cut from one that is only long.
pub(crate) struct Start<'data> {
    pub(crate) bytes: &'data [u8],
    /// Of the whole file.
    pub(crate) size: u64,
    /// The end of the furthest thing that a reader needed.
    needed: Cell<u64>,
}

impl<'data> Start<'data> {
    pub(crate) fn new(bytes: &'data [u8], size: u64) -> Self {
        Self {
            bytes,
            size: size.max(bytes.len() as u64),
            needed: Cell::new(0),
        }
    }

    /// Whether `magic` is at `offset`. Its absence is not remembered.
    pub(crate) fn has(&self, offset: u64, magic: &[u8]) -> bool {
        self.rest(offset).starts_with(magic)
    }

    /// The bytes at hand from `offset` on.
    pub(crate) fn rest(&self, offset: u64) -> &'data [u8] {
        let offset = usize::try_from(offset).unwrap_or(usize::MAX);
        self.bytes.get(offset..).unwrap_or_default()
    }

    /// Notes that the header goes on at least to `end`.
    pub(crate) fn need(&self, end: u64) {
        self.needed.set(self.needed.get().max(end));
    }

    /// Notes that the header goes on past the bytes at hand.
    pub(crate) fn need_more(&self) {
        self.need(self.bytes.len() as u64 + 1);
    }

    pub(crate) fn array<const N: usize>(&self, offset: u64) -> Option<[u8; N]> {
        self.need(offset.saturating_add(N as u64));
        self.rest(offset).first_chunk().copied()
    }

    pub(crate) fn u8(&self, offset: u64) -> Option<u8> {
        self.array(offset).map(u8::from_le_bytes)
    }

    pub(crate) fn u16(&self, offset: u64, endian: Endian) -> Option<u16> {
        let bytes = self.array(offset)?;
        Some(match endian {
            Endian::Little => u16::from_le_bytes(bytes),
            Endian::Big => u16::from_be_bytes(bytes),
        })
    }

    pub(crate) fn u32(&self, offset: u64, endian: Endian) -> Option<u32> {
        let bytes = self.array(offset)?;
        Some(match endian {
            Endian::Little => u32::from_le_bytes(bytes),
            Endian::Big => u32::from_be_bytes(bytes),
        })
    }

    /// Two numbers in a row, such as a width and a height.
    pub(crate) fn u16_pair(&self, offset: u64, endian: Endian) -> Option<[u32; 2]> {
        let first = self.u16(offset, endian)?;
        let second = self.u16(offset + 2, endian)?;
        Some([first.into(), second.into()])
    }

    pub(crate) fn u32_pair(&self, offset: u64, endian: Endian) -> Option<[u32; 2]> {
        Some([self.u32(offset, endian)?, self.u32(offset + 4, endian)?])
    }

    /// Whether the header goes on past the end of the file.
    pub(crate) fn is_header_cut(&self) -> bool {
        self.needed.get() > self.size
    }

    /// How many bytes to come back with, if the file has more of the header.
    pub(crate) fn bytes_wanted(&self) -> Option<usize> {
        let needed = usize::try_from(self.needed.get()).ok()?;
        if needed <= self.bytes.len() || needed > MOST_BYTES || self.is_header_cut() {
            return None;
        }
        // Asking for at least twice as much keeps the number of rounds small.
        let generous = (needed + FIRST_BYTES).max(2 * self.bytes.len());
        let size = usize::try_from(self.size).unwrap_or(usize::MAX);
        Some(generous.min(size).min(MOST_BYTES))
    }
}

/// Where `wanted` first is in `bytes`.
pub(crate) fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|here| here == wanted)
}
