//! DirectDraw surfaces.

use crate::start::Endian::Little;
use crate::start::Start;

/// The four letters, and the size of the header that follows them.
pub(crate) const MAGIC: &[u8] = b"DDS \x7C\0\0\0";

const HEADER_SIZE: u64 = 128;
/// The flag of a pixel format that is named by four letters.
const DDPF_FOURCC: u32 = 0x4;
/// Compressed pixels come in squares with this side.
const BLOCK_SIDE: u64 = 4;

/// The header of a DDS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The width and the height in pixels of the largest level.
    pub size: [u32; 2],
    /// The name of the pixel format, such as `DXT1` or `DX10`. Plain pixels have none.
    pub four_cc: Option<[u8; 4]>,
    /// The bits in a plain pixel.
    pub depth: u32,
}

impl Header {
    pub(crate) fn read(start: &Start<'_>) -> Option<Self> {
        let [height, width] = start.u32_pair(12, Little)?;
        let is_named = start.u32(80, Little)? & DDPF_FOURCC != 0;
        Some(Self {
            size: [width, height],
            four_cc: is_named.then_some(start.array(84)?),
            depth: start.u32(88, Little)?,
        })
    }

    /// Counts the largest level only.
    pub(crate) fn least_file_size(&self) -> u64 {
        let [width, height] = self.size.map(u64::from);
        let blocks = width.div_ceil(BLOCK_SIDE) * height.div_ceil(BLOCK_SIDE);
        let data = match self.four_cc.as_ref() {
            None => (width * height).saturating_mul(u64::from(self.depth / 8)),
            Some(b"DXT1" | b"ATI1" | b"BC4U" | b"BC4S") => blocks.saturating_mul(8),
            Some(b"DXT2" | b"DXT3" | b"DXT4" | b"DXT5" | b"ATI2" | b"BC5U" | b"BC5S") => {
                blocks.saturating_mul(16)
            }
            Some(_) => 0,
        };
        data.saturating_add(HEADER_SIZE)
    }
}
