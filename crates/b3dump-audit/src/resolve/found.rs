//! What came of looking for a dependency.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Definition, Dependency, DependencyKind, Span};

use crate::figures::TextureFigures;
use crate::record::DependencyRecord;

/// The files that were found for one dependency, and what was noticed on the way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub(crate) files: Vec<PathBuf>,
    /// Those files that are opened, if that is not all of `files`: a folder's, or the used frames.
    pub(crate) opened: Option<Vec<PathBuf>>,
    /// What is not there, of a dependency that is several files.
    pub(crate) lacking: Option<Lacking>,
    /// Why it can't be read, although it is or may be there.
    pub(crate) obstacle: Option<String>,
    /// Files that were probably meant, although the owning program wouldn't find them.
    pub(crate) near_misses: Vec<PathBuf>,
    /// The definition that the engine uses, if a script has one.
    pub(crate) shader: Option<Shader>,
    /// The one that it would use, if it didn't drop the script.
    pub(crate) dropped_shader: Option<Shader>,
    pub(crate) differs_in_case: bool,
    pub(crate) is_absolute: bool,
    pub(crate) is_on_network: bool,
    pub(crate) leaves_tree: bool,
    pub(crate) is_from_working_directory: bool,
}

/// A definition, and the script that has it.
#[derive(Clone, Debug)]
pub(crate) struct Shader {
    pub(crate) script: PathBuf,
    pub(crate) definition: Arc<Definition>,
}

/// The tiles, frames or baked files that are not there.
#[derive(Clone, Debug)]
pub(crate) struct Lacking {
    /// The name of the first.
    pub(crate) first: String,
    pub(crate) count: usize,
    /// What they are, in the plural.
    pub(crate) noun: &'static str,
}

impl Found {
    pub(crate) fn is_missing(&self) -> bool {
        (self.files.is_empty() && self.obstacle.is_none()) || self.lacking.is_some()
    }

    /// The definitions whose faults matter to whoever needs this.
    pub(crate) fn shaders(&self) -> impl Iterator<Item = &Shader> {
        self.shader.iter().chain(&self.dropped_shader)
    }

    /// The files that the owning program opens.
    pub(crate) fn loaded_files(&self) -> &[PathBuf] {
        self.opened.as_deref().unwrap_or(&self.files)
    }

    /// Counts one more file that is not there.
    pub(crate) fn lack(&mut self, name: &str, noun: &'static str) {
        let lacking = self.lacking.get_or_insert_with(|| Lacking {
            first: name.into(),
            count: 0,
            noun,
        });
        lacking.count += 1;
    }
}

/// A file's own dependency, through which it needs a further one.
pub(crate) struct Via {
    pub(crate) path: String,
    /// The bytes of the file that hold that path.
    pub(crate) span: Span,
}

/// A dependency of a file, or of a shader or a model that the file uses.
pub(crate) struct Resolved<'file> {
    pub(crate) dependency: Cow<'file, Dependency>,
    /// `None` if the file names it itself.
    pub(crate) via: Option<Via>,
    pub(crate) found: Found,
}

impl Resolved<'_> {
    /// The file that was found, if this is a library.
    pub(crate) fn library(&self) -> Option<&Path> {
        if self.dependency.kind != DependencyKind::Library {
            return None;
        }
        self.found.files.first().map(PathBuf::as_path)
    }

    /// The images that the owning program opens for it.
    pub(crate) fn texture_files(&self) -> &[PathBuf] {
        // A name that a script defines stands for no file. Its images are dependencies of their own.
        if TextureFigures::is_behind(self.dependency.kind) && self.found.shader.is_none() {
            self.found.loaded_files()
        } else {
            &[]
        }
    }

    pub(crate) fn into_record(self) -> DependencyRecord {
        let files = self.found.files.iter();
        let names = files.map(|file| file.to_string_lossy().into_owned());
        DependencyRecord {
            resolved: Some(names.collect()),
            missing: self.found.is_missing(),
            unreadable: self.found.obstacle,
            via: self.via.map(|via| via.path),
            files: self.found.files,
            near_misses: self.found.near_misses,
            ..DependencyRecord::from(&*self.dependency)
        }
    }
}
