//! Skins, and the joints and weights of vertices.

use b3dump_core::scene::{Primitive, Skin};
use b3dump_core::{Arrange, memory};
use foldhash::HashSet;

use super::buffer::{Buffer, Element, Piece};
use super::json;
use super::nodes::Nodes;
use crate::numbers::finite_or_zero;

/// Joints in one attribute.
const SET_SIZE: usize = 4;

#[derive(Clone, Copy)]
struct Share {
    joint: u16,
    weight: f64,
}

/// One `JOINTS_n` and its `WEIGHTS_n`.
struct Set {
    joints: Vec<[u32; SET_SIZE]>,
    weights: Vec<[f32; SET_SIZE]>,
}

/// `scene_nodes` is how many nodes the scene itself has.
pub(super) fn skin<'scene>(
    skin: &'scene Skin,
    scene_nodes: usize,
    nodes: &mut Nodes<'scene>,
    buffer: &mut Buffer<'scene>,
) -> json::Skin<'scene> {
    let mut joints = Vec::new();
    let mut matrices = Vec::new();
    let mut seen = HashSet::default();
    for joint in &skin.joints {
        let node = (joint.node < scene_nodes).then_some(joint.node);
        joints.push(match node {
            Some(node) if seen.insert(node) => node,
            // No node may be a joint twice, but a child of it moves just the same.
            _ => nodes.add(json::Node::default(), node),
        });
        for ([x, y, z, _], last_row) in joint.inverse_bind.into_iter().zip([0.0, 0.0, 0.0, 1.0]) {
            matrices.extend([x, y, z, last_row].map(finite_or_zero));
        }
    }
    nodes.join_trees(&joints);
    json::Skin {
        name: &skin.name,
        joints,
        inverse_bind_matrices: buffer.add(Piece::Floats(matrices.into()), Element::MAT4),
    }
}

/// Adds the joints and weights of a primitive whose skin has `joint_count` joints.
pub(super) fn add_influences(
    primitive: &Primitive,
    joint_count: usize,
    attributes: &mut json::Attributes,
    buffer: &mut Buffer<'_>,
) {
    let vertices = primitive.positions.len();
    let mut sets: Vec<Set> = Vec::new();
    let mut shares = Vec::new();
    for vertex in 0..vertices {
        gather(primitive, vertex, joint_count, &mut shares);
        normalize(&mut shares);
        while sets.len() * SET_SIZE < shares.len() {
            sets.push(Set {
                joints: memory::filled([0; SET_SIZE], vertices, "a skin"),
                weights: memory::filled([0.0; SET_SIZE], vertices, "a skin"),
            });
        }
        for (set, four) in sets.iter_mut().zip(shares.chunks(SET_SIZE)) {
            set.fill(vertex, four);
        }
    }
    let element = Element::VEC4.of_vertex();
    for (number, set) in sets.into_iter().enumerate() {
        let joints = Piece::Shorts(set.joints.into_flattened().into());
        attributes.add(format!("JOINTS_{number}"), buffer.add(joints, element));
        let weights = Piece::Floats(set.weights.into_flattened().into());
        attributes.add(format!("WEIGHTS_{number}"), buffer.add(weights, element));
    }
}

impl Set {
    fn fill(&mut self, vertex: usize, shares: &[Share]) {
        if let Some(joints) = self.joints.get_mut(vertex)
            && let Some(weights) = self.weights.get_mut(vertex)
        {
            for ((joint, weight), share) in joints.iter_mut().zip(weights).zip(shares) {
                *joint = share.joint.into();
                *weight = share.weight as f32;
            }
        }
    }
}

/// The joints that move a vertex, each once. The strongest come first, since many viewers read only
/// four.
fn gather(primitive: &Primitive, vertex: usize, joint_count: usize, shares: &mut Vec<Share>) {
    shares.clear();
    let lists = primitive.influences.iter();
    for four in lists.filter_map(|list| list.get(vertex)) {
        for (joint, weight) in four.joints.into_iter().zip(four.weights) {
            if weight > 0.0 && weight.is_finite() && usize::from(joint) < joint_count {
                let weight = weight.into();
                shares.push(Share { joint, weight });
            }
        }
    }
    shares.arrange_by_key(|share| share.joint);
    shares.dedup_by(|later, earlier| {
        let is_same = later.joint == earlier.joint;
        if is_same {
            earlier.weight += later.weight;
        }
        is_same
    });
    shares.arrange_by(|left, right| right.weight.total_cmp(&left.weight));
}

/// Makes the weights add up to 1. A vertex that has none follows the first joint.
fn normalize(shares: &mut Vec<Share>) {
    if shares.is_empty() {
        shares.push(Share {
            joint: 0,
            weight: 1.0,
        });
    }
    let total: f64 = shares.iter().map(|share| share.weight).sum();
    for share in shares {
        share.weight /= total;
    }
}
