//! Telling how a file is stored. Its name is `.blend` in any case, so the magic decides.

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

pub(super) const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];
pub(super) const ZSTD_MAGIC: &[u8] = &[0x28, 0xB5, 0x2F, 0xFD];
/// A zstd frame that decoders skip has this magic, with any value in the lowest four bits.
const SKIPPABLE_START: u32 = 0x184D_2A50;
const SKIPPABLE_MASK: u32 = 0xFFFF_FFF0;

pub(super) fn is_skippable_frame(bytes: &[u8]) -> bool {
    let Some(magic) = bytes.first_chunk() else {
        return false;
    };
    u32::from_le_bytes(*magic) & SKIPPABLE_MASK == SKIPPABLE_START
}

impl Compression {
    pub(crate) fn of(stored: &[u8]) -> Self {
        if stored.starts_with(GZIP_MAGIC) {
            Self::Gzip
        } else if stored.starts_with(ZSTD_MAGIC) || is_skippable_frame(stored) {
            // `pzstd` puts a skippable frame before each real one.
            Self::Zstd
        } else {
            Self::None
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
