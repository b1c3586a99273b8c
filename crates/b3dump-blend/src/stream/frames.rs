//! Unpacking zstd by its seek table, from anywhere and in parallel.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

use b3dump_core::scalar::U32;
use b3dump_core::{Limits, Span, parallel, records};
use zerocopy::FromZeros;
use zstd::zstd_safe::DCtx;

use super::buffer::{Buffer, Unpacker};
use super::{Fault, Stream, Window};

const SKIPPABLE_MAGIC: u32 = 0x184D_2A5E;
const SEEK_MAGIC: [u8; 4] = 0x8F92_EAB1_u32.to_le_bytes();
const HAS_CHECKSUMS: u8 = 0x80;
/// The entry count, the flags and the magic.
const FOOTER: usize = 9;
/// Blender's frames are 2 MiB at most. A table of much larger ones is of no use.
const LARGEST_FRAME: usize = 16 << 20;
/// How much is unpacked at once for a block that spans many frames.
const BATCH: usize = 32 << 20;
/// Below this, handing frames to other threads costs more than it saves.
const WORTH_THREADS: usize = 2 << 20;

struct Frame<'data> {
    packed: &'data [u8],
    unpacked: Span,
}

pub(super) struct Frames<'data> {
    frames: Vec<Frame<'data>>,
    has_failed: AtomicBool,
}

struct Cursor<'frames, 'data> {
    all: &'frames Frames<'data>,
    left: &'frames [Frame<'data>],
}

impl<'data> Frames<'data> {
    /// Like Blender, trusts the table only if its packed sizes add up to where it starts.
    pub(super) fn from_seek_table(packed: &'data [u8], limits: &Limits) -> Option<Self> {
        let (rest, &[a, b, c, d, flags]) = packed.strip_suffix(&SEEK_MAGIC)?.split_last_chunk()?;
        let words_per_entry = if flags & HAS_CHECKSUMS == 0 { 2 } else { 3 };
        let table_size =
            (u32::from_le_bytes([a, b, c, d]) as usize).checked_mul(4 * words_per_entry)?;
        let (mut content, table) =
            rest.split_at_checked(rest.len().checked_sub(table_size.checked_add(8)?)?)?;
        let [magic, size, entries @ ..] = records::<U32>(table) else {
            return None;
        };
        if magic.get() != SKIPPABLE_MAGIC || size.get() as usize != table_size + FOOTER {
            return None;
        }

        let (mut frames, mut offset) = (Vec::new(), 0usize);
        for entry in entries.chunks_exact(words_per_entry) {
            let [packed_size, length] = entry.first_chunk()?.map(|size| size.get() as usize);
            let frame = content
                .split_off(..packed_size)
                .filter(|_| (1..=LARGEST_FRAME).contains(&length))?;
            frames.push(Frame {
                packed: frame,
                unpacked: Span::new(offset, length),
            });
            offset = offset.checked_add(length)?;
        }
        let is_usable = content.is_empty() && offset <= limits.unpacked(packed.len()).amount();
        is_usable.then(|| Self {
            frames,
            has_failed: AtomicBool::new(false),
        })
    }

    pub(super) fn length(&self) -> usize {
        self.frames.last().map_or(0, |last| last.unpacked.end())
    }

    /// Whether a frame did not unpack to the size that the table gives.
    pub(super) fn has_failed(&self) -> bool {
        self.has_failed.load(Ordering::Relaxed)
    }

    pub(super) fn unpack(&self) -> Option<Vec<u8>> {
        let mut bytes = u8::new_vec_zeroed(self.length()).ok()?;
        unpack_all(&self.frames, &mut bytes).then_some(bytes)
    }
}

fn unpack_all(frames: &[Frame<'_>], mut room: &mut [u8]) -> bool {
    thread_local!(static CONTEXT: RefCell<Option<DCtx<'static>>> = RefCell::new(DCtx::try_create()));
    let is_large = frames.len() > 1 && room.len() > WORTH_THREADS;
    let unpack = |(frame, room): (&Frame<'_>, &mut [u8])| {
        CONTEXT.with_borrow_mut(|context| {
            context
                .as_mut()
                .map(|context| context.decompress(room, frame.packed))
        }) == Some(Ok(frame.unpacked.length))
    };
    let mut jobs = frames.iter().map(|frame| {
        (
            frame,
            room.split_off_mut(..frame.unpacked.length)
                .unwrap_or_default(),
        )
    });
    if is_large {
        !parallel::map(jobs, unpack).contains(&false)
    } else {
        jobs.all(unpack)
    }
}

impl Stream for Frames<'_> {
    fn seekable_length(&self) -> Option<usize> {
        Some(self.length())
    }

    fn window(&self, from: usize) -> impl Window {
        let left = self
            .frames
            .get(
                self.frames
                    .partition_point(|frame| frame.unpacked.end() <= from)..,
            )
            .unwrap_or_default();
        Buffer::new(
            Cursor { all: self, left },
            left.first()
                .map_or(self.length(), |first| first.unpacked.offset),
        )
    }
}

impl<'frames, 'data> Cursor<'frames, 'data> {
    /// The next frames that together hold `length` bytes, and those after them.
    fn split(&self, length: usize) -> (&'frames [Frame<'data>], &'frames [Frame<'data>]) {
        let end = self
            .left
            .first()
            .map_or(0, |first| first.unpacked.offset + length);
        self.left.split_at(
            self.left
                .partition_point(|frame| frame.unpacked.offset < end),
        )
    }
}

impl Unpacker for Cursor<'_, '_> {
    fn room(&self, wanted: usize) -> usize {
        self.split(wanted.min(BATCH))
            .0
            .iter()
            .map(|frame| frame.unpacked.length)
            .sum()
    }

    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault> {
        let (next, left) = self.split(room.len());
        self.left = left;
        if self.all.has_failed() || !unpack_all(next, room) {
            self.all.has_failed.store(true, Ordering::Relaxed);
            return Err(Fault::CutShort);
        }
        Ok(room.len())
    }

    fn known_length(&self) -> Option<usize> {
        Some(self.all.length())
    }
}
