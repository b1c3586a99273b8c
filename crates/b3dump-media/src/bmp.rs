//! Windows and OS/2 bitmaps.

use crate::start::Endian::Little;
use crate::start::Start;

/// The [compression](Header::compression) of plain rows.
pub const BI_RGB: u32 = 0;
/// The compression of plain rows whose channels are given by masks.
pub const BI_BITFIELDS: u32 = 3;

/// OS/2's first header, whose width and height have 16 bits.
const CORE_HEADER_SIZE: u32 = 12;
/// OS/2's second header, when it ends before the compression.
const SHORT_HEADER_SIZE: u32 = 16;
const HEADER_SIZES: [u32; 8] = [
    CORE_HEADER_SIZE,
    SHORT_HEADER_SIZE,
    40,
    52,
    56,
    64,
    108,
    124,
];

/// The headers of a BMP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The size of the second header, which tells its version: 40 is the common one.
    pub header_size: u32,
    /// The width and the height in pixels.
    pub size: [u32; 2],
    /// Whether the top row comes first.
    pub is_top_down: bool,
    /// The bits in a pixel.
    pub depth: u16,
    /// [`BI_RGB`], [`BI_BITFIELDS`], or 1 and 2 for run-length encodings.
    pub compression: u32,
    /// Where the pixels start.
    pub data_offset: u32,
}

/// Two letters are too little to go by, so the size of the second header must be right too.
pub(crate) fn is_bmp(start: &Start<'_>) -> bool {
    let has_size = |size: &u32| start.has(14, &size.to_le_bytes());
    start.has(0, b"BM") && HEADER_SIZES.iter().any(has_size)
}

impl Header {
    pub(crate) fn read(start: &Start<'_>) -> Option<Self> {
        let header_size = start.u32(14, Little)?;
        let ([width, height], depth) = match header_size {
            CORE_HEADER_SIZE => (start.u16_pair(18, Little)?, start.u16(24, Little)?),
            _ => (start.u32_pair(18, Little)?, start.u16(28, Little)?),
        };
        let compression = match header_size {
            CORE_HEADER_SIZE | SHORT_HEADER_SIZE => BI_RGB,
            _ => start.u32(30, Little)?,
        };
        let height = height.cast_signed();
        Some(Self {
            header_size,
            size: [width, height.unsigned_abs()],
            is_top_down: height < 0,
            depth,
            compression,
            data_offset: start.u32(10, Little)?,
        })
    }

    pub(crate) fn least_file_size(&self) -> u64 {
        let offset = u64::from(self.data_offset);
        if !matches!(self.compression, BI_RGB | BI_BITFIELDS) {
            return offset;
        }
        let [width, height] = self.size.map(u64::from);
        let row = (width * u64::from(self.depth)).div_ceil(8);
        // Rows are padded to four bytes, but some writers leave out the last padding.
        let padded_rows = height.saturating_sub(1);
        let padded = row.next_multiple_of(4).saturating_mul(padded_rows);
        padded.saturating_add(offset + row)
    }
}
