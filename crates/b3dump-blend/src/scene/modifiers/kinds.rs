//! Every type of modifier: its name, and when one that we don't evaluate changes anything.

use super::fields::number;
use crate::data::Instance;

// Values of `ModifierData.type` that other files know.
pub(super) const SUBDIVISION: i64 = 1;
pub(super) const MIRROR: i64 = 5;
pub(super) const ARMATURE: i64 = 8;
pub(super) const SOFT_BODY: i64 = 10;
pub(super) const ARRAY: i64 = 12;
pub(super) const EDGE_SPLIT: i64 = 13;
pub(super) const UV_PROJECT: i64 = 15;
pub(super) const EXPLODE: i64 = 21;
pub(super) const CLOTH: i64 = 22;
pub(super) const MASK: i64 = 27;
pub(super) const MULTIRES: i64 = 29;
pub(super) const SOLIDIFY: i64 = 33;
pub(super) const TRIANGULATE: i64 = 44;
pub(super) const UV_WARP: i64 = 45;
pub(super) const CORRECTIVE_SMOOTH: i64 = 51;
pub(super) const WEIGHTED_NORMAL: i64 = 54;
pub(super) const WELD: i64 = 55;
pub(super) const NODES: i64 = 57;

/// In the `flag` of Smooth, Cast and Laplacian Smooth.
const ANY_AXIS: i64 = 0b1110;
const BOOLEAN_WITH_COLLECTION: i64 = 1 << 2;
const FLUID_DOMAIN: i64 = 1 << 0;
const TRANSFERS_WEIGHTS: i64 = 1 << 0;
const TRANSFERS_CREASES: i64 = 1 << 10;
const TRANSFERS_UVS: i64 = 1 << 24;
const DECIMATE_UNSUBDIVIDE: i64 = 1;
const DECIMATE_PLANAR: i64 = 2;
// How particles are drawn.
const PARTICLES_HIDDEN: i64 = 0;
const PARTICLES_AS_OBJECT: i64 = 7;
const PARTICLES_AS_COLLECTION: i64 = 8;

/// What a modifier that is not evaluated would change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Change {
    /// Or only what a scene doesn't hold.
    Nothing,
    /// These matter only if a later modifier uses them.
    Weights,
    Creases,
    Faces,
}

/// Its name in Blender's Python API, in lower case, and what this one changes.
pub(super) fn describe(modifier: Instance<'_>) -> (&'static str, Change) {
    let has = |pointer: &str| modifier.has_pointer(pointer);
    let names = |field: &str| modifier.short_text(field).is_some();
    let is_set = |field: &str| modifier.float(field) != Some(0.0);
    let has_axis = || modifier.has_bits("flag", ANY_AXIS);
    let faces_if = |is_active: bool| {
        if is_active {
            Change::Faces
        } else {
            Change::Nothing
        }
    };
    match modifier.int("modifier.type").unwrap_or(-1) {
        0 => ("none", Change::Nothing),
        SUBDIVISION => ("subsurf", Change::Faces),
        2 => ("lattice", faces_if(has("object"))),
        3 => ("curve", faces_if(has("object"))),
        4 => ("build", Change::Faces),
        MIRROR => ("mirror", Change::Faces),
        6 => ("decimate", faces_if(decimates(modifier))),
        7 => ("wave", faces_if(is_set("height"))),
        ARMATURE => ("armature", faces_if(has("object"))),
        9 => ("hook", faces_if(has("object") && is_set("force"))),
        SOFT_BODY => ("soft_body", Change::Faces),
        11 => ("boolean", faces_if(has_operand(modifier))),
        ARRAY => ("array", Change::Faces),
        EDGE_SPLIT => ("edge_split", Change::Faces),
        14 => ("displace", faces_if(is_set("strength"))),
        UV_PROJECT => ("uv_project", Change::Nothing),
        16 => (
            "smooth",
            faces_if(is_set("fac") && is_set("repeat") && has_axis()),
        ),
        17 => ("cast", faces_if(is_set("fac") && has_axis())),
        18 => ("mesh_deform", faces_if(has("object") && is_set("totvert"))),
        19 => ("particle_system", faces_if(shows_objects(modifier))),
        20 => ("particle_instance", faces_if(has("ob"))),
        EXPLODE => ("explode", Change::Faces),
        CLOTH => ("cloth", Change::Faces),
        23 => ("collision", Change::Nothing),
        24 => ("bevel", faces_if(is_set("value"))),
        25 => ("shrinkwrap", faces_if(has("target"))),
        // Blender has dropped its first simulations of fluid and of smoke.
        26 => ("fluid_simulation", Change::Nothing),
        MASK => ("mask", Change::Faces),
        28 => ("simple_deform", faces_if(is_set("factor"))),
        MULTIRES => ("multires", Change::Faces),
        30 => ("surface", Change::Nothing),
        31 => ("smoke", Change::Nothing),
        32 => ("shape_key", Change::Nothing),
        SOLIDIFY => ("solidify", Change::Faces),
        34 => ("screw", Change::Faces),
        35 => ("warp", faces_if(has("object_from") && has("object_to"))),
        36 => ("vertex_weight_edit", Change::Weights),
        37 => ("vertex_weight_mix", Change::Weights),
        38 => ("vertex_weight_proximity", Change::Weights),
        39 => ("ocean", Change::Faces),
        40 => ("dynamic_paint", faces_if(has("canvas"))),
        41 => ("remesh", Change::Faces),
        42 => ("skin", Change::Faces),
        43 => ("laplaciansmooth", faces_if(is_set("repeat") && has_axis())),
        TRIANGULATE => ("triangulate", Change::Faces),
        UV_WARP => ("uv_warp", Change::Nothing),
        46 => (
            "mesh_cache",
            faces_if(is_set("factor") && names_a_file(modifier)),
        ),
        47 => ("laplaciandeform", faces_if(names("anchor_grp_name"))),
        48 => ("wireframe", Change::Faces),
        49 => ("data_transfer", transferred(modifier)),
        50 => ("normal_edit", Change::Nothing),
        CORRECTIVE_SMOOTH => (
            "corrective_smooth",
            faces_if(is_set("lambda") && is_set("repeat")),
        ),
        52 => (
            "mesh_sequence_cache",
            faces_if(has("cache_file") && names("object_path")),
        ),
        53 => ("surface_deform", faces_if(has("target") && has("verts"))),
        WEIGHTED_NORMAL => ("weighted_normal", Change::Nothing),
        WELD => ("weld", Change::Faces),
        56 => ("fluid", faces_if(modifier.has_bits("type", FLUID_DOMAIN))),
        NODES => ("nodes", Change::Faces),
        58 => ("mesh_to_volume", Change::Nothing),
        59 => ("volume_displace", Change::Nothing),
        60 => ("volume_to_mesh", Change::Faces),
        61..=86 => ("grease_pencil", Change::Nothing),
        _ => ("unknown", Change::Faces),
    }
}

fn decimates(modifier: Instance<'_>) -> bool {
    match modifier.int("mode") {
        Some(DECIMATE_UNSUBDIVIDE) => modifier.is_on("iter"),
        Some(DECIMATE_PLANAR) => number(modifier, "angle") != 0.0,
        _ => number(modifier, "percent") != 1.0,
    }
}

/// A new modifier has the path of a folder.
fn names_a_file(modifier: Instance<'_>) -> bool {
    let path = modifier.short_text("filepath");
    path.is_some_and(|path| !path.ends_with(['/', '\\']))
}

fn has_operand(modifier: Instance<'_>) -> bool {
    // With no collection, it may still cut the mesh with itself.
    modifier.has_pointer("object") || modifier.has_bits("flag", BOOLEAN_WITH_COLLECTION)
}

/// Points, lines and hair have no faces.
fn shows_objects(modifier: Instance<'_>) -> bool {
    let Some(drawn_as) = modifier.int("psys.part.draw_as") else {
        // The settings are in a library.
        return true;
    };
    let shown = match modifier.int("psys.part.ren_as").unwrap_or(drawn_as) {
        PARTICLES_AS_OBJECT => "psys.part.dup_ob",
        PARTICLES_AS_COLLECTION => "psys.part.dup_group",
        _ => return false,
    };
    drawn_as != PARTICLES_HIDDEN && modifier.has_pointer(shown)
}

fn transferred(modifier: Instance<'_>) -> Change {
    if !modifier.has_pointer("ob_source") {
        Change::Nothing
    } else if modifier.has_bits("data_types", TRANSFERS_UVS) {
        Change::Faces
    } else if modifier.has_bits("data_types", TRANSFERS_WEIGHTS) {
        Change::Weights
    } else if modifier.has_bits("data_types", TRANSFERS_CREASES) {
        Change::Creases
    } else {
        Change::Nothing
    }
}
