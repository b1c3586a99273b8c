//! A triangle mesh.

use b3dump_core::scalar::{F32, U16, U32, Vec3};
use b3dump_core::{Reader, records, until_nul};

use crate::chunk::Chunk;
use crate::counts::read_counted;
use crate::id;
use crate::records::{Face, Matrix};

/// A `triangle_mesh`. An array that is cut short has the items that are there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mesh<'data> {
    /// The name of its object.
    pub name: &'data [u8],
    /// The chunk.
    pub chunk: Chunk<'data>,
    /// Positions in world space.
    pub vertices: &'data [Vec3],
    /// A texture coordinate for each vertex, or none.
    pub uvs: &'data [[F32; 2]],
    /// The triangles. Their indices are not checked.
    pub faces: &'data [Face],
    /// A bit mask for each face, or none.
    pub smoothing_groups: &'data [U32],
    /// The frame that it was made in.
    pub matrix: Option<&'data Matrix>,
    faces_chunk: Option<Chunk<'data>>,
}

/// The faces that have one material.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MaterialFaces<'data> {
    /// The material's name.
    pub material: &'data [u8],
    /// Indices into the mesh's faces. They are not checked.
    pub faces: &'data [U16],
}

impl<'data> Mesh<'data> {
    pub(crate) fn read(name: &'data [u8], chunk: Chunk<'data>) -> Self {
        let mut mesh = Self {
            name,
            chunk,
            vertices: &[],
            uvs: &[],
            faces: &[],
            smoothing_groups: &[],
            matrix: None,
            faces_chunk: None,
        };
        // The children come in any order, and any of them may be absent.
        for child in chunk.children() {
            match child.id() {
                id::VERTICES => mesh.vertices = child.counted(),
                id::UVS => mesh.uvs = child.counted(),
                id::FACES => {
                    mesh.faces = child.counted();
                    mesh.faces_chunk = Some(child);
                }
                id::MESH_MATRIX => mesh.matrix = child.record(),
                _ => {}
            }
        }
        if let Some(groups) = mesh.face_data(id::SMOOTHING_GROUPS).next() {
            // This array has no count: it fills its chunk.
            mesh.smoothing_groups = records(groups.payload());
        }
        mesh
    }

    /// Which faces have which material. Faces in no group have none.
    pub fn material_faces(&self) -> impl Iterator<Item = MaterialFaces<'data>> + use<'data> {
        self.face_data(id::MATERIAL_FACES)
            .filter_map(MaterialFaces::read)
    }

    /// The chunks with this id that describe the faces.
    fn face_data(&self, id: u16) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        // They belong within the `faces` chunk, but some exporters put them beside it.
        let parents = self.faces_chunk.into_iter().chain([self.chunk]);
        parents.flat_map(move |parent| parent.children().with_id(id))
    }
}

impl<'data> MaterialFaces<'data> {
    fn read(chunk: Chunk<'data>) -> Option<Self> {
        let mut reader = Reader::new(chunk.payload());
        let material = until_nul(reader.read_terminated()?);
        let faces = read_counted(&mut reader);
        Some(Self { material, faces })
    }
}
