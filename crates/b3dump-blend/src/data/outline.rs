//! What any walk learns of a file, whatever its visitor looks for.

use std::sync::{Arc, OnceLock};

use b3dump_core::Span;

use super::group::Group;
use crate::container::{Block, Compression, End, Extent, Header};
use crate::sdna::{Sdna, SdnaError};

/// A file without the contents of its blocks.
#[derive(Debug)]
pub(crate) struct Outline {
    pub(crate) header: Header,
    pub(crate) compression: Compression,
    pub(crate) schema: Option<Schema>,
    /// How many blocks come before ENDB.
    pub(crate) block_count: usize,
    /// Every group, if the walk was asked to list them.
    pub(crate) index: Vec<Entry>,
    pub(crate) end: End,
    pub(crate) stream: Extent,
}

/// Where a DNA1 block's data is, and what it parsed to.
#[derive(Clone, Debug)]
pub(crate) struct Schema {
    /// Empty if the SDNA is lent by another file.
    pub(crate) span: Span,
    pub(crate) sdna: Result<Arc<Sdna>, SdnaError>,
}

/// A group as the index of an open file lists it.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) head: Block,
    /// From the first header to the end of the last block, as far as the file goes.
    pub(crate) span: Span,
    pub(crate) block_count: usize,
    /// That of its ID, as stored. It is kept so that listing the IDs reads no page of the file.
    pub(super) name: Box<[u8]>,
    /// Read again when it is first looked into, so that the index of a huge file stays small.
    pub(super) group: OnceLock<Box<Group>>,
}

impl Outline {
    pub(crate) fn sdna(&self) -> Option<&Sdna> {
        self.schema.as_ref()?.sdna()
    }

    /// Whether the walk has been through every byte of the stream.
    pub(crate) fn covers_stream(&self) -> bool {
        matches!(self.end, End::Complete { end } if end == self.stream.length)
    }
}

impl Schema {
    /// `data` is that of the DNA1 block, and lies at `span`.
    pub(super) fn parse(data: &[u8], span: Span, header: Header) -> Self {
        Self {
            span,
            sdna: Sdna::shared(data, header),
        }
    }

    pub(super) fn sdna(&self) -> Option<&Sdna> {
        self.sdna.as_deref().ok()
    }
}
