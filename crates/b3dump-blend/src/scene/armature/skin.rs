//! An armature as bone nodes and a skin.

use b3dump_core::scene::{Joint, Matrix, Node, Skin, Transform};
use b3dump_core::{Axes, Scene};
use foldhash::HashMap;
use glam::{Affine3A, Mat3A, Mat4, Vec3A};

use super::binding::Rig;
use super::bone::{Bone, are_alike, inverse_of};

/// Bone nodes and joints of a whole scene, which instances multiply.
const MOST_JOINTS: usize = 4_000_000;
/// Holds the vertices that no bone moves. Blender's own exporter calls it the same.
const NEUTRAL_BONE: &str = "neutral_bone";
/// From Blender's axes to the scene's.
const TO_Y_UP: Affine3A = Affine3A {
    matrix3: Mat3A::from_cols(Vec3A::X, Vec3A::NEG_Z, Vec3A::Y),
    translation: Vec3A::ZERO,
};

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
