//! A pack as a zip archive. The same files give the same bytes.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use rawzip::ZipArchiveWriter;

use super::member::{MemberWriter, to_io};
use crate::OutputFile;

/// Engines read no zip64, and keep offsets and sizes in signed 32-bit numbers.
const MOST_BYTES_IN_GAME: u64 = i32::MAX as u64;
/// One more, and the count means "see the zip64 record".
const MOST_FILES_IN_GAME: usize = u16::MAX as usize - 1;
/// What the directory at the end takes for a file, beside its name: a header and a time.
const DIRECTORY_ENTRY_SIZE: usize = 46 + 9;

#[derive(Debug)]
pub(super) struct ZipOutput {
    archive: ZipArchiveWriter<OutputFile>,
    is_for_game: bool,
    file_count: usize,
    directory_size: usize,
}

impl ZipOutput {
    pub(super) fn create(path: &Path, replace: bool, is_for_game: bool) -> io::Result<Self> {
        let file = if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        } else if replace {
            OutputFile::create(path)?
        } else if fs::symlink_metadata(path).is_ok() {
            return Err(io::ErrorKind::AlreadyExists.into());
        } else {
            OutputFile::create_new(path)?
        };
        Ok(Self {
            archive: ZipArchiveWriter::new(file),
            is_for_game,
            file_count: 0,
            directory_size: 0,
        })
    }

    pub(super) fn add(
        &mut self,
        name: &str,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut member = MemberWriter::new(&mut self.archive, name);
        write(&mut member)?;
        let size = member.finish()?;

        self.file_count += 1;
        self.directory_size += DIRECTORY_ENTRY_SIZE + name.len();
        let archive_size = self.archive.stream_offset() + self.directory_size as u64;
        let is_too_large = size.max(archive_size) > MOST_BYTES_IN_GAME;
        if self.is_for_game && (is_too_large || self.file_count > MOST_FILES_IN_GAME) {
            return Err(io::Error::other(format!(
                "an engine reads a pk3 of up to 2 GiB and {MOST_FILES_IN_GAME} files"
            )));
        }
        Ok(())
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.archive.finish().map_err(to_io)?.finish()
    }
}
