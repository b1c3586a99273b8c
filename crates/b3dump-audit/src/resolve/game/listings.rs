//! What a game's lists say of one map: its entry for the menus, and the packs that it needs.

use b3dump_bsp::Arenas;
use b3dump_io::paths;
use foldhash::HashSet;

use super::definitions::files_in;
use super::supply::Supply;
use super::view::Game;

const ARENA_FOLDER: &str = "scripts";

/// A pack's list of the packs that it needs.
pub(crate) struct NeededPacks {
    pub(crate) file_name: &'static str,
    /// The packs that are not folded into this one.
    pub(crate) lines: Vec<String>,
    /// Those of them that are not there.
    pub(crate) missing: Vec<String>,
}

impl Supply<'_> {
    /// The entry of the map `maps/NAME.bsp`, unless the base game has the same or wins with its own.
    pub(crate) fn arena_entry(&self, name: &str) -> Option<Vec<u8>> {
        let used = self.entry_in(&self.whole, name);
        let own = self
            .entry_in(&self.own, name)
            .filter(|_| !self.own_is_base());
        let entry = own.or(used)?;
        (self.entry_in(&self.base, name).as_ref() != Some(&entry)).then_some(entry)
    }

    /// Whether a file of this name in the pack would hide one of the base game.
    pub(crate) fn is_in_base_game(&self, name: &str) -> bool {
        self.base.copies(self.mounts.folders, name).next().is_some()
    }

    fn entry_in(&self, game: &Game, map: &str) -> Option<Vec<u8>> {
        let folders = self.mounts.folders;
        let mut seen = HashSet::default();
        for pack in game.packs() {
            for (name, path) in files_in(folders, pack, ARENA_FOLDER) {
                let is_list = name == b"arenas.txt" || paths::has_extension(&path, "arena");
                if !is_list || !seen.insert(name) {
                    continue;
                }
                let Some(list) = folders.load(&path) else {
                    continue;
                };
                let text = list.bytes();
                let arenas = Arenas::parse(text);
                for (named, entry) in arenas.maps.iter().zip(arenas.entries) {
                    if named.slice(text).eq_ignore_ascii_case(map.as_bytes()) {
                        return Some(entry.slice(text).to_vec());
                    }
                }
            }
        }
        None
    }

    /// `None` if the game mounts every pack that it finds.
    pub(crate) fn needed_packs(&self) -> Option<NeededPacks> {
        let rules = self.whole.rules;
        if !self.mounts.goes_by_needs(&self.location, rules) {
            return None;
        }
        let mut needed = NeededPacks {
            file_name: rules.list_of_needs?,
            lines: Vec::new(),
            missing: Vec::new(),
        };
        let base: HashSet<_> = self.base.packs().map(|pack| &pack.absolute).collect();
        for place in &self.whole.places {
            if place.packs.iter().any(|pack| base.contains(&pack.absolute)) {
                continue;
            }
            for (line, wanted) in self.mounts.needs_of(place, &self.location, rules) {
                match wanted {
                    Ok(pack) if !base.contains(&self.mounts.folders.absolute(&pack)) => continue,
                    Ok(_) => {}
                    Err(_) => needed.missing.push(line.clone()),
                }
                needed.lines.push(line);
            }
        }
        Some(needed)
    }
}
