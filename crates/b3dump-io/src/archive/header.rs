//! The header that stands before each member's data.

use b3dump_core::scalar::{U16, U32};
use b3dump_core::{Reader, record};

pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";

// Bits of a header's flags.
const ENCRYPTED: u16 = 0x1;
const HAS_DESCRIPTOR: u16 = 0x8;

record! {
    pub(super) struct LocalHeader(30) {
        signature: [u8; 4],
        version: U16,
        flags: U16,
        method: U16,
        modified: U32,
        sizes: Sizes,
        name_length: U16,
        extra_length: U16,
    }

    pub(super) struct Sizes(12) {
        crc: U32,
        packed: U32,
        unpacked: U32,
    }
}

impl LocalHeader {
    pub(super) fn is_encrypted(&self) -> bool {
        self.flags.get() & ENCRYPTED != 0
    }

    /// How many bytes of name and extra field lie between it and the data.
    pub(super) fn distance_to_data(&self) -> u64 {
        u64::from(self.name_length.get()) + u64::from(self.extra_length.get())
    }

    /// Whether the sizes follow the data, as they do when the writer couldn't go back.
    pub(super) fn has_descriptor(&self) -> bool {
        self.flags.get() & HAS_DESCRIPTOR != 0
    }
}

/// A member as it lies in the archive.
pub(super) struct LocalMember<'data> {
    pub(super) header: &'data LocalHeader,
    pub(super) name: &'data [u8],
    pub(super) extra: &'data [u8],
    /// Its data, and all the bytes that follow.
    pub(super) data: &'data [u8],
}

impl<'data> LocalMember<'data> {
    /// `None` unless `bytes` start with a whole header and name.
    pub(super) fn parse(bytes: &'data [u8]) -> Option<Self> {
        let mut reader = Reader::new(bytes);
        let header = reader.read::<LocalHeader>()?;
        if header.signature != SIGNATURE {
            return None;
        }
        let name_length = usize::from(header.name_length.get());
        let name = reader.read_up_to(name_length);
        if name.len() < name_length {
            return None;
        }
        let extra = reader.read_up_to::<u8>(header.extra_length.get().into());
        Some(Self {
            header,
            name,
            extra,
            data: reader.rest(),
        })
    }
}
