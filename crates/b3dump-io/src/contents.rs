//! The bytes of one file, mapped or read.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Deref;
use std::path::Path;

use b3dump_core::{LimitExceeded, Limits, Span};

use crate::buffer::Buffer;
use crate::mapping::Mapping;

/// Below this, setting up and tearing down a mapping costs more than copying.
const LEAST_MAPPED: usize = 1 << 20;
/// A stream doesn't say how long it is, so the room for it doubles, by steps within these sizes.
const FIRST_READ_OF_STREAM: usize = 64 << 10;
const LARGEST_READ_OF_STREAM: usize = 16 << 20;

const NOT_REGULAR: &str = "not a regular file";

type ReadPipe<'a> = dyn Fn(&File) -> io::Result<Contents> + 'a;

/// Whether files are mapped or read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IoMode {
    /// Large files are mapped, and small ones read.
    #[default]
    Auto,
    /// Every file that can be is mapped.
    Mmap,
    /// Every file is copied, so that its bytes can't change while they are looked at.
    Read,
}

/// The bytes of a file, or of part of one. The file is only ever opened for reading.
#[derive(Debug)]
pub struct Contents(Held);

#[derive(Debug)]
enum Held {
    Mapped {
        mapping: Mapping,
        file: File,
        /// As it was when the file was opened.
        before: Box<Metadata>,
    },
    Copied {
        buffer: Buffer,
        has_changed: bool,
    },
}

/// An ordinary open of a named pipe waits until something writes to it, which may be for ever.
#[cfg(unix)]
pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    File::options()
        .read(true)
        .custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY)
        .open(path)
}

#[cfg(not(unix))]
pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// Reads a pipe that has a writer, as `<(command)` does. A device is refused: it may never end.
#[cfg(unix)]
fn read_special(
    file: &File,
    metadata: &Metadata,
    read_pipe: &ReadPipe<'_>,
) -> io::Result<Contents> {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::FileTypeExt;
    if !metadata.file_type().is_fifo() {
        return Err(io::Error::other(NOT_REGULAR));
    }
    // Reads should wait for the writer, so clear the O_NONBLOCK that the pipe was opened with.
    // SAFETY: the descriptor is open, and F_SETFL takes only flags.
    unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETFL, 0) };
    let contents = read_pipe(file)?;
    if contents.is_empty() {
        Err(io::Error::other("a named pipe with nothing to read"))
    } else {
        Ok(contents)
    }
}

#[cfg(not(unix))]
fn read_special(_: &File, _: &Metadata, _: &ReadPipe<'_>) -> io::Result<Contents> {
    Err(io::Error::other(NOT_REGULAR))
}

/// Adds up to `most` bytes to `buffer`, and returns how many. 0 means that there are no more.
fn read_some(reader: &mut impl Read, buffer: &mut Buffer, most: usize) -> io::Result<usize> {
    loop {
        match reader.read(buffer.room(most)?) {
            Ok(count) => {
                buffer.advance(count);
                return Ok(count);
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Whether `file` still has the length and the time of its last change that it had `before`.
fn is_unchanged(file: &File, before: &Metadata) -> bool {
    let Ok(now) = file.metadata() else {
        return false;
    };
    now.len() == before.len() && now.modified().ok() == before.modified().ok()
}

impl Contents {
    /// All of the file at `path`.
    pub fn open(path: &Path, mode: IoMode) -> io::Result<Self> {
        Self::open_within(path, mode, Limits::default().piped())
    }

    /// Like [`open`](Self::open), with the `limit` for a path that turns out to be a pipe.
    pub(crate) fn open_within(path: &Path, mode: IoMode, limit: LimitExceeded) -> io::Result<Self> {
        Self::open_or_stream(path, mode, &|pipe| Self::read_stream_within(pipe, limit))
    }

    /// Like [`open`](Self::open), with a way to read a path that turns out to be a pipe.
    pub(crate) fn open_or_stream(
        path: &Path,
        mode: IoMode,
        read_pipe: &ReadPipe<'_>,
    ) -> io::Result<Self> {
        let file = open_without_waiting(path)?;
        let before = file.metadata()?;
        if !before.is_file() {
            return read_special(&file, &before, read_pipe);
        }
        Self::of_file(file, before, Span::new(0, usize::MAX), mode)
    }

    /// As much of `part` as the file has.
    pub(crate) fn open_part(path: &Path, part: Span, mode: IoMode) -> io::Result<Self> {
        let file = open_without_waiting(path)?;
        let before = file.metadata()?;
        if !before.is_file() {
            return Err(io::Error::other(NOT_REGULAR));
        }
        Self::of_file(file, before, part, mode)
    }

    fn of_file(file: File, before: Metadata, part: Span, mode: IoMode) -> io::Result<Self> {
        let size = usize::try_from(before.len()).map_err(|_| ErrorKind::FileTooLarge)?;
        let part = Span::between(part.offset, part.end().min(size));
        let should_map = match mode {
            IoMode::Auto => part.length >= LEAST_MAPPED,
            IoMode::Mmap => true,
            IoMode::Read => false,
        };
        // Some file systems can't map, so a failure here falls back to reading.
        if should_map && let Some(mapping) = Mapping::new(&file, part) {
            return Ok(Self(Held::Mapped {
                mapping,
                file,
                before: Box::new(before),
            }));
        }
        Self::copy_part(file, part)
    }

    fn copy_part(mut file: File, part: Span) -> io::Result<Self> {
        if part.offset > 0 {
            file.seek(SeekFrom::Start(part.offset as u64))?;
        }
        let mut buffer = Buffer::new();
        let mut left = part.length;
        while left > 0 {
            let count = read_some(&mut file, &mut buffer, left)?;
            if count == 0 {
                break;
            }
            left -= count;
        }
        // A file that ends early was cut after its size was taken.
        let has_changed = left > 0;
        Ok(Self(Held::Copied {
            buffer,
            has_changed,
        }))
    }

    /// A copy of a list or of settings that the user named. A pipe or a device is read up to `limit`.
    pub fn read_named(path: &Path, limit: LimitExceeded) -> io::Result<Self> {
        let file = File::open(path)?;
        if file.metadata()?.is_file() {
            return Self::read_stream(file);
        }
        Self::read_stream_within(file, limit)
    }

    /// Everything that `reader` gives.
    pub fn read_stream(mut reader: impl Read) -> io::Result<Self> {
        let mut buffer = Buffer::new();
        let mut room = 0;
        loop {
            if room == 0 {
                let so_far = buffer.filled().len();
                room = so_far.clamp(FIRST_READ_OF_STREAM, LARGEST_READ_OF_STREAM);
            }
            let count = read_some(&mut reader, &mut buffer, room)?;
            if count == 0 {
                break;
            }
            room -= count;
        }
        Ok(Self(Held::Copied {
            buffer,
            has_changed: false,
        }))
    }

    /// Like [`read_stream`](Self::read_stream), for a reader that may never end.
    ///
    /// More than `limit` is an error of the kind `FileTooLarge`.
    pub fn read_stream_within(reader: impl Read, limit: LimitExceeded) -> io::Result<Self> {
        let one_too_many = (limit.amount() as u64).saturating_add(1);
        let contents = Self::read_stream(reader.take(one_too_many))?;
        if contents.len() > limit.amount() {
            return Err(io::Error::new(ErrorKind::FileTooLarge, limit));
        }
        Ok(contents)
    }

    /// Whether the file was cut or written to since it was opened, so that the bytes may not be
    /// its own.
    ///
    /// Ask after the bytes were used. What a cut takes from a mapping reads as zeros.
    pub fn has_changed(&self) -> bool {
        match &self.0 {
            Held::Copied { has_changed, .. } => *has_changed,
            Held::Mapped {
                mapping,
                file,
                before,
            } => mapping.lost_pages() || !is_unchanged(file, before),
        }
    }
}

impl Deref for Contents {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Held::Mapped { mapping, .. } => mapping.bytes(),
            Held::Copied { buffer, .. } => buffer.filled(),
        }
    }
}
