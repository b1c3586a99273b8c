//! Writing a stream compressed as Blender does it. The same stream always gives the same bytes.

use std::io::{self, Write};

use b3dump_core::{Edits, Limits, Span};
use flate2::write::GzEncoder;
use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe;

use super::seek_table::{self, Frame};
use super::sequential::Sequential;
use crate::container::compression::Compression;
use crate::container::stream::Window;

/// How much of the stream goes into one zstd frame.
const FRAME_LENGTH: usize = 1 << 20;
/// This level uses the fast compressor, which is the only one that every build of b3dump has.
const ZSTD_LEVEL: i32 = 1;
/// It packs about as tightly as level 1 of zlib, which Blender used.
const GZIP_LEVEL: u32 = 2;

/// Writes the stream that `fill` produces to `file`, stored as `compression` says.
pub(crate) fn write(
    compression: Compression,
    file: &mut dyn Write,
    fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match compression {
        Compression::None => fill(file),
        Compression::Gzip => {
            let mut encoder = GzEncoder::new(file, flate2::Compression::new(GZIP_LEVEL));
            fill(&mut encoder)?;
            encoder.try_finish()
        }
        Compression::Zstd => {
            let mut frames = FrameWriter::new(file)?;
            fill(&mut frames)?;
            frames.finish()
        }
    }
}

/// Writes a copy of a compressed file, with `edits` made to its stream, which must have no fault.
/// `release` is told which stretches of `packed` are done with.
pub(crate) fn write_edited(
    packed: &[u8],
    limits: &Limits,
    edits: &Edits,
    release: &dyn Fn(Span),
    file: &mut dyn Write,
) -> io::Result<()> {
    if let Some(frames) = seek_table::frames(packed)
        && frames_are_as_listed(&frames, release)
    {
        return write_edited_frames(&frames, edits, release, file);
    }
    let limit = limits.unpacked_with_media(packed.len(), usize::MAX);
    let sequential = Sequential::new(packed, limit);
    let mut window = sequential.buffer();
    write(Compression::of(packed), file, &mut |stream| {
        let mut offset = 0;
        loop {
            let part = window.fill(offset, offset + FRAME_LENGTH);
            if part.is_empty() {
                break;
            }
            edits.write_part(part, offset, stream)?;
            offset += part.len();
        }
        match window.finish().fault {
            Some(_) => Err(io::Error::other("the file could not be unpacked again")),
            None => Ok(()),
        }
    })
}

/// Whether the frames themselves agree with the seek table. A file whose table is wrong is still
/// read, from the front.
fn frames_are_as_listed(frames: &[Frame<'_>], release: &dyn Fn(Span)) -> bool {
    let mut offset = 0;
    frames.iter().all(|frame| {
        let packed_length = zstd_safe::find_frame_compressed_size(frame.packed).ok();
        let length = zstd_safe::get_frame_content_size(frame.packed).ok();
        release(Span::new(offset, frame.packed.len()));
        offset += frame.packed.len();
        packed_length == Some(frame.packed.len())
            && length.flatten() == Some(frame.unpacked.length as u64)
    })
}

/// Only the frames that have an edit are unpacked and packed again.
fn write_edited_frames(
    frames: &[Frame<'_>],
    edits: &Edits,
    release: &dyn Fn(Span),
    file: &mut dyn Write,
) -> io::Result<()> {
    let mut decompressor = Decompressor::new()?;
    let mut writer = FrameWriter::new(file)?;
    let mut offset = 0;
    for frame in frames {
        if edits.touches(frame.unpacked) {
            let part = decompressor.decompress(frame.packed, frame.unpacked.length)?;
            edits.write_part(&part, frame.unpacked.offset, &mut writer)?;
            writer.end_frame()?;
        } else {
            writer.add_frame(frame.packed, frame.unpacked.length)?;
        }
        release(Span::new(offset, frame.packed.len()));
        offset += frame.packed.len();
    }
    writer.finish()
}

/// Cuts a stream into zstd frames, and ends it with their seek table.
struct FrameWriter<'file> {
    file: &'file mut dyn Write,
    compressor: Compressor<'static>,
    /// The part of the stream that is in no frame yet.
    pending: Vec<u8>,
    /// The packed and the unpacked length of each frame.
    lengths: Vec<[u32; 2]>,
}

impl<'file> FrameWriter<'file> {
    fn new(file: &'file mut dyn Write) -> io::Result<Self> {
        Ok(Self {
            file,
            compressor: Compressor::new(ZSTD_LEVEL)?,
            pending: Vec::new(),
            lengths: Vec::new(),
        })
    }

    fn add_frame(&mut self, packed: &[u8], length: usize) -> io::Result<()> {
        self.lengths.push([packed.len() as u32, length as u32]);
        self.file.write_all(packed)
    }

    fn end_frame(&mut self) -> io::Result<()> {
        if !self.pending.is_empty() {
            let packed = self.compressor.compress(&self.pending)?;
            self.add_frame(&packed, self.pending.len())?;
            self.pending.clear();
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        self.end_frame()?;
        self.file.write_all(&seek_table::of(&self.lengths))
    }
}

impl Write for FrameWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = Span::new(0, FRAME_LENGTH - self.pending.len()).slice(bytes);
        self.pending.extend_from_slice(taken);
        if self.pending.len() == FRAME_LENGTH {
            self.end_frame()?;
        }
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
