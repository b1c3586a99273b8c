//! Faces that openBVE takes but can't draw well.

use b3dump_core::rules::DEGENERATE_FACE;
use glam::DVec3;

use crate::diagnostics::Diagnostics;
use crate::mesh::{Corner, Mesh};
use crate::rules::CONCAVE_FACE;
use crate::syntax::Statement;

/// The sine of the least backward turn that counts. Coordinates that were rounded to millimetres
/// bend a straight edge a little.
const LEAST_TURN: f64 = 0.05;
/// How many corners ahead a repeat of an index is looked for, so that a huge face stays quick.
const REPEAT_REACH: usize = 16;

#[inline]
pub(crate) fn check(
    diagnostics: &mut Diagnostics<'_>,
    statement: &Statement,
    mesh: &Mesh,
    corners: &[Corner],
) {
    let [first, second, rest @ ..] = corners else {
        return;
    };
    if repeats_a_vertex(corners) {
        let message = "the face uses one vertex twice";
        diagnostics.report_name(&DEGENERATE_FACE, statement, message);
        return;
    }

    // The face is a fan of triangles around its first corner. Their normals add up to the face's,
    // but can also cancel out, so having an area is a question of its own.
    let origin = mesh.position(*first);
    let mut normal = DVec3::ZERO;
    let mut has_area = false;
    let mut spoke = mesh.position(*second) - origin;
    for corner in rest {
        let next_spoke = mesh.position(*corner) - origin;
        let area = spoke.cross(next_spoke);
        normal += area;
        has_area = has_area || area != DVec3::ZERO;
        spoke = next_spoke;
    }
    if !has_area {
        diagnostics.report_name(&DEGENERATE_FACE, statement, "the face has no area");
        return;
    }
    let is_triangle = rest.len() == 1;
    if is_triangle {
        return;
    }

    // Around a convex face, every edge turns the same way. The walk starts on the edge that closes
    // the face, which is the last spoke backwards.
    let mut at = origin;
    let mut edge = -spoke;
    let mut is_convex = normal != DVec3::ZERO;
    for corner in corners.iter().skip(1).chain([first]) {
        let next_edge = mesh.position(*corner) - at;
        if turns_back(edge, next_edge, normal) {
            is_convex = false;
            break;
        }
        at += next_edge;
        edge = next_edge;
    }
    if !is_convex {
        diagnostics.report_name(&CONCAVE_FACE, statement, "the face is not convex");
    }
}

#[inline]
fn repeats_a_vertex(corners: &[Corner]) -> bool {
    for (index, corner) in corners.iter().enumerate() {
        let mut ahead = corners.iter().skip(index + 1).take(REPEAT_REACH);
        if ahead.any(|later| later.vertex == corner.vertex) {
            return true;
        }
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
