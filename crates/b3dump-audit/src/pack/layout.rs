//! The places of a pack's files.
//!
//! A place is an absolute path with portable names, as if the pack lay where the tree does. A file
//! that stays where it is has its own path for a place. The pack's top is known only at the end, as
//! a path that climbs out of the tree may raise it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_io::Folders;
use foldhash::{HashMap, HashSet};

use super::boundary::{Admitted, real_path};
use super::draft::Draft;
use super::names::{self, folder_of, lower_case};
use super::plan::{Entry, Relinked, Source};

/// The folder for what is brought in.
const OUTSIDE: &str = "_outside";
/// What stands for a folder whose name must not be told, or that has none.
const NAMELESS: &str = "files";
/// A path that climbs further above the tree is no part of a project's layout.
const MOST_LEVELS_UP: usize = 3;

/// A file at its place.
pub(super) struct Placed {
    pub(super) file: PathBuf,
    admitted: Admitted,
    pub(super) is_input: bool,
    pub(super) relinked: Option<Relinked>,
}

pub(super) struct Layout<'run> {
    folders: &'run Folders,
    /// The place of the deepest folder that holds the whole tree.
    tree_top: PathBuf,
    /// The place of the pack's top, so far.
    top: PathBuf,
    /// The place of the folder for what is brought in.
    outside: PathBuf,
    home: Option<PathBuf>,
    placed: BTreeMap<PathBuf, Placed>,
    /// The places that are taken, in lower case.
    taken: HashSet<String>,
    /// The first place of each file, by its path with links followed.
    by_real_path: HashMap<PathBuf, PathBuf>,
    /// The folders that a relative path reaches without leaving the pack.
    staying: HashSet<PathBuf>,
    /// The place of each folder that files were brought in from.
    brought_in: HashMap<PathBuf, PathBuf>,
    /// The names of those places, in lower case.
    labels: HashSet<String>,
}

impl<'run> Layout<'run> {
    pub(super) fn new(folders: &'run Folders, tree_top: &Path) -> Self {
        let tree_top = names::portable(tree_top);
        Self::with_top(folders, tree_top.clone(), tree_top)
    }

    fn with_top(folders: &'run Folders, tree_top: PathBuf, top: PathBuf) -> Self {
        let mut outside = OUTSIDE.to_owned();
        let mut number = 1;
        while folders.find(&top, &outside).is_some() {
            number += 1;
            outside = names::numbered(OUTSIDE, number);
        }
        Self {
            folders,
            tree_top,
            outside: top.join(outside),
            top,
            home: std::env::home_dir(),
            placed: BTreeMap::new(),
            taken: HashSet::default(),
            by_real_path: HashMap::default(),
            staying: HashSet::default(),
            brought_in: HashMap::default(),
            labels: HashSet::default(),
        }
    }

    /// Whether files were brought in before it was known how far the top rises.
    pub(super) fn is_outdated(&self) -> bool {
        !self.labels.is_empty() && folder_of(&self.outside) != self.top
    }

    /// Takes out all files, but keeps the top and the folders that stay.
    pub(super) fn clear(&mut self) {
        let staying = std::mem::take(&mut self.staying);
        *self = Self::with_top(self.folders, self.tree_top.clone(), self.top.clone());
        self.staying = staying;
    }

    /// Lets `folder` keep its place although it is outside the tree.
    pub(super) fn let_stay(&mut self, folder: &Path) {
        self.staying.insert(folder.to_owned());
    }

    pub(super) fn stays(&self, folder: &Path) -> bool {
        self.staying.contains(folder)
    }

    /// Whether the place `folder` is under the top of the tree.
    pub(super) fn is_in_tree(&self, folder: &Path) -> bool {
        folder.starts_with(&self.tree_top)
    }

    /// Whether the top may rise to the place `folder`: it is near, and the names under it don't
    /// tell who made the pack.
    pub(super) fn is_near(&self, folder: &Path) -> bool {
        let top = names::common_folder(&self.tree_top, folder);
        let levels_up = self.tree_top.components().count() - top.components().count();
        let above_home = self.home.as_deref().map(folder_of);
        let shows_home = above_home.is_some_and(|above| above.starts_with(&top));
        levels_up == 0 || (levels_up <= MOST_LEVELS_UP && top.parent().is_some() && !shows_home)
    }

    /// Raises the top until it holds the place `folder`.
    pub(super) fn include(&mut self, folder: &Path) {
        if !folder.starts_with(&self.top) {
            self.top = names::common_folder(&self.top, folder);
        }
    }

    /// Whether `file` may have `place`, also on a system that doesn't tell capitals apart.
    pub(super) fn is_free(&self, place: &Path, file: &Path) -> bool {
        match self.placed.get(place) {
            Some(placed) => placed.file == file,
            None => !self.taken.contains(&lower_case(place)),
        }
    }

    /// Whether `file` is at `place`.
    pub(super) fn has(&self, place: &Path, file: &Path) -> bool {
        let placed = self.placed.get(place);
        placed.is_some_and(|placed| placed.file == file)
    }

    /// Keeps files from `place`, where one would be loaded instead of the file that is meant.
    pub(super) fn keep_empty(&mut self, place: &Path) {
        self.taken.insert(lower_case(place));
    }

    /// Whether `place` is in the folder for what is brought in.
    pub(super) fn is_brought_in(&self, place: &Path) -> bool {
        place.starts_with(&self.outside)
    }

    /// Whether another file has exactly this `place`.
    pub(super) fn has_other(&self, place: &Path, file: &Path) -> bool {
        let placed = self.placed.get(place);
        placed.is_some_and(|placed| placed.file != file)
    }

    /// A place for `file` in the place `folder`, under its own name or a numbered one.
    pub(super) fn free_place(&self, folder: &Path, file: &Path) -> PathBuf {
        let name = names::file_name(file);
        let mut number = 1;
        loop {
            let name = names::numbered(&name, number);
            let place = folder.join(&name);
            // A file that is really there may yet be needed, and has the better right.
            let is_own = number == 1 && place == names::portable(file);
            let is_reserved = !is_own && self.folders.find(folder, &name).is_some();
            let is_there_already = self.placed.contains_key(&place);
            if self.is_free(&place, file) && (is_there_already || !is_reserved) {
                return place;
            }
            number += 1;
        }
    }

    /// The place that `file` has already, by this or another spelling.
    pub(super) fn place_of(&self, file: &Path) -> Option<&PathBuf> {
        self.by_real_path.get(&real_path(file))
    }

    /// The place for the files that are brought in from `folder`. Only its last name is kept.
    pub(super) fn bring_in(&mut self, folder: &Path) -> PathBuf {
        if let Some(place) = self.brought_in.get(folder) {
            return place.clone();
        }
        let place = self.new_folder(folder);
        self.brought_in.insert(folder.to_owned(), place.clone());
        place
    }

    /// An empty place that is called after `folder`.
    pub(super) fn new_folder(&mut self, folder: &Path) -> PathBuf {
        let mut label = names::file_name(folder);
        if label.is_empty() || self.home.as_deref() == Some(folder) {
            label = NAMELESS.into();
        }
        let mut number = 1;
        while !self
            .labels
            .insert(names::numbered(&label, number).to_lowercase())
        {
            number += 1;
        }
        self.outside.join(names::numbered(&label, number))
    }

    /// Puts `file` at `place`, unless it is there already.
    pub(super) fn put(&mut self, place: &Path, file: &Path, admitted: Admitted) -> &mut Placed {
        self.include(folder_of(place));
        self.placed.entry(place.to_owned()).or_insert_with(|| {
            self.taken.insert(lower_case(place));
            let first_place = self.by_real_path.entry(real_path(file));
            first_place.or_insert_with(|| place.to_owned());
            Placed {
                file: file.to_owned(),
                admitted,
                is_input: false,
                relinked: None,
            }
        })
    }

    pub(super) fn at(&mut self, place: &Path) -> Option<&mut Placed> {
        self.placed.get_mut(place)
    }

    /// Names each file from the top, and adds it to `draft`.
    pub(super) fn finish(self, draft: &mut Draft<'_>) {
        for (place, placed) in self.placed {
            let name = names::way(&self.top, &place);
            let mut entry = Entry::of_file(name, &placed.file, placed.admitted);
            entry.is_input = placed.is_input;
            entry.is_unknown &= !placed.is_input;
            if let Some(relinked) = placed.relinked {
                entry.source = Source::Relinked(relinked);
            }
            draft.add(entry);
        }
    }
}
