//! Choosing how to get at a compressed file.

mod buffer;
mod frames;
mod seek_table;
mod sequential;

use b3dump_core::{Limits, Unsupported};

use super::compression::Compression;
use super::header::Header;
use super::stream::{Consumer, Whole, Window};
use frames::Frames;
use sequential::Sequential;

/// Up to this size it is quicker to unpack a stream whole than to find its SDNA and read it again.
const SMALL: usize = 16 << 20;
/// What a real file unpacks to, at a guess, for each byte.
const USUAL_RATIO: usize = 8;

/// The first bytes of the stream: enough for its header, if it has that many.
pub(crate) fn start(packed: &[u8]) -> Vec<u8> {
    Sequential::new(packed, &Limits::default()).start(Header::LONGEST)
}

/// The whole stream, or as much of it as comes before a fault.
pub(crate) fn unpack(packed: &[u8], limits: &Limits) -> Result<Whole<'static>, Unsupported> {
    if let Some(frames) = Frames::from_seek_table(packed, limits)
        && let Some(bytes) = frames.unpack()
    {
        return Ok(Whole::intact(bytes));
    }
    Ok(Sequential::new(packed, limits).buffer().into_whole())
}

/// Hands the stream to `consumer`. A large one is unpacked only as the consumer moves through it.
pub(crate) fn feed<T>(
    packed: &[u8],
    limits: &Limits,
    consumer: &impl Consumer<T>,
) -> Result<T, Unsupported> {
    // The table is only a shortcut. If it or a frame fails, reading in order finds what is wrong.
    if let Some(frames) = Frames::from_seek_table(packed, limits) {
        if frames.length() > SMALL {
            let result = consumer.consume(&frames);
            if !frames.has_failed() {
                return result;
            }
        } else if let Some(bytes) = frames.unpack() {
            return consumer.consume(&Whole::intact(bytes));
        }
    }

    // Without a table, only unpacking tells whether the stream is small.
    let sequential = Sequential::new(packed, limits);
    let mut buffer = sequential.buffer();
    if buffer.fill(0, SMALL).len() >= SMALL {
        drop(buffer);
        return consumer.consume(&sequential);
    }
    consumer.consume(&buffer.into_whole())
}

/// How much of the stream [`feed`] holds at once.
pub(crate) fn memory_to_feed(packed: &[u8]) -> usize {
    likely_length(packed).min(SMALL)
}

/// What unpacking all of it would take.
pub(crate) fn likely_length(packed: &[u8]) -> usize {
    declared_length(packed).unwrap_or(packed.len().saturating_mul(USUAL_RATIO))
}

/// The unpacked length that the file itself gives, or 0 if there is nothing to unpack.
fn declared_length(packed: &[u8]) -> Option<usize> {
    match Compression::of(packed) {
        Compression::None => Some(0),
        // A gzip member ends with its unpacked length, modulo 4 GiB.
        Compression::Gzip => Some(u32::from_le_bytes(*packed.last_chunk()?) as usize),
        Compression::Zstd => Some(Frames::from_seek_table(packed, &Limits::default())?.length()),
    }
}
