//! A temporary file for a stream that is too large to keep in memory.
//!
//! The file has no name, so the system removes it however the program ends. It is written whole
//! before it is mapped, so a full disk is an ordinary error.

use std::fs::File;
use std::io::{self, Write};

use b3dump_core::{Span, Spilled, SpilledBytes};

use crate::mapping::Mapping;

/// Where Unix keeps large temporary files. `/tmp` is often memory.
#[cfg(unix)]
const ON_DISK: &str = "/var/tmp";

impl SpilledBytes for Mapping {
    fn bytes(&self) -> &[u8] {
        Mapping::bytes(self)
    }
}

/// A [`Spill`](b3dump_core::Spill) into a nameless file in `TMPDIR`, or else in `/var/tmp` or the
/// system's folder. [`release_pages`](crate::release_pages) works on its bytes.
pub fn spill(fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<Spilled> {
    let mut writer = Writer {
        file: create()?,
        length: 0,
        most: largest_file(),
    };
    fill(&mut writer)?;
    // The mapping keeps the file alive.
    match Mapping::new(&writer.file, Span::new(0, writer.length)) {
        Some(mapping) => Ok(Box::new(mapping)),
        None => Err(io::Error::other("it can't be mapped")),
    }
}

fn create() -> io::Result<File> {
    #[cfg(unix)]
    if std::env::var_os("TMPDIR").is_none()
        && let Ok(file) = tempfile::tempfile_in(ON_DISK)
    {
        return Ok(file);
    }
    tempfile::tempfile()
}

/// What `ulimit -f` allows. A write past that would end the program with a signal.
#[cfg(unix)]
fn largest_file() -> usize {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the call only fills in the struct, and leaves it alone if it fails.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &raw mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn largest_file() -> usize {
    usize::MAX
}

struct Writer {
    file: File,
    length: usize,
    most: usize,
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() > self.most - self.length {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let written = self.file.write(bytes)?;
        self.length += written;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
