//! The stream of blocks, whether it is stored as it is or compressed.

#[cfg(feature = "compression")]
mod buffer;
#[cfg(feature = "compression")]
mod frames;
#[cfg(feature = "compression")]
pub(crate) mod packed;
#[cfg(not(feature = "compression"))]
#[path = "refused.rs"]
pub(crate) mod packed;
#[cfg(feature = "compression")]
mod sequential;

use b3dump_core::LimitExceeded;

/// How a file is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// As it is.
    None,
    /// In gzip, as Blender wrote until 2.93.
    Gzip,
    /// In zstd, as Blender writes from 3.0.
    Zstd,
}

pub(crate) const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];
pub(crate) const ZSTD_MAGIC: &[u8] = &[0x28, 0xB5, 0x2F, 0xFD];

impl Compression {
    pub(crate) fn of(stored: &[u8]) -> Self {
        match stored {
            _ if stored.starts_with(GZIP_MAGIC) => Self::Gzip,
            _ if stored.starts_with(ZSTD_MAGIC) => Self::Zstd,
            _ => Self::None,
        }
    }

    /// `none`, `gzip` or `zstd`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        }
    }
}

/// Why a compressed stream ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "compression"), expect(dead_code))]
pub(crate) enum Fault {
    CutShort,
    Corrupt(String),
    Limit(LimitExceeded),
    OutOfMemory,
}

/// A view that moves forward through a stream.
pub(crate) trait Window {
    /// The bytes from `from`, at least up to `until` unless the stream ends first. `from` never goes back.
    fn fill(&mut self, from: usize, until: usize) -> &[u8];

    /// Reads on to the end, and tells the stream's length and any fault.
    fn finish(&mut self) -> (usize, Option<Fault>);
}

/// A stream that windows can be opened on.
pub(crate) trait Stream: Sync {
    /// The length, if a window can start anywhere. Otherwise one can start only near the beginning.
    fn seekable_length(&self) -> Option<usize>;

    fn window(&self, from: usize) -> impl Window;
}

/// A stream that is all in memory, or mapped.
pub(crate) struct Whole<'data> {
    pub(crate) bytes: &'data [u8],
    /// What ended it, if it was unpacked.
    pub(crate) fault: Option<Fault>,
}

impl Stream for Whole<'_> {
    fn seekable_length(&self) -> Option<usize> {
        Some(self.bytes.len())
    }

    fn window(&self, _from: usize) -> impl Window {
        self
    }
}

impl Window for &Whole<'_> {
    #[inline]
    fn fill(&mut self, from: usize, _until: usize) -> &[u8] {
        self.bytes.get(from..).unwrap_or_default()
    }

    fn finish(&mut self) -> (usize, Option<Fault>) {
        (self.bytes.len(), self.fault.clone())
    }
}
