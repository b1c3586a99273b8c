//! What came of looking for a dependency.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use b3dump_core::{Dependency, DependencyKind, Span};

use crate::record::DependencyRecord;

/// The files that were found for one dependency, and what was noticed on the way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub(super) files: Vec<PathBuf>,
    /// The tiles that are not there, of an image that has several.
    pub(super) missing_tiles: Vec<String>,
    /// Files that were probably meant, although the owning program wouldn't find them.
    pub(super) near_misses: Vec<PathBuf>,
    /// A script that would define it, if its program didn't refuse the script.
    pub(super) refused_script: Option<PathBuf>,
    pub(super) differs_in_case: bool,
    pub(super) is_absolute: bool,
    pub(super) is_on_network: bool,
    pub(super) leaves_tree: bool,
}

impl Found {
    pub(super) fn is_missing(&self) -> bool {
        self.files.is_empty() || !self.missing_tiles.is_empty()
    }
}

/// A file's own dependency, through which it needs a further one.
pub(crate) struct Via {
    pub(super) path: String,
    /// The bytes of the file that hold that path.
    pub(super) span: Span,
}

/// A dependency of a file, or of a shader or a model that the file uses.
pub(crate) struct Resolved<'file> {
    pub(super) dependency: Cow<'file, Dependency>,
    /// `None` if the file names it itself.
    pub(super) via: Option<Via>,
    pub(super) found: Found,
}

impl Resolved<'_> {
    /// The file that was found, if this is a library.
    pub(super) fn library(&self) -> Option<&Path> {
        if self.dependency.kind != DependencyKind::Library {
            return None;
        }
        self.found.files.first().map(PathBuf::as_path)
    }

    pub(super) fn into_record(self) -> DependencyRecord {
        let files = self.found.files.iter();
        let names = files.map(|file| file.to_string_lossy().into_owned());
        DependencyRecord {
            resolved: Some(names.collect()),
            missing: self.found.is_missing(),
            via: self.via.map(|via| via.path),
            files: self.found.files,
            near_misses: self.found.near_misses,
            ..DependencyRecord::from(&*self.dependency)
        }
    }
}
