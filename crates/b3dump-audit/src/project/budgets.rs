//! Holding each asset against its budget. Nothing is measured that has no budget.

use std::path::{Path, PathBuf};

use b3dump_core::{DependencyKind, Format, Program, Report};
use b3dump_io::{Folders, Input, Memo};

use super::blame::Blame;
use super::recent::RecentFiles;
use super::scenes::FilesOf;
use super::user::User;
use super::weighing::{needs_document, texture_over_budget, unchecked, weigh};
use crate::admission::Admission;
use crate::budget::Budget;
use crate::config::Config;
use crate::examine::Examiner;
use crate::figures::TextureFigures;
use crate::overrides::Override;
use crate::record::FindingRecord;
use crate::resolve::{Finder, Resolved};

#[derive(Default)]
pub(super) struct Budgets {
    general: Budget,
    /// Only those that have a budget.
    overrides: Vec<Override>,
    /// By absolute path, so that each header is read once.
    textures: Memo<PathBuf, Option<TextureFigures>>,
    /// The libraries and scripts of scenes.
    recent: RecentFiles,
}

/// What is known of an input once it has a report.
#[derive(Clone, Copy)]
pub(super) struct ReadInput<'file> {
    pub(super) format: &'file dyn Format,
    pub(super) program: Option<&'static Program>,
    /// Empty if the file was read before, as a library.
    pub(super) bytes: &'file [u8],
}

impl Budgets {
    pub(super) fn new(config: &Config) -> Self {
        let mut overrides = config.overrides.clone();
        overrides.retain(|overriding| overriding.budget != Budget::default());
        Self {
            general: config.budget,
            overrides,
            ..Self::default()
        }
    }

    /// The budget, with each override that is for any of `files`.
    fn of(&self, folders: &Folders, files: &[&Path]) -> Budget {
        let mut budget = self.general;
        for overriding in &self.overrides {
            if files
                .iter()
                .any(|file| overriding.applies_to(folders, file))
            {
                budget = budget.overridden_by(overriding.budget);
            }
        }
        budget
    }

    /// The findings of an input, apart from those of its external textures.
    pub(super) fn check_input(
        &self,
        examiner: &Examiner,
        finder: &Finder<'_>,
        input: &Input,
        admission: &Admission<'_>,
        read: ReadInput<'_>,
    ) -> Vec<FindingRecord> {
        let budget = self.of(finder.folders, &[input.path()]);
        if budget == Budget::default() {
            return Vec::new();
        }
        let files = FilesOf {
            examiner,
            finder,
            recent: &self.recent,
            file: input.path(),
            program: read.program,
        };
        let name = input.path().to_string_lossy();
        let mut options = examiner.options.renamed(&name);
        options.checks = false;
        options.program = read.program;

        let check = |bytes: &[u8]| {
            if !needs_document(budget, read.format, bytes.len()) {
                return Vec::new();
            }
            admission.reserve(read.format.memory_to_open(bytes));
            match read.format.open(bytes, &options) {
                Ok(document) => weigh(budget, &*document, bytes.len(), &files, &options.limits),
                Err(reason) => vec![unchecked(reason)],
            }
        };
        if !read.bytes.is_empty() {
            return check(read.bytes);
        }
        let again = examiner.read(input, admission, |opened| {
            Ok((Report::new("", options.findings()), check(opened.bytes)))
        });
        match again.map(|examined| examined.result) {
            Some(Ok(reading)) => reading.value,
            Some(Err(failure)) => vec![unchecked(failure.reason)],
            None => Vec::new(),
        }
    }

    /// Blames each image of `resolved`, a dependency of `user`, that is too large.
    pub(super) fn check_textures(
        &self,
        folders: &Folders,
        user: User<'_>,
        resolved: &Resolved<'_>,
        blame: &Blame,
    ) {
        for file in resolved.texture_files() {
            let Some(most) = self.of(folders, &[user.path, file]).texture_size else {
                continue;
            };
            let texture = self.textures.get(folders.absolute(file), || {
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                TextureFigures::of_file(folders, &name, file)
            });
            if let Some(texture) = &*texture
                && let Some(finding) = texture_over_budget(texture, most)
            {
                blame.add_findings(file, DependencyKind::Image.name(), vec![finding], user);
            }
        }
    }
}
