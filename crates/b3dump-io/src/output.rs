//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Output that is written beside its place, and moved there by [`finish`](Self::finish).
///
/// If it is dropped before that, or the program is interrupted, nothing is left of it.
#[derive(Debug)]
pub struct OutputFile {
    writer: BufWriter<File>,
    staged: Option<Staged>,
}

#[derive(Debug)]
struct Staged {
    temporary: TempPath,
    destination: PathBuf,
    replaces: bool,
    #[cfg(unix)]
    _removal: Option<crate::signals::interrupt::Removal>,
}

impl OutputFile {
    /// Output for a path that the user chose. A link is followed, and a device or a pipe is written directly.
    pub fn create(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(existing) if existing.is_file() => Self::stage(&fs::canonicalize(path)?, true),
            Ok(_) => Ok(Self {
                writer: BufWriter::new(File::options().write(true).open(path)?),
                staged: None,
            }),
            Err(_) => Self::stage(path, true),
        }
    }

    /// Output for a path that came from a file. If anything is there, it stays, and finishing fails.
    pub fn create_new(path: &Path) -> io::Result<Self> {
        Self::stage(path, false)
    }

    /// Output for a path that came from a file. What is there is replaced, and never written through.
    pub fn replace(path: &Path) -> io::Result<Self> {
        Self::stage(path, true)
    }

    fn stage(path: &Path, replaces: bool) -> io::Result<Self> {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        // Made by hand, so that it gets the permissions of any new file.
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".b3dump-")
            .make_in(folder, create)?
            .into_parts();
        let staged = Staged {
            #[cfg(unix)]
            _removal: crate::signals::interrupt::Removal::of(&temporary),
            temporary,
            destination: path.to_owned(),
            replaces,
        };
        Ok(Self {
            writer: BufWriter::new(file),
            staged: Some(staged),
        })
    }

    /// Puts the file in its place.
    pub fn finish(self) -> io::Result<()> {
        drop(self.writer.into_inner()?);
        let Some(staged) = self.staged else {
            return Ok(());
        };
        let moved = match staged.replaces {
            true => staged.temporary.persist(&staged.destination),
            false => staged.temporary.persist_noclobber(&staged.destination),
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
