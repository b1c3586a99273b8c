//! The triangles of a scene in world space.

use glam::{Mat3, Mat4, Vec3};

use super::graph::Scene;
use super::material::{Material, Texture};
use super::mesh::{Mesh, Primitive};
use super::node::{Matrix, Node};
use crate::geometry::Bounds;
use crate::memory;

/// One instance of a primitive, as it is shown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shown<'scene> {
    /// The node that shows it.
    pub node: &'scene Node,
    /// The mesh that it is part of.
    pub mesh: &'scene Mesh,
    /// Its texture coordinates and colours, which need no change.
    pub primitive: &'scene Primitive,
    /// Its material.
    pub material: Option<&'scene Material>,
    /// The texture of that.
    pub texture: Option<&'scene Texture>,
    /// Its vertices in world space, morphed and posed.
    pub positions: Vec<[f32; 3]>,
    /// Its normals in world space, if it has any.
    pub normals: Vec<[f32; 3]>,
    /// Whether a transform turned it inside out.
    is_mirrored: bool,
}

impl Shown<'_> {
    /// Indices of vertices, counter-clockwise seen from the front even in a mirrored instance.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [u32; 3]> {
        let stored = self.primitive.triangles.iter();
        stored.map(|&[first, second, third]| {
            if self.is_mirrored {
                [first, third, second]
            } else {
                [first, second, third]
            }
        })
    }
}

impl Scene {
    /// The matrix from each node's own space into the world.
    pub fn world_matrices(&self) -> Vec<Matrix> {
        let mut worlds: Vec<Matrix> =
            memory::with_capacity(self.nodes.len(), "the nodes of a scene");
        for node in &self.nodes {
            let mut world = node.transform.matrix();
            if let Some(parent) = node.parent.and_then(|parent| worlds.get(parent)) {
                world = product(parent, &world).to_cols_array_2d();
            }
            worlds.push(world);
        }
        worlds
    }

    /// Each primitive of each instance, in world space. Each is worked out when it is asked for.
    pub fn shown(&self) -> impl Iterator<Item = Shown<'_>> {
        let worlds = self.world_matrices();
        (0..self.nodes.len()).flat_map(move |node| self.shown_by(node, &worlds))
    }

    /// What one node shows, given the [world matrices](Self::world_matrices).
    pub fn shown_by(&self, node: usize, worlds: &[Matrix]) -> Vec<Shown<'_>> {
        let Some((node, world)) = self.nodes.get(node).zip(worlds.get(node)) else {
            return Vec::new();
        };
        let Some(mesh) = self.mesh_of(node) else {
            return Vec::new();
        };
        let world = Mat4::from_cols_array_2d(world);
        let joints = self.joint_matrices(node, worlds);

        let mut all = Vec::with_capacity(mesh.primitives.len());
        for primitive in &mesh.primitives {
            let size = size_of::<Shown<'_>>() + 2 * size_of_val(&*primitive.positions);
            memory::claim(size, "placing a mesh");
            let material = primitive.material.and_then(|at| self.materials.get(at));
            let texture = material.and_then(|material| self.textures.get(material.texture?));
            let mut shown = Shown {
                node,
                mesh,
                primitive,
                material,
                texture,
                positions: morphed(mesh, primitive),
                normals: primitive.normals.clone(),
                is_mirrored: world.determinant() < 0.0,
            };
            if joints.is_empty() || primitive.influences.is_empty() {
                place(&mut shown, &world);
            } else {
                pose(&mut shown, &joints);
            }
            all.push(shown);
        }
        all
    }

    /// The box around the vertices as they are shown.
    pub fn bounds(&self) -> Option<Bounds> {
        let points = self.shown().flat_map(|shown| shown.positions);
        Bounds::around(points.map(|point| point.map(f64::from)))
    }

    /// How each joint of the node's skin moves a vertex into the world.
    fn joint_matrices(&self, node: &Node, worlds: &[Matrix]) -> Vec<Mat4> {
        let Some(skin) = node.skin.and_then(|skin| self.skins.get(skin)) else {
            return Vec::new();
        };
        let matrices = skin
            .joints
            .iter()
            .map(|joint| match worlds.get(joint.node) {
                Some(world) => product(world, &joint.inverse_bind),
                None => Mat4::IDENTITY,
            });
        matrices.collect()
    }
}

fn product(left: &Matrix, right: &Matrix) -> Mat4 {
    Mat4::from_cols_array_2d(left) * Mat4::from_cols_array_2d(right)
}

fn morphed(mesh: &Mesh, primitive: &Primitive) -> Vec<[f32; 3]> {
    let mut positions = primitive.positions.clone();
    for (target, offsets) in mesh.morph_targets.iter().zip(&primitive.morph_offsets) {
        if target.weight == 0.0 {
            continue;
        }
        for (position, offset) in positions.iter_mut().zip(offsets) {
            *position = (Vec3::from(*position) + Vec3::from(*offset) * target.weight).into();
        }
    }
    positions
}

fn place(shown: &mut Shown<'_>, world: &Mat4) {
    for position in &mut shown.positions {
        *position = world.transform_point3((*position).into()).into();
    }
    let turn = for_normals(world);
    for normal in &mut shown.normals {
        *normal = (turn * Vec3::from(*normal)).normalize_or(Vec3::Y).into();
    }
}

fn pose(shown: &mut Shown<'_>, joints: &[Mat4]) {
    for (vertex, position) in shown.positions.iter_mut().enumerate() {
        let mut blended = Mat4::ZERO;
        let lists = shown.primitive.influences.iter();
        for four in lists.filter_map(|list| list.get(vertex)) {
            for (joint, weight) in four.joints.into_iter().zip(four.weights) {
                if let Some(matrix) = joints.get(usize::from(joint)) {
                    blended += *matrix * weight;
                }
            }
        }
        *position = blended.transform_point3((*position).into()).into();
        if let Some(normal) = shown.normals.get_mut(vertex) {
            let turned = for_normals(&blended) * Vec3::from(*normal);
            *normal = turned.normalize_or(Vec3::Y).into();
        }
    }
}

/// The inverse transpose, up to a positive factor. Unlike the inverse itself, it exists for a
/// transform that flattens.
fn for_normals(matrix: &Mat4) -> Mat3 {
    let linear = Mat3::from_mat4(*matrix);
    let cofactors = Mat3::from_cols(
        linear.y_axis.cross(linear.z_axis),
        linear.z_axis.cross(linear.x_axis),
        linear.x_axis.cross(linear.y_axis),
    );
    if linear.determinant() < 0.0 {
        -cofactors
    } else {
        cofactors
    }
}
