//! One file that may have a twin.

use std::hash::BuildHasher;

use b3dump_io::Input;
use foldhash::fast::FixedState;

/// How many bytes from its start tell most files from others of their size.
pub(super) const START_LENGTH: usize = 4096;

/// A file, a member of an archive, or a file that is packed in either.
pub(super) struct Item<'run> {
    /// The file or the member that it is, or that it is packed in.
    pub(super) input: &'run Input,
    pub(super) layer: Layer,
    /// Unpacked.
    pub(super) size: u64,
    /// What `input` is stored as.
    pub(super) identity: Identity,
}

pub(super) enum Layer {
    /// An archive as a whole.
    Archive,
    /// Any other file, or a member.
    File,
    Packed(Box<Packed>),
}

/// A file inside an asset.
pub(super) struct Packed {
    pub(super) name: String,
    /// How many packed files come before it. Names may repeat.
    pub(super) position: usize,
    pub(super) size: u64,
    pub(super) fingerprint: u64,
    /// Whether the asset is compressed.
    pub(super) is_compressed: bool,
}

/// What is the same for every name of a file or a member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Identity {
    /// The device and the inode of the file on disk, or what stands for them.
    pub(super) file: (u64, u64),
    /// Where the member starts in that file.
    pub(super) member: Option<usize>,
}

impl Identity {
    /// That of the archive, for a member.
    pub(super) fn on_disk(self) -> Self {
        Self {
            member: None,
            ..self
        }
    }
}

impl Item<'_> {
    pub(super) fn packed(&self) -> Option<&Packed> {
        match &self.layer {
            Layer::Packed(packed) => Some(packed),
            _ => None,
        }
    }

    /// The CRC that its archive has for it.
    pub(super) fn crc(&self) -> Option<u32> {
        match self.layer {
            Layer::File => Some(self.input.member()?.crc32()),
            _ => None,
        }
    }
}

/// A quick hash of the start of `bytes`. It can only show that two files differ.
pub(super) fn fingerprint(bytes: &[u8]) -> u64 {
    FixedState::default().hash_one(bytes.get(..START_LENGTH).unwrap_or(bytes))
}
