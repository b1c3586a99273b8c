//! From an input to a record whose dependencies were looked for.

use std::fmt;
use std::mem::take;
use std::path::{Path, PathBuf};

use b3dump_io::{Folders, Input};

use super::finder::Finder;
use super::findings;
use super::found::Resolved;
use super::libraries::Libraries;
use super::places::Places;
use super::tree::Tree;
use crate::admission::Admission;
use crate::examine::Examiner;
use crate::record::Record;

/// Finds dependencies. It lists each folder once, and reads each library and shader script once.
pub struct Resolver<'run> {
    examiner: &'run Examiner,
    finder: Finder<'run>,
    libraries: Libraries,
}

impl fmt::Debug for Resolver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver")
            .field("search_paths", &self.finder.search_paths)
            .finish_non_exhaustive()
    }
}

impl<'run> Resolver<'run> {
    /// A resolver that reads files with `examiner`.
    pub fn new(folders: &'run Folders, examiner: &'run Examiner, places: Places) -> Self {
        Self {
            examiner,
            finder: Finder::new(folders, places),
            libraries: Libraries::new(examiner),
        }
    }

    pub(crate) fn folders(&self) -> &'run Folders {
        self.finder.folders
    }

    pub(crate) fn tree(&self) -> &Tree<'run> {
        &self.finder.tree
    }

    /// The record of `input` with its dependencies looked for, unless a walk passes over it.
    pub fn examine(&self, input: &Input, admission: &Admission<'_>) -> Option<Record> {
        let file = input.path();
        let mut examined = self.examiner.inspect(input, admission)?;
        let Ok(reading) = &mut examined.result else {
            return Some(Record::new(file, &examined));
        };
        // Taken out first, so that the record doesn't copy what is about to be replaced.
        let dependencies = take(&mut reading.report.dependencies);
        let companions = take(&mut reading.report.companions);
        let is_unpacked = reading.report.is_unpacked;
        let mut record = Record::new(file, &examined);

        let mut resolved = self.finder.find_all(file, &dependencies);
        let findings = record.findings.get_or_insert_default();
        findings.extend(findings::check(
            &self.finder,
            &self.libraries,
            file,
            &resolved,
        ));
        findings.sort_by_key(|finding| finding.offset);
        for finding in findings {
            finding.unpacked = is_unpacked && finding.offset.is_some();
        }

        // Nothing is wrong without a companion, so only those that are there get listed.
        if !companions.is_empty() {
            for companion in self.finder.find_all(file, &companions) {
                if !companion.found.is_missing() {
                    resolved.push(companion);
                }
            }
        }
        record.dependencies = resolved.into_iter().map(Resolved::into_record).collect();
        Some(record)
    }

    /// Adds to a record what its libraries need, and theirs in turn, each with its library as
    /// `via`.
    pub fn follow_libraries(&self, record: &mut Record) {
        self.libraries.add_their_dependencies(&self.finder, record);
    }

    /// Hands each loose file of the tree to `take`, with the root that it is under. Linked folders
    /// are left out.
    pub fn for_each_file_of_tree(&self, take: impl FnMut(PathBuf, &Path)) {
        self.finder.tree.for_each_file(take);
    }
}
