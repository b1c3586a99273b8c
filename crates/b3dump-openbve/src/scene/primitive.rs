//! Faces as triangles.

use b3dump_core::scene::Primitive;
use glam::{DVec3, Vec3};

use super::{AXES, Purpose};
use crate::mesh::{Corner, Face, Mesh};

/// What makes two corners one vertex of a primitive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    vertex: usize,
    normal_bits: [u32; 3],
}

/// A triangle with a corner that is not finite is left out.
pub(super) fn of(mesh: &Mesh, faces: &[&Face], purpose: Purpose) -> Primitive {
    // The faces are gone through twice, as the keys of all triangles would take more memory than
    // everything else together.
    let mut keys = Vec::new();
    let mut triangle_count = 0;
    let mut previous = None;
    for_each_triangle(mesh, faces, purpose, |triangle| {
        triangle_count += 1;
        // The triangles of a fan share two corners with the one before.
        let is_new = |key: &Key| !previous.is_some_and(|it: [Key; 3]| it.contains(key));
        keys.extend(triangle.into_iter().filter(is_new));
        previous = Some(triangle);
    });
    keys.sort_unstable();
    keys.dedup();
    keys.shrink_to_fit();

    let mut primitive = Primitive::default();
    primitive.triangles.reserve_exact(triangle_count);
    primitive.positions.reserve_exact(keys.len());
    primitive.uvs.reserve_exact(keys.len());
    for key in &keys {
        let vertex = mesh.vertices().get(key.vertex).copied().unwrap_or_default();
        let position = vertex.position.map(|axis| axis as f32);
        primitive.positions.push(AXES.turn(position));
        let uv = vertex
            .uv
            .map(|axis| if axis.is_finite() { axis } else { 0.0 });
        primitive.uvs.push(uv);
        if purpose == Purpose::Showing {
            let normal = key.normal_bits.map(f32::from_bits);
            primitive.normals.push(AXES.turn(normal));
        }
    }
    let index_of = |key: Key| keys.partition_point(|other| *other < key) as u32;
    for_each_triangle(mesh, faces, purpose, |triangle| {
        primitive.triangles.push(triangle.map(index_of));
    });
    primitive
}

fn key(mesh: &Mesh, corner: Corner, purpose: Purpose) -> Option<Key> {
    let normal = match purpose {
        Purpose::Showing => DVec3::from(corner.normal).normalize_or(DVec3::Y).as_vec3(),
        Purpose::Geometry => Vec3::ZERO,
    };
    mesh.position(corner.vertex)
        .as_vec3()
        .is_finite()
        .then_some(Key {
            vertex: corner.vertex,
            // Adding 0 turns -0 into 0, so that equal normals have equal bits.
            normal_bits: normal.to_array().map(|axis| (axis + 0.0).to_bits()),
        })
}

/// Cuts each face as openBVE draws it, concave or not: as a fan from its first corner.
fn for_each_triangle(
    mesh: &Mesh,
    faces: &[&Face],
    purpose: Purpose,
    mut take: impl FnMut([Key; 3]),
) {
    for face in faces {
        let mut corners = mesh.corners(face).map(|corner| key(mesh, corner, purpose));
        let Some(Some(first)) = corners.next() else {
            continue;
        };
        let mut before = None;
        for corner in corners {
            if let (Some(second), Some(third)) = (before, corner) {
                // Front faces are clockwise in the file, and counter-clockwise in a scene.
                take([first, third, second]);
            }
            before = corner;
        }
    }
}
