//! The files that programs load because of their name or their place.

use std::path::{Path, PathBuf};

use b3dump_io::Folders;
use foldhash::HashSet;

use super::names::Candidate;

/// Launchers, stores and browsers show these, wherever they are. A number may follow.
const SHOWN_STEMS: &[&str] = &[
    "apple-touch-icon",
    "favicon",
    "icon",
    "preview",
    "screenshot",
    "thumbnail",
];

/// A folder's name, and a file beside it that makes a program load what is in it.
const FOLDERS_BESIDE: &[(&str, &str)] = &[
    // A Luanti game's menu, and its own texture pack.
    ("menu", "game.conf"),
    ("textures", "game.conf"),
    // The engine's own pictures, in Luanti and in DarkPlaces.
    ("textures", "builtin"),
    ("gfx", "progs.dat"),
];

/// Files that mark their folder as a pack, in which any name may replace a game's own.
const PACK_MARKERS: &[&str] = &["texture_pack.conf", "override.txt", "pack.mcmeta"];

const LUANTI_MOD_MARKERS: &[&str] = &["mod.conf", "init.lua"];
/// What Luanti's engine asks the mods for.
const LUANTI_STEMS: &[&str] = &[
    "air",
    "blank",
    "bubble",
    "bubble_gone",
    "crack_anylength",
    "crosshair",
    "halo",
    "heart",
    "heart_gone",
    "ignore",
    "moon",
    "moon_tonemap",
    "no_texture",
    "no_texture_airlike",
    "object_crosshair",
    "object_marker_red",
    "player",
    "player_back",
    "player_damage",
    "player_falling_damage",
    "player_jump",
    "player_marker",
    "smoke_puff",
    "sun",
    "sun_tonemap",
    "sunrisebg",
    "unknown_item",
    "unknown_node",
    "unknown_object",
    "wieldhand",
];
/// Luanti adds a node's group to the first of these. The others start the names of its own images.
const LUANTI_PREFIXES: &[&str] = &["default_dig_", "minimap_", "progress_bar"];

/// Whether some program loads the file without any other file naming it.
pub(super) fn is_loaded(folders: &Folders, file: &Candidate) -> bool {
    let unnumbered = file
        .stem
        .trim_end_matches(|c: char| c.is_ascii_digit() || "._-".contains(c));
    SHOWN_STEMS.contains(&unnumbered)
        || file.folders.iter().any(|folder| folder == "levelshots")
        || is_in_loaded_folder(folders, file)
        || is_asked_for_by_luanti(folders, file)
        || goes_with_its_neighbour(folders, file).is_some()
}

fn has(folders: &Folders, folder: &Path, name: &str) -> bool {
    folders.find(folder, name).is_some()
}

/// The marks may lie above the tree, when only a part of a project is looked at.
fn is_in_loaded_folder(folders: &Folders, file: &Candidate) -> bool {
    for folder in file.absolute.ancestors().skip(1) {
        if PACK_MARKERS
            .iter()
            .any(|marker| has(folders, folder, marker))
        {
            return true;
        }
        let (Some(parent), Some(name)) = (folder.parent(), folder.file_name()) else {
            continue;
        };
        for (loaded, marker) in FOLDERS_BESIDE {
            if name.eq_ignore_ascii_case(loaded) && has(folders, parent, marker) {
                return true;
            }
        }
    }
    false
}

fn is_asked_for_by_luanti(folders: &Folders, file: &Candidate) -> bool {
    let name = file.base();
    let is_known = LUANTI_STEMS.contains(&name)
        || LUANTI_PREFIXES
            .iter()
            .any(|prefix| name.starts_with(prefix));
    let is_mod = |folder| {
        LUANTI_MOD_MARKERS
            .iter()
            .any(|marker| has(folders, folder, marker))
    };
    is_known && file.absolute.ancestors().skip(1).any(is_mod)
}

fn goes_with_its_neighbour(folders: &Folders, file: &Candidate) -> Option<()> {
    let folder = file.absolute.parent()?;
    // A map's picture lies beside it, and its lightmaps in a folder of its name.
    let map_of_folder = format!("{}.bsp", folder.file_name()?.to_string_lossy());
    // `ogre.md3_0.tga` is the first skin of `ogre.md3`.
    let (model, _) = file.stem.rsplit_once('_').unwrap_or_default();
    // openBVE loads a train's sounds and its picture by their names.
    let is_for_train = file.extension == "wav" || file.stem == "train";

    let is_loaded = has(folders, folder, &format!("{}.bsp", file.stem))
        || has(folders, folder.parent()?, &map_of_folder)
        || (model.contains('.') && has(folders, folder, model))
        || (is_for_train && has(folders, folder, "train.dat"));
    is_loaded.then_some(())
}

/// The real paths of the files that links lead to. Deleting one would break its link.
pub(super) fn link_targets(folders: &Folders, files: &[PathBuf]) -> HashSet<PathBuf> {
    let mut targets = HashSet::default();
    for file in files {
        let (Some(folder), Some(name)) = (file.parent(), file.file_name()) else {
            continue;
        };
        let entry = folders.find(folder, &name.to_string_lossy());
        if entry.is_none_or(|entry| entry.is_link) {
            targets.extend(file.canonicalize());
        }
    }
    targets
}
