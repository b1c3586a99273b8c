//! Which bones move a vertex, and how much.

use glam::Vec3;

use super::bone::Bone;
use super::modifier::Armature;
use crate::scene::polygons::{Polygons, Weight};

/// A vertex whose weights add up to no more than this stays where it is.
const LEAST_WEIGHT: f32 = 1e-4;
/// Envelopes are tried for each bone on each vertex. This bounds how often.
const MOST_ENVELOPE_TESTS: usize = 200_000_000;

/// A bone's part in moving a vertex.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    pub(super) index: usize,
    pub(super) bone: &'a Bone,
    pub(super) weight: f32,
}

/// Finds the shares of one mesh's vertices.
pub(super) struct Shares<'a> {
    armature: &'a Armature,
    /// For each vertex group, the deforming bone of its name.
    group_bones: Vec<Option<(usize, &'a Bone)>>,
    mask_group: Option<usize>,
    found: Vec<Share<'a>>,
}

impl<'a> Shares<'a> {
    /// None if that would be too much work.
    pub(super) fn new(armature: &'a Armature, mesh: &Polygons) -> Option<Self> {
        let skeleton = &*armature.skeleton;
        let tests = mesh.positions.len().saturating_mul(skeleton.bones.len());
        if armature.uses_envelopes && tests > MOST_ENVELOPE_TESTS {
            return None;
        }
        let bone_of = |name: &String| {
            let index = *skeleton.by_name.get(name)?;
            let bone = skeleton.bones.get(index)?;
            (armature.uses_groups && bone.deforms).then_some((index, bone))
        };
        let is_mask = |name| Some(name) == armature.mask.as_ref();
        let mask_group = mesh.group_names.iter().position(is_mask);
        Some(Self {
            armature,
            group_bones: mesh.group_names.iter().map(bone_of).collect(),
            mask_group: mask_group.filter(|_| !mesh.vertex_weights.is_empty()),
            found: Vec::new(),
        })
    }

    /// How much of the modifier's effect a vertex gets.
    pub(super) fn mask(&self, weights: &[Weight]) -> f32 {
        let Some(group) = self.mask_group else {
            return 1.0;
        };
        let weight = weights.iter().find(|it| it.group as usize == group);
        let weight = weight.map_or(0.0, |it| it.weight.clamp(0.0, 1.0));
        if self.armature.inverts_mask {
            1.0 - weight
        } else {
            weight
        }
    }

    /// The shares of a vertex at `point` in the armature's space. They add up to 1, if any.
    pub(super) fn of(&mut self, weights: &[Weight], point: Vec3) -> &[Share<'a>] {
        self.found.clear();
        for &Weight { group, mut weight } in weights {
            if let Some(&Some((index, bone))) = self.group_bones.get(group as usize) {
                if bone.envelope.limits_group {
                    weight *= bone.hold_on(point);
                }
                self.found.push(Share {
                    index,
                    bone,
                    weight,
                });
            }
        }
        // Being in a bone's group keeps the envelopes off, even with a weight of 0.
        if self.found.is_empty() && self.armature.uses_envelopes {
            let bones = self.armature.skeleton.bones.iter().enumerate();
            for (index, bone) in bones.filter(|(_, bone)| bone.deforms) {
                let weight = bone.hold_on(point) * bone.envelope.weight;
                self.found.push(Share {
                    index,
                    bone,
                    weight,
                });
            }
        }

        self.found.retain(|share| share.weight > 0.0);
        let total: f32 = self.found.iter().map(|share| share.weight).sum();
        if total <= LEAST_WEIGHT || !total.is_finite() {
            self.found.clear();
        }
        for share in &mut self.found {
            share.weight /= total;
        }
        &self.found
    }
}

pub(super) fn weights_of(mesh: &Polygons, vertex: usize) -> &[Weight] {
    mesh.vertex_weights.get(vertex).map_or(&[], Vec::as_slice)
}

/// The vertices as the armature gets them: with the shape keys mixed in.
pub(super) fn shaped_positions(mesh: &Polygons) -> Vec<Vec3> {
    let mut positions = mesh.positions.clone();
    for key in mesh.shape_keys.iter().filter(|key| key.value != 0.0) {
        for (position, offset) in positions.iter_mut().zip(&key.offsets) {
            *position += *offset * key.value;
        }
    }
    positions
}
