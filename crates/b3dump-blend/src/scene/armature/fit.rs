//! Making a skin show a surface that was made from the posed mesh.
//!
//! Subdividing a posed mesh and posing a subdivided one give nearly the same surface. What is left
//! is taken back through each vertex's joints into its rest position. So the saved pose is
//! Blender's, and any other is near to it.

use glam::{Affine3A, Mat4, Vec3};

use super::binding::{Binding, size_of};
use crate::scene::polygons::{CustomNormals, Polygons, item};

/// A vertex that is this near, as a share of the mesh's size, is left alone.
const NEAR_ENOUGH: f32 = 1e-5;
/// How far a rest position may move. Where joints cancel each other, it would fly off.
const MOST_CORRECTION: f32 = 0.2;

impl Binding {
    /// Moves the vertices of `mesh`, which was [lent](Self::lend_joints) the joints, so that the
    /// skin takes them to `posed`, if it can.
    pub(in crate::scene) fn fit(mut self, mesh: &mut Polygons, posed: Vec<Vec3>) -> Option<Self> {
        self.take_joints(mesh)?;
        let size = size_of(&mesh.positions);
        let joints = self.joint_matrices();
        for (vertex, (rest, &wanted)) in mesh.positions.iter_mut().zip(&posed).enumerate() {
            let matrix = self.blend(&joints, vertex);
            let miss = wanted - matrix.transform_point3(*rest);
            if miss.length() <= NEAR_ENOUGH * size {
                continue;
            }
            let correction = matrix.matrix3.inverse() * miss;
            if !correction.is_finite() || correction.length() > MOST_CORRECTION * size {
                return None;
            }
            *rest += correction;
        }
        self.show(mesh, posed);
        Some(self)
    }

    /// Notes where the skin takes the vertices of `mesh`.
    pub(in crate::scene) fn show(&mut self, mesh: &Polygons, posed: Vec<Vec3>) {
        self.posed = Some(Polygons {
            positions: posed,
            corner_vertices: mesh.corner_vertices.clone(),
            ..Polygons::default()
        });
    }

    /// Turns back normals that were worked out in the pose, since the skin will turn them again.
    pub(in crate::scene) fn unpose_normals(&self, mesh: &mut Polygons) {
        let CustomNormals::Plain(normals) = &mut mesh.custom_normals else {
            return;
        };
        let joints = self.joint_matrices();
        for (normal, &vertex) in normals.iter_mut().zip(&mesh.corner_vertices) {
            let turn = self.blend(&joints, vertex as usize).matrix3;
            *normal = (turn.transpose() * *normal).normalize_or(*normal);
        }
    }

    /// What each joint does in the mesh's own space. The last is the neutral one.
    fn joint_matrices(&self) -> Vec<Mat4> {
        let to_armature = self.rig.to_armature;
        let to_mesh = to_armature.inverse();
        let mut matrices = Vec::new();
        for bone in &self.rig.skeleton.bones {
            matrices.push((to_mesh * bone.motion.matrix * to_armature).into());
        }
        matrices.push(Mat4::IDENTITY);
        matrices
    }

    fn blend(&self, matrices: &[Mat4], vertex: usize) -> Affine3A {
        let mut sum = Mat4::ZERO;
        for list in &self.influences {
            let four = item(list, vertex);
            for (joint, weight) in four.joints.into_iter().zip(four.weights) {
                sum += item(matrices, joint.into()) * weight;
            }
        }
        Affine3A::from_mat4(sum)
    }
}
