//! Truevision TGA, which has no magic.

use crate::start::Endian::Little;
use crate::start::Start;

/// The size of the header in bytes.
pub const HEADER_SIZE: usize = 18;

/// The [image type](Header::image_type) of indices into a colour map.
pub const COLOR_MAPPED: u8 = 1;
/// The image type of red, green and blue.
pub const TRUE_COLOR: u8 = 2;
/// The image type of shades of grey.
pub const GREY: u8 = 3;
/// What is added to an image type if the pixels are run-length encoded.
pub const RLE: u8 = 8;

// Bits of the descriptor.
const RIGHT_TO_LEFT: u8 = 0x10;
const TOP_TO_BOTTOM: u8 = 0x20;
const INTERLEAVED: u8 = 0xC0;

/// The most pixels that one packet of a run-length encoding stands for.
const LONGEST_RUN: u64 = 128;

/// The header of a TGA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The length of the text between the header and the colour map.
    pub id_length: u8,
    /// 1 if there is a colour map, else 0.
    pub color_map_type: u8,
    /// [`COLOR_MAPPED`], [`TRUE_COLOR`] or [`GREY`], perhaps plus [`RLE`].
    pub image_type: u8,
    /// The number of entries in the colour map.
    pub color_map_length: u16,
    /// The bits in one of them.
    pub color_map_depth: u8,
    /// The width and the height in pixels.
    pub size: [u32; 2],
    /// The bits in a pixel.
    pub depth: u8,
    /// The number of alpha bits, and the corner that the pixels start from.
    pub descriptor: u8,
}

impl Header {
    /// Takes the first 18 bytes for a header, whatever they are. `None` if there are fewer.
    pub fn parse(start: &[u8]) -> Option<Self> {
        let start = Start::new(start, 0);
        Some(Self {
            id_length: start.u8(0)?,
            color_map_type: start.u8(1)?,
            image_type: start.u8(2)?,
            color_map_length: start.u16(5, Little)?,
            color_map_depth: start.u8(7)?,
            size: start.u16_pair(12, Little)?,
            depth: start.u8(16)?,
            descriptor: start.u8(17)?,
        })
    }

    /// Whether the pixels are run-length encoded.
    pub fn is_rle(&self) -> bool {
        self.image_type & RLE != 0
    }

    /// Whether the top row comes first.
    pub fn is_top_down(&self) -> bool {
        self.descriptor & TOP_TO_BOTTOM != 0
    }

    /// Whether each row starts at its right end.
    pub fn is_right_to_left(&self) -> bool {
        self.descriptor & RIGHT_TO_LEFT != 0
    }

    /// The size of the smallest file that can hold what this header promises.
    pub fn least_file_size(&self) -> u64 {
        let [width, height] = self.size;
        let pixels = u64::from(width) * u64::from(height);
        let pixel_size = u64::from(self.depth.div_ceil(8));
        let data = if self.is_rle() {
            pixels.div_ceil(LONGEST_RUN).saturating_mul(1 + pixel_size)
        } else {
            pixels.saturating_mul(pixel_size)
        };
        let mut before = HEADER_SIZE as u64 + u64::from(self.id_length);
        if self.color_map_type != 0 {
            let entry_size = u64::from(self.color_map_depth.div_ceil(8));
            before += u64::from(self.color_map_length) * entry_size;
        }
        data.saturating_add(before)
    }

    /// Whether the fields agree with each other, as they hardly would in another kind of file.
    pub(crate) fn is_plausible(&self, file_size: u64) -> bool {
        let is_depth_right = match self.image_type & !RLE {
            COLOR_MAPPED => self.color_map_type == 1 && matches!(self.depth, 8 | 16),
            TRUE_COLOR => is_color_depth(self.depth),
            GREY => matches!(self.depth, 1 | 8 | 16),
            _ => false,
        };
        let is_map_right = match self.color_map_type {
            // Some writers give a length for a map that they leave out.
            0 => self.color_map_length == 0 || self.least_file_size() <= file_size,
            1 => self.color_map_length > 0 && is_color_depth(self.color_map_depth),
            _ => false,
        };
        is_depth_right
            && is_map_right
            && !self.size.contains(&0)
            && self.descriptor & INTERLEAVED == 0
    }
}

fn is_color_depth(depth: u8) -> bool {
    matches!(depth, 15 | 16 | 24 | 32)
}
