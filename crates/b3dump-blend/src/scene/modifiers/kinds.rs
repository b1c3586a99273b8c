//! Every type of modifier: its name, and when one that we don't evaluate changes anything.

use std::ops::RangeInclusive;

use super::fields::number;
use crate::data::{Instance, MODIFIER_TYPES};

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
const GREASE_PENCIL: RangeInclusive<i64> = 61..=86;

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
    let kind = modifier.int("modifier.type").unwrap_or(-1);
    let change = match kind {
        0 => Change::Nothing, // none
        SUBDIVISION => Change::Faces,
        2 => faces_if(has("object")), // lattice
        3 => faces_if(has("object")), // curve
        4 => Change::Faces,           // build
        MIRROR => Change::Faces,
        6 => faces_if(decimates(modifier)), // decimate
        7 => faces_if(is_set("height")),    // wave
        ARMATURE => faces_if(has("object")),
        9 => faces_if(has("object") && is_set("force")), // hook
        SOFT_BODY => Change::Faces,
        11 => faces_if(has_operand(modifier)), // boolean
        ARRAY => Change::Faces,
        EDGE_SPLIT => Change::Faces,
        14 => faces_if(is_set("strength")), // displace
        UV_PROJECT => Change::Nothing,
        16 => faces_if(is_set("fac") && is_set("repeat") && has_axis()), // smooth
        17 => faces_if(is_set("fac") && has_axis()),                     // cast
        18 => faces_if(has("object") && is_set("totvert")),              // mesh_deform
        19 => faces_if(shows_objects(modifier)),                         // particle_system
        20 => faces_if(has("ob")),                                       // particle_instance
        EXPLODE => Change::Faces,
        CLOTH => Change::Faces,
        23 => Change::Nothing,           // collision
        24 => faces_if(is_set("value")), // bevel
        25 => faces_if(has("target")),   // shrinkwrap
        // Blender has dropped its first simulations of fluid and of smoke.
        26 => Change::Nothing,
        MASK => Change::Faces,
        28 => faces_if(is_set("factor")), // simple_deform
        MULTIRES => Change::Faces,
        30 => Change::Nothing, // surface
        31 => Change::Nothing, // smoke
        32 => Change::Nothing, // shape_key
        SOLIDIFY => Change::Faces,
        34 => Change::Faces,                                    // screw
        35 => faces_if(has("object_from") && has("object_to")), // warp
        36 => Change::Weights,                                  // vertex_weight_edit
        37 => Change::Weights,                                  // vertex_weight_mix
        38 => Change::Weights,                                  // vertex_weight_proximity
        39 => Change::Faces,                                    // ocean
        40 => faces_if(has("canvas")),                          // dynamic_paint
        41 => Change::Faces,                                    // remesh
        42 => Change::Faces,                                    // skin
        43 => faces_if(is_set("repeat") && has_axis()),         // laplaciansmooth
        TRIANGULATE => Change::Faces,
        UV_WARP => Change::Nothing,
        46 => faces_if(is_set("factor") && names_a_file(modifier)), // mesh_cache
        47 => faces_if(names("anchor_grp_name")),                   // laplaciandeform
        48 => Change::Faces,                                        // wireframe
        49 => transferred(modifier),                                // data_transfer
        50 => Change::Nothing,                                      // normal_edit
        CORRECTIVE_SMOOTH => faces_if(is_set("lambda") && is_set("repeat")),
        52 => faces_if(has("cache_file") && names("object_path")), // mesh_sequence_cache
        53 => faces_if(has("target") && has("verts")),             // surface_deform
        WEIGHTED_NORMAL => Change::Nothing,
        WELD => Change::Faces,
        56 => faces_if(modifier.has_bits("type", FLUID_DOMAIN)), // fluid
        NODES => Change::Faces,
        58 => Change::Nothing, // mesh_to_volume
        59 => Change::Nothing, // volume_displace
        60 => Change::Faces,   // volume_to_mesh
        _ if GREASE_PENCIL.contains(&kind) => Change::Nothing,
        _ => Change::Faces,
    };
    (name_of(kind), change)
}

fn name_of(kind: i64) -> &'static str {
    if GREASE_PENCIL.contains(&kind) {
        return "grease_pencil";
    }
    let mut types = MODIFIER_TYPES.iter();
    let found = types.find(|(number, _)| i64::from(*number) == kind);
    found.map_or("unknown", |(_, name)| name)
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
