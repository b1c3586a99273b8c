//! The files that one stored path stands for.

use std::path::{Path, PathBuf};

use b3dump_core::{Arrange, Dependency, DependencyKind, Lookup, PathLookup, PathShape, Span};

use super::boundary::{is_hidden, real_path};
use super::draft::Draft;
use super::names::folder_of;
use super::plan::{Cause, Remark};
use super::planner::PackOptions;
use crate::resolve::{Finder, Found, for_each_file_under};

/// One path that a file stores.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'file> {
    /// The absolute path of the file that it counts from.
    pub(super) user: &'file Path,
    /// The file that it stands in: `user`, or one which that includes.
    pub(super) holder: &'file Path,
    /// Whether that is text, where other files and the program count on each path as it is.
    pub(super) is_in_text: bool,
    pub(super) dependency: &'file Dependency,
    pub(super) lookup: &'file PathLookup,
    /// The dependency as far as the inputs load it, if they do. Linked data may use fewer frames.
    pub(super) loaded: Option<&'file Dependency>,
}

/// What was found for it. All paths are absolute.
pub(super) struct Located {
    /// The folder that holds the files, or that the path itself stands for.
    pub(super) folder: PathBuf,
    pub(super) files: Vec<PathBuf>,
    /// Whether the project graph may not lead to them, as the path does not as it is.
    pub(super) is_guessed: bool,
}

impl Wanted<'_> {
    /// Whether the pack has a gap without it.
    pub(super) fn is_needed(&self) -> bool {
        self.loaded
            .is_some_and(|loaded| !loaded.optional || self.is_companion())
    }

    /// Whether it is a file that is loaded if it is there. Such a one has no place in its user.
    fn is_companion(&self) -> bool {
        self.dependency.optional && self.dependency.span == Span::default()
    }

    /// Whether its absence is normal, as that of a companion or of a cache that is made on demand.
    fn may_be_absent(&self) -> bool {
        let is_folder = self.lookup.shape == PathShape::Folder;
        self.is_companion() || (self.dependency.optional && is_folder)
    }

    pub(super) fn is_library(&self) -> bool {
        self.dependency.kind == DependencyKind::Library
    }

    /// Whether its file may be read as a part of its user, and name files that are known only then.
    pub(super) fn may_be_included(&self) -> bool {
        let is_other = self.dependency.kind == DependencyKind::Other;
        self.is_in_text && is_other && self.lookup.read_as.is_empty()
    }

    pub(super) fn remark(&self, cause: Cause, detail: impl ToString) -> Remark {
        Remark::on_stored(cause, &self.dependency.path, self.holder, detail)
    }
}

pub(super) struct Search<'run> {
    pub(super) finder: &'run Finder<'run>,
    pub(super) options: &'run PackOptions,
}

impl Search<'_> {
    /// Finds the files of `wanted`, and remarks on those that are not there.
    pub(super) fn locate(&self, wanted: Wanted<'_>, draft: &mut Draft<'_>) -> Option<Located> {
        let asked = wanted.loaded.unwrap_or(wanted.dependency);
        let mut found = self.find(wanted.user, asked);
        let mut is_guessed = wanted.lookup.from_working_directory;
        let mut namesakes = Vec::new();
        let is_lost = found.files.is_empty() && found.obstacle.is_none();
        if is_lost && self.options.find_missing && !wanted.may_be_absent() {
            namesakes = self.namesakes(wanted);
            if let [only] = namesakes.as_slice()
                && !wanted.may_be_included()
            {
                is_guessed = true;
                found = self.find_at(only, asked);
                let mut remark = wanted.remark(Cause::Found, "");
                remark.namesakes = std::mem::take(&mut namesakes);
                draft.remark(remark);
            }
        }
        if !wanted.may_be_absent()
            && let Some(mut remark) = shortfall(wanted, &found)
        {
            remark.namesakes = namesakes;
            draft.lack(remark, wanted.is_needed());
        }

        let first = self.absolute(found.files.first()?);
        if wanted.lookup.shape == PathShape::Folder {
            let files = self.files_of_folder(wanted, &first, &found, draft)?;
            return Some(Located {
                folder: first,
                files,
                is_guessed,
            });
        }
        Some(Located {
            folder: folder_of(&first).to_owned(),
            files: found.files.iter().map(|file| self.absolute(file)).collect(),
            is_guessed,
        })
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.finder.folders.absolute(path)
    }

    fn find(&self, user: &Path, dependency: &Dependency) -> Found {
        let Lookup::Path(lookup) = &dependency.lookup else {
            return Found::default();
        };
        // A path that counts from wherever its program was started is most likely meant to count
        // from its file. Trying that first gives the same pack from any folder.
        if lookup.from_working_directory {
            let mut beside = lookup.clone();
            beside.from_working_directory = false;
            let found = self.finder.find_path(user, &beside);
            if !found.files.is_empty() {
                return found;
            }
        }
        self.finder.find_path(user, lookup)
    }

    /// Looks for `dependency` as if its path led to `namesake`.
    fn find_at(&self, namesake: &Path, dependency: &Dependency) -> Found {
        match &dependency.lookup {
            Lookup::Path(lookup) if lookup.shape != PathShape::File => {
                let mut beside = lookup.clone();
                beside.path = last_name(&lookup.path).to_owned();
                beside.from_working_directory = false;
                self.finder.find_path(namesake, &beside)
            }
            _ => Found {
                files: vec![namesake.to_owned()],
                ..Found::default()
            },
        }
    }

    /// The different files in the tree that have the name which is `wanted`.
    fn namesakes(&self, wanted: Wanted<'_>) -> Vec<PathBuf> {
        let lookup = wanted.lookup;
        let names: Vec<&String> = match &lookup.shape {
            PathShape::Folder => Vec::new(),
            PathShape::Tiles(tiles) => tiles.iter().collect(),
            _ => [&lookup.path]
                .into_iter()
                .chain(&lookup.alternatives)
                .collect(),
        };
        for name in names {
            let mut files = self.files_called(last_name(name));
            files.retain(|file| file != wanted.user);
            if !files.is_empty() {
                return files;
            }
        }
        Vec::new()
    }

    /// The different files in the tree that have `name`.
    pub(super) fn files_called(&self, name: &str) -> Vec<PathBuf> {
        let mut files = Vec::new();
        for file in self.finder.tree.all_named(name) {
            let file = self.absolute(file);
            if !self.options.is_in_output(&file) {
                files.push(file);
            }
        }
        files.arrange_by_key(|file| (real_path(file), file.clone()));
        files.dedup_by_key(|file| real_path(file));
        files
    }

    /// The files to take from a `folder` that a path stands for.
    fn files_of_folder(
        &self,
        wanted: Wanted<'_>,
        folder: &Path,
        found: &Found,
        draft: &mut Draft<'_>,
    ) -> Option<Vec<PathBuf>> {
        let opened = found.loaded_files().iter();
        let opened: Vec<_> = opened.map(|file| self.absolute(file)).collect();
        // A cache that is written among the project's own files has no claim to those.
        let is_cache = wanted.dependency.kind == DependencyKind::Cache;
        if is_cache && real_path(wanted.user).starts_with(real_path(folder)) {
            return Some(opened);
        }
        // Any folder can be called a cache, and a folder of photos is full of images.
        if opened.is_empty() && draft.boundary.is_outside(folder) {
            let detail = "a folder outside the tree, of which no file is known to be used";
            let remark = Remark::on_file(Cause::Spare, folder, Some(wanted.user), detail);
            draft.remark(remark);
            return None;
        }
        let mut files = Vec::new();
        for_each_file_under(self.finder.folders, folder, |file| {
            // What is hidden there belongs to git or to a file manager.
            let is_clutter = is_hidden(file.strip_prefix(folder).unwrap_or(&file));
            if !is_clutter && !self.options.is_in_output(&file) {
                files.push(file);
            }
        });
        // The walk doesn't enter a linked folder, but the program does.
        files.extend(opened);
        files.arrange();
        files.dedup();
        Some(files)
    }
}

/// The remark on `wanted`, unless all of it was `found`.
fn shortfall(wanted: Wanted<'_>, found: &Found) -> Option<Remark> {
    if let Some(obstacle) = &found.obstacle {
        return Some(wanted.remark(Cause::Unreadable, obstacle));
    }
    if let Some(lacking) = &found.lacking {
        let detail = match lacking.count {
            1 => format!("it lacks {}", lacking.first),
            count => format!("it lacks {count} {}, from {}", lacking.noun, lacking.first),
        };
        return Some(wanted.remark(Cause::Missing, detail));
    }
    found
        .is_missing()
        .then(|| wanted.remark(Cause::Missing, ""))
}

/// The last part of a stored path.
pub(super) fn last_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
