//! Where a relative path leads from some folder, without asking the disk.

use std::path::{Path, PathBuf};

use b3dump_io::paths;

use crate::resolve::is_absolute;

/// The way that a path takes.
pub(super) struct Route {
    pub(super) target: PathBuf,
    /// The highest folder on the way, which the pack must hold too.
    pub(super) summit: PathBuf,
}

impl Route {
    /// `None` if the path is absolute, or climbs above the root.
    pub(super) fn new(folder: &Path, path: &str) -> Option<Self> {
        if is_absolute(path) {
            return None;
        }
        let plain = paths::normalized(Path::new(path));
        let levels_up = plain.iter().take_while(|name| *name == "..").count();
        Some(Self {
            target: paths::normalized(&folder.join(&plain)),
            summit: folder.ancestors().nth(levels_up)?.to_owned(),
        })
    }
}
