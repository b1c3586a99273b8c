//! A stored mesh as primitives: one for each material, with the vertices that its faces use.

use b3dump_core::scalar::floats;
use b3dump_core::scene::Primitive;
use b3dump_core::{Arrange, memory};
use foldhash::{HashMap, HashMapExt};
use glam::{Affine3A, Vec2, Vec3};

use super::materials::{Look, Palette};
use super::pose;
use super::smoothing::{self, Face, SplitVertex};
use crate::mesh::Mesh;

/// About the memory that a mesh takes, and that each of its vertices and faces adds.
const BYTES_PER_MESH: usize = 1024;
const BYTES_PER_ELEMENT: usize = 64;

/// How much of a file is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Whole,
    /// No normals, so no vertex is split for them, and instances go by the name of their object.
    Faces,
}

/// The vertices of a mesh, for its primitives to pick from.
struct Vertices<'mesh, 'data> {
    mesh: &'mesh Mesh<'data>,
    positions: Vec<Vec3>,
    /// What the faces index, if there are normals.
    split: Option<Vec<SplitVertex>>,
}

/// The faces of `mesh`, moved by `transform`.
pub(super) fn primitives<'data>(
    mesh: &Mesh<'data>,
    transform: Affine3A,
    palette: &mut Palette<'_, 'data>,
    detail: Detail,
) -> Vec<Primitive> {
    let elements = mesh.vertices.len() + mesh.faces.len();
    memory::claim(BYTES_PER_MESH + elements * BYTES_PER_ELEMENT, "a mesh");
    let stored = mesh.vertices.iter().map(pose::vector);
    let positions: Vec<Vec3> = stored.map(|it| transform.transform_point3(it)).collect();
    let is_mirrored = transform.matrix3.determinant() < 0.0;
    let mut faces = faces(mesh, &positions, is_mirrored);
    faces.arrange_by_key(|face| face.group);

    let is_smooth = detail == Detail::Whole && faces.iter().any(|face| face.mask != 0);
    let vertices = Vertices {
        mesh,
        split: is_smooth.then(|| smoothing::split(&mut faces, &positions)),
        positions,
    };

    let materials: Vec<&[u8]> = mesh.material_faces().map(|it| it.material).collect();
    let mut primitives = Vec::new();
    for group in faces.chunk_by(|one, next| one.group == next.group) {
        let listed = group.first().and_then(|face| face.group.checked_sub(1));
        let look = match listed.and_then(|index| materials.get(index)) {
            Some(name) => palette.look(name),
            None => Look::default(),
        };
        primitives.push(vertices.primitive(group, &look));
    }
    primitives
}

/// The faces whose corners are all there and finite.
fn faces(mesh: &Mesh<'_>, positions: &[Vec3], is_mirrored: bool) -> Vec<Face> {
    // Every face starts in group 0, which has no material.
    let mut group_of_face = vec![0; mesh.faces.len()];
    for (index, listed) in mesh.material_faces().enumerate() {
        for face in listed.faces {
            // A face that two materials list gets the later one.
            if let Some(group) = group_of_face.get_mut(usize::from(face.get())) {
                *group = index + 1;
            }
        }
    }

    let is_good = |corner: &u32| {
        positions
            .get(*corner as usize)
            .is_some_and(|it| it.is_finite())
    };
    let mut faces = Vec::with_capacity(mesh.faces.len());
    for (index, (face, group)) in mesh.faces.iter().zip(group_of_face).enumerate() {
        let mut corners = face.corners().map(u32::from);
        if is_mirrored {
            // Mirroring turns a face inside out, and this turns it back.
            corners.swap(1, 2);
        }
        if corners.iter().all(is_good) {
            let mask = mesh.smoothing_groups.get(index).map_or(0, |it| it.get());
            faces.push(Face {
                corners,
                mask,
                group,
            });
        }
    }
    faces
}

impl Vertices<'_, '_> {
    fn primitive(&self, faces: &[Face], look: &Look) -> Primitive {
        let mut primitive = Primitive::default();
        primitive.material = look.material;
        let mut index_of_vertex = HashMap::new();
        for face in faces {
            let triangle = face.corners.map(|vertex| {
                let entry = index_of_vertex.entry(vertex);
                *entry.or_insert_with(|| self.add(&mut primitive, vertex as usize, look))
            });
            primitive.triangles.push(triangle);
        }
        primitive
    }

    /// Adds a vertex to `primitive`, and returns its index there.
    fn add(&self, primitive: &mut Primitive, vertex: usize, look: &Look) -> u32 {
        let mut stored = vertex;
        if let Some(split) = self.split.as_ref().and_then(|all| all.get(vertex)) {
            stored = split.stored as usize;
            primitive.normals.push(split.normal.into());
        }
        if !self.mesh.uvs.is_empty() {
            // A mesh may have fewer UVs than vertices.
            let uv = self.mesh.uvs.get(stored).map(floats).unwrap_or_default();
            let uv = look.uv_transform.transform_point2(uv.into());
            let uv = if uv.is_finite() { uv } else { Vec2::ZERO };
            // The file's v goes up, and a scene's goes down.
            primitive.uvs.push([uv.x, 1.0 - uv.y]);
        }
        let position = self.positions.get(stored).copied().unwrap_or_default();
        primitive.positions.push(position.into());
        primitive.positions.len() as u32 - 1
    }
}
