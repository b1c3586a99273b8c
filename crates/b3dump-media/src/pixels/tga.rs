//! The pixels of a TGA.

use b3dump_core::Image as Pixels;

use super::canvas::{BLACK, Canvas, OPAQUE, Pixel};
use super::error::DecodeError;
use super::masks::{Masks, little_endian};
use crate::tga::{COLOR_MAPPED, GREY, HEADER_SIZE, Header, RLE, TRUE_COLOR};

/// Where the header has the index of the first entry of the colour map.
const FIRST_INDEX: std::ops::Range<usize> = 3..5;
/// In the descriptor: how many bits of a pixel are opacity.
const OPACITY_BITS: u8 = 0x0F;
/// In the first byte of a packet: one pixel follows, to be repeated.
const REPEATS: u8 = 0x80;

enum Kind {
    Grey,
    Color(Masks),
    Mapped { first: usize, colors: Vec<Pixel> },
}

impl Kind {
    #[inline]
    fn pixel(&self, stored: &[u8]) -> Pixel {
        match (self, stored) {
            (Self::Color(masks), _) => masks.pixel(stored),
            (Self::Grey, &[grey]) => [grey, grey, grey, OPAQUE],
            (Self::Grey, &[grey, opacity]) => [grey, grey, grey, opacity],
            (Self::Grey, _) => BLACK,
            (Self::Mapped { first, colors }, _) => {
                let index = (little_endian(stored) as usize).wrapping_sub(*first);
                colors.get(index).copied().unwrap_or(BLACK)
            }
        }
    }
}

pub(super) fn may_be(bytes: &[u8]) -> bool {
    Header::parse(bytes).is_some_and(|header| {
        matches!(header.image_type & !RLE, COLOR_MAPPED | TRUE_COLOR | GREY)
            && matches!(header.depth, 8 | 15 | 16 | 24 | 32)
            && header.color_map_type <= 1
    })
}

pub(super) fn decode(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let header = Header::parse(bytes).ok_or_else(DecodeError::cut)?;
    Canvas::admit(header.size, most_pixels)?;
    if header.least_file_size() > bytes.len() as u64 {
        return Err(DecodeError::cut());
    }
    let (kind, data) = kind_and_data(&header, bytes)?;
    let pixel_size = usize::from(header.depth.div_ceil(8));

    let mut canvas = Canvas::new(header.size, most_pixels)?;
    if header.is_rle() {
        unpack(data, pixel_size, &kind, &mut canvas.pixels);
    } else {
        convert(data, pixel_size, &kind, &mut canvas.pixels);
    }
    if !header.is_top_down() {
        canvas.turn_upside_down();
    }
    if header.is_right_to_left() {
        canvas.rows().for_each(<[Pixel]>::reverse);
    }
    // Games take the fourth byte as it is, even if the header says that there is no opacity.
    if header.depth != 32 {
        canvas.show_if_invisible();
    }
    Ok(canvas.finish())
}

fn kind_and_data<'a>(header: &Header, bytes: &'a [u8]) -> Result<(Kind, &'a [u8]), DecodeError> {
    let entry_size = usize::from(header.color_map_depth.div_ceil(8));
    let map_size = match header.color_map_type {
        0 => 0,
        _ => usize::from(header.color_map_length) * entry_size,
    };
    let after_id = bytes.get(HEADER_SIZE + usize::from(header.id_length)..);
    let parts = after_id.and_then(|rest| rest.split_at_checked(map_size));
    let (map, data) = parts.ok_or_else(DecodeError::cut)?;

    let kind = match (header.image_type & !RLE, header.depth) {
        (COLOR_MAPPED, 8 | 16) => {
            let masks = masks(header, header.color_map_depth)?;
            let entries = map.chunks_exact(entry_size);
            Kind::Mapped {
                first: bytes.get(FIRST_INDEX).map_or(0, little_endian) as usize,
                colors: entries.map(|entry| masks.pixel(entry)).collect(),
            }
        }
        // Quake 3 goes by the depth, whichever of the two types the header gives.
        (GREY | TRUE_COLOR, 8) | (GREY, 16) => Kind::Grey,
        (_, depth) => Kind::Color(masks(header, depth)?),
    };
    Ok((kind, data))
}

fn masks(header: &Header, depth: u8) -> Result<Masks, DecodeError> {
    match depth {
        16 if header.descriptor & OPACITY_BITS != 0 => Ok(Masks::ARGB_1555),
        15 | 16 => Ok(Masks::RGB_555),
        24 => Ok(Masks::RGB_888),
        32 => Ok(Masks::ARGB_8888),
        _ => Err(DecodeError::unsupported(format_args!("a {depth}-bit TGA"))),
    }
}

fn convert(data: &[u8], pixel_size: usize, kind: &Kind, pixels: &mut [Pixel]) {
    for (pixel, stored) in pixels.iter_mut().zip(data.chunks_exact(pixel_size)) {
        *pixel = kind.pixel(stored);
    }
}

/// A packet may run on into the next row or past the last. If packets are missing at the end, their
/// pixels stay as they are.
fn unpack(mut data: &[u8], pixel_size: usize, kind: &Kind, mut pixels: &mut [Pixel]) {
    while !pixels.is_empty()
        && let Some((&packet, rest)) = data.split_first()
    {
        let count = (usize::from(packet & !REPEATS) + 1).min(pixels.len());
        let (run, later) = pixels.split_at_mut(count);
        let stored_size = if packet & REPEATS == 0 {
            convert(rest, pixel_size, kind, run);
            count * pixel_size
        } else {
            run.fill(rest.get(..pixel_size).map_or(BLACK, |one| kind.pixel(one)));
            pixel_size
        };
        data = rest.get(stored_size..).unwrap_or_default();
        pixels = later;
    }
}
