//! Unpacking zstd by its seek table, from anywhere and in parallel.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use b3dump_core::{LimitExceeded, Span, parallel};
use zerocopy::FromZeros;
use zstd::zstd_safe::DCtx;

use super::buffer::{Buffer, Unpacker};
use super::seek_table::{self, Frame};
use crate::container::pages::Pages;
use crate::container::stream::{Fault, Stream, Window};
use crate::container::stretch::Stretch;

/// How much is unpacked at once for a block that spans many frames.
const BATCH: usize = 32 << 20;
/// Below this, handing frames to other threads costs more than it saves.
const WORTH_THREADS: usize = 2 << 20;
/// Reading a frame can bring back this much of what lies before it.
const HUGE_PAGE: usize = 2 << 20;

thread_local! {
    /// A context is costly to make, so each thread keeps one.
    static CONTEXT: RefCell<Option<DCtx<'static>>> = RefCell::new(DCtx::try_create());
}

/// A zstd stream whose frames are known.
#[derive(Debug)]
pub(super) struct Frames<'data> {
    packed: &'data [u8],
    frames: Vec<Frame<'data>>,
    has_failed: AtomicBool,
    pages: Pages,
    /// The most that a window may hold.
    widest: usize,
}

/// Some frames in a row, unpacked.
#[derive(Debug, Default)]
pub(crate) struct Piece {
    /// The offset in the stream of the first byte.
    base: usize,
    bytes: Vec<u8>,
}

impl Piece {
    pub(super) fn covers(&self, span: Span) -> bool {
        Span::new(self.base, self.bytes.len()).covers(span)
    }

    pub(super) fn stretch(&self) -> Stretch<'_> {
        Stretch {
            base: self.base,
            bytes: &self.bytes,
        }
    }
}

/// How far one window has come.
struct Cursor<'frames, 'data> {
    all: &'frames Frames<'data>,
    left: &'frames [Frame<'data>],
}

/// A frame and the place that it unpacks to.
struct Job<'job> {
    frame: &'job Frame<'job>,
    room: &'job mut [u8],
}

impl<'data> Frames<'data> {
    /// Gives nothing for a stream over the limit, so that reading in order shows what is within it.
    pub(super) fn from_seek_table(packed: &'data [u8], limit: LimitExceeded) -> Option<Self> {
        let frames = Self {
            packed,
            frames: seek_table::frames(packed)?,
            has_failed: AtomicBool::new(false),
            pages: Pages::default(),
            widest: usize::MAX,
        };
        (frames.length() <= limit.amount()).then_some(frames)
    }

    /// The same, with windows of at most `widest` bytes, and giving back the pages that are read.
    pub(super) fn sparing(self, pages: Pages, widest: usize) -> Self {
        Self {
            pages,
            widest,
            ..self
        }
    }

    pub(super) fn length(&self) -> usize {
        self.frames.last().map_or(0, |last| last.unpacked.end())
    }

    /// Whether a frame did not unpack to the size that the table gives.
    pub(super) fn has_failed(&self) -> bool {
        self.has_failed.load(Ordering::Relaxed)
    }

    /// The whole stream, unless a frame fails or memory runs out.
    pub(super) fn unpack(&self) -> Option<Vec<u8>> {
        let mut bytes = u8::new_vec_zeroed(self.length()).ok()?;
        unpack_all(&self.frames, &mut bytes).then_some(bytes)
    }

    /// The frames that hold some of `span`.
    fn within(&self, span: Span) -> &[Frame<'data>] {
        let frames = &self.frames;
        let first = frames.partition_point(|frame| frame.unpacked.end() <= span.offset);
        let end = frames.partition_point(|frame| frame.unpacked.offset < span.end());
        frames.get(first..end).unwrap_or_default()
    }

    /// What [`Self::piece`] unpacks for `span`.
    pub(super) fn widened(&self, span: Span) -> Span {
        let frames = self.within(span);
        match frames.first().zip(frames.last()) {
            Some((first, last)) => Span::between(first.unpacked.offset, last.unpacked.end()),
            None => Span::new(span.offset, 0),
        }
    }

    /// The frames around `span`, unless one fails or memory runs out. It starts no thread.
    pub(super) fn piece(&self, span: Span) -> Option<Piece> {
        let widened = self.widened(span);
        let mut bytes = u8::new_vec_zeroed(widened.length).ok()?;
        let mut room = bytes.as_mut_slice();
        for frame in self.within(span) {
            self.unpack_one(frame, room.split_off_mut(..frame.unpacked.length)?)
                .ok()?;
        }
        Some(Piece {
            base: widened.offset,
            bytes,
        })
    }

    /// Writes the whole stream to `out`. It starts no thread.
    pub(super) fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let lengths = self.frames.iter().map(|frame| frame.unpacked.length);
        let Ok(mut bytes) = u8::new_vec_zeroed(lengths.max().unwrap_or(0)) else {
            return Err(io::ErrorKind::OutOfMemory.into());
        };
        for frame in &self.frames {
            let room = bytes.get_mut(..frame.unpacked.length).unwrap_or_default();
            self.unpack_one(frame, room)?;
            out.write_all(room)?;
        }
        Ok(())
    }

    fn unpack_one(&self, frame: &Frame<'_>, room: &mut [u8]) -> io::Result<()> {
        if !(Job { frame, room }).run() {
            self.has_failed.store(true, Ordering::Relaxed);
            return Err(io::Error::other("a frame doesn't unpack"));
        }
        self.release(frame);
        Ok(())
    }

    fn release(&self, frame: &Frame<'_>) {
        let start = frame.start.saturating_sub(HUGE_PAGE);
        let span = Span::between(start, frame.start + frame.packed.len());
        self.pages.release(self.packed, span);
    }
}

/// Unpacks `frames` one after the other into `room`, and tells whether all went well.
fn unpack_all(frames: &[Frame<'_>], mut room: &mut [u8]) -> bool {
    let is_large = frames.len() > 1 && room.len() > WORTH_THREADS;
    let mut jobs = frames.iter().map(|frame| {
        let room = room.split_off_mut(..frame.unpacked.length);
        Job {
            frame,
            room: room.unwrap_or_default(),
        }
    });
    if is_large {
        !parallel::map(jobs, Job::run).contains(&false)
    } else {
        jobs.all(Job::run)
    }
}

impl Job<'_> {
    /// Whether the frame unpacked to exactly the size that the table gives.
    fn run(self) -> bool {
        CONTEXT.with_borrow_mut(|context| {
            let Some(context) = context else { return false };
            context.decompress(self.room, self.frame.packed) == Ok(self.frame.unpacked.length)
        })
    }
}

impl Stream for Frames<'_> {
    fn seekable_length(&self) -> Option<usize> {
        Some(self.length())
    }

    fn window(&self, from: usize) -> impl Window {
        let passed = self
            .frames
            .partition_point(|frame| frame.unpacked.end() <= from);
        let left = self.frames.get(passed..).unwrap_or_default();
        // A frame unpacks only from its start, so the buffer may begin before `from`.
        let base = match left.first() {
            Some(first) => first.unpacked.offset,
            None => self.length(),
        };
        Buffer::new(Cursor { all: self, left }, base)
    }
}

impl Cursor<'_, '_> {
    /// How many of the next frames it takes to hold `length` bytes.
    fn frames_for(&self, length: usize) -> usize {
        let Some(first) = self.left.first() else {
            return 0;
        };
        let end = first.unpacked.offset + length;
        self.left
            .partition_point(|frame| frame.unpacked.offset < end)
    }
}

impl Unpacker for Cursor<'_, '_> {
    fn room(&self, wanted: usize) -> usize {
        let count = self.frames_for(wanted.min(BATCH));
        let next = self.left.iter().take(count);
        next.map(|frame| frame.unpacked.length).sum()
    }

    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault> {
        let (next, left) = self.left.split_at(self.frames_for(room.len()));
        self.left = left;
        // One failure stops every window: the file is then read again in order.
        if self.all.has_failed() || !unpack_all(next, room) {
            self.all.has_failed.store(true, Ordering::Relaxed);
            return Err(Fault::CutShort);
        }
        for frame in next {
            self.all.release(frame);
        }
        Ok(room.len())
    }

    fn widest(&self) -> usize {
        self.all.widest
    }

    fn known_length(&self) -> Option<usize> {
        Some(self.all.length())
    }
}
