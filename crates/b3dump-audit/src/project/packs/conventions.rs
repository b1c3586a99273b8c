//! What a file of a pack is for, by its name and its place.

use super::pack::{PackedFile, last_part};

const IMAGES: &[&str] = &[
    "bmp", "crn", "dds", "jpeg", "jpg", "ktx", "pcx", "png", "tga", "webp",
];
const SOUNDS_AND_MOVIES: &[&str] = &["flac", "mp3", "ogg", "ogv", "opus", "roq", "wav"];
/// Other kinds of model may be sources, which the compiler bakes into the map.
const MODEL: &str = "md3";
/// Made for people, editors and compilers, so a name in one says nothing of what is loaded.
const NEVER_NAMING: &[&str] = &[
    "aas", "ase", "bak", "blend", "htm", "html", "map", "md", "pdf", "prt", "psd", "srf", "xcf",
    "zip",
];
const GAME_CODE: &[&str] = &["as", "dll", "dylib", "gt", "lua", "nexe", "qvm", "so"];
const QUAKE_C: &[&str] = &["csprogs.dat", "menu.dat", "progs.dat"];

/// Where maps keep their own files. Anywhere else, a game may load a file for its name alone.
const FOLDERS_OF_MAPS: &[&str] = &["env/", "models/", "music/", "sound/", "textures/", "video/"];
/// The starts of the names within those that games load by themselves.
const NAMES_OF_GAMES: &[&str] = &[
    "models/ammo/",
    "models/buildables/",
    "models/dpoints/",
    "models/flag",
    "models/gibs/",
    "models/items/",
    "models/misc/",
    "models/multiplayer/",
    "models/player",
    "models/powerups/",
    "models/weaphits/",
    "models/weapons",
    "music/loss.",
    "music/win.",
    "sound/announcer/",
    "sound/cdtracks/",
    "sound/chars/",
    "sound/chat/",
    "sound/feedback/",
    "sound/interface/",
    "sound/items/",
    "sound/menu/",
    "sound/misc/",
    "sound/movers/",
    "sound/player/",
    "sound/teamplay/",
    "sound/voices/",
    "sound/weapons/",
    "sound/world/jumppad.",
    "sound/world/tele",
    "textures/effects/",
    "textures/sfx/logo512.",
    "video/idlogo.",
    "video/intro.",
];

/// Engines add these to a name, after `_`, for further layers of a texture, the sides of a sky and
/// the simpler versions of a model.
const COMPANION_SUFFIXES: &[&str] = &[
    "0", "1", "2", "3", "add", "alpha", "bk", "bump", "decal", "dn", "ft", "gloss", "glow", "lf",
    "luma", "n", "nh", "norm", "pants", "reflect", "rt", "s", "shirt", "up",
];

/// Game code may load any file, by a name that it makes up.
pub(super) fn is_game_code(file: &PackedFile<'_>) -> bool {
    GAME_CODE.contains(&file.extension()) || QUAKE_C.contains(&file.name.as_str())
}

pub(super) fn is_model(file: &PackedFile<'_>) -> bool {
    file.extension() == MODEL
}

fn is_media(file: &PackedFile<'_>) -> bool {
    IMAGES.contains(&file.extension()) || SOUNDS_AND_MOVIES.contains(&file.extension())
}

/// Whether a file or a shader of this name is loaded only when something asks for it.
pub(super) fn is_left_to_maps(name: &str) -> bool {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    starts_with_any(FOLDERS_OF_MAPS) && !starts_with_any(NAMES_OF_GAMES)
}

/// Whether `file` is there only for a map to load.
pub(super) fn is_for_maps(file: &PackedFile<'_>) -> bool {
    (is_media(file) || is_model(file)) && is_left_to_maps(&file.name)
}

/// Whether `file` may be a map, a model, a skin, an effect or a script.
pub(super) fn may_name_files(file: &PackedFile<'_>) -> bool {
    let is_readme = last_part(&file.name).contains("readme");
    !is_media(file) && !is_readme && !NEVER_NAMING.contains(&file.extension())
}

/// The name that `stem` is loaded along with, such as `wall` for `wall_norm`.
pub(super) fn main_stem(stem: &str) -> Option<&str> {
    let (main, suffix) = stem.rsplit_once('_')?;
    // The skins of `ogre.md3` start with its whole name.
    let main = main.strip_suffix(".md3").unwrap_or(main);
    COMPANION_SUFFIXES.contains(&suffix).then_some(main)
}
