//! Hanging a mesh's vertices on the joints of a skin.

use std::sync::Arc;

use b3dump_core::Arrange;
use b3dump_core::scene::Influences;
use glam::{Affine3A, Vec3};

use super::modifier::Armature;
use super::shares::{Share, Shares, shaped_positions, weights_of};
use super::skeleton::Skeleton;
use crate::scene::ids::IdKey;
use crate::scene::polygons::{Polygons, Weight};

/// Every vertex has room for as many joints as the one with the most.
const MOST_JOINTS_OF_A_VERTEX: usize = 32;
/// How far a skin may leave a vertex from where Blender puts it, as a share of the mesh's size.
const ROOM: f32 = 1e-3;

/// How a mesh hangs on a skeleton.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Binding {
    /// One list for every four joints, each with an entry for each vertex.
    pub(in crate::scene) influences: Vec<Vec<Influences>>,
    pub(in crate::scene) rig: Rig,
    /// The corners in a pose that is not the rest. Blender picks the faces' diagonals by these.
    pub(in crate::scene) posed: Option<Polygons>,
}

/// What a skin is made from. Its joints are the bones, and then the neutral one if it is needed.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Rig {
    armature: IdKey,
    pub(super) skeleton: Arc<Skeleton>,
    pub(super) to_armature: Affine3A,
    pub(super) needs_neutral: bool,
}

impl Rig {
    /// The armature's object.
    pub(in crate::scene) fn armature(&self) -> IdKey {
        self.armature
    }
}

impl Armature {
    /// A skin that shows what [`Self::deform`] would, if there is one.
    pub(in crate::scene) fn bind(&self, mesh: &Polygons) -> Option<Binding> {
        if self.skeleton.is_unsolved {
            return None;
        }
        let to_armature = self.to_armature?;
        let neutral = u16::try_from(self.skeleton.bones.len()).ok()?;
        let mut shares = Shares::new(self, mesh)?;
        let mut points = shaped_positions(mesh);
        for point in &mut points {
            *point = to_armature.transform_point3(*point);
        }
        let room = ROOM * size_of(&points);

        let mut influences = Vec::new();
        let mut joints = Vec::new();
        let mut needs_neutral = false;
        let mut is_held = false;
        for (vertex, &point) in points.iter().enumerate() {
            let weights = weights_of(mesh, vertex);
            let mask = shares.mask(weights);
            let shares = shares.of(weights, point);
            if self.strays(shares, point) * mask > room {
                return None;
            }

            joints.clear();
            for share in shares {
                add_joint(&mut joints, share.index as u16, share.weight * mask)?;
            }
            is_held |= !joints.is_empty();
            let unmoved = if joints.is_empty() { 1.0 } else { 1.0 - mask };
            needs_neutral |= unmoved > 0.0;
            add_joint(&mut joints, neutral, unmoved)?;
            store(&mut influences, &mut joints, vertex, points.len());
        }

        let rig = Rig {
            armature: self.key,
            skeleton: Arc::clone(&self.skeleton),
            to_armature,
            needs_neutral,
        };
        is_held.then_some(Binding {
            influences,
            rig,
            posed: None,
        })
    }

    /// How far from Blender's place a skin puts a point. It can only blend the bones' matrices.
    fn strays(&self, shares: &[Share<'_>], point: Vec3) -> f32 {
        if shares.iter().any(|share| share.bone.has_curved_mapping) {
            return f32::INFINITY;
        }
        let is_bent = shares.iter().any(|share| !share.bone.bend.is_empty());
        if shares.is_empty() || !(is_bent || self.keeps_volume) {
            return 0.0;
        }
        let mut blended = Vec3::ZERO;
        for share in shares {
            blended += share.bone.motion.matrix.transform_point3(point) * share.weight;
        }
        blended.distance(self.moved(shares, point))
    }
}

impl Binding {
    /// Adds the joints to the mesh's weights, after its groups, so that modifiers carry them along.
    pub(in crate::scene) fn lend_joints(&mut self, mesh: &mut Polygons) {
        let first_joint = mesh.group_names.len() as u32;
        mesh.vertex_weights.resize(mesh.positions.len(), Vec::new());
        for list in std::mem::take(&mut self.influences) {
            for (weights, four) in mesh.vertex_weights.iter_mut().zip(list) {
                for (joint, weight) in four.joints.into_iter().zip(four.weights) {
                    if weight > 0.0 {
                        let group = first_joint + u32::from(joint);
                        weights.push(Weight { group, weight });
                    }
                }
            }
        }
    }

    /// Takes back what was lent, for the vertices that the mesh has now. None if one has too many.
    pub(super) fn take_joints(&mut self, mesh: &Polygons) -> Option<()> {
        let first_joint = mesh.group_names.len() as u32;
        let count = mesh.positions.len();
        let mut joints = Vec::new();
        for (vertex, weights) in mesh.vertex_weights.iter().enumerate() {
            joints.clear();
            for &Weight { group, weight } in weights {
                if let Some(joint) = group.checked_sub(first_joint) {
                    add_joint(&mut joints, joint as u16, weight)?;
                }
            }
            store(&mut self.influences, &mut joints, vertex, count);
        }
        Some(())
    }
}

/// The diagonal of the box round the points.
pub(super) fn size_of(points: &[Vec3]) -> f32 {
    let low = points.iter().copied().fold(Vec3::MAX, Vec3::min);
    let high = points.iter().copied().fold(Vec3::MIN, Vec3::max);
    low.distance(high)
}

/// A joint may be listed only once for a vertex. None if there are too many.
fn add_joint(joints: &mut Vec<(u16, f32)>, joint: u16, weight: f32) -> Option<()> {
    if let Some((_, earlier)) = joints.iter_mut().find(|(other, _)| *other == joint) {
        *earlier += weight;
    } else if weight > 0.0 {
        joints.push((joint, weight));
    }
    (joints.len() <= MOST_JOINTS_OF_A_VERTEX).then_some(())
}

/// The strongest joints go first, since many programs read only four.
fn store(lists: &mut Vec<Vec<Influences>>, joints: &mut [(u16, f32)], vertex: usize, count: usize) {
    joints.arrange_by(|(_, one), (_, other)| other.total_cmp(one));
    let fours = joints.chunks(4);
    if lists.len() < fours.len() {
        lists.resize_with(fours.len(), || vec![Influences::default(); count]);
    }
    for (list, four) in lists.iter_mut().zip(fours) {
        if let Some(entry) = list.get_mut(vertex) {
            let places = entry.joints.iter_mut().zip(&mut entry.weights);
            for ((joint, weight), given) in places.zip(four) {
                (*joint, *weight) = *given;
            }
        }
    }
}
