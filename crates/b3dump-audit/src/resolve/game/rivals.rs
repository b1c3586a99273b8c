//! Packs that have different things under one name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{GameLookup, Packs, Scripts, WinningScript};
use foldhash::HashSet;

use super::definitions::{Defined, UnreadScript};
use super::location::MapLocation;
use super::mounts::Mounts;
use super::pack::{Pack, PackFile};
use super::versions::are_releases_of_one_pack;
use super::view::{Game, names_to_try};

/// One pack replaces what another has.
pub(crate) struct Conflict {
    pub(crate) winner: PathBuf,
    pub(crate) loser: PathBuf,
    /// Whether the loser is the map's own pack.
    pub(crate) is_own_loss: bool,
    /// Whether the engine may just as well take the loser's.
    pub(crate) is_undecided: bool,
}

/// What one pack has for a name.
enum Offer {
    File(PackFile),
    Shader(Defined),
}

impl Offer {
    fn pack(&self) -> &Arc<Pack> {
        match self {
            Self::File(file) => &file.pack,
            Self::Shader(defined) => &defined.script.pack,
        }
    }

    fn path(&self) -> &Path {
        match self {
            Self::File(file) => &file.path,
            Self::Shader(defined) => &defined.script.path,
        }
    }
}

/// Questions about the packs around one map or script.
pub(crate) struct Rivals<'run> {
    mounts: &'run Mounts<'run>,
    location: MapLocation,
    /// The absolute path of its pack.
    own_pack: PathBuf,
    /// Its name in the game.
    pub(crate) name: String,
    pub(crate) game: Arc<Game>,
}

impl<'run> Rivals<'run> {
    pub(crate) fn new(mounts: &'run Mounts<'run>, file: &Path, rules: &'static Packs) -> Self {
        let location = MapLocation::of(mounts.folders, file);
        let file_name = file.file_name().unwrap_or_default();
        Self {
            mounts,
            own_pack: mounts.folders.absolute(&location.pack),
            name: format!("{}{}", location.own_folder, file_name.display()),
            game: mounts.game(&location, rules),
            location,
        }
    }

    /// The file that the engine loads in place of this one.
    pub(crate) fn overridden_by(&self) -> Option<PathBuf> {
        let folders = self.mounts.folders;
        // The engine asks for no map or script at the top of a pack.
        if self.location.own_folder.is_empty() {
            return None;
        }
        if self.mounts.goes_by_needs(&self.location, self.game.rules)
            && let Some(later) = self.mounts.later_release(&self.location)
        {
            let later = self.mounts.single_pack(&later, self.game.rules);
            return Some(later.copies(folders, &self.name).next()?.path);
        }
        let winner = self.game.copies(folders, &self.name).next()?;
        (winner.pack.absolute != self.own_pack).then_some(winner.path)
    }

    /// The `scripts` of the game that could not be read. What they define is not known.
    pub(crate) fn unread_scripts(&self, scripts: &'static Scripts) -> Vec<UnreadScript> {
        let mut unread = Vec::new();
        for place in self.game.definitions(self.mounts.folders, scripts) {
            unread.extend_from_slice(&place.unread);
        }
        unread
    }

    /// The conflict over the map itself.
    pub(crate) fn over_itself(&self) -> Option<Conflict> {
        if self.location.own_folder.is_empty() {
            return None;
        }
        self.conflict(None, std::slice::from_ref(&self.name))
    }

    /// The conflict over something that the map uses.
    pub(crate) fn over(&self, lookup: &GameLookup) -> Option<Conflict> {
        let names = names_to_try(lookup, &self.location.own_folder);
        self.conflict(Some(lookup), &names)
    }

    fn conflict(&self, lookup: Option<&GameLookup>, names: &[String]) -> Option<Conflict> {
        let winner = self.best_offer(&self.game, lookup, names)?;
        let is_shader = matches!(winner, Offer::Shader(_));
        // Loose files are there to replace packed ones.
        if winner.pack().is_game_folder() {
            return None;
        }
        let conflict = |loser: &Pack, is_own_loss| Conflict {
            winner: winner.pack().path.clone(),
            loser: loser.path.clone(),
            is_own_loss,
            is_undecided: is_shader && self.game.rules.winning_script == WinningScript::Unknown,
        };

        if winner.pack().absolute != self.own_pack {
            let alone = self.mounts.own_pack(&self.location, self.game.rules);
            if let Some(own) = self.best_offer(&alone, lookup, names)
                && self.replaces(&winner, &own)
                && !is_shader_for(&winner, &own)
            {
                return Some(conflict(own.pack(), true));
            }
        }
        // What the base game wins harms only a map that brings its own.
        if self.mounts.is_base_game(winner.pack()) {
            return None;
        }
        // Many packs may have one name, so they are compared once for all the maps that see them.
        let mut seen_from = self.location.game_folder.clone();
        if self.mounts.sees_own_packs(&self.location, self.game.rules) {
            seen_from.clone_from(&self.location.pack);
        }
        let key = (seen_from, winner.path().to_owned(), names.first()?.clone());
        let find = || self.first_loser(&winner, lookup, names);
        let loser = self.mounts.losers.get(key, find);
        Some(conflict(loser.as_deref()?, false))
    }

    fn best_offer(
        &self,
        game: &Game,
        lookup: Option<&GameLookup>,
        names: &[String],
    ) -> Option<Offer> {
        let folders = self.mounts.folders;
        match lookup.and_then(|lookup| game.meaning(folders, lookup).used) {
            Some(defined) => Some(Offer::Shader(defined)),
            None => game.first_file(folders, names).map(Offer::File),
        }
    }

    fn first_loser(
        &self,
        winner: &Offer,
        lookup: Option<&GameLookup>,
        names: &[String],
    ) -> Option<Arc<Pack>> {
        let folders = self.mounts.folders;
        let mut offers = Vec::new();
        if let Offer::Shader(used) = winner {
            for place in self.game.definitions(folders, lookup?.scripts?) {
                let all = place.of(&used.definition.name).iter();
                let usable = all.filter(|defined| !defined.definition.is_refused);
                offers.extend(usable.cloned().map(Offer::Shader));
            }
        } else {
            for name in names {
                offers.extend(self.game.copies(folders, name).map(Offer::File));
            }
        }
        // Only a pack's best offer would ever be loaded.
        let mut packs = HashSet::default();
        offers.retain(|offer| packs.insert(offer.pack().absolute.clone()));
        let loser = offers.iter().find(|offer| self.replaces(winner, offer))?;
        Some(Arc::clone(loser.pack()))
    }

    /// Whether the two differ, and are not a game and its own patch.
    fn replaces(&self, winner: &Offer, loser: &Offer) -> bool {
        let winning = winner.pack();
        let losing = loser.pack();
        let is_by_design = winning.absolute == losing.absolute
            || (winning.family.is_some() && winning.family == losing.family)
            || are_releases_of_one_pack(&winning.absolute, &losing.absolute)
            || (self.mounts.is_base_game(winning) && self.mounts.is_base_game(losing));
        if is_by_design {
            return false;
        }
        match (winner, loser) {
            (Offer::File(a), Offer::File(b)) => a.differs_from(b, self.mounts.folders),
            (Offer::Shader(a), Offer::Shader(b)) => {
                a.definition.fingerprint != b.definition.fingerprint
            }
            _ => true,
        }
    }
}

/// Whether `winner` is a shader that draws the image `loser`, which then is not lost.
fn is_shader_for(winner: &Offer, loser: &Offer) -> bool {
    let (Offer::Shader(shader), Offer::File(_)) = (winner, loser) else {
        return false;
    };
    shader.loads_its_own_name()
}
