//! Faces that openBVE takes but can't draw well.

use b3dump_core::Rule;
use b3dump_core::rules::DEGENERATE_FACE;
use glam::DVec3;

use crate::rules::CONCAVE_FACE;

/// The sine of the least backward turn that counts. Coordinates that were rounded to millimetres
/// bend a straight edge a little.
const LEAST_TURN: f64 = 0.05;
/// How many corners ahead a repeat of an index is looked for, so that a huge face stays quick.
const REPEAT_REACH: usize = 16;

/// A rule and its message.
pub(crate) type Fault = (&'static Rule, &'static str);

/// What is wrong with the face whose vertices have these `indices`.
#[inline]
pub(crate) fn fault(indices: &[usize], position: impl Fn(usize) -> DVec3) -> Option<Fault> {
    let [first, second, rest @ ..] = indices else {
        return None;
    };
    if repeats_a_vertex(indices) {
        return Some((&DEGENERATE_FACE, "the face uses one vertex twice"));
    }

    // The face is a fan of triangles around its first corner. Their normals add up to the face's,
    // but can also cancel out, so having an area is a question of its own.
    let origin = position(*first);
    let mut normal = DVec3::ZERO;
    let mut has_area = false;
    let mut spoke = position(*second) - origin;
    for index in rest {
        let next_spoke = position(*index) - origin;
        let area = spoke.cross(next_spoke);
        normal += area;
        has_area = has_area || area != DVec3::ZERO;
        spoke = next_spoke;
    }
    if !has_area {
        return Some((&DEGENERATE_FACE, "the face has no area"));
    }
    let is_triangle = rest.len() == 1;
    if is_triangle {
        return None;
    }

    // Around a convex face, every edge turns the same way. The walk starts on the edge that closes
    // the face, which is the last spoke backwards.
    let mut at = origin;
    let mut edge = -spoke;
    let mut is_convex = normal != DVec3::ZERO;
    for index in indices.iter().skip(1).chain([first]) {
        let next_edge = position(*index) - at;
        if turns_back(edge, next_edge, normal) {
            is_convex = false;
            break;
        }
        at += next_edge;
        edge = next_edge;
    }
    (!is_convex).then_some((&CONCAVE_FACE, "the face is not convex"))
}

#[inline]
fn repeats_a_vertex(mut indices: &[usize]) -> bool {
    while let [index, later @ ..] = indices {
        if later.iter().take(REPEAT_REACH).any(|other| other == index) {
            return true;
        }
        indices = later;
    }
    false
}

/// Whether `next` turns from `edge` against the winding of the face, by more than [`LEAST_TURN`].
#[inline]
fn turns_back(edge: DVec3, next: DVec3, normal: DVec3) -> bool {
    // This is the sine of the turn, times the lengths of all three.
    let turn = edge.cross(next).dot(normal);
    if turn >= 0.0 {
        return false;
    }
    // Comparing the squares needs no square root.
    let lengths_squared = edge.length_squared() * next.length_squared() * normal.length_squared();
    turn * turn > LEAST_TURN * LEAST_TURN * lengths_squared
}
