//! Any transform as a move, a turn and a size, which is all that a glTF node can hold.
//!
//! A matrix that shears has no such form. But every matrix is a turn, then a size, then another
//! turn (its singular value decomposition), so two nodes can hold it.

use b3dump_core::scene::{Matrix, Transform};
use glam::{DMat3, DQuat, DVec3};

use super::json::Placement;
use crate::numbers::{NO_ROTATION, finite_or_zero, unit_quaternion};

/// Two axes count as perpendicular up to this cosine, which allows for the rounding of floats.
const PERPENDICULAR: f64 = 1e-5;
/// An axis that is this much shorter than the longest is only what rounding left of it.
const NEGLIGIBLE: f64 = 1e-12;
/// Jacobi's method needs about five.
const MOST_SWEEPS: usize = 32;

pub(super) struct Placements {
    /// For a node between the parent and the node itself, if the transform shears.
    pub(super) outer: Option<Placement>,
    pub(super) own: Placement,
}

pub(super) fn of(transform: &Transform) -> Placements {
    match *transform {
        Transform::Matrix(matrix) => of_matrix(matrix),
        Transform::Parts {
            translation,
            rotation,
            scale,
        } => Placements {
            outer: None,
            own: placement(translation, rotation, scale),
        },
    }
}

fn placement(translation: [f32; 3], rotation: [f32; 4], scale: [f32; 3]) -> Placement {
    let translation = translation.map(finite_or_zero);
    let rotation = unit_quaternion(rotation);
    let scale = scale.map(finite_or_zero);
    Placement {
        translation: (translation != [0.0; 3]).then_some(translation),
        rotation: (rotation != NO_ROTATION).then_some(rotation),
        scale: (scale != [1.0; 3]).then_some(scale),
    }
}

fn of_matrix(matrix: Matrix) -> Placements {
    let column = |[x, y, z, _]: [f32; 4]| [x, y, z].map(finite_or_zero);
    let [x, y, z, translation] = matrix.map(column);
    let mut axes = [x, y, z].map(|axis| DVec3::from(axis.map(f64::from)));
    let turn = make_perpendicular(&mut axes);

    let [x, y, z] = axes;
    let directions = directions(axes);
    let scale = DVec3::new(
        x.dot(directions.x_axis),
        y.dot(directions.y_axis),
        z.dot(directions.z_axis),
    );
    let sized = placement(translation, quaternion(directions), scale.as_vec3().into());
    if turn == DMat3::IDENTITY {
        return Placements {
            outer: None,
            own: sized,
        };
    }
    Placements {
        outer: Some(sized),
        own: placement([0.0; 3], quaternion(turn.transpose()), [1.0; 3]),
    }
}

fn quaternion(rotation: DMat3) -> [f32; 4] {
    DQuat::from_mat3(&rotation).as_quat().to_array()
}

/// Multiplies the matrix of `axes` by the rotation that makes them perpendicular, and gives that.
///
/// This is Jacobi's one-sided method: it straightens one pair of axes at a time until all are.
fn make_perpendicular(axes: &mut [DVec3; 3]) -> DMat3 {
    let mut turn = DVec3::AXES;
    let size: f64 = axes.iter().map(|axis| axis.length()).sum();
    for _ in 0..MOST_SWEEPS {
        let mut has_turned = false;
        for pair in [[0, 1], [0, 2], [1, 2]] {
            if let Ok(axes) = axes.get_disjoint_mut(pair)
                && let Ok(turn) = turn.get_disjoint_mut(pair)
                && let Some(angle) = straightening_angle(&axes, size)
            {
                rotate(axes, angle);
                rotate(turn, angle);
                has_turned = true;
            }
        }
        if !has_turned {
            break;
        }
    }
    let [x, y, z] = turn;
    DMat3::from_cols(x, y, z)
}

fn straightening_angle([first, second]: &[&mut DVec3; 2], size: f64) -> Option<f64> {
    let overlap = first.dot(**second);
    let is_flat = first.length().min(second.length()) <= NEGLIGIBLE * size;
    if is_flat || overlap.abs() <= PERPENDICULAR * first.length() * second.length() {
        return None;
    }
    let difference = first.length_squared() - second.length_squared();
    Some((2.0 * overlap / difference).atan() / 2.0)
}

fn rotate([first, second]: [&mut DVec3; 2], angle: f64) {
    let (sine, cosine) = angle.sin_cos();
    let turned_first = *first * cosine + *second * sine;
    *second = *second * cosine - *first * sine;
    *first = turned_first;
}

/// A rotation whose axes lie along these perpendicular ones, even if some have no length.
fn directions([x, y, z]: [DVec3; 3]) -> DMat3 {
    // A mirror image gets its negative size along x.
    let x = if x.cross(y).dot(z) < 0.0 { -x } else { x };
    // The shortest axis tells its direction least well, so it follows from the other two.
    if z.length() <= x.length().min(y.length()) {
        let [x, y, z] = basis(x, y);
        DMat3::from_cols(x, y, z)
    } else if x.length() <= y.length() {
        let [y, z, x] = basis(y, z);
        DMat3::from_cols(x, y, z)
    } else {
        let [z, x, y] = basis(z, x);
        DMat3::from_cols(x, y, z)
    }
}

/// Three right-handed unit axes, of which two lie along `first` and `second`.
fn basis(first: DVec3, second: DVec3) -> [DVec3; 3] {
    if first.length() < second.length() {
        let [second, first, third] = basis(second, first);
        return [first, second, -third];
    }
    let is_line = second.length() <= 4.0 * NEGLIGIBLE * first.length();
    let first = first.normalize_or(DVec3::X);
    let second = match second.reject_from_normalized(first).try_normalize() {
        Some(second) if !is_line => second,
        _ => first.any_orthonormal_vector(),
    };
    [first, second, first.cross(second)]
}
