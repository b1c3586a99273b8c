//! The files around one that is being read, for a format that asks for them.

use std::path::{Path, PathBuf};

use b3dump_core::Neighbours;
use b3dump_io::{EntryKind, Folders, paths};

use super::folder::Folder;

/// A neighbour is copied into memory, so a larger one is not read.
const LARGEST_NEIGHBOUR: u64 = 64 << 20;

/// What lies around `file`, on disk or in its archive.
pub(crate) struct Around<'run> {
    pub(crate) folders: &'run Folders,
    pub(crate) file: &'run Path,
}

impl Around<'_> {
    /// The regular file that `path` leads to, as it is spelt on disk.
    pub(crate) fn find(&self, path: &str) -> Option<PathBuf> {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let folder = self.folder(folder)?;
        let entry = self.folders.find(&folder, name)?;
        (entry.kind == EntryKind::File).then(|| folder.join(entry.name))
    }

    fn folder(&self, path: &str) -> Option<PathBuf> {
        let own = paths::normalized(self.file.parent()?);
        Some(Folder::find(self.folders, &own, path)?.path)
    }
}

impl Neighbours for Around<'_> {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        let file = self.find(path)?;
        if self.folders.start(&file, 0).ok()?.size > LARGEST_NEIGHBOUR {
            return None;
        }
        let loaded = self.folders.load(&file)?;
        let bytes = loaded.bytes().to_vec();
        let is_whole = loaded.damage().is_none() && !loaded.has_changed();
        is_whole.then_some(bytes)
    }

    fn has_file(&self, path: &str) -> bool {
        self.find(path).is_some()
    }

    fn has_folder(&self, path: &str) -> bool {
        self.folder(path).is_some()
    }

    fn folders_above(&self) -> Vec<String> {
        let file = self.folders.absolute(self.file);
        let names = file.ancestors().skip(1).filter_map(Path::file_name);
        names.map(|name| name.to_string_lossy().into()).collect()
    }
}
