//! Baking a pose into a mesh.

use glam::{Mat3A, Quat, Vec3};

use super::bone::Motion;
use super::modifier::Armature;
use super::shares::{Share, Shares, shaped_positions, weights_of};
use crate::scene::polygons::Polygons;

const WHOLE_MODIFIER: &str = "modifier:armature";
const CURVED_MAPPING: &str = "modifier:armature:curved-bendy-bones";

impl Armature {
    /// Moves the vertices into the pose, and turns the shape keys with them. Returns what could not
    /// be evaluated.
    ///
    /// A [multi-modifier](Self::is_multi) starts from the `earlier` positions, which have the
    /// shape keys mixed in.
    pub(in crate::scene) fn deform(
        &self,
        mesh: &mut Polygons,
        earlier: Option<&[Vec3]>,
    ) -> Option<&'static str> {
        if !self.is_posed() && earlier.is_none() {
            return None;
        }
        let (Some(to_armature), Some(mut shares)) = (self.to_armature, Shares::new(self, mesh))
        else {
            return Some(WHOLE_MODIFIER);
        };
        let to_mesh = to_armature.inverse();
        let mut left_out = self.skeleton.is_unsolved.then_some(WHOLE_MODIFIER);

        for (vertex, shaped) in shaped_positions(mesh).into_iter().enumerate() {
            let weights = weights_of(mesh, vertex);
            let mask = shares.mask(weights);
            let start = earlier.and_then(|earlier| earlier.get(vertex));
            let point = to_armature.transform_point3(*start.unwrap_or(&shaped));
            let shares = shares.of(weights, point);
            if shares.iter().any(|share| share.bone.has_curved_mapping) {
                left_out = Some(CURVED_MAPPING);
            }
            let moved = to_mesh.transform_point3(self.moved(shares, point));
            let mut basis = shaped.lerp(moved, mask);

            if !mesh.shape_keys.is_empty() {
                let turn = to_mesh.matrix3 * mean_turn(shares) * to_armature.matrix3;
                for key in &mut mesh.shape_keys {
                    if let Some(offset) = key.offsets.get_mut(vertex) {
                        set_if_finite(offset, offset.lerp(turn * *offset, mask));
                        basis -= *offset * key.value;
                    }
                }
            }
            if let Some(position) = mesh.positions.get_mut(vertex) {
                set_if_finite(position, basis);
            }
        }
        left_out
    }

    /// Where the pose takes the vertices of a mesh whose shape keys are all at zero.
    pub(in crate::scene) fn posed_positions(&self, mesh: &Polygons) -> Vec<Vec3> {
        let mut posed = Polygons {
            positions: mesh.positions.clone(),
            vertex_weights: mesh.vertex_weights.clone(),
            group_names: mesh.group_names.clone(),
            ..Polygons::default()
        };
        self.deform(&mut posed, None);
        posed.positions
    }

    /// Where the bones take a point of the armature's space.
    pub(super) fn moved(&self, shares: &[Share<'_>], point: Vec3) -> Vec3 {
        if shares.is_empty() {
            point
        } else if self.keeps_volume {
            moved_rigidly(shares, point)
        } else {
            let mut sum = Vec3::ZERO;
            for_each_motion(shares, point, |motion, weight| {
                sum += motion.matrix.transform_point3(point) * weight;
            });
            sum
        }
    }
}

fn set_if_finite(place: &mut Vec3, value: Vec3) {
    if value.is_finite() {
        *place = value;
    }
}

/// A bent bone gives two motions: those on either side of the point.
fn for_each_motion(shares: &[Share<'_>], point: Vec3, mut visit: impl FnMut(&Motion, f32)) {
    for &Share { bone, weight, .. } in shares {
        let Some(last_segment) = bone.bend.len().checked_sub(2) else {
            visit(&bone.motion, weight);
            continue;
        };
        let along = bone.share_along(point) * (last_segment + 1) as f32;
        let segment = last_segment.min(along as usize);
        let past = along - segment as f32;
        if let Some([before, after]) = bone.bend.get(segment..segment + 2) {
            visit(before, weight * (1.0 - past));
            visit(after, weight * past);
        }
    }
}

/// Blends dual quaternions, which keeps a joint from shrinking as it turns.
///
/// They can't hold a scale. So each motion is replaced by the rigid one that has the same rotation
/// and takes this point to the same place.
fn moved_rigidly(shares: &[Share<'_>], point: Vec3) -> Vec3 {
    let mut real = Quat::from_array([0.0; 4]);
    let mut dual = real;
    for_each_motion(shares, point, |motion, weight| {
        let shift = motion.matrix.transform_point3(point) - motion.turn * point;
        // A quaternion and its negative are one rotation. The nearer blends the short way round.
        let is_opposed = motion.turn.dot(real) < 0.0;
        let turn = motion.turn * if is_opposed { -weight } else { weight };
        real += turn;
        dual += Quat::from_vec4(shift.extend(0.0)) * turn;
    });
    let shift = (dual * real.conjugate()).xyz() / real.length_squared();
    real.normalize() * point + shift
}

/// What the bones do to a direction.
fn mean_turn(shares: &[Share<'_>]) -> Mat3A {
    let mut sum = Mat3A::IDENTITY;
    for share in shares {
        sum += (share.bone.motion.matrix.matrix3 - Mat3A::IDENTITY) * share.weight;
    }
    sum
}
