//! Files that data is linked from: what they hold, and what they need in turn.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind};
use foldhash::{HashMap, HashSet};

use super::{Resolved, Resolver};
use crate::{Admission, DependencyRecord, Record};

pub(super) struct Library {
    pub(super) exports: HashSet<String>,
    dependencies: Vec<Dependency>,
    /// The libraries that it links from.
    links: Vec<PathBuf>,
}

impl Resolver<'_> {
    /// Nothing is known of a library that is damaged or can't be read.
    pub(super) fn library(&self, path: &Path) -> Arc<Option<Library>> {
        self.libraries.get(self.folders.absolute(path), || {
            let mut examiner = *self.examiner;
            (
                examiner.options.exports,
                examiner.options.checks,
                examiner.format,
            ) = (true, false, None);
            let report = examiner
                .inspect(&self.folders.input(path), &Admission::unlimited())?
                .result
                .ok()?
                .report;
            let libraries: Vec<_> = report
                .dependencies
                .iter()
                .filter(|needed| needed.kind == DependencyKind::Library)
                .cloned()
                .collect();
            // From the absolute path, so that the result doesn't depend on which file asked first.
            let resolved = self.resolve_all(&self.folders.absolute(path), &libraries);
            let links = resolved
                .iter()
                .filter_map(Resolved::library)
                .map(|link| self.folders.absolute(link))
                .collect();
            let is_whole = !report.findings.has_damage();
            is_whole.then(|| Library {
                exports: report.exports.into_iter().collect(),
                dependencies: report.dependencies,
                links,
            })
        })
    }

    /// The shortest chain of libraries from `library` that ends in one which links from `file`.
    pub(super) fn way_back(&self, library: &Path, file: &Path) -> Option<Vec<PathBuf>> {
        let (start, file) = (self.folders.absolute(library), self.folders.absolute(file));
        let mut reached_from = HashMap::from_iter([(start.clone(), None)]);
        let mut pending = VecDeque::from([start]);
        while let Some(at) = pending.pop_front() {
            if at == file {
                let before = |step: &PathBuf| reached_from.get(step).cloned().flatten();
                let mut way: Vec<_> = std::iter::successors(before(&at), before).collect();
                way.reverse();
                return Some(way);
            }
            for link in self.library(&at).iter().flat_map(|library| &library.links) {
                reached_from.entry(link.clone()).or_insert_with(|| {
                    pending.push_back(link.clone());
                    Some(at.clone())
                });
            }
        }
        None
    }

    /// Adds to a record what its libraries need, and theirs in turn, each with its library as `via`.
    pub fn follow_libraries(&self, record: &mut Record) {
        let mut seen = HashSet::from_iter([self.folders.absolute(&record.exact_path())]);
        let mut next = 0;
        while let Some(dependency) = record.dependencies.get(next) {
            next += 1;
            let file = dependency
                .files
                .first()
                .filter(|_| dependency.kind == DependencyKind::Library.name());
            let Some(file) = file
                .filter(|file| seen.insert(self.folders.absolute(file)))
                .cloned()
            else {
                continue;
            };
            let library = self.library(&file);
            let needs = library
                .iter()
                .flat_map(|library| self.resolve_all(&file, &library.dependencies));
            let via = || Some(file.to_string_lossy().into_owned());
            record
                .dependencies
                .extend(needs.map(|resolved| DependencyRecord {
                    via: via(),
                    ..resolved.into_record()
                }));
        }
    }
}
