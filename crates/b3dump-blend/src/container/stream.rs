//! The stream of blocks, whether it is stored as it is or compressed.

use std::borrow::Cow;

use b3dump_core::{LimitExceeded, Unsupported};

/// Why a compressed stream ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "compression"), expect(dead_code))]
pub(crate) enum Fault {
    CutShort,
    Corrupt(String),
    /// More gzip follows the first member, at which Blender stops.
    SecondMember,
    Limit(LimitExceeded),
    OutOfMemory,
}

/// How far a stream goes.
#[derive(Debug)]
pub(crate) struct Extent {
    pub(crate) length: usize,
    /// What ended it early, if anything did.
    pub(crate) fault: Option<Fault>,
}

/// A view that moves forward through a stream.
pub(crate) trait Window {
    /// The bytes from `from`, at least up to `until` unless the stream ends first. What lies before
    /// `from` may be dropped, so it must never go back.
    fn fill(&mut self, from: usize, until: usize) -> &[u8];

    /// Reads on to the end.
    fn finish(&mut self) -> Extent;
}

/// A stream that windows can be opened on.
pub(crate) trait Stream: Sync {
    /// The length, if a window can start anywhere. Otherwise one can start only near the beginning.
    fn seekable_length(&self) -> Option<usize>;

    fn window(&self, from: usize) -> impl Window;

    /// All of it, if it is in memory or mapped.
    fn at_hand(&self) -> Option<&[u8]> {
        None
    }
}

/// Makes a `T` of a stream of any kind. A closure would do, if closures could be generic.
pub(crate) trait Consumer<T> {
    fn consume(&self, stream: &impl Stream) -> Result<T, Unsupported>;
}

/// A stream that is all in memory, or mapped.
pub(crate) struct Whole<'data> {
    pub(crate) bytes: Cow<'data, [u8]>,
    /// What ended it, if it was unpacked.
    pub(crate) fault: Option<Fault>,
}

/// A window on a [`Whole`], which shows all the rest at once.
struct WholeWindow<'whole> {
    bytes: &'whole [u8],
    fault: Option<&'whole Fault>,
}

impl<'data> Whole<'data> {
    /// A stream that no fault ended.
    pub(crate) fn intact(bytes: impl Into<Cow<'data, [u8]>>) -> Self {
        Self {
            bytes: bytes.into(),
            fault: None,
        }
    }
}

impl Stream for Whole<'_> {
    fn seekable_length(&self) -> Option<usize> {
        Some(self.bytes.len())
    }

    fn window(&self, _from: usize) -> impl Window {
        WholeWindow {
            bytes: &self.bytes,
            fault: self.fault.as_ref(),
        }
    }

    fn at_hand(&self) -> Option<&[u8]> {
        Some(&self.bytes)
    }
}

impl Window for WholeWindow<'_> {
    #[inline]
    fn fill(&mut self, from: usize, _until: usize) -> &[u8] {
        self.bytes.get(from..).unwrap_or_default()
    }

    fn finish(&mut self) -> Extent {
        Extent {
            length: self.bytes.len(),
            fault: self.fault.cloned(),
        }
    }
}
