//! WAV.

use crate::start::Endian::{self, Big, Little};
use crate::start::Start;

/// The [format tag](Header::format_tag) of samples that are whole numbers.
pub const PCM: u16 = 1;
/// The format tag of samples that are floating-point numbers.
pub const IEEE_FLOAT: u16 = 3;
/// The format tag that leaves the format to a longer header.
pub const EXTENSIBLE: u16 = 0xFFFE;

const FIRST_CHUNK: u64 = 12;
/// A chunk's name and length, which come before its data.
const CHUNK_HEADER_SIZE: u64 = 8;
/// A writer that can't go back to fill in a length puts one of at least this.
const UNKNOWN_LENGTH: u32 = 0x7FFF_0000;

/// The `fmt ` chunk of a WAV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// How the samples are coded: [`PCM`], [`IEEE_FLOAT`], [`EXTENSIBLE`] or a codec's number.
    pub format_tag: u16,
    /// The number of channels.
    pub channels: u16,
    /// The samples in a second of one channel.
    pub rate: u32,
    /// The bits in a sample.
    pub bits: u16,
    /// Whether there is a `data` chunk. While more [bytes are wanted], it may still come.
    ///
    /// [bytes are wanted]: crate::Content::bytes_wanted
    pub has_data: bool,
}

/// What the chunks of a WAV hold.
#[derive(Default)]
pub(crate) struct Chunks {
    pub(crate) header: Option<Header>,
    /// Whether the samples go on past the end of the file.
    pub(crate) is_cut: bool,
}

pub(crate) fn is_wav(start: &Start<'_>) -> bool {
    let magics = [b"RIFF", b"RIFX", b"RF64"];
    start.has(8, b"WAVE") && magics.iter().any(|magic| start.has(0, *magic))
}

/// Reads until it has seen both the format and the start of the samples.
pub(crate) fn read(start: &Start<'_>) -> Chunks {
    let endian = if start.has(0, b"RIFX") { Big } else { Little };
    let mut chunks = Chunks::default();
    let mut has_data = false;
    let mut offset = FIRST_CHUNK;
    while offset + CHUNK_HEADER_SIZE <= start.size && !(has_data && chunks.header.is_some()) {
        let Some(length) = start.u32(offset + 4, endian) else {
            break;
        };
        let data = offset + CHUNK_HEADER_SIZE;
        let end = data + u64::from(length);
        if start.has(offset, b"fmt ") {
            chunks.header = read_format(start, data, endian);
        } else if start.has(offset, b"data") {
            has_data = true;
            chunks.is_cut = length < UNKNOWN_LENGTH && end > start.size;
        }
        offset = end.next_multiple_of(2);
    }
    if let Some(header) = &mut chunks.header {
        header.has_data = has_data;
    }
    if !has_data && let Some(length) = start.u32(4, endian) {
        chunks.is_cut = u64::from(length) + CHUNK_HEADER_SIZE > start.size;
    }
    chunks
}

fn read_format(start: &Start<'_>, offset: u64, endian: Endian) -> Option<Header> {
    Some(Header {
        format_tag: start.u16(offset, endian)?,
        channels: start.u16(offset + 2, endian)?,
        rate: start.u32(offset + 4, endian)?,
        bits: start.u16(offset + 14, endian)?,
        has_data: false,
    })
}
