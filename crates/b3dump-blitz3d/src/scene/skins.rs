//! The bones of a mesh as a skin.
//!
//! A bone lists the vertices that it moves, and a skin needs the reverse. A model is stored at
//! rest, so each joint is bound where its node stands.

use b3dump_core::Arrange;
use b3dump_core::scene::{Influences, Joint, Matrix};
use foldhash::{HashMap, HashMapExt};
use glam::Mat4;

use super::stored::StoredMesh;

/// The joints in one [`Influences`].
const JOINTS_IN_LIST: usize = 4;
/// The joints that a vertex keeps, strongest first. Blitz3D keeps four, and Irrlicht all.
const MOST_JOINTS_OF_VERTEX: usize = 16;

/// How much one joint moves one vertex.
#[derive(Clone, Copy)]
struct Pull {
    joint: u16,
    weight: f64,
}

/// The joints of a mesh, and what they do to each stored vertex.
pub(super) struct Skinning {
    pub(super) joints: Vec<Joint>,
    joint_of_node: HashMap<usize, u16>,
    pulls_of_vertex: Vec<Vec<Pull>>,
}

impl Skinning {
    /// The skinning of `mesh`, if it has bones. `worlds` has the world matrix of each node.
    pub(super) fn of(mesh: &StoredMesh<'_>, worlds: &[Matrix]) -> Option<Self> {
        if mesh.bones.is_empty() {
            return None;
        }
        let vertex_count = mesh.vertices.iter().map(|list| list.len()).sum();
        let mut skinning = Self {
            joints: Vec::new(),
            joint_of_node: HashMap::new(),
            pulls_of_vertex: vec![Vec::new(); vertex_count],
        };

        for bone in &mesh.bones {
            // One index is kept for the mesh's own node.
            if skinning.joints.len() >= usize::from(u16::MAX) {
                break;
            }
            let Some(inverse_bind) = inverse_bind(bone.node, mesh.node, worlds) else {
                continue;
            };
            let joint = skinning.joint(bone.node, inverse_bind);
            for stored in bone.weights {
                let vertex = stored.vertex_id.get().cast_unsigned() as usize;
                let weight = f64::from(stored.weight.get());
                if weight > 0.0
                    && weight.is_finite()
                    && let Some(pulls) = skinning.pulls_of_vertex.get_mut(vertex)
                {
                    pulls.push(Pull { joint, weight });
                }
            }
        }

        // A vertex that no bone moves stays with its mesh.
        if skinning.pulls_of_vertex.iter().any(Vec::is_empty) {
            let joint = skinning.joint(mesh.node, Mat4::IDENTITY.to_cols_array_2d());
            for pulls in &mut skinning.pulls_of_vertex {
                if pulls.is_empty() {
                    pulls.push(Pull { joint, weight: 1.0 });
                }
            }
        }
        skinning.pulls_of_vertex.iter_mut().for_each(normalise);
        Some(skinning)
    }

    /// The joint that `node` is, which is added if it is new.
    fn joint(&mut self, node: usize, inverse_bind: Matrix) -> u16 {
        *self.joint_of_node.entry(node).or_insert_with(|| {
            let index = self.joints.len() as u16;
            self.joints.push(Joint { node, inverse_bind });
            index
        })
    }

    /// The influences of a primitive that has these stored vertices.
    pub(super) fn influences(&self, vertices: &[usize]) -> Vec<Vec<Influences>> {
        let mut lists: Vec<Vec<Influences>> = Vec::new();
        for (index, vertex) in vertices.iter().enumerate() {
            let Some(pulls) = self.pulls_of_vertex.get(*vertex) else {
                continue;
            };
            while lists.len() * JOINTS_IN_LIST < pulls.len() {
                lists.push(vec![Influences::default(); vertices.len()]);
            }
            for (list, four) in lists.iter_mut().zip(pulls.chunks(JOINTS_IN_LIST)) {
                if let Some(influences) = list.get_mut(index) {
                    *influences = packed(four);
                }
            }
        }
        lists
    }
}

/// From the mesh's space into the bone's. There is no such way into a bone that is scaled flat.
fn inverse_bind(bone: usize, mesh: usize, worlds: &[Matrix]) -> Option<Matrix> {
    let bone = Mat4::from_cols_array_2d(worlds.get(bone)?).as_dmat4();
    let mesh = Mat4::from_cols_array_2d(worlds.get(mesh)?).as_dmat4();
    let mut matrix = (bone.inverse() * mesh).as_mat4();
    // Rounding must not make it less than affine.
    matrix.w_axis.w = 1.0;
    matrix.is_finite().then(|| matrix.to_cols_array_2d())
}

/// Leaves each joint once, the strongest first, with weights that add up to 1.
fn normalise(pulls: &mut Vec<Pull>) {
    pulls.arrange_by_key(|pull| pull.joint);
    pulls.dedup_by(|repeated, kept| {
        let is_repeated = repeated.joint == kept.joint;
        if is_repeated {
            kept.weight += repeated.weight;
        }
        is_repeated
    });
    pulls.arrange_by(|one, other| other.weight.total_cmp(&one.weight));
    pulls.truncate(MOST_JOINTS_OF_VERTEX);

    let total: f64 = pulls.iter().map(|pull| pull.weight).sum();
    for pull in pulls.iter_mut() {
        pull.weight /= total;
    }
    pulls.retain(|pull| pull.weight as f32 > 0.0);
}

fn packed(pulls: &[Pull]) -> Influences {
    let mut influences = Influences::default();
    let places = influences.joints.iter_mut().zip(&mut influences.weights);
    for ((joint, weight), pull) in places.zip(pulls) {
        *joint = pull.joint;
        *weight = pull.weight as f32;
    }
    influences
}
