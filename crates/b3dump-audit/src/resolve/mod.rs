//! Looking for dependencies as their own programs do.

mod findings;
mod game;
mod libraries;
mod path;
mod tree;

use std::fmt;
use std::mem::take;
use std::path::{Path, PathBuf};

use b3dump_core::{Dependency, DependencyKind, Lookup, Span};
use b3dump_io::{Folders, Input, Memo, paths};

pub(crate) use findings::RULES;

use crate::{Admission, DependencyRecord, Examiner, Record};

/// Where dependencies may be, besides where their files say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Places {
    /// The folders that make up the audited tree. Without any, no path counts as leaving it.
    pub tree: Vec<PathBuf>,
    /// More folders to look in, such as the base game.
    pub search_paths: Vec<PathBuf>,
    /// Other machines' paths.
    pub path_maps: Vec<PathMap>,
}

/// The start of a path on another machine, and the folder here that it stands for.
#[derive(Clone, Debug)]
pub struct PathMap {
    from: String,
    to: PathBuf,
}

impl PathMap {
    /// `from` may have either separator and any letter case.
    pub fn new(from: &str, to: PathBuf) -> Self {
        Self {
            from: from.replace('\\', "/").trim_end_matches('/').to_owned(),
            to,
        }
    }

    /// The folder here.
    pub fn folder(&self) -> &Path {
        &self.to
    }

    /// What is left of `path` after the start that this maps.
    fn rest<'path>(&self, path: &'path str) -> Option<&'path str> {
        let (start, rest) = path.split_at_checked(self.from.len())?;
        (start.to_lowercase() == self.from.to_lowercase()
            && (rest.is_empty() || rest.starts_with('/')))
        .then_some(rest)
    }
}

/// Finds dependencies. It lists each folder once, and reads each library and shader script once.
pub struct Resolver<'run> {
    folders: &'run Folders,
    examiner: &'run Examiner,
    search_paths: Vec<PathBuf>,
    path_maps: Vec<PathMap>,
    tree: tree::Tree,
    games: Memo<PathBuf, game::Game>,
    libraries: Memo<PathBuf, Option<libraries::Library>>,
}

/// What came of looking for one dependency.
#[derive(Clone, Debug, Default)]
struct Found {
    files: Vec<PathBuf>,
    /// The tiles that are not there, of an image that has several.
    lacking: Vec<String>,
    near_misses: Vec<PathBuf>,
    /// A script that would define it, if its program didn't refuse the script.
    refused_script: Option<PathBuf>,
    differs_in_case: bool,
    is_absolute: bool,
    is_on_network: bool,
    leaves_tree: bool,
}

/// A dependency of a file, or of a shader or a model that the file uses.
struct Resolved<'file> {
    dependency: std::borrow::Cow<'file, Dependency>,
    /// The file's own dependency that leads to it, and the bytes that name that.
    via: Option<(String, Span)>,
    found: Found,
}

impl fmt::Debug for Resolver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver")
            .field("search_paths", &self.search_paths)
            .finish_non_exhaustive()
    }
}

impl Found {
    fn is_missing(&self) -> bool {
        self.files.is_empty() || !self.lacking.is_empty()
    }
}

impl Resolved<'_> {
    fn into_record(self) -> DependencyRecord {
        let mut record = DependencyRecord::from(&*self.dependency);
        record.resolved = Some(
            self.found
                .files
                .iter()
                .map(|file| file.to_string_lossy().into_owned())
                .collect(),
        );
        (record.missing, record.via) = (self.found.is_missing(), self.via.map(|(via, _)| via));
        (record.files, record.near_misses) = (self.found.files, self.found.near_misses);
        record
    }
}

impl<'run> Resolver<'run> {
    /// A resolver that reads files with `examiner`.
    pub fn new(folders: &'run Folders, examiner: &'run Examiner, places: Places) -> Self {
        let Places {
            tree,
            search_paths,
            mut path_maps,
        } = places;
        path_maps.sort_by_key(|map| std::cmp::Reverse(map.from.len()));
        let (tree, games, libraries) = (
            tree::Tree::new(folders, tree),
            Memo::default(),
            Memo::default(),
        );
        Self {
            folders,
            examiner,
            search_paths,
            path_maps,
            tree,
            games,
            libraries,
        }
    }

    pub(crate) fn folders(&self) -> &'run Folders {
        self.folders
    }

    /// The record of `input` with its dependencies looked for, unless a walk passes over it.
    pub fn examine(&self, input: &Input, admission: &Admission<'_>) -> Option<Record> {
        let mut examined = self.examiner.inspect(input, admission)?;
        let report = examined.result.as_mut().map(|reading| &mut reading.report);
        let (dependencies, companions, is_unpacked) = report
            .map(|report| {
                (
                    take(&mut report.dependencies),
                    take(&mut report.companions),
                    report.is_unpacked,
                )
            })
            .unwrap_or_default();
        let mut record = Record::new(input.path(), &examined);
        let mut resolved = self.resolve_all(input.path(), &dependencies);
        let findings = record.findings.get_or_insert_default();
        self.report(input.path(), &resolved, findings);
        findings.sort_by_key(|finding| finding.offset);
        findings
            .iter_mut()
            .for_each(|finding| finding.unpacked = is_unpacked && finding.offset.is_some());
        if !companions.is_empty() {
            let companions = self.resolve_all(input.path(), &companions).into_iter();
            resolved.extend(companions.filter(|companion| !companion.found.is_missing()));
        }
        record.dependencies = resolved.into_iter().map(Resolved::into_record).collect();
        Some(record)
    }

    fn resolve_all<'file>(
        &self,
        file: &Path,
        dependencies: &'file [Dependency],
    ) -> Vec<Resolved<'file>> {
        let folder = paths::normalized(file.parent().unwrap_or(Path::new("")));
        let (mut resolved, mut search) = (Vec::with_capacity(dependencies.len()), None);
        for dependency in dependencies {
            let found = match &dependency.lookup {
                Lookup::Path(lookup) => self.by_path(&folder, lookup),
                Lookup::Game(lookup) => search
                    .get_or_insert_with(|| game::Search::new(self, file))
                    .own(dependency, lookup),
                _ => Found::default(),
            };
            resolved.push(Resolved {
                dependency: std::borrow::Cow::Borrowed(dependency),
                via: None,
                found,
            });
        }
        resolved.extend(
            search
                .into_iter()
                .flat_map(|search| search.into_indirect(dependencies)),
        );
        resolved
    }
}

impl Resolved<'_> {
    fn library(&self) -> Option<&Path> {
        self.found
            .files
            .first()
            .filter(|_| self.dependency.kind == DependencyKind::Library)
            .map(PathBuf::as_path)
    }
}
