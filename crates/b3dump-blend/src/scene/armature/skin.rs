//! An armature as bone nodes and a skin.

use std::sync::Arc;

use b3dump_core::scene::{Influences, Joint, Matrix, Node, Skin, Transform};
use b3dump_core::{Axes, Scene};
use foldhash::HashMap;
use glam::{Affine3A, Mat3A, Mat4, Vec3, Vec3A};

use super::bone::{Bone, are_alike, inverse_of};
use super::diagonals;
use super::modifier::Armature;
use super::shares::{Share, Shares, shaped_positions, weights_of};
use super::skeleton::Skeleton;
use crate::scene::ids::IdKey;
use crate::scene::polygons::Polygons;

/// Every vertex has room for as many joints as the one with the most.
const MOST_JOINTS_OF_A_VERTEX: usize = 32;
/// Bone nodes and joints of a whole scene, which instances multiply.
const MOST_JOINTS: usize = 4_000_000;
/// How far a skin may leave a vertex from where Blender puts it, as a share of the mesh's size.
const ROOM: f32 = 1e-3;
/// Holds the vertices that no bone moves. Blender's own exporter calls it the same.
const NEUTRAL_BONE: &str = "neutral_bone";
/// From Blender's axes to the scene's.
const TO_Y_UP: Affine3A = Affine3A {
    matrix3: Mat3A::from_cols(Vec3A::X, Vec3A::NEG_Z, Vec3A::Y),
    translation: Vec3A::ZERO,
};

/// How a mesh hangs on a skeleton.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Binding {
    /// One list for every four joints, each with an entry for each vertex.
    pub(in crate::scene) influences: Vec<Vec<Influences>>,
    pub(in crate::scene) rig: Rig,
}

/// What a skin is made from. Its joints are the bones, and then the neutral one if it is needed.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Rig {
    armature: IdKey,
    skeleton: Arc<Skeleton>,
    to_armature: Affine3A,
    needs_neutral: bool,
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
        let mut posed = Vec::with_capacity(points.len());
        for (vertex, &point) in points.iter().enumerate() {
            let weights = weights_of(mesh, vertex);
            let mask = shares.mask(weights);
            let shares = shares.of(weights, point);
            if self.strays(shares, point) * mask > room {
                return None;
            }
            posed.push(point.lerp(self.moved(shares, point), mask));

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
        if self.is_posed() && diagonals::change_the_shape(mesh, points, posed) {
            return None;
        }

        let rig = Rig {
            armature: self.key,
            skeleton: Arc::clone(&self.skeleton),
            to_armature,
            needs_neutral,
        };
        is_held.then_some(Binding { influences, rig })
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

/// The diagonal of the box round the points.
fn size_of(points: &[Vec3]) -> f32 {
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
    joints.sort_by(|(_, one), (_, other)| other.total_cmp(one));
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

/// The bones and the skins that a scene has so far.
#[derive(Debug, Default)]
pub(in crate::scene) struct Skins {
    /// By the armature's node.
    first_bones: HashMap<usize, usize>,
    neutral_bones: HashMap<usize, usize>,
    skins: HashMap<SkinKey, usize>,
    joint_count: usize,
}

/// Meshes share a skin if they lie alike in one armature.
#[derive(Debug, PartialEq, Eq, Hash)]
struct SkinKey {
    armature_node: usize,
    to_armature: [u32; 12],
    needs_neutral: bool,
}

impl Skins {
    /// Gives a mesh's node its skin, and the armature's node its bones if it has none yet. Without
    /// `armature_node`, one is made.
    ///
    /// False, with nothing added, if the scene has too many joints already.
    pub(in crate::scene) fn attach(
        &mut self,
        scene: &mut Scene,
        rig: &Rig,
        mesh_node: usize,
        armature_node: Option<usize>,
    ) -> bool {
        if self.joint_count > MOST_JOINTS {
            return false;
        }
        let armature_node = armature_node.unwrap_or_else(|| {
            let place = Axes::RightHandedZUp.turn_matrix(columns(rig.to_armature.inverse()));
            add_node(
                scene,
                &rig.skeleton.name,
                mesh_node,
                Transform::Matrix(place),
            )
        });
        let key = SkinKey {
            armature_node,
            to_armature: rig.to_armature.to_cols_array().map(f32::to_bits),
            needs_neutral: rig.needs_neutral,
        };
        let skin = match self.skins.get(&key) {
            Some(skin) => *skin,
            None => self.add_skin(scene, rig, armature_node),
        };
        self.skins.insert(key, skin);
        if let Some(node) = scene.nodes.get_mut(mesh_node) {
            node.skin = Some(skin);
        }
        true
    }

    fn add_skin(&mut self, scene: &mut Scene, rig: &Rig, armature_node: usize) -> usize {
        let bones = &rig.skeleton.bones;
        let first_bone = self.first_bones.entry(armature_node);
        let first_bone = *first_bone.or_insert_with(|| add_bones(scene, bones, armature_node));

        let from_mesh = rig.to_armature * TO_Y_UP.inverse();
        let mut joints = Vec::with_capacity(bones.len() + 1);
        for (node, bone) in (first_bone..).zip(bones) {
            let inverse_bind = columns(bone.rest.inverse() * from_mesh);
            joints.push(Joint { node, inverse_bind });
        }
        if rig.needs_neutral {
            let add = || add_node(scene, NEUTRAL_BONE, armature_node, Transform::IDENTITY);
            joints.push(Joint {
                node: *self.neutral_bones.entry(armature_node).or_insert_with(add),
                inverse_bind: columns(TO_Y_UP * from_mesh),
            });
        }
        self.joint_count += joints.len();
        scene.skins.push(Skin::new(&rig.skeleton.name, joints));
        scene.skins.len() - 1
    }
}

/// Returns the first one's node. Each keeps its own axes, so it still lies along its Y.
fn add_bones(scene: &mut Scene, bones: &[Bone], armature_node: usize) -> usize {
    let first = scene.nodes.len();
    for bone in bones {
        // Nothing can be placed within a parent that is scaled to nothing.
        let within_parent = bone.parent.and_then(|parent| {
            let outer = bones.get(parent)?.pose;
            let local = inverse_of(outer)? * bone.pose;
            are_alike(bone.pose, outer * local).then_some((first + parent, local))
        });
        let (parent, local) = within_parent.unwrap_or((armature_node, TO_Y_UP * bone.pose));
        add_node(scene, &bone.name, parent, transform_of(local));
    }
    first
}

fn add_node(scene: &mut Scene, name: &str, parent: usize, transform: Transform) -> usize {
    scene.nodes.push(Node::new(name, Some(parent), transform));
    scene.nodes.len() - 1
}

/// In parts if it has no shear, since only those can be animated.
fn transform_of(matrix: Affine3A) -> Transform {
    let (scale, rotation, translation) = matrix.to_scale_rotation_translation();
    let rotation = rotation.normalize();
    let rebuilt = Affine3A::from_scale_rotation_translation(scale, rotation, translation);
    if !rebuilt.is_finite() || !are_alike(matrix, rebuilt) {
        return Transform::Matrix(columns(matrix));
    }
    Transform::Parts {
        translation: translation.into(),
        rotation: rotation.into(),
        scale: scale.into(),
    }
}

fn columns(matrix: Affine3A) -> Matrix {
    Mat4::from(matrix).to_cols_array_2d()
}
