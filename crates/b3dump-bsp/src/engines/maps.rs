//! The versions, limits and flags of the map itself.

use crate::flags::FlagNames;
use crate::variant::Variant;

/// A limit is `None` where the engine has none, or none that is known.
#[derive(Debug)]
pub(crate) struct MapRules {
    /// The magics and versions that it loads.
    pub(crate) variants: &'static [Variant],
    pub(crate) flag_names: FlagNames,
    pub(crate) most_models: Option<usize>,
    pub(crate) most_areas: Option<i32>,
    /// A polygon with more is cut short, and gets the default shader.
    pub(crate) most_polygon_vertices: Option<i32>,
    /// A face with more drops the client.
    pub(crate) most_face_vertices: Option<i32>,
    pub(crate) most_face_indices: Option<i32>,
    /// In control points.
    pub(crate) most_patch_side: Option<i32>,
    pub(crate) most_patch_points: Option<i32>,
    /// Whether it knows the fifth type of face.
    pub(crate) has_foliage: bool,
    /// Whether it leaves out a face of a type that it doesn't know, and loads the rest.
    pub(crate) skips_unknown_faces: bool,
    /// Whether a fog may have no brush, and so fill the map.
    pub(crate) has_global_fog: bool,
    pub(crate) loads_fog_shaders: bool,
    pub(crate) reads_fog_side: bool,
    /// Whether it relies on the entity text to end in a NUL.
    pub(crate) needs_closing_nul: bool,
    /// By how many bits it shows baked light brighter than it is stored.
    pub(crate) light_shift: u32,
}

/// The masks of areas have this many bits.
const AREA_BITS: i32 = 256;

const NO_LIMITS: MapRules = MapRules {
    variants: &[Variant::Ibsp46, Variant::Ibsp47],
    flag_names: FlagNames::Quake,
    most_models: None,
    most_areas: None,
    most_polygon_vertices: None,
    most_face_vertices: None,
    most_face_indices: None,
    most_patch_side: None,
    most_patch_points: None,
    has_foliage: true,
    skips_unknown_faces: false,
    has_global_fog: true,
    loads_fog_shaders: true,
    reads_fog_side: true,
    needs_closing_nul: false,
    light_shift: 2,
};

/// What id's engine has handed down unchanged.
const INHERITED: MapRules = MapRules {
    most_areas: Some(AREA_BITS),
    most_patch_side: Some(129),
    most_patch_points: Some(1024),
    needs_closing_nul: true,
    ..NO_LIMITS
};

pub(super) static IOQUAKE3: MapRules = MapRules {
    variants: &[Variant::Ibsp46],
    most_models: Some(256),
    most_polygon_vertices: Some(64),
    most_face_vertices: Some(999),
    most_face_indices: Some(5999),
    has_foliage: false,
    has_global_fog: false,
    ..INHERITED
};

/// Its source is not published, so ioquake3's own limits can't be held against its maps.
pub(crate) static QUAKE_LIVE: MapRules = INHERITED;

pub(super) static DARKPLACES: MapRules = MapRules {
    loads_fog_shaders: false,
    has_foliage: false,
    skips_unknown_faces: true,
    reads_fog_side: false,
    ..NO_LIMITS
};

pub(super) static DAEMON: MapRules = MapRules {
    most_areas: Some(AREA_BITS),
    most_patch_side: Some(129),
    most_patch_points: Some(4096),
    ..NO_LIMITS
};

pub(super) static ETLEGACY: MapRules = MapRules {
    variants: &[Variant::Ibsp47],
    flag_names: FlagNames::Wolfenstein,
    most_models: Some(512),
    most_face_vertices: Some(9999),
    most_face_indices: Some(59_999),
    ..INHERITED
};

/// Where its games differ, this has the higher limit.
pub(super) static OPENJK: MapRules = MapRules {
    variants: &[Variant::Rbsp],
    light_shift: 0,
    most_models: Some(512),
    most_face_vertices: Some(999),
    most_face_indices: Some(5999),
    has_foliage: false,
    ..INHERITED
};

pub(super) static QFUSION: MapRules = MapRules {
    variants: &[
        Variant::Ibsp46,
        Variant::Ibsp47,
        Variant::Rbsp,
        Variant::Fbsp,
    ],
    ..NO_LIMITS
};
