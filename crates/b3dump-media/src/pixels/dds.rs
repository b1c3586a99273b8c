//! The pixels of the largest level of a DDS.

use b3dump_core::Image as Pixels;

use super::canvas::{Canvas, OPAQUE, Pixel};
use super::error::DecodeError;
use super::masks::Masks;
use crate::dds::Header;
use crate::start::Endian::Little;
use crate::start::Start;

const HEADER_SIZE: usize = 128;
const DX10_HEADER_SIZE: usize = 20;
const PIXEL_FLAGS_AT: u64 = 80;
const MASKS_AT: [u64; 4] = [92, 96, 100, 104];

// Flags of the pixel format.
const DDPF_ALPHAPIXELS: u32 = 0x1;
const DDPF_ALPHA: u32 = 0x2;
const DDPF_LUMINANCE: u32 = 0x2_0000;

const BLOCK_SIDE: usize = 4;
const BLOCK_PIXELS: usize = BLOCK_SIDE * BLOCK_SIDE;

#[derive(Clone, Copy)]
enum Encoding {
    /// With the bytes in a pixel.
    Plain(Masks, usize),
    Blocks(Blocks),
}

#[derive(Clone, Copy)]
enum Blocks {
    Bc1,
    Bc2,
    Bc3,
    Bc4,
    Bc5,
    Bc7,
}

impl Blocks {
    const fn size(self) -> usize {
        match self {
            Self::Bc1 | Self::Bc4 => 8,
            _ => 16,
        }
    }

    fn decode(self, block: &[u8]) -> [Pixel; BLOCK_PIXELS] {
        const PITCH: usize = BLOCK_SIDE * size_of::<Pixel>();
        let mut pixels = [[0; 4]; BLOCK_PIXELS];
        let bytes = pixels.as_flattened_mut();
        match self {
            Self::Bc1 => bcdec_rs::bc1(block, bytes, PITCH),
            Self::Bc2 => bcdec_rs::bc2(block, bytes, PITCH),
            Self::Bc3 => bcdec_rs::bc3(block, bytes, PITCH),
            Self::Bc7 => bcdec_rs::bc7(block, bytes, PITCH),
            Self::Bc4 => {
                let mut greys = [0; BLOCK_PIXELS];
                bcdec_rs::bc4(block, &mut greys, BLOCK_SIDE, false);
                pixels = greys.map(|grey| [grey, grey, grey, OPAQUE]);
            }
            Self::Bc5 => {
                let mut pairs = [[0; 2]; BLOCK_PIXELS];
                bcdec_rs::bc5(block, pairs.as_flattened_mut(), 2 * BLOCK_SIDE, false);
                pixels = pairs.map(|[red, green]| [red, green, 0, OPAQUE]);
            }
        }
        pixels
    }
}

pub(super) fn decode(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let start = Start::new(bytes, bytes.len() as u64);
    let header = Header::read(&start).ok_or_else(DecodeError::cut)?;
    let count = Canvas::admit(header.size, most_pixels)?;
    let mut data_start = HEADER_SIZE;
    let encoding = match header.four_cc.as_ref() {
        None => masked(&header, &start)?,
        Some(b"DX10") => {
            data_start += DX10_HEADER_SIZE;
            let format = start.u32(HEADER_SIZE as u64, Little);
            numbered(format.ok_or_else(DecodeError::cut)?)?
        }
        Some(name) => Encoding::Blocks(named(name)?),
    };

    let [columns, rows] = header.size.map(|side| (side as usize).div_ceil(BLOCK_SIDE));
    let size = match encoding {
        Encoding::Plain(_, pixel_size) => count * pixel_size,
        Encoding::Blocks(blocks) => columns * rows * blocks.size(),
    };
    let data = bytes.get(data_start..data_start + size);
    let data = data.ok_or_else(DecodeError::cut)?;

    let mut canvas = Canvas::new(header.size, most_pixels)?;
    match encoding {
        Encoding::Plain(masks, pixel_size) => {
            for (pixel, stored) in canvas.pixels.iter_mut().zip(data.chunks_exact(pixel_size)) {
                *pixel = masks.pixel(stored);
            }
        }
        Encoding::Blocks(blocks) => {
            for (index, block) in data.chunks_exact(blocks.size()).enumerate() {
                let left = index % columns * BLOCK_SIDE;
                let top = index / columns * BLOCK_SIDE;
                put_block(&mut canvas, left, top, blocks.decode(block));
            }
        }
    }
    Ok(canvas.finish())
}

/// The last blocks stick out if a side is no multiple of four.
fn put_block(canvas: &mut Canvas, left: usize, top: usize, block: [Pixel; BLOCK_PIXELS]) {
    for (place, decoded) in block.into_iter().enumerate() {
        if let Some(pixel) = canvas.at(left + place % BLOCK_SIDE, top + place / BLOCK_SIDE) {
            *pixel = decoded;
        }
    }
}

fn masked(header: &Header, start: &Start<'_>) -> Result<Encoding, DecodeError> {
    let depth = header.depth;
    if !matches!(depth, 8 | 16 | 24 | 32) {
        return Err(DecodeError::unsupported(format_args!("a {depth}-bit DDS")));
    }
    let word = |place| start.u32(place, Little).unwrap_or(0);
    let flags = word(PIXEL_FLAGS_AT);
    let [mut red, mut green, mut blue, mut opacity] = MASKS_AT.map(word);
    if flags & DDPF_LUMINANCE != 0 {
        // Some writers put the mask of a grey byte outside of that byte.
        if depth == 8 && red as u8 == 0 {
            red = u8::MAX.into();
        }
        green = red;
        blue = red;
    }
    if flags & (DDPF_ALPHAPIXELS | DDPF_ALPHA) == 0 {
        opacity = 0;
    }
    let masks = Masks([red, green, blue, opacity]);
    if masks.0 == [0; 4] {
        return Err(DecodeError::unsupported("a DDS with a palette"));
    }
    Ok(Encoding::Plain(masks, depth as usize / 8))
}

fn named(name: &[u8; 4]) -> Result<Blocks, DecodeError> {
    match name {
        b"DXT1" => Ok(Blocks::Bc1),
        b"DXT2" | b"DXT3" => Ok(Blocks::Bc2),
        b"DXT4" | b"DXT5" => Ok(Blocks::Bc3),
        b"ATI1" | b"BC4U" => Ok(Blocks::Bc4),
        b"ATI2" | b"BC5U" => Ok(Blocks::Bc5),
        _ => Err(DecodeError::unsupported(format_args!(
            "the DDS format {}",
            name.escape_ascii()
        ))),
    }
}

/// By `DXGI_FORMAT`, in which the typeless, the linear and the sRGB kind are side by side.
fn numbered(format: u32) -> Result<Encoding, DecodeError> {
    const ABGR_8888: Masks = Masks([0xFF, 0xFF00, 0x00FF_0000, 0xFF00_0000]);
    const RGB_565: Masks = Masks([0xF800, 0x07E0, 0x001F, 0]);
    const GREY: Masks = Masks([0xFF, 0xFF, 0xFF, 0]);
    Ok(match format {
        27..=29 => Encoding::Plain(ABGR_8888, 4),
        60 | 61 => Encoding::Plain(GREY, 1),
        70..=72 => Encoding::Blocks(Blocks::Bc1),
        73..=75 => Encoding::Blocks(Blocks::Bc2),
        76..=78 => Encoding::Blocks(Blocks::Bc3),
        79 | 80 => Encoding::Blocks(Blocks::Bc4),
        82 | 83 => Encoding::Blocks(Blocks::Bc5),
        85 => Encoding::Plain(RGB_565, 2),
        86 => Encoding::Plain(Masks::ARGB_1555, 2),
        87 | 90 | 91 => Encoding::Plain(Masks::ARGB_8888, 4),
        88 | 92 | 93 => Encoding::Plain(Masks::RGB_888, 4),
        97..=99 => Encoding::Blocks(Blocks::Bc7),
        _ => {
            return Err(DecodeError::unsupported(format_args!(
                "the DXGI format {format}"
            )));
        }
    })
}
