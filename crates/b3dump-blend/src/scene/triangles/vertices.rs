//! Giving corners that agree one vertex.
//!
//! Only corners of the same vertex of the polygons can agree, and a vertex has few. So each keeps a
//! chain of the vertices that were made of it, and nothing is hashed.

use glam::Vec3;

use super::faces::Triangulator;
use crate::scene::normals::Normals;
use crate::scene::polygons::{Polygons, item};

/// In place of a vertex.
const NONE: u32 = u32::MAX;

/// How much of a chain is searched. The tip of a flat cone has a vertex for every face.
const MOST_COMPARED: usize = 16;

/// A vertex of a primitive.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// The vertex of the polygons that it was made of.
    pub(super) vertex: u32,
    /// One of the corners that it stands for.
    pub(super) corner: u32,
    pub(super) normal: Vec3,
    /// The one before it in its chain.
    earlier: u32,
}

/// Makes the triangles and vertices of one primitive after another.
pub(super) struct Welder<'mesh> {
    polygons: &'mesh Polygons,
    /// The same corners where they are shown, which decides the diagonals.
    posed: &'mesh Polygons,
    normals: &'mesh Normals,
    triangulator: Triangulator,
    vertices: Vec<Vertex>,
    /// The end of the chain of each vertex of the polygons.
    latest: Vec<u32>,
}

impl<'mesh> Welder<'mesh> {
    pub(super) fn new(
        polygons: &'mesh Polygons,
        posed: &'mesh Polygons,
        normals: &'mesh Normals,
    ) -> Self {
        Self {
            polygons,
            posed,
            normals,
            triangulator: Triangulator::default(),
            vertices: Vec::with_capacity(polygons.positions.len()),
            latest: vec![NONE; polygons.positions.len()],
        }
    }

    /// The vertices of the latest triangles.
    pub(super) fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// Starts a primitive with `faces`.
    pub(super) fn triangles(&mut self, faces: &[u32], has_colors: bool) -> Vec<[u32; 3]> {
        for made in self.vertices.drain(..) {
            if let Some(latest) = self.latest.get_mut(made.vertex as usize) {
                *latest = NONE;
            }
        }
        let polygons = self.polygons;
        let corners_of = |&face: &u32| {
            let start = item(&polygons.face_starts, face as usize);
            let end = item(&polygons.face_starts, face as usize + 1);
            start as usize..end as usize
        };
        let corner_count: usize = faces.iter().map(|face| corners_of(face).len()).sum();
        let mut triangles = Vec::with_capacity(corner_count.saturating_sub(2 * faces.len()));
        let mut outline = Vec::new();
        for face in faces {
            outline.clear();
            for corner in corners_of(face) {
                outline.push(self.weld(*face as usize, corner, has_colors));
            }
            for triangle in self.triangulator.cut(self.posed, corners_of(face)) {
                triangles.push(triangle.map(|corner| item(&outline, corner as usize)));
            }
        }
        triangles
    }

    /// The vertex of a corner, which is made if there is none like it.
    #[inline]
    fn weld(&mut self, face: usize, corner: usize, has_colors: bool) -> u32 {
        let polygons = self.polygons;
        let vertex = item(&polygons.corner_vertices, corner);
        let normal = self.normals.at(face, corner, vertex as usize);
        let Some(latest) = self.latest.get_mut(vertex as usize) else {
            return 0;
        };
        let mut candidate = *latest;
        for _ in 0..MOST_COMPARED {
            let Some(made) = self.vertices.get(candidate as usize) else {
                break;
            };
            let other = made.corner as usize;
            if made.normal == normal
                && polygons.uvs.get(other) == polygons.uvs.get(corner)
                && polygons.mesh_uvs.get(other) == polygons.mesh_uvs.get(corner)
                && (!has_colors || polygons.colors.get(other) == polygons.colors.get(corner))
            {
                return candidate;
            }
            candidate = made.earlier;
        }
        let index = self.vertices.len() as u32;
        self.vertices.push(Vertex {
            vertex,
            corner: corner as u32,
            normal,
            earlier: *latest,
        });
        *latest = index;
        index
    }
}
