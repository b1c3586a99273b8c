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
    // Nearly every face is a triangle or a quad. With a known count, the loops are unrolled.
    match *indices {
        [a, b, c] => {
            let corners = [position(a), position(b), position(c)];
            repeat(&[a, b, c]).or_else(|| shape_fault(corners.into_iter()))
        }
        [a, b, c, d] => {
            let corners = [position(a), position(b), position(c), position(d)];
            repeat(&[a, b, c, d]).or_else(|| shape_fault(corners.into_iter()))
        }
        _ => repeat(indices).or_else(|| shape_fault(indices.iter().map(|index| position(*index)))),
    }
}

#[inline(always)]
fn shape_fault(mut corners: impl ExactSizeIterator<Item = DVec3> + Clone) -> Option<Fault> {
    let is_triangle = corners.len() == 3;
    let origin = corners.next()?;

    // The face is a fan of triangles around its first corner. Their normals add up to the face's,
    // but can also cancel out, so having an area is a question of its own.
    let mut normal = DVec3::ZERO;
    let mut has_area = false;
    let mut fan = corners.clone();
    let mut spoke = fan.next()? - origin;
    for corner in fan {
        let next_spoke = corner - origin;
        let area = spoke.cross(next_spoke);
        normal += area;
        has_area |= is_not_zero(area);
        spoke = next_spoke;
    }
    if !has_area {
        return Some((&DEGENERATE_FACE, "the face has no area"));
    }
    if is_triangle {
        return None;
    }

    // Around a convex face, every edge turns the same way. The walk starts on the edge that closes
    // the face, which is the last spoke backwards.
    let mut at = origin;
    let mut edge = -spoke;
    let mut is_convex = is_not_zero(normal);
    for corner in corners {
        let next_edge = corner - at;
        is_convex &= !turns_back(edge, next_edge, normal);
        at += next_edge;
        edge = next_edge;
    }
    is_convex &= !turns_back(edge, origin - at, normal);
    (!is_convex).then_some((&CONCAVE_FACE, "the face is not convex"))
}

/// Which axis a face looks along can't be predicted, so this has `|` where `!=` would branch.
#[inline]
fn is_not_zero(vector: DVec3) -> bool {
    (vector.x != 0.0) | (vector.y != 0.0) | (vector.z != 0.0)
}

#[inline(always)]
fn repeat(mut indices: &[usize]) -> Option<Fault> {
    while let [index, later @ ..] = indices {
        if later.iter().take(REPEAT_REACH).any(|other| other == index) {
            return Some((&DEGENERATE_FACE, "the face uses one vertex twice"));
        }
        indices = later;
    }
    None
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
