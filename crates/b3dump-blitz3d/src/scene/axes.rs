//! Stored places and turns in a scene's axes. Numbers that are not finite give nothing.

use b3dump_core::Axes;
use b3dump_core::scalar::{self, F32, floats};
use b3dump_core::scene::Transform;
use glam::{Quat, Vec3, Vec4};

use crate::records;

pub(super) const AXES: Axes = Axes::LeftHandedYUp;

/// A point or a direction.
pub(super) fn vector(stored: &scalar::Vec3) -> Option<Vec3> {
    let vector = Vec3::from(AXES.turn(floats(stored)));
    vector.is_finite().then_some(vector)
}

pub(super) fn scale(stored: &scalar::Vec3) -> Option<Vec3> {
    let scale = Vec3::from(floats(stored));
    scale.is_finite().then_some(scale)
}

/// A unit quaternion, whatever the length of the stored one.
pub(super) fn rotation(stored: &[F32; 4]) -> Option<Quat> {
    let [w, x, y, z] = floats(stored);
    // Blitz3D's quaternions turn the opposite way to a scene's, and the mirror that changes the
    // axes reverses them again. So only the axis of the turn is mirrored.
    let [x, y, z] = AXES.turn([x, y, z]);
    Vec4::new(x, y, z, w).try_normalize().map(Quat::from_vec4)
}

pub(super) fn transform(stored: &records::Transform) -> Transform {
    Transform::Parts {
        translation: vector(&stored.position).unwrap_or(Vec3::ZERO).into(),
        rotation: rotation(&stored.rotation).unwrap_or(Quat::IDENTITY).into(),
        scale: scale(&stored.scale).unwrap_or(Vec3::ONE).into(),
    }
}
