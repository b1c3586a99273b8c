//! Files that data is linked from: what they hold, and what they need in turn.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, DependencyKind};
use b3dump_io::Memo;
use foldhash::{HashMap, HashSet};

use super::finder::Finder;
use crate::admission::Admission;
use crate::examine::Examiner;
use crate::record::{DependencyRecord, Record};

/// What is kept of a library once it has been read.
pub(super) struct Library {
    /// The names that other files can link to.
    pub(super) exports: HashSet<String>,
    dependencies: Vec<Dependency>,
    /// The absolute paths of the libraries that it links from.
    links: Vec<PathBuf>,
}

/// The libraries of a run. Each is read once, however many files link from it.
pub(super) struct Libraries {
    examiner: Examiner,
    by_absolute_path: Memo<PathBuf, Option<Library>>,
}

impl Libraries {
    pub(super) fn new(examiner: &Examiner) -> Self {
        let mut examiner = *examiner;
        examiner.options.exports = true;
        // A library's own faults are reported when it is audited itself.
        examiner.options.checks = false;
        // A format that the user forces is meant for the inputs alone.
        examiner.format = None;
        Self {
            examiner,
            by_absolute_path: Memo::default(),
        }
    }

    /// The library at `path`. Nothing is known of one that is damaged or can't be read.
    pub(super) fn get(&self, finder: &Finder<'_>, path: &Path) -> Arc<Option<Library>> {
        let absolute = finder.folders.absolute(path);
        self.by_absolute_path
            .get(absolute, || self.read(finder, path))
    }

    fn read(&self, finder: &Finder<'_>, path: &Path) -> Option<Library> {
        let folders = finder.folders;
        let examined = self
            .examiner
            .inspect(&folders.input(path), &Admission::unlimited())?;
        let report = examined.result.ok()?.report;
        // Names that lie past the damage would be reported as gone.
        if report.findings.has_damage() {
            return None;
        }

        let mut linked = Vec::new();
        for dependency in &report.dependencies {
            if dependency.kind == DependencyKind::Library {
                linked.push(dependency.clone());
            }
        }
        // From the absolute path, so that the result doesn't depend on which file asked first.
        let mut links = Vec::new();
        for resolved in finder.find_all(&folders.absolute(path), &linked) {
            if let Some(link) = resolved.library() {
                links.push(folders.absolute(link));
            }
        }
        Some(Library {
            exports: report.exports.into_iter().collect(),
            dependencies: report.dependencies,
            links,
        })
    }

    /// The shortest chain of libraries that starts at `library` and ends in one which links from
    /// `file`.
    pub(super) fn chain_back(
        &self,
        finder: &Finder<'_>,
        library: &Path,
        file: &Path,
    ) -> Option<Vec<PathBuf>> {
        let start = finder.folders.absolute(library);
        let goal = finder.folders.absolute(file);

        // A breadth-first search, which notes for each library the one that led to it.
        let mut reached_from = HashMap::from_iter([(start.clone(), None)]);
        let mut pending = VecDeque::from([start]);
        while let Some(path) = pending.pop_front() {
            if path == goal {
                return Some(chain_before(&path, &reached_from));
            }
            let Some(library) = &*self.get(finder, &path) else {
                continue;
            };
            for link in &library.links {
                if !reached_from.contains_key(link) {
                    reached_from.insert(link.clone(), Some(path.clone()));
                    pending.push_back(link.clone());
                }
            }
        }
        None
    }

    /// Adds to `record` what its libraries need, and theirs in turn.
    pub(super) fn add_their_dependencies(&self, finder: &Finder<'_>, record: &mut Record) {
        // Libraries may link in a circle, even back to the file itself.
        let mut seen = HashSet::from_iter([finder.folders.absolute(&record.exact_path())]);

        // The list grows while it is walked, which is how the libraries of libraries get reached.
        let mut next = 0;
        while let Some(dependency) = record.dependencies.get(next) {
            next += 1;
            let Some(file) = library_file(dependency) else {
                continue;
            };
            if !seen.insert(finder.folders.absolute(&file)) {
                continue;
            }
            let Some(library) = &*self.get(finder, &file) else {
                continue;
            };
            for resolved in finder.find_all(&file, &library.dependencies) {
                let mut needed = resolved.into_record();
                needed.via = Some(file.to_string_lossy().into_owned());
                record.dependencies.push(needed);
            }
        }
    }
}

/// The file that was found for `dependency`, if it is a library.
fn library_file(dependency: &DependencyRecord) -> Option<PathBuf> {
    if dependency.kind != DependencyKind::Library.name() {
        return None;
    }
    dependency.files.first().cloned()
}

/// The libraries that a search went through to reach `end`, in that order.
fn chain_before(end: &Path, reached_from: &HashMap<PathBuf, Option<PathBuf>>) -> Vec<PathBuf> {
    let mut chain = Vec::new();
    let mut path = end;
    while let Some(Some(before)) = reached_from.get(path) {
        chain.push(before.clone());
        path = before;
    }
    chain.reverse();
    chain
}
