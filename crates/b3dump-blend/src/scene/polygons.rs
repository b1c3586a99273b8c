//! A mesh as Blender works on it: polygons, with data on vertices, edges, faces and corners.

use std::ops::Range;

use foldhash::HashMap;
use glam::{Vec2, Vec3, Vec4};

/// A mesh of any era, in Blender's axes.
///
/// Every index is in range, every number is finite, and a face has three corners or more. Each
/// list of data is as long as the list that it belongs to, or empty if all have the default.
#[derive(Clone, Debug, Default)]
pub(super) struct Polygons {
    /// With shape keys, this is their basis.
    pub(super) positions: Vec<Vec3>,
    pub(super) edges: Vec<[u32; 2]>,
    /// The first corner of each face, and then the end of the last. Empty without faces.
    pub(super) face_starts: Vec<u32>,
    pub(super) corner_vertices: Vec<u32>,
    /// The edge from each corner to the next of its face.
    pub(super) corner_edges: Vec<u32>,

    /// From 0 to 1.
    pub(super) vertex_creases: Vec<f32>,
    /// The groups that each vertex is in.
    pub(super) vertex_weights: Vec<Vec<Weight>>,
    /// From 0 to 1.
    pub(super) edge_creases: Vec<f32>,
    pub(super) sharp_edges: Vec<bool>,
    /// The material slot of each face.
    pub(super) face_slots: Vec<u16>,
    /// Whether each face is shaded flat.
    pub(super) sharp_faces: Vec<bool>,
    /// For each face, which of `face_image_addresses` it shows, as faces could up to 2.79.
    pub(super) face_images: Vec<u16>,
    /// The UV map that renders, for each corner, with v going up.
    pub(super) uvs: Vec<Vec2>,
    /// What `uvs` were before materials chose others or moved them. Empty if none did.
    pub(super) mesh_uvs: Vec<Vec2>,
    /// The colour attribute that renders, for each corner, linear.
    pub(super) colors: Vec<Vec4>,
    pub(super) custom_normals: CustomNormals,

    /// The angle between faces past which an edge is shaded as sharp, in radians.
    pub(super) smooth_angle: Option<f32>,
    /// The name of the map that `uvs` were read from.
    pub(super) uv_map: String,
    /// The name of the attribute that `colors` were read from.
    pub(super) color_attribute: String,
    /// The names that [`Weight::group`] counts in.
    pub(super) group_names: Vec<String>,
    /// Pointers to images, of which 0 is none.
    pub(super) face_image_addresses: Vec<u64>,
    pub(super) shape_keys: Vec<ShapeKey>,
}

/// How strongly a vertex is in one group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Weight {
    pub(super) group: u32,
    pub(super) weight: f32,
}

/// Normals that an artist set, for each corner.
#[derive(Clone, Debug, Default)]
pub(super) enum CustomNormals {
    #[default]
    None,
    /// Two angles from the normal that the corner would have had, so they bend with the mesh.
    Encoded(Vec<[i16; 2]>),
    /// Unit vectors.
    Plain(Vec<Vec3>),
}

/// A shape that the mesh can be blended towards.
#[derive(Clone, Debug)]
pub(super) struct ShapeKey {
    pub(super) name: String,
    /// How much of it is shown.
    pub(super) value: f32,
    /// How far it moves each vertex at a value of 1.
    pub(super) offsets: Vec<Vec3>,
}

/// An item of a list of data, or the default if the list is empty.
#[inline]
pub(super) fn item<T: Copy + Default>(list: &[T], index: usize) -> T {
    list.get(index).copied().unwrap_or_default()
}

/// The ends of an edge, whichever way it runs.
#[inline]
pub(super) fn sorted([from, to]: [u32; 2]) -> [u32; 2] {
    [from.min(to), from.max(to)]
}

impl Polygons {
    pub(super) fn face_count(&self) -> usize {
        self.face_starts.len().saturating_sub(1)
    }

    /// The corners of each face.
    pub(super) fn faces(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        let starts = self.face_starts.array_windows();
        starts.map(|&[start, end]| start as usize..end as usize)
    }

    /// Where the vertex of a corner is.
    #[inline]
    pub(super) fn corner_position(&self, corner: usize) -> Vec3 {
        let vertex = item(&self.corner_vertices, corner);
        item(&self.positions, vertex as usize)
    }

    /// Moves the vertices to where the shape keys show them, and drops the keys.
    pub(super) fn bake_shape_keys(&mut self) {
        for key in std::mem::take(&mut self.shape_keys) {
            if key.value == 0.0 {
                continue;
            }
            for (position, offset) in self.positions.iter_mut().zip(key.offsets) {
                let moved = *position + key.value * offset;
                if moved.is_finite() {
                    *position = moved;
                }
            }
        }
    }

    /// Gives each corner its edge, and adds the edges that are missing.
    pub(super) fn find_corner_edges(&mut self) {
        let mut edges = std::mem::take(&mut self.edges);
        let mut known: HashMap<[u32; 2], u32> = HashMap::default();
        known.reserve(edges.len());
        for (index, &ends) in edges.iter().enumerate() {
            known.entry(sorted(ends)).or_insert(index as u32);
        }
        let mut corner_edges = Vec::with_capacity(self.corner_vertices.len());
        for face in self.faces() {
            let next_corners = (face.start + 1..face.end).chain([face.start]);
            for (corner, next) in face.zip(next_corners) {
                let from = item(&self.corner_vertices, corner);
                let to = item(&self.corner_vertices, next);
                let ends = sorted([from, to]);
                let edge = known.entry(ends).or_insert_with(|| {
                    edges.push(ends);
                    edges.len() as u32 - 1
                });
                corner_edges.push(*edge);
            }
        }
        self.edges = edges;
        self.corner_edges = corner_edges;
    }

    pub(super) fn triangle_count(&self) -> usize {
        let corners = self.corner_vertices.len();
        corners.saturating_sub(2 * self.face_count())
    }
}

#[cfg(test)]
impl Polygons {
    /// Smooth faces, with edges in the order in which they are met.
    pub(super) fn from_faces(positions: &[Vec3], faces: &[&[u32]]) -> Self {
        let mut polygons = Self {
            positions: positions.to_vec(),
            face_starts: vec![0],
            ..Self::default()
        };
        for face in faces {
            polygons.corner_vertices.extend(*face);
            let end = polygons.corner_vertices.len() as u32;
            polygons.face_starts.push(end);
        }
        polygons.find_corner_edges();
        polygons
    }
}
