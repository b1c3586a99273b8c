//! What an archive says about one of its files.

use b3dump_core::{LimitExceeded, Span};

/// One file in an archive.
#[derive(Clone, Debug)]
pub struct Member {
    pub(super) name: Box<[u8]>,
    /// From its header to the next member's, so that no two can share their data.
    pub(crate) extent: Span,
    /// Zip's number for the way that it is packed.
    pub(super) method: u16,
    pub(super) is_encrypted: bool,
    pub(super) crc: u32,
    pub(super) packed_size: usize,
    pub(super) size: usize,
    /// The limit that unpacking it would break.
    pub(super) refusal: Option<Box<LimitExceeded>>,
}

impl Member {
    /// The path within the archive, with `/` separators.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// The size that it claims to have when it is unpacked.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Where it starts in the archive.
    pub fn offset(&self) -> usize {
        self.extent.offset
    }
}

/// Some Windows tools write `\` in names, which Quake 3 takes for `/`.
pub(super) fn with_forward_slashes(name: &[u8]) -> Box<[u8]> {
    name.iter()
        .map(|byte| if *byte == b'\\' { b'/' } else { *byte })
        .collect()
}
