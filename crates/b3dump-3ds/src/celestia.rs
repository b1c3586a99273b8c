//! Celestia, which takes only meshes and diffuse textures from a file, and keeps textures apart.

use b3dump_core::{Mark, Options, PathLookup, Program};

pub(crate) static PROGRAM: Program = Program::new(
    "celestia",
    "Celestia",
    &[Mark::Above("*.ssc"), Mark::Above("*.stc")],
);

/// The ways from a model to a `textures` folder. The add-on's own is beside `models`, which may
/// have subfolders. Celestia's own is beside `extras`, which holds the add-ons.
const WAYS_UP: [&str; 3] = ["../", "../../", "../../../"];
/// The folders within `textures`. A texture needs to be in only one.
const RESOLUTIONS: [&str; 3] = ["medres", "lores", "hires"];
/// What is tried for a name that ends in `.*`.
const WILDCARD_EXTENSIONS: [&str; 7] = ["png", "jpg", "jpeg", "dds", "dxt5nm", "ctx", "avif"];

/// Whether a file is to be judged by Celestia.
pub(crate) fn judges(options: &Options<'_>) -> bool {
    options
        .program
        .is_some_and(|program| program.name == PROGRAM.name)
}

/// Where Celestia looks for the texture at the relative `path`. That is never beside the model.
pub(crate) fn texture(path: &str) -> PathLookup {
    let path = path.replace('\\', "/");
    let names = match path.strip_suffix(".*") {
        Some(stem) => Vec::from(WILDCARD_EXTENSIONS.map(|ending| format!("{stem}.{ending}"))),
        None => vec![path],
    };
    let mut places = Vec::new();
    for way_up in WAYS_UP {
        for resolution in RESOLUTIONS {
            for name in &names {
                places.push(format!("{way_up}textures/{resolution}/{name}"));
            }
        }
    }
    let mut places = places.into_iter();
    let mut lookup = PathLookup::file(&places.next().unwrap_or_default());
    lookup.alternatives = places.collect();
    lookup
}

/// Whether Celestia takes `path` as it is, and not as a name within its folders of textures.
pub(crate) fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || path.contains(':')
}

/// The name by which Celestia finds the texture at `path`. If the `old` name left the extension
/// open, so does this one.
pub(crate) fn name_of_texture(path: &str, old: &str) -> Option<String> {
    let (way_up, within) = path.split_once("textures/")?;
    let (resolution, name) = within.split_once('/')?;
    if !WAYS_UP.contains(&way_up) || !RESOLUTIONS.contains(&resolution) {
        return None;
    }
    match name.rsplit_once('.') {
        Some((stem, ending)) if old.ends_with(".*") && WILDCARD_EXTENSIONS.contains(&ending) => {
            Some(format!("{stem}.*"))
        }
        _ => Some(name.to_owned()),
    }
}
