//! Where the files of one path go, and whether the path must change.
//!
//! In order of preference, a file goes where the stored path leads from the copy, stays at its place
//! in the tree, or is brought in.

use std::path::{Path, PathBuf};

use b3dump_core::{PathLookup, PathShape};
use b3dump_io::paths;

use super::boundary::real_path;
use super::layout::Layout;
use super::names::{self, folder_of, lower_case};
use super::route::Route;
use super::search::{Located, Wanted, last_name};
use crate::resolve::{Tree, is_absolute};

/// The copy of the file that stores a path.
#[derive(Clone, Copy)]
pub(super) struct User<'file> {
    /// The place of its folder.
    pub(super) folder: &'file Path,
    /// Whether the user has said where the tree ends, so that the top doesn't rise above it.
    pub(super) has_fixed_top: bool,
}

/// The outcome for one path.
pub(super) struct Placement {
    /// One for each file that was found.
    pub(super) places: Vec<PathBuf>,
    /// What the path becomes, if it changes.
    pub(super) new_path: Option<String>,
}

/// One path, and its files.
pub(super) struct Placing<'file> {
    pub(super) wanted: Wanted<'file>,
    pub(super) located: &'file Located,
    pub(super) user: User<'file>,
    pub(super) tree: &'file Tree<'file>,
}

impl Placing<'_> {
    pub(super) fn decide(&self, layout: &mut Layout<'_>) -> Placement {
        if self.leads_to_folder(layout) {
            layout.let_stay(&self.located.folder);
            layout.include(&names::portable(&self.located.folder));
        }
        if let Some(places) = self.keep_path(layout) {
            return Placement {
                places,
                new_path: None,
            };
        }
        let (places, target) = match (&self.lookup().shape, self.located.files.first()) {
            (PathShape::File, Some(file)) => {
                let place = self.place_one(file, layout);
                (vec![place.clone()], place)
            }
            _ => {
                let folder = self.place_group(layout);
                (self.places_in(&folder), folder.join(self.group_name()))
            }
        };
        Placement {
            places,
            new_path: self.new_path(&target),
        }
    }

    /// Whether the stored path leads from the copy to the files' own folder, in any capitals, and
    /// the pack may hold the way there.
    fn leads_to_folder(&self, layout: &Layout<'_>) -> bool {
        let Some(route) = Route::new(self.user.folder, &self.lookup().path) else {
            return false;
        };
        lower_case(self.folder_at(&route)) == lower_case(&self.located.folder)
            && self.is_within_reach(&route, layout)
    }

    /// The folder of the files at the end of `route`.
    fn folder_at<'route>(&self, route: &'route Route) -> &'route Path {
        match self.lookup().shape {
            PathShape::Folder => &route.target,
            _ => folder_of(&route.target),
        }
    }

    /// The path to the place `target`, unless that is the stored one after all.
    fn new_path(&self, target: &Path) -> Option<String> {
        let lookup = self.lookup();
        let way = names::way(self.user.folder, target);
        let stored = lookup.path.strip_prefix("./").unwrap_or(&lookup.path);
        if way == stored && !lookup.from_working_directory {
            return None;
        }
        Some(if way.is_empty() { ".".into() } else { way })
    }

    fn lookup(&self) -> &PathLookup {
        self.wanted.lookup
    }

    /// Whether the program builds the path by rules of its own, which a new one would upset.
    fn is_fixed(&self) -> bool {
        self.wanted.is_in_text || !self.lookup().alternatives.is_empty()
    }

    /// The places that the stored path leads to from the copy, if the files can have them.
    fn keep_path(&self, layout: &mut Layout<'_>) -> Option<Vec<PathBuf>> {
        if self.lookup().from_working_directory {
            return None;
        }
        let followed = self.followed_path();
        let path = match followed {
            Some(path) => path,
            // The file was found elsewhere, and can be put where the program will look.
            None if self.is_fixed() => self.path_by_name()?,
            None => return None,
        };
        let route = Route::new(self.user.folder, path)?;
        let places = self.places_along(&route, followed.is_some())?;

        let mut pairs = places.iter().zip(&self.located.files);
        let may_keep = if self.is_fixed() && followed.is_some() {
            // The path works as it is, so only a taken place or a long climb rules it out. The
            // paths in an included file may count from that file, so it can't be moved.
            let may_climb = layout.is_near(&route.summit) || self.wanted.may_be_included();
            may_climb && !pairs.any(|(place, file)| layout.has_other(place, file))
        } else {
            self.is_within_reach(&route, layout)
                && pairs.all(|(place, file)| self.suits(place, file, layout))
        };
        if !may_keep {
            return None;
        }
        layout.include(&route.summit);
        if self.lookup().by_base_name && folder_of(&route.target) != self.user.folder {
            layout.keep_empty(&self.user.folder.join(last_name(path)));
        }
        Some(places)
    }

    /// Whether the copy is at another place than its original.
    fn has_moved(&self) -> bool {
        self.user.folder != names::portable(folder_of(self.wanted.user))
    }

    /// Whether the pack may hold all the folders on `route`.
    fn is_within_reach(&self, route: &Route, layout: &Layout<'_>) -> bool {
        // From a file that was brought in, a path that climbs would lead among other files.
        if self.has_moved() {
            return route.summit == self.user.folder;
        }
        let may_rise = self.is_fixed() || !self.user.has_fixed_top;
        layout.is_in_tree(&route.summit) || (may_rise && layout.is_near(&route.summit))
    }

    /// Whether `file` can be at `place` without being packed twice, or hidden by another.
    fn suits(&self, place: &Path, file: &Path, layout: &Layout<'_>) -> bool {
        if self.lookup().by_base_name {
            let beside = self.user.folder.join(names::file_name(file));
            return layout.is_free(place, file) && !layout.has_other(&beside, file);
        }
        let first_place = layout.place_of(file).filter(|first| *first != place);
        let is_elsewhere = if self.has_moved() {
            first_place.is_some() || self.tree.holds(file) || layout.stays(folder_of(file))
        } else {
            first_place.is_some_and(|first| layout.is_brought_in(first))
        };
        let can_be_shared = self.lookup().shape == PathShape::File && !self.is_fixed();
        layout.is_free(place, file) && !(is_elsewhere && can_be_shared)
    }

    /// Of the paths that the program tries, the relative one that led to the files as it is.
    fn followed_path(&self) -> Option<&str> {
        let lookup = self.lookup();
        let found = match lookup.shape {
            PathShape::File => self.located.files.first()?.clone(),
            _ => self.located.folder.join(self.group_name()),
        };
        let mut tried = vec![lookup.path.as_str()];
        tried.extend(lookup.alternatives.iter().map(String::as_str));
        if lookup.by_base_name && !is_absolute(&lookup.path) {
            tried.insert(0, last_name(&lookup.path));
        }
        let own_folder = folder_of(self.wanted.user);
        tried.into_iter().find(|path| {
            let route = Route::new(own_folder, path);
            route.is_some_and(|route| self.is_same(&route.target, &found))
        })
    }

    fn is_same(&self, one: &Path, other: &Path) -> bool {
        one == other || (self.lookup().ignores_case && lower_case(one) == lower_case(other))
    }

    /// Of the paths that the program tries, the first that ends in the name of the file.
    fn path_by_name(&self) -> Option<&str> {
        let lookup = self.lookup();
        let name = names::file_name(self.located.files.first()?).to_lowercase();
        let mut tried = [&lookup.path].into_iter().chain(&lookup.alternatives);
        let path = tried.find(|path| last_name(path).to_lowercase() == name)?;
        Some(path)
    }

    /// The places at the end of `route`, unless a name on it is not portable.
    fn places_along(&self, route: &Route, is_followed: bool) -> Option<Vec<PathBuf>> {
        if !is_followed {
            let is_portable = names::portable(&route.target) == route.target;
            return is_portable.then(|| vec![route.target.clone()]);
        }
        // The capitals on disk are kept, where the program doesn't mind them.
        let way = names::way(folder_of(self.wanted.user), &self.located.folder);
        let on_disk = paths::normalized(&self.user.folder.join(way));
        if !self.is_same(&names::portable(&on_disk), self.folder_at(route)) {
            return None;
        }
        let has_portable_name = |file: &PathBuf| file.ends_with(names::file_name(file));
        let is_folder = self.lookup().shape == PathShape::Folder;
        let is_portable = is_folder || self.located.files.iter().all(has_portable_name);
        is_portable.then(|| self.places_in(&on_disk))
    }

    /// The place of a single file whose path changes.
    fn place_one(&self, file: &Path, layout: &mut Layout<'_>) -> PathBuf {
        let own_place = names::portable(file);
        if self.leads_to_folder(layout) && self.suits(&own_place, file, layout) {
            return own_place;
        }
        // Such a program looks beside the model first, and often nowhere else.
        if self.lookup().by_base_name {
            return layout.free_place(self.user.folder, file);
        }
        // A file that is read for its own paths leads elsewhere when it is reached by a link.
        let is_read = self.wanted.is_library() || !self.lookup().read_as.is_empty();
        if layout.has(&own_place, file) {
            return own_place;
        }
        if let Some(place) = layout.place_of(file)
            && (!is_read || !file.is_symlink())
        {
            return place.clone();
        }
        let folder = self.home_of(folder_of(file), layout);
        let place = layout.free_place(&folder, file);
        // Such a file must keep its name, as its caches are called after it.
        if is_read && !place.ends_with(names::file_name(file)) {
            return layout
                .new_folder(folder_of(file))
                .join(names::file_name(file));
        }
        place
    }

    /// The place of the folder of frames, tiles or a cache, whose names can't change.
    fn place_group(&self, layout: &mut Layout<'_>) -> PathBuf {
        let folder = self.home_of(&self.located.folder, layout);
        let places = self.places_in(&folder);
        let mut pairs = places.iter().zip(&self.located.files);
        if pairs.all(|(place, file)| layout.is_free(place, file)) {
            folder
        } else {
            layout.new_folder(&self.located.folder)
        }
    }

    /// The place of `folder`: its own if it is in the tree.
    fn home_of(&self, folder: &Path, layout: &mut Layout<'_>) -> PathBuf {
        if self.tree.holds(folder) || layout.stays(folder) {
            return names::portable(folder);
        }
        // An absolute path may reach the tree by way of a link.
        let real = real_path(folder);
        if self.tree.holds(&real) {
            return names::portable(&real);
        }
        layout.bring_in(&real)
    }

    /// The places of the files, if their folder has the place `folder`.
    fn places_in(&self, folder: &Path) -> Vec<PathBuf> {
        let mut places = Vec::new();
        for file in &self.located.files {
            let inner = file.strip_prefix(&self.located.folder).unwrap_or(file);
            places.push(folder.join(names::portable(inner)));
        }
        places
    }

    /// What follows the folder in the path of frames or tiles, with the capitals that are on disk.
    fn group_name(&self) -> String {
        match self.located.files.first() {
            Some(first) if self.lookup().shape != PathShape::Folder => {
                names::recased(last_name(&self.lookup().path), &names::file_name(first))
            }
            _ => String::new(),
        }
    }
}
