//! Faces that openBVE takes but can't draw well.

use b3dump_core::rules::DEGENERATE_FACE;
use glam::DVec3;

use super::{CONCAVE_FACE, Diagnostics};
use crate::mesh::{Corner, Mesh};
use crate::syntax::Statement;

/// The sine of the least backward turn that counts. Coordinates rounded to millimetres bend a straight edge.
const LEAST_TURN: f64 = 0.05;
/// How far ahead a repeat of an index is looked for.
const NEAR: usize = 16;

#[inline]
pub(crate) fn check(
    out: &mut Diagnostics<'_>,
    statement: &Statement,
    mesh: &Mesh,
    corners: &[Corner],
) {
    let [first, second, rest @ ..] = corners else {
        return;
    };
    let repeats = |(index, corner): (usize, &Corner)| {
        corners
            .iter()
            .skip(index + 1)
            .take(NEAR)
            .any(|later| later.vertex == corner.vertex)
    };
    if corners.iter().enumerate().any(repeats) {
        return out.report(
            &DEGENERATE_FACE,
            statement,
            statement.name,
            "the face uses one vertex twice",
        );
    }

    let origin = mesh.position(*first);
    let (mut normal, mut has_area, mut spoke) =
        (DVec3::ZERO, false, mesh.position(*second) - origin);
    for corner in rest {
        let next = mesh.position(*corner) - origin;
        let area = spoke.cross(next);
        (normal, has_area, spoke) = (normal + area, has_area || area != DVec3::ZERO, next);
    }
    if !has_area {
        return out.report(
            &DEGENERATE_FACE,
            statement,
            statement.name,
            "the face has no area",
        );
    }
    if corners.len() == 3 {
        return;
    }

    let (mut at, mut edge) = (origin, -spoke);
    let turns_back = corners.iter().skip(1).chain([first]).any(|corner| {
        let next = mesh.position(*corner) - at;
        let turn = edge.cross(next).dot(normal);
        let scale = || edge.length_squared() * next.length_squared() * normal.length_squared();
        let turns_back = turn < 0.0 && turn * turn > LEAST_TURN * LEAST_TURN * scale();
        (at, edge) = (at + next, next);
        turns_back
    });
    if turns_back || normal == DVec3::ZERO {
        out.report(
            &CONCAVE_FACE,
            statement,
            statement.name,
            "the face is not convex",
        );
    }
}
