//! The files that it, or its games, load for their names alone. All are optional.
//!
//! In a pattern, `*` stands for the name that the file goes with.

#[derive(Debug)]
pub(crate) struct ExtraRules {
    /// Pictures for menus and radars, each a shader or an image. `*` is the map's name.
    pub(crate) pictures: &'static [&'static str],
    /// Other files of a map.
    pub(crate) data: &'static [&'static str],
    /// Those of them that may name further files, and that we don't read.
    pub(crate) scripts: &'static [&'static str],
    /// Further layers of a texture. `*` is the image without its extension.
    pub(crate) layers: &'static [&'static str],
    /// Simpler versions of a model. `*` is the model without its extension.
    pub(crate) simpler_models: &'static [&'static str],
    /// Lists of a model's shaders. `*` is the model with its extension.
    pub(crate) skins: &'static [&'static str],
    /// Whether its games read `scripts/*.arena`.
    pub(crate) reads_arenas: bool,
}

const QUAKE: ExtraRules = ExtraRules {
    pictures: &["levelshots/*"],
    data: &[],
    scripts: &[],
    layers: &[],
    simpler_models: &["*_1.md3", "*_2.md3"],
    skins: &[],
    reads_arenas: true,
};

pub(super) static IOQUAKE3: ExtraRules = ExtraRules {
    pictures: &["levelshots/*", "levelshots/*_small"],
    data: &["cubemaps/*/env.json", "maps/*/lightgrid.raw"],
    layers: &["*_n", "*_nh", "*_s"],
    ..QUAKE
};
pub(super) static DARKPLACES: ExtraRules = ExtraRules {
    pictures: &["maps/*", "gfx/*_mini", "gfx/*_radar"],
    data: &[
        "maps/*.mapinfo",
        "maps/*.waypoints",
        "maps/*.waypoints.cache",
        "maps/*.waypoints.hardwired",
    ],
    scripts: &["maps/*.ent", "maps/*.cfg", "maps/*.rtlights"],
    layers: &[
        "*_alpha",
        "*_bump",
        "*_gloss",
        "*_glow",
        "*_luma",
        "*_norm",
        "*_pants",
        "*_reflect",
        "*_shirt",
    ],
    simpler_models: &[],
    skins: &["*_0.skin", "*_1.skin", "*_2.skin", "*_3.skin"],
    reads_arenas: false,
};
pub(super) static DAEMON: ExtraRules = ExtraRules {
    pictures: &["levelshots/*", "meta/*/*", "minimaps/*"],
    data: &["meta/*/*.arena"],
    scripts: &["maps/*.ent", "minimaps/*.minimap"],
    reads_arenas: false,
    ..QUAKE
};
pub(super) static ETLEGACY: ExtraRules = ExtraRules {
    pictures: &[
        "levelshots/*",
        "levelshots/*_cc",
        "levelshots/*_cc_automap",
        "levelshots/*_cc_trans",
    ],
    data: &["maps/*.objdata", "maps/*_tracemap.tga"],
    scripts: &[
        "maps/*.script",
        "sound/maps/*.sps",
        "sound/scripts/*.sounds",
    ],
    ..QUAKE
};
pub(super) static OPENJK: ExtraRules = ExtraRules {
    data: &["botroutes/*.wnt", "maps/*.nav"],
    scripts: &["maps/*.siege"],
    ..QUAKE
};
pub(super) static QFUSION: ExtraRules = ExtraRules {
    data: &["navigation/*.nav"],
    reads_arenas: false,
    ..QUAKE
};
