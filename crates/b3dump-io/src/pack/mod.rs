//! Many files that appear together or not at all: a folder, a zip or a pk3.

mod folder;
mod member;
mod merge;
mod names;
mod zip;

use std::io::{self, Write};
use std::path::Path;

use crate::paths;
use folder::FolderOutput;
use names::Names;
use zip::ZipOutput;

/// A folder or an archive that is written beside its place, and moved there by
/// [`finish`](Self::finish).
///
/// If it is dropped before that, or the program is interrupted, nothing is left of it.
#[derive(Debug)]
pub struct PackOutput {
    target: Target,
    names: Names,
    /// Whether a file was begun and not ended.
    is_incomplete: bool,
}

#[derive(Debug)]
enum Target {
    Folder(FolderOutput),
    Zip(Box<ZipOutput>),
}

impl PackOutput {
    /// An archive if `path` ends in `.zip`, `.pk3` or `.dpk`, and otherwise a folder.
    ///
    /// A file or a folder with anything in it is an error of the kind `AlreadyExists`, unless
    /// `replace` is set. Then an archive takes the place of the file. A folder keeps what it holds,
    /// but for the files that have a namesake in the pack.
    pub fn create(path: &Path, replace: bool) -> io::Result<Self> {
        let is_for_game = paths::is_pack(path);
        let target = if paths::is_archive(path) {
            Target::Zip(Box::new(ZipOutput::create(path, replace, is_for_game)?))
        } else {
            Target::Folder(FolderOutput::create(path, replace)?)
        };
        Ok(Self {
            target,
            names: Names::new(is_for_game),
            is_incomplete: false,
        })
    }

    /// The error that a pack at `path` would give for one of these `names`, with nothing written.
    pub fn check_names(path: &Path, names: &[&str]) -> io::Result<()> {
        let mut taken = Names::new(paths::is_pack(path));
        names.iter().try_for_each(|name| taken.claim(name))
    }

    /// Adds a file whose bytes are what `write` writes. Folders in `name` end with `/`.
    ///
    /// A name that leads out of the pack or is taken is an error of the kind `InvalidInput`.
    pub fn add(
        &mut self,
        name: &str,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        self.check_complete()?;
        self.names.claim(name)?;
        self.is_incomplete = true;
        match &mut self.target {
            Target::Folder(folder) => folder.add(name, write)?,
            Target::Zip(zip) => zip.add(name, write)?,
        }
        self.is_incomplete = false;
        Ok(())
    }

    /// Puts the pack in its place. It fails if a file could not be written whole.
    pub fn finish(self) -> io::Result<()> {
        self.check_complete()?;
        match self.target {
            Target::Folder(folder) => folder.finish(),
            Target::Zip(zip) => zip.finish(),
        }
    }

    fn check_complete(&self) -> io::Result<()> {
        if self.is_incomplete {
            return Err(io::Error::other("a file of the pack is incomplete"));
        }
        Ok(())
    }
}
