//! JPEG.

use crate::start::Endian::Big;
use crate::start::Start;

pub(crate) const MAGIC: &[u8] = b"\xFF\xD8\xFF";

/// The byte before each marker. It may be repeated as padding.
const PREFIX: u8 = 0xFF;

// Markers, by their names in the standard.
const TEM: u8 = 0x01;
const SOF0: u8 = 0xC0;
const DHT: u8 = 0xC4;
const JPG: u8 = 0xC8;
const DAC: u8 = 0xCC;
const SOF15: u8 = 0xCF;
const RST0: u8 = 0xD0;
const SOI: u8 = 0xD8;
const EOI: u8 = 0xD9;
const SOS: u8 = 0xDA;

// The low bits of a frame's marker tell how it is coded.
const PROCESS: u8 = 0x3;
const PROGRESSIVE: u8 = 0x2;
const LOSSLESS: u8 = 0x3;
const ARITHMETIC: u8 = 0x8;

/// The frame header of a JPEG.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The width and the height in pixels.
    pub size: [u32; 2],
    /// 1 for grey, 3 for colour and 4 for CMYK.
    pub components: u8,
    /// The bits in a sample.
    pub precision: u8,
    /// Whether the picture comes in several passes.
    pub is_progressive: bool,
    /// Whether it has arithmetic coding in place of Huffman's.
    pub is_arithmetic: bool,
    /// Whether it has the lossless process, which few programs read.
    pub is_lossless: bool,
}

impl Header {
    /// Steps over the segments before the frame, which may hold a thumbnail with its own frame.
    pub(crate) fn read(start: &Start<'_>) -> Option<Self> {
        let mut offset = 2;
        loop {
            // Decoders pass over stray bytes between segments.
            let [PREFIX, marker] = start.array(offset)? else {
                offset += 1;
                continue;
            };
            match marker {
                PREFIX => offset += 1,
                0 | TEM | RST0..=SOI => offset += 2,
                SOS | EOI => return None,
                SOF0..=SOF15 if !matches!(marker, DHT | JPG | DAC) => {
                    return Self::of_frame(start, offset, marker);
                }
                _ => offset += 2 + u64::from(start.u16(offset + 2, Big)?),
            }
        }
    }

    fn of_frame(start: &Start<'_>, offset: u64, marker: u8) -> Option<Self> {
        let [height, width] = start.u16_pair(offset + 5, Big)?;
        Some(Self {
            size: [width, height],
            components: start.u8(offset + 9)?,
            precision: start.u8(offset + 4)?,
            is_progressive: marker & PROCESS == PROGRESSIVE,
            is_arithmetic: marker & ARITHMETIC != 0,
            is_lossless: marker & PROCESS == LOSSLESS,
        })
    }
}
