//! Which files a walk takes.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use b3dump_io::{Filter, Folders};
use globset::GlobSet;

use crate::config::Config;
use crate::settings::SettingsError;
use crate::{globs, registry};

/// The files with an asset's extension, narrowed by globs and by a project's excludes.
#[derive(Debug)]
pub struct Selection<'run> {
    folders: &'run Folders,
    wanted: GlobSet,
    unwanted: GlobSet,
    /// The project's excludes. They start from its root, wherever the walk starts.
    excluded: GlobSet,
    /// The project's root, as an absolute path.
    project: PathBuf,
}

impl<'run> Selection<'run> {
    /// With any of `globs`, only what fits one is taken. One that starts with `!` leaves out what
    /// fits it.
    pub fn new(
        folders: &'run Folders,
        globs: &[String],
        config: Option<&Config>,
    ) -> Result<Self, SettingsError> {
        let mut wanted = Vec::new();
        let mut unwanted = Vec::new();
        for glob in globs {
            match glob.strip_prefix('!') {
                Some(negated) => unwanted.push(negated),
                None => wanted.push(glob.as_str()),
            }
        }
        let mut selection = Self {
            folders,
            wanted: globs::compile(wanted)?,
            unwanted: globs::compile(unwanted)?,
            excluded: GlobSet::empty(),
            project: PathBuf::new(),
        };
        if let Some(config) = config {
            selection.excluded = globs::compile(config.exclude.iter().map(String::as_str))?;
            selection.project = folders.absolute(&config.root);
        }
        Ok(selection)
    }

    /// Whether the globs and excludes let a file through, whatever its extension.
    pub fn allows(&self, path: &Path, root: &Path) -> bool {
        let is_wanted = self.wanted.is_empty() || globs::matches(&self.wanted, path, root);
        is_wanted && self.enters(path, root)
    }

    fn is_excluded(&self, path: &Path) -> bool {
        // This runs for every file, so don't make the absolute path for nothing.
        if self.excluded.is_empty() {
            return false;
        }
        match self.folders.absolute(path).strip_prefix(&self.project) {
            Ok(inner) => self.excluded.is_match(inner),
            Err(_) => false,
        }
    }
}

impl Filter for Selection<'_> {
    fn takes(&self, path: &Path, root: &Path) -> bool {
        let lower = |part: Option<&OsStr>| Some(part?.to_str()?.to_ascii_lowercase());
        let is_asset = lower(path.extension()).is_some_and(|own| registry::claim(&own).is_some())
            || lower(path.file_name()).is_some_and(|name| registry::claims_name(&name));
        is_asset && self.allows(path, root)
    }

    fn enters(&self, path: &Path, root: &Path) -> bool {
        // `wanted` is not asked: a folder that doesn't match `*.blend` may hold files that do.
        !globs::matches(&self.unwanted, path, root) && !self.is_excluded(path)
    }
}
