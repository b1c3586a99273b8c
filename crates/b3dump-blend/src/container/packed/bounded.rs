//! Opening a large compressed file without holding all that it unpacks to.

use std::io::{self, Write};

use b3dump_core::{LimitExceeded, Options, Spill};

use super::frames::Frames;
use super::on_demand::OnDemand;
use super::paged::Paged;
use super::sequential::Sequential;
use crate::container::pages::Pages;
use crate::container::store::{Store, Unpacked};
use crate::container::stream::{Consumer, Window};

/// A stream up to this size is unpacked whole into memory, which is quickest.
const IN_MEMORY: usize = 48 << 20;
/// The most that a window holds. A stream with a larger ID is spilled.
const WIDEST_WINDOW: usize = 32 << 20;
/// How much of a stream without a table is spilled at a time.
const SPILL_STEP: usize = 4 << 20;

/// Hands a large stream with a seek table to `consumer`, and keeps none of it. The store is of use
/// only if the consumer has read to the end, as a later frame may be damaged.
pub(crate) fn on_demand<'data, T>(
    packed: &'data [u8],
    options: &Options<'_>,
    consumer: &impl Consumer<T>,
) -> Option<(Store<'data>, T)> {
    let spill = options.spill?;
    let pages = Pages::of(options);
    let frames = Frames::from_seek_table(packed, options.limits.unpacked(packed.len()))?;
    if frames.length() <= IN_MEMORY {
        return None;
    }
    let frames = frames.sparing(pages, WIDEST_WINDOW);
    let value = consumer.consume(&frames).ok()?;
    if frames.has_failed() {
        return None;
    }
    let stream = OnDemand::new(frames, spill, pages);
    Some((Store::OnDemand(Box::new(stream)), value))
}

/// Unpacks a small stream into memory, and spills a large one. It gives nothing if the seek table
/// shows that the stream is small, or if spilling fails.
pub(super) fn spill_up_to(
    packed: &[u8],
    limit: LimitExceeded,
    spill: Spill,
    pages: Pages,
) -> Option<Unpacked<'static>> {
    let paged = |spilled, fault| Unpacked {
        store: Store::Paged(Box::new(Paged::new(spilled, pages))),
        fault,
    };
    if let Some(frames) = Frames::from_seek_table(packed, limit) {
        if frames.length() <= IN_MEMORY {
            return None;
        }
        let frames = frames.sparing(pages, WIDEST_WINDOW);
        let spilled = spill(&mut |out| frames.write_to(out));
        // If a frame fails, reading in order finds what is wrong.
        if !frames.has_failed() {
            return Some(paged(spilled.ok()?, None));
        }
    }

    // Without a table, only unpacking tells whether the stream is small.
    let sequential = Sequential::new(packed, limit);
    let mut buffer = sequential.buffer();
    if buffer.fill(0, IN_MEMORY).len() < IN_MEMORY {
        return Some(buffer.into_whole().into());
    }
    let release = || pages.release_all(packed);
    let spilled = spill(&mut |out| copy(&mut buffer, out, &release)).ok()?;
    Some(paged(spilled, buffer.finish().fault))
}

/// Writes all that `window` shows to `out`, and calls `release` after each step.
fn copy(window: &mut dyn Window, out: &mut dyn Write, release: &dyn Fn()) -> io::Result<()> {
    let mut offset = 0;
    loop {
        let bytes = window.fill(offset, offset + SPILL_STEP);
        if bytes.is_empty() {
            return Ok(());
        }
        out.write_all(bytes)?;
        offset += bytes.len();
        release();
    }
}
