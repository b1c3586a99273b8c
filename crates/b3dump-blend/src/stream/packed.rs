//! Choosing how to get at a compressed file.

use b3dump_core::{Limits, Options, Unsupported};

use super::frames::Frames;
use super::sequential::Sequential;
use super::{Compression, Fault, Whole, Window};
use crate::header::LONGEST;
use crate::walk::{Request, Walked};

/// Up to this size it is quicker to unpack a stream whole than to find its SDNA and read it again.
const SMALL: usize = 16 << 20;

/// The first bytes of the stream: enough for its header, if it has that many.
pub(crate) fn start(packed: &[u8]) -> Vec<u8> {
    super::sequential::start(packed, LONGEST)
}

/// The whole stream, or as much of it as comes before a fault.
pub(crate) fn unpack(
    packed: &[u8],
    limits: &Limits,
) -> Result<(Vec<u8>, Option<Fault>), Unsupported> {
    let whole = Frames::from_seek_table(packed, limits).and_then(|frames| frames.unpack());
    Ok(whole.map_or_else(
        || Sequential::new(packed, limits).buffer().into_whole(),
        |bytes| (bytes, None),
    ))
}

/// Walks the stream with no more of it in memory than an ID or a few frames for each thread.
pub(crate) fn walk(packed: &[u8], options: &Options<'_>) -> Result<Walked, Unsupported> {
    let request = Request {
        options,
        stored: packed,
        keeps_index: false,
    };
    // The table is only a shortcut: if it or a frame fails, reading in order finds out what is wrong.
    if let Some(frames) = Frames::from_seek_table(packed, &options.limits) {
        if frames.length() > SMALL {
            let walked = request.walk(&frames);
            if !frames.has_failed() {
                return walked;
            }
        } else if let Some(bytes) = frames.unpack() {
            return request.walk(&Whole {
                bytes: &bytes,
                fault: None,
            });
        }
    }
    let sequential = Sequential::new(packed, &options.limits);
    let mut buffer = sequential.buffer();
    if buffer.fill(0, SMALL).len() >= SMALL {
        drop(buffer);
        return request.walk(&sequential);
    }
    let (bytes, fault) = buffer.into_whole();
    request.walk(&Whole {
        bytes: &bytes,
        fault,
    })
}

/// How much of the stream [`walk`] holds at once.
pub(crate) fn memory_to_walk(packed: &[u8]) -> usize {
    likely_length(packed).min(SMALL)
}

/// What unpacking all of it would take.
pub(crate) fn likely_length(packed: &[u8]) -> usize {
    /// What a real file unpacks to, at a guess, for each byte.
    const USUAL_RATIO: usize = 8;
    let declared = match Compression::of(packed) {
        Compression::None => Some(0),
        Compression::Gzip => packed
            .last_chunk()
            .map(|size| u32::from_le_bytes(*size) as usize),
        Compression::Zstd => {
            Frames::from_seek_table(packed, &Limits::default()).map(|frames| frames.length())
        }
    };
    declared.unwrap_or(packed.len().saturating_mul(USUAL_RATIO))
}
