//! The stream of an open file, wherever it is kept.

use std::borrow::Cow;

use b3dump_core::{Span, Unsupported};

#[cfg(feature = "compression")]
use super::packed::{OnDemand, Paged, Piece};
use super::stream::{Extent, Fault, Stream, Whole, Window};
use super::stretch::Stretch;

#[derive(Debug)]
pub(crate) enum Store<'data> {
    /// The file's own bytes, or all that they unpack to.
    Memory(Cow<'data, [u8]>),
    #[cfg(feature = "compression")]
    Paged(Box<Paged>),
    #[cfg(feature = "compression")]
    OnDemand(Box<OnDemand<'data>>),
}

/// A whole stream, and what ended it early if anything did.
pub(crate) struct Unpacked<'data> {
    pub(crate) store: Store<'data>,
    pub(crate) fault: Option<Fault>,
}

impl<'data> From<Whole<'data>> for Unpacked<'data> {
    fn from(whole: Whole<'data>) -> Self {
        Self {
            store: Store::Memory(whole.bytes),
            fault: whole.fault,
        }
    }
}

/// A window on a [`Store`], which leaves nothing in memory of what it has passed.
struct Passing<'store> {
    store: &'store Store<'store>,
    #[cfg(feature = "compression")]
    piece: Piece,
}

impl Store<'_> {
    pub(crate) fn length(&self) -> usize {
        match self {
            Self::Memory(bytes) => bytes.len(),
            #[cfg(feature = "compression")]
            Self::Paged(paged) => paged.bytes().len(),
            #[cfg(feature = "compression")]
            Self::OnDemand(stream) => stream.length(),
        }
    }

    /// Bytes that hold as much of `span` as the stream has, unless there is a [`Self::failure`].
    #[inline]
    #[cfg_attr(not(feature = "compression"), expect(unused_variables))]
    pub(crate) fn around(&self, span: Span) -> Stretch<'_> {
        match self {
            Self::Memory(bytes) => Stretch::whole(bytes),
            #[cfg(feature = "compression")]
            Self::Paged(paged) => paged.around(span),
            #[cfg(feature = "compression")]
            Self::OnDemand(stream) => stream.around(span),
        }
    }

    /// As much of `span` as the stream has.
    pub(crate) fn at(&self, span: Span) -> &[u8] {
        let rest = self.around(span).rest(span.offset);
        Span::new(0, span.length).slice(rest)
    }

    /// All of the stream, which may have to be unpacked for that.
    pub(crate) fn whole(&self) -> &[u8] {
        self.at(Span::new(0, self.length()))
    }

    /// Why some bytes that were asked for could not be had.
    pub(crate) fn failure(&self) -> Option<Unsupported> {
        #[cfg(feature = "compression")]
        if let Self::OnDemand(stream) = self {
            return stream.failure();
        }
        None
    }
}

impl Stream for Store<'_> {
    fn seekable_length(&self) -> Option<usize> {
        Some(self.length())
    }

    fn window(&self, _from: usize) -> impl Window {
        Passing {
            store: self,
            #[cfg(feature = "compression")]
            piece: Piece::default(),
        }
    }
}

impl Window for Passing<'_> {
    fn fill(&mut self, from: usize, until: usize) -> &[u8] {
        let span = Span::between(from, until);
        #[cfg(feature = "compression")]
        if let Store::OnDemand(stream) = self.store {
            return stream.passing(span, &mut self.piece).rest(from);
        }
        self.store.around(span).rest(from)
    }

    fn finish(&mut self) -> Extent {
        Extent {
            length: self.store.length(),
            fault: None,
        }
    }
}
