//! What maps need from their game folder.
//!
//! `gather` follows the names in one map, `script` writes the shaders that it uses, and `shelf`
//! puts the files of all the maps under their names in the game.

mod gather;
mod script;
mod shelf;

use std::path::{Path, PathBuf};

use b3dump_bsp::{BspFormat, Extras};
use b3dump_core::{Arrange, Format, Lookup, Packs, Program};
use b3dump_io::{Folders, paths};

use super::draft::Draft;
use super::plan::{Cause, Remark};
use super::planner::PackOptions;
use crate::project::Named;
use crate::resolve::{Finder, MapLocation, Rivals, Supply};
use gather::{Gathered, Gatherer};
use script::{ScriptWriter, Text};
use shelf::Shelf;

/// An input that names its files in a game folder: a map, or a shader script.
pub(super) struct Map {
    /// An absolute path.
    pub(super) file: PathBuf,
    pub(super) named: Named,
    /// Whether the user named it, and not just a folder or an archive that it is in.
    pub(super) is_named: bool,
}

impl Map {
    fn is_script(&self) -> bool {
        self.named.format.name() != BspFormat.name()
    }

    fn engine(&self) -> Option<(&'static Packs, Extras)> {
        let program = self.named.program?;
        Some((program.packs?, Extras::of(program)?))
    }
}

/// Whether a file with these dependencies is packed here, and not by its paths.
pub(super) fn is_map(named: &Named) -> bool {
    let mut dependencies = named.dependencies.iter();
    named.program.is_some_and(|program| program.packs.is_some())
        || dependencies.any(|dependency| matches!(dependency.lookup, Lookup::Game(_)))
}

/// The folder that the names in the absolute `file` count from, if it is a loose file of a game.
pub(super) fn root_of(folders: &Folders, file: &Path, format: &dyn Format) -> Option<PathBuf> {
    let has_packs = |program: &&Program| program.packs.is_some();
    let is_of_game = format.programs().iter().any(has_packs);
    (is_of_game && paths::split_member(file).is_none()).then(|| MapLocation::of(folders, file).pack)
}

/// Adds `maps` and all that they load, under their names in the game.
pub(super) fn add(finder: &Finder<'_>, options: &PackOptions, maps: &[Map], draft: &mut Draft<'_>) {
    let mut shelf = Shelf::new(finder.folders, options, draft);
    // A script that merely lies beside maps gives them what they use, and no more.
    let has_maps = maps.iter().any(|map| !map.is_script());
    let mut overridden = Vec::new();
    for map in maps {
        let Some((rules, extras)) = map.engine() else {
            continue;
        };
        if map.is_script() && has_maps && !map.is_named {
            continue;
        }
        let packer = Packer {
            finder,
            options,
            supply: finder.supply(&map.file, rules),
            rivals: finder.rivals(&map.file, rules),
            extras,
            map,
        };
        match packer.rivals.overridden_by() {
            Some(winner) => overridden.push((packer, winner)),
            None => packer.add(&mut shelf),
        }
    }
    for (packer, winner) in overridden {
        if shelf.has(&packer.name_in_game()) {
            let detail = format!("it is left out, as the game loads {}", winner.display());
            shelf.remark(Remark::on_file(Cause::Note, &packer.map.file, None, detail));
        } else {
            packer.add(&mut shelf);
        }
    }
    shelf.finish();
}

/// The packing of one map.
struct Packer<'run> {
    finder: &'run Finder<'run>,
    options: &'run PackOptions,
    supply: Supply<'run>,
    rivals: Rivals<'run>,
    extras: Extras,
    map: &'run Map,
}

impl Packer<'_> {
    /// Such as `mp/room` for `maps/mp/room.bsp`.
    fn map_name(&self) -> String {
        let stem = self.map.file.file_stem().unwrap_or_default();
        format!("{}{}", self.supply.subfolder(), stem.display())
    }

    fn name_in_game(&self) -> String {
        if self.map.is_script() {
            let name = self.map.file.file_name().unwrap_or_default();
            return format!("{}/{}", self.extras.script_folder(), name.display());
        }
        format!("maps/{}.bsp", self.map_name())
    }

    fn add(&self, shelf: &mut Shelf<'_, '_>) {
        let file = &self.map.file;
        shelf.add_input(&self.name_in_game(), file);
        let name = self.map_name();
        let mut wanted = self.map.named.dependencies.clone();
        if !self.map.is_script() {
            wanted.extend(self.extras.of_map(&name));
            self.add_arena(&name, shelf);
        }

        let loaded = self.finder.folders.load(file);
        let gatherer = Gatherer {
            finder: self.finder,
            options: self.options,
            supply: &self.supply,
            rivals: &self.rivals,
            extras: self.extras,
            map: loaded.as_ref().map_or(&[], |loaded| loaded.bytes()),
        };
        let mut gathered = gatherer.gather(file, &wanted);
        self.add_shaders(&name, &mut gathered, shelf);
        for needed in &gathered.files {
            shelf.add_needed(needed);
        }
        for remark in gathered.remarks {
            shelf.remark(remark);
        }
        if let Some(needed) = self.supply.needed_packs() {
            shelf.add_needed_packs(needed, file);
        }
    }

    fn add_shaders(&self, map: &str, gathered: &mut Gathered, shelf: &mut Shelf<'_, '_>) {
        let Some(scripts) = gathered.scripts else {
            return;
        };
        let shaders = &mut gathered.shaders;
        shaders.retain(|shader| shelf.claim_shader(shader));
        shaders.arrange_by_key(|shader| (shader.script.clone(), shader.definition.span.offset));
        let writer = ScriptWriter {
            folders: self.finder.folders,
            scripts,
            extras: self.extras,
            map,
        };
        match writer.write(shaders) {
            Ok(texts) => texts.into_iter().for_each(|text| shelf.add_text(text)),
            Err(shader) => {
                let user = Some(self.map.file.as_path());
                shelf.remark(Remark::on_file(Cause::Unreadable, &shader.script, user, ""));
            }
        }
    }

    /// A list may hold other maps too, so the map's entry gets a file of its own.
    fn add_arena(&self, map: &str, shelf: &mut Shelf<'_, '_>) {
        if !self.extras.has_arenas() {
            return;
        }
        let Some(mut bytes) = self.supply.arena_entry(map) else {
            return;
        };
        bytes.push(b'\n');
        let name = format!("scripts/{}.arena", script::plain(map));
        if shelf.has(&name) || self.supply.is_in_base_game(&name) {
            shelf.add_text(Text::with_own_name("scripts", map, "arena", bytes));
        } else {
            shelf.add_text(Text { name, bytes });
        }
    }
}
