//! Looking for all that one file needs, each in the way that its format asks for.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use b3dump_core::{Dependency, Lookup, Program};
use b3dump_io::{Folders, Memo, paths};

use super::found::{Found, Resolved};
use super::game::{Game, GameSearch, MapLocation};
use super::path::PathSearch;
use super::places::{self, PathMap, Places};
use super::tree::Tree;

/// The places to look in, and what is known of them so far.
pub(crate) struct Finder<'run> {
    pub(crate) folders: &'run Folders,
    pub(crate) tree: Tree<'run>,
    pub(crate) search_paths: Vec<PathBuf>,
    path_maps: Vec<PathMap>,
    pub(crate) alone: bool,
    pub(crate) named_packs: Vec<PathBuf>,
    /// By game folder. All the maps of one folder share its index.
    games: Memo<PathBuf, Game>,
}

impl<'run> Finder<'run> {
    pub(crate) fn new(folders: &'run Folders, mut places: Places) -> Self {
        places::sort_longest_first(&mut places.path_maps);
        Self {
            folders,
            tree: Tree::new(folders, &places.tree),
            search_paths: places.search_paths,
            path_maps: places.path_maps,
            alone: places.alone,
            named_packs: places.named_packs,
            games: Memo::default(),
        }
    }

    /// Looks for the `dependencies` of `file`. What its shaders and models load comes after them.
    pub(crate) fn find_all<'file>(
        &self,
        file: &Path,
        dependencies: &'file [Dependency],
        _program: Option<&'static Program>,
    ) -> Vec<Resolved<'file>> {
        let own_folder = paths::normalized(file.parent().unwrap_or(Path::new("")));
        let path_search = PathSearch {
            folders: self.folders,
            tree: &self.tree,
            own_folder: &own_folder,
            search_paths: &self.search_paths,
            path_maps: &self.path_maps,
        };
        // Indexing a game folder opens all its archives, so wait until a lookup needs it.
        let mut game_search = None;

        let mut resolved = Vec::with_capacity(dependencies.len());
        for dependency in dependencies {
            let found = match &dependency.lookup {
                Lookup::Path(lookup) => path_search.find(lookup),
                Lookup::Game(lookup) => {
                    let search = game_search.get_or_insert_with(|| self.game_search(file));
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

    fn game_search(&self, map: &Path) -> GameSearch<'run> {
        let location = MapLocation::of(self.folders, map);
        let game = self.games.get(location.game_folder.clone(), || {
            Game::new(self.folders, &location.game_folder, &self.search_paths)
        });
        GameSearch::new(self.folders, game, location.own_folder)
    }
}
