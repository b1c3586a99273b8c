//! The programs that load these models, and where their loaders differ.

use b3dump_core::{JudgedBy, Mark, Options, Program};

/// One program's way with a model.
pub(crate) struct Loader {
    pub(crate) program: Program,
    /// Whether it refuses a version after 0.01.
    pub(crate) checks_version: bool,
    /// Whether it keeps only the last of several root nodes.
    pub(crate) keeps_one_root: bool,
    /// How many textures a brush can have.
    pub(crate) most_layers: i32,
    /// It refuses a model with more sets of texture coordinates,
    pub(crate) most_coordinate_sets: i32,
    /// or with more numbers in one.
    pub(crate) largest_coordinate_set: i32,
    /// Whether a bone moves the mesh that was read last, and not the one around it.
    pub(crate) binds_bones_to_last_mesh: bool,
    /// Whether the brush of a mesh changes that of its triangles, and is not just their default.
    pub(crate) combines_brushes: bool,
    /// Whether the colours of vertices show under a brush that does not ask for them.
    pub(crate) always_shows_vertex_colours: bool,
    pub(crate) textures: Textures,
}

/// How a program finds the textures that a model names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Textures {
    AnyCase,
    /// Letter case matters where the system says so.
    AsSpelt,
    /// They are assigned in code, and the model's names mean nothing.
    NeverLoaded,
}

const BLITZ3D: Loader = Loader {
    program: Program::new("blitz3d", "Blitz3D", &[]),
    checks_version: true,
    keeps_one_root: true,
    most_layers: 8,
    most_coordinate_sets: 8,
    largest_coordinate_set: 4,
    binds_bones_to_last_mesh: false,
    combines_brushes: true,
    always_shows_vertex_colours: false,
    textures: Textures::AnyCase,
};

const IRRLICHT: Loader = Loader {
    program: Program::new("irrlicht", "the Irrlicht engine", &[]),
    checks_version: false,
    keeps_one_root: false,
    most_layers: i32::MAX,
    most_coordinate_sets: 2,
    largest_coordinate_set: 3,
    binds_bones_to_last_mesh: true,
    combines_brushes: false,
    always_shows_vertex_colours: true,
    textures: Textures::AsSpelt,
};

const LUANTI_MARKS: &[Mark] = &[
    Mark::Above("mod.conf"),
    Mark::Above("modpack.conf"),
    Mark::Above("game.conf"),
    Mark::Above("init.lua"),
];

const LUANTI: Loader = Loader {
    program: Program::new("luanti", "Luanti, formerly Minetest", LUANTI_MARKS),
    textures: Textures::NeverLoaded,
    ..IRRLICHT
};

pub(crate) static ALL: [Loader; 3] = [BLITZ3D, IRRLICHT, LUANTI];

/// A model that nothing tells about may well be loaded on Linux, so letter case is worth a note.
static UNNAMED: Loader = Loader {
    textures: Textures::AsSpelt,
    ..BLITZ3D
};

fn named(options: &Options<'_>) -> Option<&'static Loader> {
    let name = options.program?.name;
    ALL.iter().find(|loader| loader.program.name == name)
}

/// The loader to judge a model by.
pub(crate) fn of(options: &Options<'_>) -> &'static Loader {
    named(options).unwrap_or(&UNNAMED)
}

pub(crate) fn judged_by(options: &Options<'_>) -> JudgedBy {
    match named(options) {
        Some(loader) => JudgedBy::new(&loader.program, None),
        None => JudgedBy::new(&UNNAMED.program, Some("the default for its models")),
    }
}
