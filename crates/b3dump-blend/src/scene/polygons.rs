//! A mesh as Blender works on it: polygons, with data on vertices, edges, faces and corners.

use std::ops::Range;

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
    /// The colour attribute that renders, for each corner, linear.
    pub(super) colors: Vec<Vec4>,
    pub(super) custom_normals: CustomNormals,

    /// The angle between faces past which an edge is shaded as sharp, in radians.
    pub(super) smooth_angle: Option<f32>,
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

    pub(super) fn triangle_count(&self) -> usize {
        let corners = self.corner_vertices.len();
        corners.saturating_sub(2 * self.face_count())
    }
}
