//! Polygons as the triangles of a scene, with Y up and v going down.

mod ears;
mod faces;
mod gaps;
#[cfg(test)]
mod tests;
mod vertices;

use std::borrow::Cow;

use b3dump_core::scene::{Influences, Mesh, MorphTarget, Primitive};
use b3dump_core::{Arrange, memory};
use foldhash::HashMap;
use glam::{Vec2, Vec3, Vec4};

pub(super) use self::faces::{MOST_CLIPPED_CORNERS, Triangulator};
use self::vertices::{Vertex, Welder};
use super::normals::Normals;
use super::polygons::{Polygons, item};

/// A mesh whose morph targets would move more vertices than this, in all, is given as it is shown.
const MOST_MORPH_OFFSETS: usize = 1 << 28;

/// How some faces are painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Paint {
    /// One of the scene's materials.
    pub(super) material: Option<usize>,
    /// Whether the corners' colours multiply the material's.
    pub(super) has_colors: bool,
}

/// The faces of one primitive.
struct Part {
    paint: Paint,
    faces: Vec<u32>,
}

/// A vector of Blender's in the axes of a scene.
#[inline]
pub(super) fn y_up(vector: Vec3) -> [f32; 3] {
    // Unlike negation, subtraction never gives -0.
    [vector.x, vector.z, 0.0 - vector.y]
}

/// Makes one primitive for each paint.
///
/// `paint` is asked once for each pair of a material slot and the address of a face image, which is
/// 0 for none. The slot may be past the mesh's last. Each list of `influences` has an item for each
/// vertex of `polygons`. If a skin poses them, the faces are cut as they are in `posed`.
pub(super) fn mesh(
    name: &str,
    polygons: &Polygons,
    influences: &[Vec<Influences>],
    posed: Option<&Polygons>,
    paint: impl FnMut(u16, u64) -> Paint,
) -> Mesh {
    let _room = memory::room(memory_for(polygons, influences), "a mesh's triangles");
    // Morph targets don't move normals, so normals and diagonals are those of the shape as shown.
    let mut shown = Cow::Borrowed(polygons);
    if polygons.shape_keys.iter().any(|key| key.value != 0.0) {
        shown.to_mut().bake_shape_keys();
    }
    let corner_count = polygons.corner_vertices.len();
    let keeps_keys = polygons.shape_keys.len().saturating_mul(corner_count) <= MOST_MORPH_OFFSETS;
    let (basis, keys) = if keeps_keys {
        (&polygons.positions, polygons.shape_keys.as_slice())
    } else {
        (&shown.positions, [].as_slice())
    };

    let normals = Normals::new(&shown);
    let mut welder = Welder::new(&shown, posed.unwrap_or(&shown), &normals);
    let mut primitives = Vec::new();
    for part in parts(polygons, paint) {
        let has_colors = part.paint.has_colors && !polygons.colors.is_empty();
        let mut primitive = Primitive::default();
        primitive.material = part.paint.material;
        primitive.triangles = welder.triangles(&part.faces, has_colors);

        let vertices = welder.vertices();
        primitive.positions = by_vertex(vertices, basis, y_up);
        primitive.normals = vertices.iter().map(|at| y_up(at.normal)).collect();
        primitive.uvs = by_corner(vertices, &polygons.uvs, v_down);
        let mesh_uvs = by_corner(vertices, &polygons.mesh_uvs, v_down);
        if mesh_uvs != primitive.uvs {
            primitive.mesh_uvs = mesh_uvs;
        }
        if has_colors {
            primitive.colors = by_corner(vertices, &polygons.colors, color);
        }
        for list in influences {
            let joints = by_vertex(vertices, list, |joints| joints);
            primitive.influences.push(joints);
        }
        for key in keys {
            let offsets = by_vertex(vertices, &key.offsets, y_up);
            primitive.morph_offsets.push(offsets);
        }
        primitives.push(primitive);
    }
    let mut mesh = Mesh::new(name, primitives);
    for key in keys {
        let target = MorphTarget::new(&key.name, key.value);
        mesh.morph_targets.push(target);
    }
    mesh
}

/// About what [`mesh`] takes. At worst, each corner becomes a vertex.
fn memory_for(polygons: &Polygons, influences: &[Vec<Influences>]) -> usize {
    const BYTES_PER_CORNER: usize = 88;
    let corners = polygons.corner_vertices.len();
    let offsets = corners.saturating_mul(polygons.shape_keys.len());
    let joints = influences.len() * size_of::<Influences>();
    let keys = offsets.min(MOST_MORPH_OFFSETS) * size_of::<[f32; 3]>();
    corners
        .saturating_mul(BYTES_PER_CORNER + joints)
        .saturating_add(keys)
}

/// The faces by paint, in the order of their slots.
fn parts(polygons: &Polygons, mut paint: impl FnMut(u16, u64) -> Paint) -> Vec<Part> {
    let look = |&face: &u32| {
        let slot = item(&polygons.face_slots, face as usize);
        (slot, item(&polygons.face_images, face as usize))
    };
    let mut faces: Vec<u32> = (0..polygons.face_count() as u32).collect();
    faces.arrange_by_key(look);

    let mut parts: Vec<Part> = Vec::new();
    let mut indices: HashMap<Paint, usize> = HashMap::default();
    for run in faces.chunk_by(|one, other| look(one) == look(other)) {
        let (slot, image) = run.first().map(look).unwrap_or_default();
        let paint = paint(slot, item(&polygons.face_image_addresses, image.into()));
        let index = *indices.entry(paint).or_insert(parts.len());
        match parts.get_mut(index) {
            Some(part) => part.faces.extend(run),
            None => parts.push(Part {
                paint,
                faces: run.to_vec(),
            }),
        }
    }
    parts
}

fn v_down(uv: Vec2) -> [f32; 2] {
    [uv.x, 1.0 - uv.y]
}

/// glTF has no colours brighter than white.
fn color(color: Vec4) -> [f32; 4] {
    color.clamp(Vec4::ZERO, Vec4::ONE).to_array()
}

fn by_vertex<T: Copy + Default, U>(
    vertices: &[Vertex],
    list: &[T],
    convert: impl Fn(T) -> U,
) -> Vec<U> {
    let value = |at: &Vertex| convert(item(list, at.vertex as usize));
    vertices.iter().map(value).collect()
}

/// Gives nothing for an empty list.
fn by_corner<T: Copy + Default, U>(
    vertices: &[Vertex],
    list: &[T],
    convert: impl Fn(T) -> U,
) -> Vec<U> {
    if list.is_empty() {
        return Vec::new();
    }
    let value = |at: &Vertex| convert(item(list, at.corner as usize));
    vertices.iter().map(value).collect()
}
