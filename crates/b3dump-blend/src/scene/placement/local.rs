//! The location, rotation and scale that an object stores.

use glam::{Mat4, Quat, Vec3};

use crate::data::Instance;

// Values of `rotmode`. Those from 1 are the orders of Euler angles.
const AXIS_ANGLE: i64 = -1;
const QUATERNION: i64 = 0;
const EULER_XYZ: i64 = 1;

/// The object's transform within its parent.
pub(super) fn matrix(object: Instance<'_>) -> Mat4 {
    let or_zero = |path| vector(object, path).unwrap_or(Vec3::ZERO);
    let size = vector(object, "size").unwrap_or(Vec3::ONE);
    let scale = match vector(object, "dscale") {
        Some(factor) => size * factor,
        // Before 2.62 the delta was added.
        None => size + or_zero("dsize"),
    };
    let location = or_zero("loc") + or_zero("dloc");
    Mat4::from_scale_rotation_translation(scale, rotation(object), location)
}

fn rotation(object: Instance<'_>) -> Quat {
    match object.int("rotmode").unwrap_or(EULER_XYZ) {
        QUATERNION => quaternion(object, "dquat") * quaternion(object, "quat"),
        AXIS_ANGLE => {
            axis_angle(object, "drotAxis", "drotAngle") * axis_angle(object, "rotAxis", "rotAngle")
        }
        order => euler(object, "drot", order) * euler(object, "rot", order),
    }
}

fn quaternion(object: Instance<'_>, path: &str) -> Quat {
    let Some([w, x, y, z]) = numbers(object, path) else {
        return Quat::IDENTITY;
    };
    let stored = Quat::from_xyzw(x, y, z, w);
    if stored.length() > 0.0 {
        stored.normalize()
    } else if path == "dquat" {
        // Old files have zeros for no delta, which Blender mends on loading.
        Quat::IDENTITY
    } else {
        // Blender takes four zeros for half a turn about X.
        Quat::from_xyzw(1.0, 0.0, 0.0, 0.0)
    }
}

fn axis_angle(object: Instance<'_>, axis: &str, angle: &str) -> Quat {
    let axis = vector(object, axis).and_then(Vec3::try_normalize);
    match axis.zip(object.float(angle)) {
        Some((axis, angle)) => Quat::from_axis_angle(axis, angle as f32),
        None => Quat::IDENTITY,
    }
}

fn euler(object: Instance<'_>, path: &str, order: i64) -> Quat {
    let angles = vector(object, path).unwrap_or(Vec3::ZERO);
    let x = Quat::from_rotation_x(angles.x);
    let y = Quat::from_rotation_y(angles.y);
    let z = Quat::from_rotation_z(angles.z);
    let [first, second, third] = match order {
        2 => [x, z, y],
        3 => [y, x, z],
        4 => [y, z, x],
        5 => [z, x, y],
        6 => [z, y, x],
        _ => [x, y, z],
    };
    third * second * first
}

/// A field of three floats.
pub(in crate::scene) fn vector(holder: Instance<'_>, path: &str) -> Option<Vec3> {
    numbers(holder, path).map(Vec3::from_array)
}

/// A field of four by four floats.
pub(in crate::scene) fn stored_matrix(holder: Instance<'_>, path: &str) -> Option<Mat4> {
    Some(affine(Mat4::from_cols_array(&numbers(holder, path)?)))
}

/// With exactly the last row of a matrix that has no perspective.
pub(in crate::scene) fn affine(mut matrix: Mat4) -> Mat4 {
    matrix.x_axis.w = 0.0;
    matrix.y_axis.w = 0.0;
    matrix.z_axis.w = 0.0;
    matrix.w_axis.w = 1.0;
    matrix
}

fn numbers<const COUNT: usize>(holder: Instance<'_>, path: &str) -> Option<[f32; COUNT]> {
    let mut stored = holder.floats(path);
    let mut numbers = [0.0; COUNT];
    for number in &mut numbers {
        *number = stored.next()? as f32;
    }
    Some(numbers)
}
