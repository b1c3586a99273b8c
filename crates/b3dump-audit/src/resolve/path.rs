//! Dependencies that are stored as paths: which places are tried, and in what order.

use std::path::{Path, PathBuf};

use b3dump_core::{PathLookup, PathShape};
use b3dump_io::Folders;

use super::folder::Folder;
use super::found::Found;
use super::places::PathMap;
use super::tree::Tree;

/// The lookups by path of one file.
pub(super) struct PathSearch<'search> {
    pub(super) folders: &'search Folders,
    pub(super) tree: &'search Tree<'search>,
    /// The folder of the file that stores the paths.
    pub(super) own_folder: &'search Path,
    pub(super) search_paths: &'search [PathBuf],
    pub(super) path_maps: &'search [PathMap],
}

/// One place where a dependency may be.
#[derive(Clone, Copy, PartialEq)]
struct Place<'path> {
    /// A folder on this machine.
    start: &'path Path,
    /// The stored path from there, whose letter case may be wrong.
    rest: &'path str,
}

impl<'path> Place<'path> {
    fn new(start: &'path Path, rest: &'path str) -> Self {
        Self { start, rest }
    }
}

impl PathSearch<'_> {
    /// Tries the path, and then each of its alternatives.
    pub(super) fn find(&self, lookup: &PathLookup) -> Found {
        let mut found = self.find_path(&lookup.path, lookup);
        for path in &lookup.alternatives {
            if !found.files.is_empty() {
                break;
            }
            let other = self.find_path(path, lookup);
            if other.files.is_empty() {
                found.obstacle = found.obstacle.or(other.obstacle);
            } else {
                found = other;
            }
        }
        found.differs_in_case &= !lookup.ignores_case;
        found
    }

    /// Tries these in turn: where a path map leads, the bare name in the file's own folder (if its
    /// program does that), the path as it is stored, and the search paths.
    fn find_path(&self, path: &str, lookup: &PathLookup) -> Found {
        let mapped = self.mapped_place(path);
        let stored = self.stored_place(path, lookup);
        let mut by_name = None;
        if lookup.by_base_name {
            by_name = Some(Place::new(self.own_folder, base_name(path)));
        }
        // A path that is only a name would be tried twice.
        let stored_if_new = if stored == by_name { None } else { stored };
        let own = [mapped, by_name, stored_if_new];
        let searched = self
            .search_paths
            .iter()
            .flat_map(|folder| places_under(folder, path));

        let mut found = Found::default();
        let mut is_found_elsewhere = false;
        for place in own.into_iter().chain(searched).flatten() {
            let mut here = self.look_in(place, lookup);
            if !here.files.is_empty() {
                found = here;
                is_found_elsewhere = Some(place) != stored;
                break;
            }
            found.near_misses.append(&mut here.near_misses);
            found.obstacle = found.obstacle.or(here.obstacle);
        }
        if lookup.from_working_directory && mapped.is_none() && !is_absolute(path) {
            found.is_from_working_directory = true;
            if found.files.is_empty() {
                let beside = self.look_in(Place::new(self.own_folder, path), lookup);
                found.near_misses.extend(beside.files);
            }
            return found;
        }

        // With a path map, the user has said that the path is as it should be.
        if mapped.is_none() {
            found.is_absolute = is_absolute(path);
            found.is_on_network = is_on_network(path);
        }
        if !is_found_elsewhere && !is_absolute(path) && path.contains("..") {
            found.leaves_tree = self.tree.leads_out(self.own_folder, path);
        }
        found
    }

    fn mapped_place<'path>(&'path self, path: &'path str) -> Option<Place<'path>> {
        for map in self.path_maps {
            if let Some(rest) = map.rest(path) {
                return Some(Place::new(map.folder(), rest));
            }
        }
        None
    }

    /// Where the path leads as it is stored, unless that must not or can't be opened.
    fn stored_place<'path>(
        &'path self,
        path: &'path str,
        lookup: &PathLookup,
    ) -> Option<Place<'path>> {
        if !is_absolute(path) {
            if lookup.from_working_directory {
                return Some(Place::new(Path::new(""), path));
            }
            return Some(Place::new(self.own_folder, path));
        }
        // Opening a path on the network can send the user's credentials to its host.
        if is_on_network(path) || lookup.by_base_name {
            return None;
        }
        let root_length = if has_drive(path) {
            "C:/".len()
        } else {
            "/".len()
        };
        let (root, rest) = path.split_at_checked(root_length)?;
        // A drive means nothing on Unix, and neither does a bare `/` on Windows.
        let root = Path::new(root);
        root.is_absolute().then_some(Place::new(root, rest))
    }

    fn look_in(&self, place: Place<'_>, lookup: &PathLookup) -> Found {
        let (folder, name) = if lookup.shape == PathShape::Folder {
            (place.rest, "")
        } else {
            place.rest.rsplit_once('/').unwrap_or(("", place.rest))
        };
        match Folder::reach(self.folders, place.start, folder) {
            Ok(folder) => folder.look_for(name, lookup),
            Err(obstacle) => Found {
                obstacle,
                ..Found::default()
            },
        }
    }
}

/// Under a search path, a relative path is tried whole, and then any path by its last part.
fn places_under<'path>(folder: &'path Path, path: &'path str) -> [Option<Place<'path>>; 2] {
    let by_name = Some(Place::new(folder, base_name(path)));
    if is_absolute(path) {
        [None, by_name]
    } else {
        [Some(Place::new(folder, path)), by_name]
    }
}

fn base_name(path: &str) -> &str {
    if let Some((_, name)) = path.rsplit_once('/') {
        return name;
    }
    // DOS allows a drive without a folder, as in `C:WOOD.GIF`.
    match path.split_once(':') {
        Some((_, name)) if has_drive(path) => name,
        _ => path,
    }
}

/// Whether the path is absolute on any system: the file may come from another one.
pub(crate) fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || has_drive(path)
}

fn is_on_network(path: &str) -> bool {
    path.starts_with("//")
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}
