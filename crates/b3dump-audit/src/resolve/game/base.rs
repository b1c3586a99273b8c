//! What players have already: the search paths, without the map's own pack.

use std::path::Path;
use std::sync::Arc;

use b3dump_core::Packs;

use super::definitions::address;
use super::layers::Layers;
use super::location::MapLocation;
use super::mounts::Mounts;
use super::view::Game;

impl Mounts<'_> {
    /// What the search paths alone give the map at `location`.
    pub(super) fn base_game(&self, location: &MapLocation, rules: &'static Packs) -> Arc<Game> {
        self.bases.get((location.pack.clone(), address(rules)), || {
            let own = self.folders.absolute(&location.pack);
            let mut base = self.empty_game(rules);
            if !self.goes_by_needs(location, rules) {
                for path in &self.search_paths {
                    base.places.push(self.place_without(path, &own, rules));
                }
                return base;
            }
            for place in &self.game(location, rules).places {
                let pack = place.packs.first();
                if pack.is_some_and(|pack| self.is_base_game(pack) && pack.absolute != own) {
                    base.places.push(Arc::clone(place));
                }
            }
            base
        })
    }

    /// Mappers work in the base game's folder, and what they keep there is no part of the game. One
    /// of the game's numbered packs is, even if it holds the map.
    fn place_without(&self, path: &Path, own: &Path, rules: &'static Packs) -> Arc<Layers> {
        let whole = self.place(path, rules);
        let Some(own_pack) = whole.packs.iter().find(|pack| pack.absolute == own) else {
            return whole;
        };
        let mut others = whole.packs.clone();
        others.retain(|pack| pack.absolute != own);
        let is_numbered =
            own_pack.family.is_some() && others.iter().any(|pack| pack.family == own_pack.family);
        if is_numbered || path.is_file() {
            return whole;
        }
        Arc::new(Layers::of_packs(self.folders, &others))
    }
}
