//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::paths;
#[cfg(unix)]
use crate::signals::interrupt::Removal;

/// An export is made of many pieces of a few kilobytes, and each write to a file has a fixed cost.
pub(crate) const BUFFER_SIZE: usize = 256 << 10;

/// Output that is written beside its place, and moved there by [`finish`](Self::finish).
///
/// If it is dropped before that, or the program is interrupted, nothing is left of it.
#[derive(Debug)]
pub struct OutputFile {
    writer: BufWriter<File>,
    /// `None` for a device or a pipe, which is written directly.
    staged: Option<Staged>,
}

/// A temporary file, and where it is to go.
#[derive(Debug)]
struct Staged {
    temporary: TempPath,
    destination: PathBuf,
    existing: Existing,
    #[cfg(unix)]
    _removal: Option<Removal>,
}

/// What happens to a file that is already at the destination.
#[derive(Clone, Copy, Debug)]
enum Existing {
    Replace,
    Keep,
}

/// `tempfile` would make a file that only its owner can read. This one gets the usual permissions.
fn create_with_usual_permissions(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).open(path)
}

impl OutputFile {
    /// Output for a path that the user chose.
    ///
    /// A link is followed, and a device or a pipe is written directly.
    pub fn create(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(existing) if existing.is_file() => {
                Self::stage(&fs::canonicalize(path)?, Existing::Replace)
            }
            // Moving a file onto `/dev/null` would replace the device.
            Ok(_) => Ok(Self {
                writer: BufWriter::new(File::options().write(true).open(path)?),
                staged: None,
            }),
            Err(_) => Self::stage(path, Existing::Replace),
        }
    }

    /// Output for a path that came from a file.
    ///
    /// If anything is there, it stays, and finishing fails.
    pub fn create_new(path: &Path) -> io::Result<Self> {
        Self::stage(path, Existing::Keep)
    }

    /// Output for a path that came from a file.
    ///
    /// What is there is replaced. If that is a link, what it leads to is not touched.
    pub fn replace(path: &Path) -> io::Result<Self> {
        Self::stage(path, Existing::Replace)
    }

    fn stage(path: &Path, existing: Existing) -> io::Result<Self> {
        // A move is atomic only within one file system, so the file is made in the same folder.
        let folder = paths::or_current(path.parent().unwrap_or(Path::new("")));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".b3dump-")
            .make_in(folder, create_with_usual_permissions)?
            .into_parts();
        let staged = Staged {
            #[cfg(unix)]
            _removal: Removal::of(&temporary),
            temporary,
            destination: path.to_owned(),
            existing,
        };
        Ok(Self {
            writer: BufWriter::with_capacity(BUFFER_SIZE, file),
            staged: Some(staged),
        })
    }

    /// Puts the file in its place.
    pub fn finish(self) -> io::Result<()> {
        // This writes what is still buffered, so a full disk is an error before anything is moved.
        let file = self.writer.into_inner()?;
        drop(file);
        let Some(staged) = self.staged else {
            return Ok(());
        };
        let moved = match staged.existing {
            Existing::Replace => staged.temporary.persist(&staged.destination),
            Existing::Keep => staged.temporary.persist_noclobber(&staged.destination),
        };
        moved.map_err(|failure| failure.error)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
