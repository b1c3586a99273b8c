//! Where paths lead once their symbolic links are followed, with few questions to the system.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::folders::Folders;
use crate::memo::Memo;

/// A path may go through so many links to folders and keep its spelling. Links that loop, or that
/// lead two ways to one folder, would give a file a number of spellings that doubles with each.
const MOST_FOLDER_LINKS: usize = 4;

/// By absolute path. `None` for what is not on the disk.
pub(crate) type RealFolders = Memo<OsString, Option<RealFolder>>;

#[derive(Debug)]
pub(crate) struct RealFolder {
    path: PathBuf,
    /// How many names on the way to it were links.
    links: usize,
}

impl Folders {
    /// The [absolute](Self::absolute) form of `path` with its links resolved, if it is on the disk.
    pub fn real(&self, path: &Path) -> Option<PathBuf> {
        let path = self.absolute(path);
        if let Some(folder) = path.parent()
            && let Some(name) = path.file_name()
            && self
                .list(folder)
                .exact(name)
                .is_some_and(|entry| !entry.is_link)
        {
            let folder = self.real_folder(folder);
            return Some(Option::as_ref(&folder)?.path.join(name));
        }
        path.canonicalize().ok()
    }

    /// `folder`, or its real path if it goes through more links than any project would.
    pub fn without_detour(&self, folder: PathBuf) -> PathBuf {
        match &*self.real_folder(&self.absolute(&folder)) {
            Some(real) if real.links > MOST_FOLDER_LINKS => real.path.clone(),
            _ => folder,
        }
    }

    fn real_folder(&self, absolute: &Path) -> Arc<Option<RealFolder>> {
        self.real_folders.get(absolute.into(), || {
            // This fails for a path that is longer than the system allows, which bounds the depth.
            let is_link = absolute.symlink_metadata().ok()?.is_symlink();
            let (Some(parent), Some(name)) = (absolute.parent(), absolute.file_name()) else {
                let path = absolute.canonicalize().ok()?;
                return Some(RealFolder { path, links: 0 });
            };
            let parent = self.real_folder(parent);
            let parent = Option::as_ref(&parent)?;
            let mut path = parent.path.join(name);
            if is_link {
                path = path.canonicalize().ok()?;
            }
            let links = parent.links + usize::from(is_link);
            Some(RealFolder { path, links })
        })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use b3dump_core::Limits;

    use super::*;
    use crate::contents::IoMode;

    #[test]
    fn links_to_files_and_to_folders_are_resolved() {
        let scratch = tempfile::tempdir().unwrap();
        let top = scratch.path().canonicalize().unwrap();
        fs::create_dir(top.join("art")).unwrap();
        fs::write(top.join("art/a.png"), "").unwrap();
        symlink("art", top.join("linked")).unwrap();
        symlink("a.png", top.join("art/b.png")).unwrap();

        let folders = Folders::new(IoMode::Auto, Limits::default());
        for path in ["art/a.png", "linked/a.png", "linked/b.png"] {
            assert_eq!(folders.real(&top.join(path)), Some(top.join("art/a.png")));
        }
        assert_eq!(folders.real(&top.join("linked/c.png")), None);
    }
}
