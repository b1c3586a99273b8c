//! Looking for all that one file needs, each in the way that its format asks for.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use b3dump_core::{Dependency, Lookup, Packs, PathLookup, Program};
use b3dump_io::{Folders, paths};

use super::found::{Found, Resolved};
use super::game::{GameSearch, Mounts, Rivals, Supply};
use super::path::PathSearch;
use super::places::{self, PathMap, Places};
use super::tree::Tree;

/// For a file that no program was chosen for.
static USUAL_PACKS: Packs = Packs::PK3;

/// The places to look in, and what is known of them so far.
pub(crate) struct Finder<'run> {
    pub(crate) folders: &'run Folders,
    pub(crate) tree: Tree<'run>,
    pub(crate) search_paths: Vec<PathBuf>,
    path_maps: Vec<PathMap>,
    pub(crate) named_packs: Vec<PathBuf>,
    mounts: Mounts<'run>,
}

impl<'run> Finder<'run> {
    pub(crate) fn new(folders: &'run Folders, mut places: Places) -> Self {
        places::sort_longest_first(&mut places.path_maps);
        Self {
            folders,
            tree: Tree::new(folders, &places.tree),
            mounts: Mounts::new(folders, &places.search_paths, places.alone),
            search_paths: places.search_paths,
            path_maps: places.path_maps,
            named_packs: places.named_packs,
        }
    }

    /// Looks for the `dependencies` of `file`. What its shaders and models load comes after them.
    pub(crate) fn find_all<'file>(
        &self,
        file: &Path,
        dependencies: &'file [Dependency],
        program: Option<&'static Program>,
    ) -> Vec<Resolved<'file>> {
        let own_folder = folder_of(file);
        let path_search = self.path_search(&own_folder);
        // Indexing a game folder opens all its archives, so wait until a lookup needs it.
        let mut game_search = None;
        let rules = program.and_then(|program| program.packs);
        let start_search = || GameSearch::new(&self.mounts, file, rules.unwrap_or(&USUAL_PACKS));

        let mut resolved = Vec::with_capacity(dependencies.len());
        for dependency in dependencies {
            let found = match &dependency.lookup {
                Lookup::Path(lookup) => path_search.find(lookup),
                Lookup::Game(lookup) => {
                    let search = game_search.get_or_insert_with(start_search);
                    search.find_own(dependency, lookup)
                }
                _ => Found::default(),
            };
            resolved.push(Resolved {
                dependency: Cow::Borrowed(dependency),
                via: None,
                found,
            });
        }
        if let Some(search) = game_search {
            resolved.extend(search.into_indirect(dependencies));
        }
        resolved
    }

    /// Looks for one path that `file` stores.
    pub(crate) fn find_path(&self, file: &Path, lookup: &PathLookup) -> Found {
        self.path_search(&folder_of(file)).find(lookup)
    }

    fn path_search<'own>(&'own self, own_folder: &'own Path) -> PathSearch<'own> {
        PathSearch {
            folders: self.folders,
            tree: &self.tree,
            own_folder,
            search_paths: &self.search_paths,
            path_maps: &self.path_maps,
        }
    }

    /// For questions about what must be sent with the map `file`.
    pub(crate) fn supply(&self, file: &Path, rules: &'static Packs) -> Supply<'_> {
        Supply::new(&self.mounts, file, rules)
    }

    /// For questions about the packs around the map or script `file`.
    pub(crate) fn rivals(&self, file: &Path, rules: &'static Packs) -> Rivals<'_> {
        Rivals::new(&self.mounts, file, rules)
    }
}

fn folder_of(file: &Path) -> PathBuf {
    paths::normalized(file.parent().unwrap_or(Path::new("")))
}
