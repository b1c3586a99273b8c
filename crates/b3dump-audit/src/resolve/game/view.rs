//! The file system that one map sees.

use std::path::PathBuf;
use std::sync::Arc;

use b3dump_core::{Arrange, GameLookup, Packs, Scripts, WinningScript};
use b3dump_io::Folders;

use super::definitions::{Defined, Definitions, ParsedScripts, address};
use super::layers::Layers;
use super::pack::{Pack, PackFile};

/// Some places, laid over each other. It holds no index of its own, so it is cheap to keep.
pub(crate) struct Game {
    /// The one that wins comes first.
    pub(super) places: Vec<Arc<Layers>>,
    pub(super) rules: &'static Packs,
    pub(super) parsed: Arc<ParsedScripts>,
    /// The packs that are asked for and not there, each with the list that names it.
    pub(crate) missing_packs: Vec<(String, PathBuf)>,
}

/// What the scripts make of a name.
#[derive(Default)]
pub(super) struct Meaning {
    pub(super) used: Option<Defined>,
    /// The definition that would be used, if the engine didn't drop its script.
    pub(super) dropped: Option<Defined>,
}

impl Game {
    /// The winning one comes first.
    pub(super) fn packs(&self) -> impl Iterator<Item = &Arc<Pack>> {
        self.places.iter().flat_map(|place| &place.packs)
    }

    /// Each pack's file called `name`, the winning one first.
    pub(super) fn copies(&self, folders: &Folders, name: &str) -> impl Iterator<Item = PackFile> {
        let places = self.places.iter();
        places.flat_map(move |place| place.copies(folders, name))
    }

    /// The winning file of the first of `names` that is there.
    pub(super) fn first_file(&self, folders: &Folders, names: &[String]) -> Option<PackFile> {
        let mut names = names.iter();
        names.find_map(|name| self.copies(folders, name).next())
    }

    /// What each place's scripts define, in the order of the places.
    pub(super) fn definitions(
        &self,
        folders: &Folders,
        scripts: &'static Scripts,
    ) -> Vec<Arc<Definitions>> {
        let winning = self.rules.winning_script;
        let mut all = Vec::new();
        for place in &self.places {
            all.push(place.definitions.get(address(scripts), || {
                Definitions::read(folders, &place.packs, scripts, winning, &self.parsed)
            }));
        }
        all
    }

    pub(super) fn meaning(&self, folders: &Folders, lookup: &GameLookup) -> Meaning {
        let Some(scripts) = lookup.scripts else {
            return Meaning::default();
        };
        let name = lookup.stem.to_ascii_lowercase();
        let all = self.definitions(folders, scripts);

        // For each place: its definitions up to the first that the engine can use.
        let mut by_place = Vec::new();
        for (rank, definitions) in all.iter().enumerate() {
            let mut candidates = Vec::new();
            for defined in definitions.of(&name) {
                let script = &defined.script;
                if script.is_hidden {
                    break;
                }
                let mut stronger = all.iter().take(rank);
                if stronger.any(|place| place.script_names.contains(&script.name)) {
                    continue;
                }
                candidates.push(defined);
                if !defined.definition.is_refused {
                    break;
                }
            }
            by_place.push(candidates);
        }
        if self.rules.winning_script == WinningScript::LastListed {
            by_place.reverse();
        }
        let mut candidates = by_place.concat();
        if self.rules.winning_script == WinningScript::FirstByName {
            candidates.arrange_by_key(|defined| &defined.script.name);
        }

        let is_refused = |defined: &&Defined| defined.definition.is_refused;
        let mut candidates = candidates.into_iter().peekable();
        Meaning {
            dropped: candidates.next_if(is_refused).cloned(),
            used: candidates.find(|defined| !is_refused(defined)).cloned(),
        }
    }
}

/// Every name that the engine tries for `lookup`, in order. `own_folder` is the map's.
pub(super) fn names_to_try(lookup: &GameLookup, own_folder: &str) -> Vec<String> {
    if lookup.refusal.is_some() {
        return Vec::new();
    }
    let mut names = lookup.preferred.clone();
    if let Some(beside) = &lookup.beside {
        names.extend(file_names(&format!("{own_folder}{beside}"), lookup));
    }
    names.extend(file_names(&lookup.stem, lookup));
    for stem in &lookup.other_stems {
        names.extend(file_names(stem, lookup));
    }
    // The engine refuses these, as they could lead out of the game folder.
    names.retain(|name| !name.contains("..") && !name.contains("::"));
    names
}

/// `stem` with each extension of `lookup`, in the order that the engine tries them.
pub(crate) fn file_names(stem: &str, lookup: &GameLookup) -> impl Iterator<Item = String> {
    let stored = lookup.extension.as_deref();
    let extensions = stored.into_iter().chain(lookup.fallbacks.iter().copied());
    extensions.map(move |extension| format!("{stem}.{extension}"))
}
