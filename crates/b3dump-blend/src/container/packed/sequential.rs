//! Unpacking gzip or zstd from the front, keeping what comes before a fault.
//!
//! A file may have many parts. Blender reads every zstd frame, and the first that it writes is only
//! a few kilobytes. But of gzip it reads only the first member.

use std::sync::atomic::{AtomicBool, Ordering};

use b3dump_core::LimitExceeded;
use flate2::{Decompress, FlushDecompress, Status};
use zstd::zstd_safe::{self, DCtx, InBuffer, OutBuffer};

use super::buffer::{Buffer, Unpacker};
use crate::container::compression::{Compression, GZIP_MAGIC, ZSTD_MAGIC, is_skippable_frame};
use crate::container::stream::{Fault, Stream, Window};

/// How much is unpacked at a time.
const STEP: usize = 256 << 10;
const GZIP_WINDOW_BITS: u8 = 15;

/// A compressed stream that can be read only from its start.
pub(super) struct Sequential<'data> {
    packed: &'data [u8],
    limit: LimitExceeded,
    is_over_limit: AtomicBool,
}

enum Codec {
    Gzip(Decompress),
    Zstd(DCtx<'static>),
}

/// What one call of a codec did. It may have written bytes before it failed.
struct Step {
    read: usize,
    written: usize,
    /// Whether a part ended, or why it can't go on.
    ends_part: Result<bool, Fault>,
}

pub(super) struct Decoder<'data> {
    rest: &'data [u8],
    /// `None` if there was no memory for one.
    codec: Option<Codec>,
    /// Whether the last gzip member or zstd frame is complete.
    is_between_parts: bool,
    produced: usize,
    limit: LimitExceeded,
    is_over_limit: &'data AtomicBool,
    /// A fault that is told once the bytes before it are handed over.
    fault: Option<Fault>,
}

impl<'data> Sequential<'data> {
    pub(super) fn new(packed: &'data [u8], limit: LimitExceeded) -> Self {
        Self {
            packed,
            limit,
            is_over_limit: AtomicBool::new(false),
        }
    }

    /// Whether any reading so far was stopped by the limit.
    pub(super) fn is_over_limit(&self) -> bool {
        self.is_over_limit.load(Ordering::Relaxed)
    }

    fn decoder(&self) -> Decoder<'_> {
        let codec = match Compression::of(self.packed) {
            Compression::Gzip => Some(Codec::Gzip(Decompress::new_gzip(GZIP_WINDOW_BITS))),
            _ => DCtx::try_create().map(Codec::Zstd),
        };
        Decoder {
            rest: self.packed,
            codec,
            is_between_parts: false,
            produced: 0,
            limit: self.limit,
            is_over_limit: &self.is_over_limit,
            fault: None,
        }
    }

    pub(super) fn buffer(&self) -> Buffer<Decoder<'_>> {
        Buffer::new(self.decoder(), 0)
    }

    /// The first `length` bytes, or as many of them as can be unpacked.
    pub(super) fn start(&self, length: usize) -> Vec<u8> {
        let mut start = vec![0; length];
        let gained = self.decoder().unpack(&mut start).unwrap_or(0);
        start.truncate(gained);
        start
    }
}

impl Stream for Sequential<'_> {
    fn seekable_length(&self) -> Option<usize> {
        None
    }

    fn window(&self, _from: usize) -> impl Window {
        self.buffer()
    }
}

impl Codec {
    /// Whether `rest` starts with another part to read. Any other bytes there are ignored.
    fn has_next_part(&self, rest: &[u8]) -> Result<bool, Fault> {
        Ok(match self {
            Self::Gzip(_) if rest.starts_with(GZIP_MAGIC) => return Err(Fault::SecondMember),
            Self::Gzip(_) => false,
            // A seek table that is cut short costs no content, so it is not read into a fault.
            Self::Zstd(_) if is_skippable_frame(rest) => {
                zstd_safe::find_frame_compressed_size(rest).is_ok()
            }
            Self::Zstd(_) => rest.starts_with(ZSTD_MAGIC),
        })
    }

    fn step(&mut self, input: &[u8], output: &mut [u8]) -> Step {
        match self {
            Self::Gzip(inflater) => gzip_step(inflater, input, output),
            Self::Zstd(context) => zstd_step(context, input, output),
        }
    }
}

fn gzip_step(inflater: &mut Decompress, input: &[u8], output: &mut [u8]) -> Step {
    let read_before = inflater.total_in();
    let written_before = inflater.total_out();
    let status = inflater.decompress(input, output, FlushDecompress::None);
    let read = (inflater.total_in() - read_before) as usize;
    let written = (inflater.total_out() - written_before) as usize;
    let ends_part = match status {
        Ok(status) => Ok(status == Status::StreamEnd),
        Err(error) => {
            let cause = error.message().unwrap_or("bad deflate data");
            Err(Fault::Corrupt(cause.to_owned()))
        }
    };
    Step {
        read,
        written,
        ends_part,
    }
}

fn zstd_step(context: &mut DCtx<'static>, input: &[u8], output: &mut [u8]) -> Step {
    let mut input = InBuffer::around(input);
    let mut output = OutBuffer::around(output);
    let ends_part = match context.decompress_stream(&mut output, &mut input) {
        Ok(still_wanted) => Ok(still_wanted == 0),
        Err(code) => {
            let cause = zstd_safe::get_error_name(code).to_lowercase();
            Err(Fault::Corrupt(cause))
        }
    };
    Step {
        read: input.pos(),
        written: output.pos(),
        ends_part,
    }
}

impl Unpacker for Decoder<'_> {
    fn room(&self, _wanted: usize) -> usize {
        STEP
    }

    fn unpack(&mut self, room: &mut [u8]) -> Result<usize, Fault> {
        let codec = self.codec.as_mut().ok_or(Fault::OutOfMemory)?;
        let mut gained = 0;
        while gained < room.len() && self.fault.is_none() {
            if self.is_between_parts {
                let has_next_part = codec.has_next_part(self.rest);
                if has_next_part != Ok(true) {
                    self.fault = has_next_part.err();
                    break;
                }
            }
            let step = codec.step(self.rest, room.get_mut(gained..).unwrap_or_default());
            self.rest = self.rest.get(step.read..).unwrap_or_default();
            gained += step.written;
            // There is room to write, so a codec that does nothing has run out of input.
            let is_stuck = step.read == 0 && step.written == 0;
            match step.ends_part {
                Ok(false) if is_stuck => self.fault = Some(Fault::CutShort),
                Ok(ends_part) => self.is_between_parts = ends_part,
                Err(fault) => self.fault = Some(fault),
            }
        }

        let allowed = self.limit.amount() - self.produced;
        if gained > allowed {
            gained = allowed;
            self.fault = Some(Fault::Limit(self.limit));
            self.is_over_limit.store(true, Ordering::Relaxed);
        }
        self.produced += gained;
        match &self.fault {
            Some(fault) if gained == 0 => Err(fault.clone()),
            _ => Ok(gained),
        }
    }

    fn known_length(&self) -> Option<usize> {
        None
    }
}
