//! Choosing the places that a map sees, each of which is indexed once for a run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Dependency, Packs, ReadNeeds};
use b3dump_io::{Folders, Memo, paths};
use foldhash::HashSet;

use super::definitions::{ParsedScripts, address};
use super::layers::Layers;
use super::location::MapLocation;
use super::pack::{Pack, has_any_extension};
use super::versions::{self, Release, Releases, name_and_version};
use super::view::Game;

/// A path, and the address of the engine's table of packs.
type Key = (PathBuf, usize);

/// All that is known of the games of a run.
pub(crate) struct Mounts<'run> {
    pub(super) folders: &'run Folders,
    pub(super) search_paths: Vec<PathBuf>,
    absolute_search_paths: HashSet<PathBuf>,
    is_alone: bool,
    /// Game folders and search paths, with their packs.
    places: Memo<Key, Layers>,
    single_packs: Memo<Key, Layers>,
    /// By the map's own pack.
    games: Memo<Key, Game>,
    /// The search paths alone, by the map's own pack.
    pub(super) bases: Memo<Key, Game>,
    releases: Memo<PathBuf, Releases>,
    parsed: Arc<ParsedScripts>,
    /// What each model needs, by its path and the address of its reader.
    needs: Memo<(PathBuf, usize), Vec<Dependency>>,
    /// The pack that loses a name, by the game folder, the winning file and the name.
    pub(super) losers: Memo<(PathBuf, PathBuf, String), Option<Arc<Pack>>>,
}

/// A pack to mount, or the name of one that is not there with the list that asks for it.
type Wanted = Result<PathBuf, (String, PathBuf)>;

impl<'run> Mounts<'run> {
    pub(crate) fn new(folders: &'run Folders, search_paths: &[PathBuf], is_alone: bool) -> Self {
        let absolute = search_paths.iter().map(|path| folders.absolute(path));
        Self {
            folders,
            search_paths: search_paths.to_vec(),
            absolute_search_paths: absolute.collect(),
            is_alone,
            places: Memo::default(),
            single_packs: Memo::default(),
            games: Memo::default(),
            bases: Memo::default(),
            releases: Memo::default(),
            parsed: Arc::default(),
            needs: Memo::default(),
            losers: Memo::default(),
        }
    }

    /// What the map at `location` sees.
    pub(crate) fn game(&self, location: &MapLocation, rules: &'static Packs) -> Arc<Game> {
        self.games.get((location.pack.clone(), address(rules)), || {
            let mut game = self.empty_game(rules);
            if self.goes_by_needs(location, rules) {
                self.mount_by_needs(&mut game, location);
            } else {
                self.mount_all(&mut game, location);
            }
            game
        })
    }

    /// The map's own pack, and nothing else.
    pub(super) fn own_pack(&self, location: &MapLocation, rules: &'static Packs) -> Game {
        let mut game = self.empty_game(rules);
        game.places.push(self.single_pack(&location.pack, rules));
        game
    }

    /// Whether `pack` is a search path, or lies in one.
    pub(super) fn is_base_game(&self, pack: &Pack) -> bool {
        let is_searched = |place: &Path| self.absolute_search_paths.contains(place);
        let lies_in_one = pack.absolute.parent().is_some_and(is_searched);
        is_searched(&pack.absolute) || (lies_in_one && !pack.is_game_folder())
    }

    /// The later release that the engine mounts in place of the map's pack.
    pub(super) fn later_release(&self, location: &MapLocation) -> Option<PathBuf> {
        let (name, version) = name_and_version(&location.pack)?;
        let latest = self.release(location, &name, None)?;
        let is_later = versions::compare(&latest.version, &version).is_gt();
        (is_later && !self.is_alone).then_some(latest.path)
    }

    pub(super) fn single_pack(&self, path: &Path, rules: &'static Packs) -> Arc<Layers> {
        let key = (path.to_owned(), address(rules));
        self.single_packs
            .get(key, || Layers::of_pack(self.folders, path))
    }

    /// What `read` finds in the model at `file`.
    pub(super) fn needs_of_file(&self, file: &Path, read: ReadNeeds) -> Arc<Vec<Dependency>> {
        let key = (file.to_owned(), read as usize);
        let load = || match self.folders.load(file) {
            Some(model) => read(model.bytes()),
            None => Vec::new(),
        };
        self.needs.get(key, load)
    }

    pub(super) fn place(&self, path: &Path, rules: &'static Packs) -> Arc<Layers> {
        let key = (path.to_owned(), address(rules));
        self.places
            .get(key, || Layers::of_place(self.folders, path, rules))
    }

    pub(super) fn empty_game(&self, rules: &'static Packs) -> Game {
        Game {
            places: Vec::new(),
            rules,
            parsed: Arc::clone(&self.parsed),
            missing_packs: Vec::new(),
        }
    }

    fn mount_all(&self, game: &mut Game, location: &MapLocation) {
        let rules = game.rules;
        let own = self.folders.absolute(&location.pack);
        let comes_with_folder = location.pack == location.game_folder
            || has_any_extension(&own, rules.archives)
            || has_any_extension(&own, rules.folders);
        if self.is_alone || !comes_with_folder {
            game.places.push(self.single_pack(&location.pack, rules));
        }
        // A mod's folder wins over the base game.
        if !self.is_alone {
            game.places.push(self.place(&location.game_folder, rules));
        }
        for path in &self.search_paths {
            game.places.push(self.place(path, rules));
        }
    }

    /// Whether other packs of the game folder see something else than the map's does.
    pub(super) fn sees_own_packs(&self, location: &MapLocation, rules: &Packs) -> bool {
        self.is_alone || self.goes_by_needs(location, rules)
    }

    /// A map in a pk3, or in a plain folder, has no list of needs, and gets the whole game folder.
    pub(super) fn goes_by_needs(&self, location: &MapLocation, rules: &Packs) -> bool {
        let Some(list) = rules.list_of_needs else {
            return false;
        };
        name_and_version(&self.folders.absolute(&location.pack)).is_some()
            || self.folders.find(&location.pack, list).is_some()
    }

    /// Mounts each pack, and right behind it those that it needs. The first to be mounted wins.
    fn mount_by_needs(&self, game: &mut Game, location: &MapLocation) {
        // A stack, so the search paths come last. Of a folder of packs, that mounts the loose files.
        let mut wanted: Vec<Wanted> = self.search_paths.iter().rev().cloned().map(Ok).collect();
        wanted.push(Ok(location.pack.clone()));
        if let Some(name) = game.rules.main_pack
            && let Some(main) = self.release(location, name, None)
        {
            wanted.push(Ok(main.path));
        }

        let mut mounted = HashSet::default();
        while let Some(next) = wanted.pop() {
            match next {
                Ok(path) if mounted.insert(self.folders.absolute(&path)) => {
                    let pack = self.single_pack(&path, game.rules);
                    let needs = self.needs_of(&pack, location, game.rules);
                    wanted.extend(needs.into_iter().rev().map(|(_line, need)| need));
                    game.places.push(pack);
                }
                Ok(_) => {}
                Err(missing) => game.missing_packs.push(missing),
            }
        }
    }

    /// Each line of a list is a pack's name, and perhaps its version.
    pub(super) fn needs_of(
        &self,
        pack: &Layers,
        location: &MapLocation,
        rules: &Packs,
    ) -> Vec<(String, Wanted)> {
        let mut needs = Vec::new();
        if let Some(name) = rules.list_of_needs
            && let Some(list) = pack.copies(self.folders, name).next()
            && let Some(text) = self.folders.load(&list.path)
        {
            for line in String::from_utf8_lossy(text.bytes()).lines() {
                let mut words = line.split_ascii_whitespace();
                let Some(name) = words.next() else {
                    continue;
                };
                let line = line.trim().to_owned();
                let wanted = match self.release(location, name, words.next()) {
                    Some(release) => Ok(release.path),
                    None => Err((line.clone(), list.path.clone())),
                };
                needs.push((line, wanted));
            }
        }
        needs
    }

    /// The pack of that name and version, or else the latest of that name.
    fn release(
        &self,
        location: &MapLocation,
        name: &str,
        version: Option<&str>,
    ) -> Option<Release> {
        let mut places = self.search_paths.clone();
        if !self.is_alone {
            places.push(paths::normalized(&location.pack.join("..")));
        }
        // A name may start with the subfolder that its pack lies in.
        let (subfolder, name) = name.rsplit_once('/').unwrap_or(("", name));
        if subfolder.starts_with('/') || subfolder.contains("..") {
            return None;
        }
        let mut fitting = Vec::new();
        for mut place in places {
            if !subfolder.is_empty() {
                place.push(subfolder);
            }
            let list = || Releases::list(self.folders, &place);
            for release in self.releases.get(place.clone(), list).of(name) {
                if version.is_none_or(|version| version == release.version) {
                    fitting.push(release.clone());
                }
            }
        }
        let fitting = fitting.into_iter();
        fitting.max_by(|a, b| versions::compare(&a.version, &b.version))
    }
}
