//! Reading the modifier, with what Blender makes of old files on loading them.

use crate::data::Instance;
use crate::scene::ids::Id;

/// Of `ModifierData.type`.
const SUBDIVISION: i64 = 1;
const MULTIRES: i64 = 29;
/// In a subdivision modifier's `flags`.
const OLD_SMOOTHS_UVS: i64 = 1 << 3;
const USES_CREASES: i64 = 1 << 4;
const KEEPS_CUSTOM_NORMALS: i64 = 1 << 5;
const STOPS_SHORT_OF_LIMIT: i64 = 1 << 6;
/// In a multires modifier's `flags`.
const MULTIRES_OLD_PLAIN_UVS: i64 = 1 << 1;
const MULTIRES_USES_CREASES: i64 = 1 << 2;
const MULTIRES_KEEPS_CUSTOM_NORMALS: i64 = 1 << 3;
/// In `Mesh.flag`, up to 2.37.
const MESH_IS_SUBDIVIDED: i64 = 1 << 7;
const LAST_WITHOUT_MODIFIERS: u32 = 237;
/// The first Blender in which creases can be turned off.
const FIRST_WITH_CREASE_FLAG: u32 = 280;
/// In `RenderData.mode`.
const SIMPLIFIES: i64 = 1 << 24;
/// The type of the layer of corners that holds what was sculpted.
const DISPLACEMENTS: i64 = 19;
/// A displacement up to this is left over from rounding.
const NO_DISPLACEMENT: f64 = 1e-5;
const USUAL_QUALITY: u32 = 3;
/// OpenSubdiv follows a crease no deeper.
const BEST_QUALITY: u32 = 10;

/// How to subdivide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::scene) struct Settings {
    pub(in crate::scene) levels: u32,
    /// Splits the faces and keeps their shape.
    pub(super) is_simple: bool,
    /// For the limit surface, how many levels deep a crease is followed. None stops short of it.
    pub(super) quality: Option<u32>,
    pub(super) uses_creases: bool,
    /// Whether a vertex with one face stays where it is.
    pub(super) keeps_corners: bool,
    pub(super) keeps_custom_normals: bool,
    pub(super) kept_uvs: KeptUvs,
}

/// Which UVs are not smoothed. Each keeps those of the one before too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum KeptUvs {
    None,
    Corners,
    /// Where three islands meet.
    Junctions,
    /// The ends of seams, and what lies across from a corner.
    ConcaveCorners,
    Boundaries,
    All,
}

/// The most levels that a scene's Simplify allows in the viewport.
pub(in crate::scene) fn simplify_cap(scene: Instance<'_>) -> u32 {
    if scene.has_bits("r.mode", SIMPLIFIES) {
        count(scene, "r.simplify_subsurf").unwrap_or(u32::MAX)
    } else {
        u32::MAX
    }
}

impl Settings {
    /// `modifier` is one of `object`'s. `most_levels` is the scene's [`simplify_cap`].
    pub(in crate::scene) fn read(object: Id<'_>, modifier: Instance<'_>, most_levels: u32) -> Self {
        let has = |bit| modifier.has_bits("flags", bit);
        let is_simple = modifier.is_on("subdivType");
        let old_quality = count(modifier, "renderLevels").map(|it| it.min(USUAL_QUALITY));
        let quality = count(modifier, "quality").or(old_quality);
        let quality = quality.unwrap_or(USUAL_QUALITY).min(BEST_QUALITY);
        let mut settings = Self {
            levels: count(modifier, "levels").unwrap_or(0).min(most_levels),
            is_simple,
            quality: (!has(STOPS_SHORT_OF_LIMIT)).then_some(quality),
            uses_creases: uses_creases(object, modifier, USES_CREASES),
            keeps_corners: modifier.is_on("boundary_smooth"),
            keeps_custom_normals: has(KEEPS_CUSTOM_NORMALS),
            kept_uvs: kept_uvs(modifier, has(OLD_SMOOTHS_UVS)),
        };
        // So an old file that renders at level 0 is no longer subdivided in the viewport either.
        if settings.quality == Some(0) && !is_simple {
            settings.levels = 0;
        }
        settings
    }

    /// A multires modifier is a subdivision until something is sculpted. None if something is.
    pub(in crate::scene) fn read_multires(
        object: Id<'_>,
        modifier: Instance<'_>,
        most_levels: u32,
    ) -> Option<Self> {
        let has = |bit| modifier.has_bits("flags", bit);
        let quality = count(modifier, "quality").unwrap_or(USUAL_QUALITY);
        let settings = Self {
            levels: count(modifier, "lvl").unwrap_or(0).min(most_levels),
            is_simple: modifier.is_on("simple"),
            quality: Some(quality.clamp(1, BEST_QUALITY)),
            uses_creases: uses_creases(object, modifier, MULTIRES_USES_CREASES),
            keeps_corners: modifier.is_on("boundary_smooth"),
            keeps_custom_normals: has(MULTIRES_KEEPS_CUSTOM_NORMALS),
            kept_uvs: kept_uvs(modifier, !has(MULTIRES_OLD_PLAIN_UVS)),
        };
        let mesh = object.follow(object.data, "data")?;
        (settings.levels == 0 || !is_sculpted(mesh.data)).then_some(settings)
    }

    /// Before there were modifiers, subdivision was a flag of the mesh.
    pub(in crate::scene) fn of_old_mesh(mesh: Id<'_>, most_levels: u32) -> Option<Self> {
        let is_old = mesh.version() <= LAST_WITHOUT_MODIFIERS;
        if !is_old || !mesh.data.has_bits("flag", MESH_IS_SUBDIVIDED) {
            return None;
        }
        let levels = count(mesh.data, "subdiv")?;
        let rendered_levels = count(mesh.data, "subdivr").unwrap_or(levels);
        Some(Self {
            levels: levels.min(most_levels),
            is_simple: mesh.data.is_on("subsurftype"),
            quality: Some(rendered_levels.clamp(1, USUAL_QUALITY)),
            uses_creases: true,
            keeps_corners: false,
            keeps_custom_normals: false,
            kept_uvs: KeptUvs::All,
        })
    }
}

fn count(holder: Instance<'_>, path: &str) -> Option<u32> {
    Some(u32::try_from(holder.int(path)?).unwrap_or(0))
}

fn kept_uvs(modifier: Instance<'_>, used_to_smooth: bool) -> KeptUvs {
    match modifier.int("uv_smooth") {
        None if used_to_smooth => KeptUvs::Corners,
        Some(1) => KeptUvs::Corners,
        Some(2) => KeptUvs::Junctions,
        Some(3) => KeptUvs::ConcaveCorners,
        Some(4) => KeptUvs::Boundaries,
        Some(5) => KeptUvs::None,
        _ => KeptUvs::All,
    }
}

/// In an old file, only the object's first subdivision does.
fn uses_creases(object: Id<'_>, modifier: Instance<'_>, bit: i64) -> bool {
    if object.version() >= FIRST_WITH_CREASE_FLAG {
        return modifier.has_bits("flags", bit);
    }
    let subdivides =
        |it: &Instance<'_>| matches!(it.int("modifier.type"), Some(SUBDIVISION | MULTIRES));
    let first = object.data.list("modifiers").find(subdivides);
    first.is_none_or(|first| first.span() == modifier.span())
}

fn is_sculpted(mesh: Instance<'_>) -> bool {
    // The displacements may be in another file, or in the mesh that this one overrides.
    let elsewhere = ["ldata.external", "fdata.external", "id.override_library"];
    if elsewhere.iter().any(|path| mesh.has_pointer(path)) {
        return true;
    }
    let mut layers = mesh.array("ldata.layers").chain(mesh.array("fdata.layers"));
    let Some(layer) = layers.find(|layer| layer.int("type") == Some(DISPLACEMENTS)) else {
        return false;
    };
    // In a damaged file, many grids could lead to one long block.
    let mut bytes_left = mesh.scope.span().length;
    for grid in layer.array("data") {
        let stored = grid.bytes("disps").unwrap_or_default();
        let Some(left) = bytes_left.checked_sub(stored.len()) else {
            return true;
        };
        bytes_left = left;
        let is_still = |number: f64| number.abs() <= NO_DISPLACEMENT;
        if !grid.floats("disps").all(is_still) {
            return true;
        }
    }
    false
}
