//! A pack as a folder.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::merge::merge;
use crate::output::BUFFER_SIZE;
use crate::paths;
use crate::scratch::ScratchFolder;

/// In the scratch folder: the pack, and the files that it has replaced so far.
const NEW: &str = "new";
const OLD: &str = "old";

#[derive(Debug)]
pub(super) struct FolderOutput {
    scratch: ScratchFolder,
    destination: PathBuf,
    replace: bool,
}

impl FolderOutput {
    pub(super) fn create(path: &Path, replace: bool) -> io::Result<Self> {
        // A move is atomic only within one file system, and a folder may be where one is mounted.
        let place = if path.is_dir() {
            if !replace && fs::read_dir(path)?.next().is_some() {
                return Err(io::ErrorKind::AlreadyExists.into());
            }
            path
        } else if fs::symlink_metadata(path).is_ok() {
            return Err(io::ErrorKind::NotADirectory.into());
        } else {
            paths::or_current(path.parent().unwrap_or(Path::new("")))
        };
        let scratch = ScratchFolder::create_in(place)?;
        scratch.change(&mut |folder| fs::create_dir(folder.join(NEW)))?;
        Ok(Self {
            scratch,
            destination: path.to_owned(),
            replace,
        })
    }

    pub(super) fn add(
        &mut self,
        name: &str,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let file = self.scratch.change(&mut |folder| {
            let path = folder.join(NEW).join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            File::create_new(path)
        })?;
        let mut writer = BufWriter::with_capacity(BUFFER_SIZE, file);
        write(&mut writer)?;
        writer.flush()
    }

    pub(super) fn finish(self) -> io::Result<()> {
        let destination = &self.destination;
        self.scratch.change(&mut |folder| {
            let pack = folder.join(NEW);
            if !destination.is_dir() {
                return fs::rename(pack, destination);
            }
            let attic = folder.join(OLD);
            fs::create_dir(&attic)?;
            merge(&pack, destination, self.replace.then_some(&attic))
        })
    }
}
