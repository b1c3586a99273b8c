//! PNG.

use crate::start::Endian::Big;
use crate::start::Start;

pub(crate) const MAGIC: &[u8] = b"\x89PNG\r\n\x1A\n";

/// A chunk's length and name, which come before its data.
const CHUNK_HEADER_SIZE: u64 = 8;
const CRC_SIZE: u64 = 4;

/// The IHDR chunk of a PNG.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The width and the height in pixels.
    pub size: [u32; 2],
    /// The bits in one channel of a pixel, or in an index into the palette.
    pub depth: u8,
    /// 0 for grey, 2 for RGB, 3 for a palette, 4 for grey with alpha and 6 for RGBA.
    pub color_type: u8,
    /// Whether the rows are interlaced.
    pub is_interlaced: bool,
}

impl Header {
    pub(crate) fn read(start: &Start<'_>) -> Option<Self> {
        if start.array(12)? != *b"IHDR" {
            return None;
        }
        Some(Self {
            size: start.u32_pair(16, Big)?,
            depth: start.u8(24)?,
            color_type: start.u8(25)?,
            is_interlaced: start.u8(28)? != 0,
        })
    }
}

/// Whether the chunks at hand show that the file ends before its pixels do.
pub(crate) fn is_cut(start: &Start<'_>) -> bool {
    let mut offset = MAGIC.len() as u64;
    let mut has_pixels = false;
    while let Some([length @ .., a, b, c, d]) = start.rest(offset).first_chunk::<8>() {
        let is_pixels = [*a, *b, *c, *d] == *b"IDAT";
        if has_pixels && !is_pixels {
            return false;
        }
        has_pixels |= is_pixels;
        offset += CHUNK_HEADER_SIZE + u64::from(u32::from_be_bytes(*length)) + CRC_SIZE;
        if offset > start.size {
            return true;
        }
    }
    !has_pixels && offset + CHUNK_HEADER_SIZE > start.size
}
