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

impl Compression {
    pub(crate) fn of(stored: &[u8]) -> Self {
        if stored.starts_with(GZIP_MAGIC) {
            Self::Gzip
        } else if stored.starts_with(ZSTD_MAGIC) {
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
