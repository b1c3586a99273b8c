//! Settings that hold for only some files of a project.

use std::path::{Path, PathBuf};

use b3dump_core::Program;
use b3dump_io::Folders;
use globset::GlobSet;

use crate::budget::Budget;
use crate::globs;
use crate::policy::Policy;
use crate::settings::SettingsError;

/// One `[[override]]` of a config file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Override {
    /// The programs to judge its files by: at most one counts for a format.
    pub programs: Vec<&'static Program>,
    /// What is applied to its files after the project's own policy.
    pub policy: Policy,
    /// What its files may have, in place of the project's own budget.
    pub budget: Budget,
    /// The folder that the globs start from.
    root: PathBuf,
    paths: GlobSet,
}

impl Override {
    pub(crate) fn new<'text>(
        root: &Path,
        patterns: impl IntoIterator<Item = &'text str>,
    ) -> Result<Self, SettingsError> {
        Ok(Self {
            programs: Vec::new(),
            policy: Policy::default(),
            budget: Budget::default(),
            root: root.to_owned(),
            paths: globs::compile(patterns)?,
        })
    }

    /// Whether the file at `path` is one of its files.
    pub fn applies_to(&self, folders: &Folders, path: &Path) -> bool {
        let path = folders.absolute(path);
        let inner = path.strip_prefix(folders.absolute(&self.root));
        inner.is_ok_and(|inner| self.paths.is_match(inner))
    }
}
