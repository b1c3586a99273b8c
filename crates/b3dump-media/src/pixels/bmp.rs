//! The pixels of a BMP. The sizes that its headers give for the file and for the pixels are often
//! wrong, and are not needed.

use b3dump_core::Image as Pixels;

use super::canvas::{BLACK, Canvas, Pixel};
use super::error::DecodeError;
use super::masks::Masks;
use crate::bmp::{BI_BITFIELDS, BI_RGB, Header};
use crate::start::Endian::Little;
use crate::start::Start;

const BI_RLE8: u32 = 1;
const BI_RLE4: u32 = 2;
const BI_ALPHABITFIELDS: u32 = 6;

const FILE_HEADER_SIZE: usize = 14;
/// OS/2's first header, after which a colour has three bytes and not four.
const CORE_HEADER_SIZE: u32 = 12;
const INFO_HEADER_SIZE: u32 = 40;
/// The first header that has a mask for opacity.
const V3_HEADER_SIZE: u32 = 56;
const COLORS_USED_AT: u64 = 46;
/// The masks are in the longer headers, and just after the common one.
const MASKS_AT: usize = 54;

// What follows a count of 0 in a run-length encoding. A larger number counts plain pixels.
const END_OF_ROW: u8 = 0;
const END_OF_IMAGE: u8 = 1;
const JUMP: u8 = 2;

/// The colour of each index that a byte can hold.
struct Palette([Pixel; 256]);

impl Palette {
    fn read(header: &Header, stored: &[u8]) -> Self {
        let mut colors = [BLACK; 256];
        let entries = stored.chunks_exact(entry_size(header));
        for (color, entry) in colors.iter_mut().zip(entries) {
            *color = Masks::RGB_888.pixel(entry);
        }
        Self(colors)
    }

    /// The colour of pixel number `place` among indices of `depth` bits, which is 8 at most.
    #[inline]
    fn pixel(&self, indices: &[u8], place: usize, depth: usize) -> Pixel {
        let bit = place * depth;
        let byte = indices.get(bit / 8).copied().unwrap_or(0);
        let index = byte << (bit % 8) >> (8 - depth);
        self.0.get(usize::from(index)).copied().unwrap_or(BLACK)
    }
}

pub(super) fn decode(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let start = Start::new(bytes, bytes.len() as u64);
    let mut header = Header::read(&start).ok_or_else(DecodeError::cut)?;
    Canvas::admit(header.size, most_pixels)?;
    check_encoding(&header)?;

    let headers_end = FILE_HEADER_SIZE + header.header_size as usize;
    let size = bytes.len() as u64;
    if (header.data_offset as usize) < headers_end || header.least_file_size() > size {
        header.data_offset = usual_data_offset(&header, &start) as u32;
    }
    if header.least_file_size() > size {
        return Err(DecodeError::cut());
    }
    let parts = bytes.split_at_checked(header.data_offset as usize);
    let (before, data) = parts.ok_or_else(DecodeError::cut)?;
    let palette = Palette::read(&header, before.get(headers_end..).unwrap_or_default());

    let mut canvas = Canvas::new(header.size, most_pixels)?;
    let depth = usize::from(header.depth);
    if matches!(header.compression, BI_RLE8 | BI_RLE4) {
        // Pixels that the encoding jumps over have the first colour.
        canvas.pixels.fill(palette.0[0]);
        unpack(data, depth, &palette, &mut canvas);
    } else if depth <= 8 {
        for (row, stored) in rows(&mut canvas, data, depth) {
            for (place, pixel) in row.iter_mut().enumerate() {
                *pixel = palette.pixel(stored, place, depth);
            }
        }
    } else {
        let masks = masks(&header, &start);
        for (row, stored) in rows(&mut canvas, data, depth) {
            for (pixel, stored) in row.iter_mut().zip(stored.chunks_exact(depth / 8)) {
                *pixel = masks.pixel(stored);
            }
        }
        canvas.show_if_invisible();
    }
    if !header.is_top_down {
        canvas.turn_upside_down();
    }
    Ok(canvas.finish())
}

fn check_encoding(header: &Header) -> Result<(), DecodeError> {
    match (header.compression, header.depth) {
        (BI_RGB, 1 | 2 | 4 | 8 | 16 | 24 | 32)
        | (BI_RLE8, 8)
        | (BI_RLE4, 4)
        | (BI_BITFIELDS | BI_ALPHABITFIELDS, 16 | 24 | 32) => Ok(()),
        (compression, depth) => Err(DecodeError::unsupported(format_args!(
            "a {depth}-bit BMP with compression {compression}"
        ))),
    }
}

fn entry_size(header: &Header) -> usize {
    match header.header_size {
        CORE_HEADER_SIZE => 3,
        _ => 4,
    }
}

/// How many masks the file has.
fn mask_count(header: &Header) -> usize {
    match header.compression {
        BI_BITFIELDS if header.header_size < V3_HEADER_SIZE => 3,
        BI_BITFIELDS | BI_ALPHABITFIELDS => 4,
        _ => 0,
    }
}

/// Where the pixels are if they follow the palette or the masks.
fn usual_data_offset(header: &Header, start: &Start<'_>) -> usize {
    let headers_end = FILE_HEADER_SIZE + header.header_size as usize;
    if header.depth > 8 {
        return match mask_count(header) {
            0 => headers_end,
            count => headers_end.max(MASKS_AT + count * size_of::<u32>()),
        };
    }
    let mut colors = 1 << header.depth;
    if header.header_size >= INFO_HEADER_SIZE
        && let Some(used @ 1..) = start.u32(COLORS_USED_AT, Little)
    {
        colors = (used as usize).min(colors);
    }
    headers_end + colors * entry_size(header)
}

fn masks(header: &Header, start: &Start<'_>) -> Masks {
    let mut stored = [0; 4];
    for (index, mask) in stored.iter_mut().enumerate().take(mask_count(header)) {
        let place = MASKS_AT + index * size_of::<u32>();
        *mask = start.u32(place as u64, Little).unwrap_or(0);
    }
    match header.depth {
        _ if stored != [0; 4] => Masks(stored),
        16 => Masks::RGB_555,
        24 => Masks::RGB_888,
        _ => Masks::ARGB_8888,
    }
}

/// Each row with its bytes, which are padded to a multiple of four.
fn rows<'a>(
    canvas: &'a mut Canvas,
    data: &'a [u8],
    depth: usize,
) -> impl Iterator<Item = (&'a mut [Pixel], &'a [u8])> {
    let row_size = canvas.width.saturating_mul(depth).div_ceil(8);
    canvas.rows().zip(data.chunks(row_size.next_multiple_of(4)))
}

/// Pixels past the end of a row are dropped, and the end of the data ends the image.
fn unpack(mut data: &[u8], depth: usize, palette: &Palette, canvas: &mut Canvas) {
    let mut column = 0;
    let mut row = 0;
    while let Some((&[count, value], rest)) = data.split_first_chunk() {
        data = rest;
        match (usize::from(count), value) {
            (0, END_OF_IMAGE) => return,
            (0, END_OF_ROW) => {
                column = 0;
                row += 1;
            }
            (0, JUMP) => {
                let Some((&[right, up], rest)) = data.split_first_chunk() else {
                    return;
                };
                column += usize::from(right);
                row += usize::from(up);
                data = rest;
            }
            (0, plain) => {
                let count = usize::from(plain);
                for place in 0..count {
                    if let Some(pixel) = canvas.at(column + place, row) {
                        *pixel = palette.pixel(data, place, depth);
                    }
                }
                column += count;
                let size = (count * depth).div_ceil(8).next_multiple_of(2);
                data = data.get(size..).unwrap_or_default();
            }
            (count, _) => {
                for place in 0..count {
                    let Some(pixel) = canvas.at(column + place, row) else {
                        break;
                    };
                    *pixel = palette.pixel(&[value], place % (8 / depth), depth);
                }
                column += count;
            }
        }
    }
}
