//! One bone, at rest and in its pose.

use glam::{Affine3A, Mat3A, Mat4, Quat, Vec3};

use crate::data::Instance;

/// In `Bone.flag`: its head is its parent's tail.
pub(super) const CONNECTED: i64 = 1 << 4;
/// Matrices that differ by less than this, for their size, are the same but for rounding.
const ROUNDING: f32 = 2e-5;

/// A bone. Its matrices lead from its own space, where it lies along Y, into the armature's.
#[derive(Clone, Debug)]
pub(super) struct Bone {
    pub(super) name: String,
    /// An earlier bone.
    pub(super) parent: Option<usize>,
    pub(super) rest: Affine3A,
    pub(super) pose: Affine3A,
    pub(super) length: f32,
    pub(super) deforms: bool,
    pub(super) envelope: Envelope,
    pub(super) motion: Motion,
    /// For a bendy bone that is bent, the motion at even steps from head to tail.
    pub(super) bend: Vec<Motion>,
    /// Whether the bend is spread over the vertices in a way that is not worked out here.
    pub(super) has_curved_mapping: bool,
}

/// The space round a bone within which it moves vertices that have no weights.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Envelope {
    pub(super) head_radius: f32,
    pub(super) tail_radius: f32,
    /// How far past the radius its pull fades to nothing.
    pub(super) fade: f32,
    pub(super) weight: f32,
    /// Whether it also limits the bone's vertex group.
    pub(super) limits_group: bool,
}

/// How a bone moves points of the armature's space.
#[derive(Clone, Copy, Debug)]
pub(super) struct Motion {
    pub(super) matrix: Affine3A,
    /// The rotation in that.
    pub(super) turn: Quat,
}

impl Motion {
    pub(super) fn between(rest: Affine3A, pose: Affine3A) -> Self {
        Self {
            matrix: pose * rest.inverse(),
            turn: rotation_of(pose) * rotation_of(rest).inverse(),
        }
    }
}

impl Bone {
    pub(super) fn is_posed(&self) -> bool {
        !self.bend.is_empty() || !are_alike(self.rest, self.pose)
    }

    /// How strongly the envelope holds a point, from 0 to 1.
    pub(super) fn hold_on(&self, point: Vec3) -> f32 {
        let envelope = &self.envelope;
        let share = self.share_along(point);
        let nearest = self.rest.transform_point3(Vec3::Y * share * self.length);
        let radius = envelope.head_radius + (envelope.tail_radius - envelope.head_radius) * share;
        let outside = point.distance(nearest) - radius;
        if outside < 0.0 {
            1.0
        } else if outside < envelope.fade {
            1.0 - (outside / envelope.fade).powi(2)
        } else {
            0.0
        }
    }

    /// Where a point lies beside the bone at rest: 0 at its head and 1 at its tail.
    pub(super) fn share_along(&self, point: Vec3) -> f32 {
        let from_head = point - Vec3::from(self.rest.translation);
        let share = from_head.dot(self.rest.y_axis.into()) / self.length;
        if share.is_nan() {
            0.0
        } else {
            share.clamp(0.0, 1.0)
        }
    }
}

/// The rotation that keeps the direction of the Y axis, whatever the scale and the shear.
fn rotation_of(matrix: Affine3A) -> Quat {
    let Some(y) = matrix.y_axis.try_normalize() else {
        return Quat::IDENTITY;
    };
    let z = matrix.x_axis.cross(y).try_normalize();
    let z = z.unwrap_or_else(|| y.any_orthonormal_vector());
    Quat::from_mat3a(&Mat3A::from_cols(y.cross(z), y, z)).normalize()
}

/// The length of each axis.
pub(super) fn scale_of(matrix: Affine3A) -> Vec3 {
    let axes = [matrix.x_axis, matrix.y_axis, matrix.z_axis];
    Vec3::from(axes.map(|axis| axis.length()))
}

pub(super) fn are_alike(one: Affine3A, other: Affine3A) -> bool {
    let axes_room = ROUNDING * scale_of(one).max_element();
    let place_room = ROUNDING * one.translation.length().max(1.0);
    one.matrix3.abs_diff_eq(other.matrix3, axes_room)
        && one.translation.abs_diff_eq(other.translation, place_room)
}

pub(super) fn inverse_of(matrix: Affine3A) -> Option<Affine3A> {
    Some(matrix.inverse()).filter(Affine3A::is_finite)
}

/// A finite number, or `absent`.
pub(super) fn number(holder: Instance<'_>, field: &str, absent: f32) -> f32 {
    let stored = holder.float(field).map(|stored| stored as f32);
    stored.filter(|stored| stored.is_finite()).unwrap_or(absent)
}

/// A stored matrix, unless Blender never filled it in.
pub(super) fn matrix(holder: Instance<'_>, field: &str) -> Option<Affine3A> {
    let mut numbers = [0.0; 16];
    for (number, stored) in numbers.iter_mut().zip(holder.floats(field)) {
        *number = stored as f32;
    }
    let matrix = Mat4::from_cols_array(&numbers);
    (matrix.is_finite() && matrix.w_axis.w != 0.0).then(|| Affine3A::from_mat4(matrix))
}
