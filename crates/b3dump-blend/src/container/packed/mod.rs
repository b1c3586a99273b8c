//! Choosing how to get at a compressed file.

mod bounded;
mod buffer;
mod frames;
mod media;
mod on_demand;
mod paged;
mod seek_table;
mod sequential;
mod write;

use std::io;

use b3dump_core::{LimitExceeded, Limits, Options, Unsupported};

use super::compression::Compression;
use super::header::Header;
use super::pages::Pages;
use super::store::Unpacked;
use super::stream::{Consumer, Fault, Whole, Window};
pub(crate) use bounded::on_demand;
use frames::Frames;
pub(super) use frames::Piece;
pub(super) use on_demand::OnDemand;
pub(super) use paged::Paged;
use sequential::Sequential;
pub(crate) use write::{write, write_edited};

/// Up to this size it is quicker to unpack a stream whole than to find its SDNA and read it again.
const SMALL: usize = 16 << 20;
/// What a real file unpacks to, at a guess, for each byte.
const USUAL_RATIO: usize = 8;

/// The first bytes of the stream: enough for its header, if it has that many.
pub(crate) fn start(packed: &[u8]) -> Vec<u8> {
    let limit = Limits::default().unpacked(packed.len());
    Sequential::new(packed, limit).start(Header::LONGEST)
}

/// What came of reading a stream under some limit.
struct Attempt<T> {
    value: T,
    is_over_limit: bool,
}

impl<T> Attempt<T> {
    const fn within_limit(value: T) -> Self {
        Self {
            value,
            is_over_limit: false,
        }
    }
}

/// The whole stream, or as much of it as comes before a fault.
pub(crate) fn unpack(packed: &[u8], limits: &Limits) -> Result<Whole<'static>, Unsupported> {
    Ok(read_within(packed, limits, |limit| {
        unpack_up_to(packed, limit)
    }))
}

/// Like [`unpack`], but a large stream is kept outside memory if the options offer that.
pub(crate) fn keep(packed: &[u8], options: &Options<'_>) -> Result<Unpacked<'static>, Unsupported> {
    let usual_limit = options.limits.unpacked(packed.len());
    Ok(read_within(packed, &options.limits, |limit| {
        // Flat pictures let a tiny file unpack to gigabytes, which must not fill the disk.
        let spill = options.spill.filter(|_| limit == usual_limit);
        let pages = Pages::of(options);
        let spilled = spill.and_then(|spill| bounded::spill_up_to(packed, limit, spill, pages));
        let value = spilled.unwrap_or_else(|| unpack_up_to(packed, limit).value.into());
        let is_over_limit = matches!(value.fault, Some(Fault::Limit(_)));
        Attempt {
            value,
            is_over_limit,
        }
    }))
}

/// Hands the stream to `consumer`. A large one is unpacked only as the consumer moves through it.
pub(crate) fn feed<T>(
    packed: &[u8],
    limits: &Limits,
    consumer: &impl Consumer<T>,
) -> Result<T, Unsupported> {
    read_within(packed, limits, |limit| feed_up_to(packed, limit, consumer))
}

/// Hands `read` one window on a stream that [`feed`] has already found to be within its limit.
pub(crate) fn read_again(
    packed: &[u8],
    limits: &Limits,
    read: &mut dyn FnMut(&mut dyn Window) -> io::Result<()>,
) -> io::Result<()> {
    let highest = limits.unpacked_with_media(packed.len(), usize::MAX);
    read(&mut Sequential::new(packed, highest).buffer())
}

/// Reads under the usual limit, and again if only packed pictures took the stream past it. So other
/// files don't pay for finding those.
fn read_within<T>(packed: &[u8], limits: &Limits, read: impl Fn(LimitExceeded) -> Attempt<T>) -> T {
    let first = read(limits.unpacked(packed.len()));
    if first.is_over_limit
        && let Some(higher) = media::limit_that_fits(packed, limits)
    {
        drop(first);
        return read(higher).value;
    }
    first.value
}

fn unpack_up_to(packed: &[u8], limit: LimitExceeded) -> Attempt<Whole<'static>> {
    if let Some(frames) = Frames::from_seek_table(packed, limit)
        && let Some(bytes) = frames.unpack()
    {
        return Attempt::within_limit(Whole::intact(bytes));
    }
    let sequential = Sequential::new(packed, limit);
    let value = sequential.buffer().into_whole();
    Attempt {
        value,
        is_over_limit: sequential.is_over_limit(),
    }
}

fn feed_up_to<T>(
    packed: &[u8],
    limit: LimitExceeded,
    consumer: &impl Consumer<T>,
) -> Attempt<Result<T, Unsupported>> {
    // The table is only a shortcut. If it or a frame fails, reading in order finds what is wrong.
    if let Some(frames) = Frames::from_seek_table(packed, limit) {
        if frames.length() > SMALL {
            let result = consumer.consume(&frames);
            if !frames.has_failed() {
                return Attempt::within_limit(result);
            }
        } else if let Some(bytes) = frames.unpack() {
            return Attempt::within_limit(consumer.consume(&Whole::intact(bytes)));
        }
    }

    // Without a table, only unpacking tells whether the stream is small.
    let sequential = Sequential::new(packed, limit);
    let mut buffer = sequential.buffer();
    let value = if buffer.fill(0, SMALL).len() >= SMALL {
        drop(buffer);
        consumer.consume(&sequential)
    } else {
        consumer.consume(&buffer.into_whole())
    };
    Attempt {
        value,
        is_over_limit: sequential.is_over_limit(),
    }
}

/// How much of the stream [`feed`] holds at once.
pub(crate) fn memory_to_feed(packed: &[u8]) -> usize {
    let length = likely_length(packed);
    // A flat picture is held whole, however small the file is.
    if length > Limits::default().unpacked(packed.len()).amount() {
        return length.min(Limits::FLAT_FILE);
    }
    length.min(SMALL)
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
        Compression::Zstd => {
            let highest = Limits::default().unpacked_with_media(packed.len(), usize::MAX);
            Some(Frames::from_seek_table(packed, highest)?.length())
        }
    }
}
