//! What an object may show that is not evaluated. Its modifiers name their own.

use foldhash::HashMap;

use super::ids::{Id, IdKey};
use crate::data::Instance;

// Values of `Object.type`.
pub(super) const OB_EMPTY: i64 = 0;
pub(super) const OB_MESH: i64 = 1;
const OB_CURVE: i64 = 2;
const OB_SURFACE: i64 = 3;
const OB_TEXT: i64 = 4;
const OB_METABALL: i64 = 5;
const OB_HAIR: i64 = 27;
const OB_POINT_CLOUD: i64 = 28;
const OB_VOLUME: i64 = 29;
const OB_GREASE_PENCIL: i64 = 30;

// Bits of `Curve.flag`.
const CURVE_IS_3D: i64 = 1;
const CURVE_FILLS: i64 = (1 << 1) | (1 << 2);
/// `Nurb.flagu`: the spline is closed.
const SPLINE_IS_CYCLIC: i64 = 1;

/// `ModifierData.mode`: it is on in the viewport.
const MODIFIER_IS_ON: i64 = 1;
/// The modifiers that can make faces of mere lines or points.
const FACE_MAKERS: [&str; 3] = ["NodesModifierData", "ScrewModifierData", "SkinModifierData"];

/// `RigidBodyOb.type`: the simulation moves it.
const BODY_IS_ACTIVE: i64 = 0;
/// `RigidBodyOb.flag`: it is animated instead, or left out.
const BODY_IS_NOT_SIMULATED: i64 = 1 | (1 << 5);
/// `RigidBodyWorld.flag`: it is turned off.
const WORLD_IS_MUTED: i64 = 1;

/// Looks into the objects that are no meshes.
#[derive(Default)]
pub(super) struct OtherKinds {
    /// By their data, which any number of them may share.
    has_faces: HashMap<IdKey, bool>,
}

impl OtherKinds {
    /// The kind of an object, if it is no mesh but has faces.
    pub(super) fn with_faces(&mut self, object: Id<'_>) -> Option<&'static str> {
        let (feature, has_faces): (_, fn(Instance<'_>) -> bool) = match object.data.int("type")? {
            OB_CURVE => ("curve", curve_has_faces),
            OB_SURFACE => ("surface", surface_has_faces),
            OB_TEXT => ("font", text_has_faces),
            OB_METABALL => ("meta", |ball| ball.has_pointer("elems.first")),
            OB_HAIR | OB_POINT_CLOUD | OB_VOLUME | OB_GREASE_PENCIL => {
                ("modifier:nodes", |_| false)
            }
            _ => return None,
        };
        let data = object.follow(object.data, "data")?;
        let known = self.has_faces.entry(data.key());
        let has_faces = *known.or_insert_with(|| has_faces(data.data));
        (has_faces || is_given_faces(object)).then_some(feature)
    }
}

fn is_given_faces(object: Id<'_>) -> bool {
    object.data.list("modifiers").any(|modifier| {
        FACE_MAKERS.contains(&modifier.layout().name())
            && modifier.has_bits("modifier.mode", MODIFIER_IS_ON)
    })
}

fn curve_has_faces(curve: Instance<'_>) -> bool {
    let is_flat = !curve.has_bits("flag", CURVE_IS_3D);
    let fills = is_flat && curve.has_bits("flag", CURVE_FILLS);
    let is_thick = is_thick(curve);
    let mut splines = curve.list("nurb");
    splines.any(|spline| is_thick || (fills && spline.has_bits("flagu", SPLINE_IS_CYCLIC)))
}

fn surface_has_faces(surface: Instance<'_>) -> bool {
    let mut patches = surface.list("nurb");
    patches.any(|patch| patch.int("pntsv").unwrap_or(0) > 1)
}

fn text_has_faces(text: Instance<'_>) -> bool {
    let has_letters = text.text("str").is_some_and(|body| !body.trim().is_empty());
    has_letters && (text.has_bits("flag", CURVE_FILLS) || is_thick(text))
}

/// Whether it is extruded or bevelled.
fn is_thick(curve: Instance<'_>) -> bool {
    let is_set = |path| curve.float(path).unwrap_or(0.0) != 0.0;
    is_set("ext1") || is_set("ext2") || curve.has_pointer("bevobj")
}

/// Whether the scene's frame is past the first of its rigid body simulation.
pub(super) fn is_simulating(scene: Instance<'_>) -> bool {
    let Some(world) = scene.follow("rigidbody_world") else {
        return false;
    };
    let cache = world.follow("shared.pointcache");
    let start = cache.or_else(|| world.follow("pointcache"));
    let start = start.and_then(|cache| cache.int("startframe")).unwrap_or(1);
    !world.has_bits("flag", WORLD_IS_MUTED) && scene.int("r.cfra").unwrap_or(start) > start
}

/// Whether anything of it changes with the frame.
pub(super) fn is_animated(object: Instance<'_>) -> bool {
    // The last two are from before 2.50.
    let holders = ["adt.action", "adt.nla_tracks.first", "ipo", "action"];
    holders.into_iter().any(|path| object.has_pointer(path))
}

/// Whether a rigid body simulation would move the object.
pub(super) fn is_simulated(object: Instance<'_>) -> bool {
    object.follow("rigidbody_object").is_some_and(|body| {
        body.int("type") == Some(BODY_IS_ACTIVE) && !body.has_bits("flag", BODY_IS_NOT_SIMULATED)
    })
}
