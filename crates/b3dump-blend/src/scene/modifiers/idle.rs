//! Modifiers that do nothing because of what is round them, whatever their own settings.

use super::kinds::{CLOTH, CORRECTIVE_SMOOTH, EXPLODE, SOFT_BODY};
use super::stack::{Pose, Step};
use crate::data::Instance;
use crate::scene::ids::Id;

/// In a corrective smooth's `flag`.
const ONLY_SMOOTHS: i64 = 1 << 1;

/// `earlier` are the steps before `modifier`, and `frame` is the scene's.
pub(super) fn is_idle(
    object: Id<'_>,
    modifier: Instance<'_>,
    earlier: &[Step],
    frame: f64,
) -> bool {
    let is_yet_to_move = |start: Option<i64>| start.is_some_and(|start| frame <= start as f64);
    match modifier.int("modifier.type") {
        Some(CLOTH) => is_yet_to_move(modifier.int("point_cache.startframe")),
        Some(SOFT_BODY) => {
            let start = object.data.int("soft.shared.pointcache.startframe");
            is_yet_to_move(start.or_else(|| object.data.int("soft.pointcache.startframe")))
        }
        Some(EXPLODE) => !object.data.has_pointer("particlesystem.first"),
        Some(CORRECTIVE_SMOOTH) => has_nothing_to_correct(object, modifier, earlier),
        _ => false,
    }
}

/// It smooths only the difference from the mesh as stored, or as it was bound.
fn has_nothing_to_correct(object: Id<'_>, modifier: Instance<'_>, earlier: &[Step]) -> bool {
    if modifier.has_bits("flag", ONLY_SMOOTHS) {
        return false;
    }
    if modifier.is_on("rest_source") {
        return !modifier.has_pointer("bind_coords");
    }
    // It gives up on a mesh with another number of vertices.
    if matches!(earlier.last(), Some(Step::Subdivision(_))) {
        return true;
    }
    let is_still = |step: &Step| match step {
        Step::Armature(Pose(armature)) => !armature.is_posed(),
        _ => step.only_copies_vertices(),
    };
    let mesh = object.follow(object.data, "data");
    let has_keys = mesh.is_some_and(|mesh| mesh.data.has_pointer("key"));
    let keeps_detail = modifier.float("scale").is_none_or(|scale| scale == 1.0);
    keeps_detail && !has_keys && earlier.iter().all(is_still)
}
