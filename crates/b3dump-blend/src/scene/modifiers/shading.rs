//! What modifiers do to normals, and the Smooth by Angle modifier.

use super::lists::List;
use super::topology::{Users, edge_users};
use crate::scene::normals::{corner_normals, face_normals};
use crate::scene::polygons::{CustomNormals, Polygons};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct SmoothByAngle {
    /// In radians.
    pub(super) angle: f32,
    /// Whether edges and faces that are marked as sharp may turn smooth.
    pub(super) ignores_marks: bool,
}

impl SmoothByAngle {
    /// Marks the edges here and now, since a later modifier changes the angles.
    pub(super) fn apply(&self, mesh: &mut Polygons) {
        let normals = face_normals(mesh);
        let least_cosine = self.angle.cos();
        let is_flat = |face: u32| !self.ignores_marks && mesh.sharp_faces.at(face);
        let mut sharp_edges = Vec::with_capacity(mesh.edges.len());
        for (edge, users) in (0..).zip(edge_users(mesh)) {
            let by_faces = match users {
                Users::Two(a, b) => {
                    let cosine = normals.at(a.face).dot(normals.at(b.face));
                    cosine.max(-1.0) < least_cosine || is_flat(a.face) || is_flat(b.face)
                }
                Users::One(side) => is_flat(side.face),
                Users::None | Users::Many => false,
            };
            sharp_edges.push(by_faces || (!self.ignores_marks && mesh.sharp_edges.at(edge)));
        }
        mesh.sharp_edges = sharp_edges;
        mesh.sharp_faces.clear();
    }
}

/// Turns encoded custom normals into plain ones, which stay the same when the faces change.
pub(super) fn decode_custom_normals(mesh: &mut Polygons) {
    if matches!(mesh.custom_normals, CustomNormals::Encoded(_)) {
        mesh.custom_normals = CustomNormals::Plain(corner_normals(mesh));
    }
}
