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
    let mut triangles = Vec::new();
    let mut corners = Vec::new();
    for face in faces {
        corners.clear();
        corners.extend(mesh.corners(face).map(|corner| key(mesh, corner, purpose)));
        add_fan(&mut triangles, &corners);
    }

    let mut keys = triangles.as_flattened().to_vec();
    keys.sort_unstable();
    keys.dedup();

    let mut primitive = Primitive::default();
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
    for triangle in triangles {
        primitive.triangles.push(triangle.map(index_of));
    }
    primitive
}

fn key(mesh: &Mesh, corner: Corner, purpose: Purpose) -> Option<Key> {
    let normal = match purpose {
        Purpose::Showing => DVec3::from(corner.normal).normalize_or(DVec3::Y).as_vec3(),
        Purpose::Geometry => Vec3::ZERO,
    };
    mesh.position(corner).as_vec3().is_finite().then_some(Key {
        vertex: corner.vertex,
        // Adding 0 turns -0 into 0, so that equal normals have equal bits.
        normal_bits: normal.to_array().map(|axis| (axis + 0.0).to_bits()),
    })
}

/// Adds a face as openBVE draws it, concave or not: as a fan from its first corner.
fn add_fan(triangles: &mut Vec<[Key; 3]>, corners: &[Option<Key>]) {
    let Some((Some(first), rest)) = corners.split_first() else {
        return;
    };
    for pair in rest.array_windows() {
        if let [Some(second), Some(third)] = pair {
            // Front faces are clockwise in the file, and counter-clockwise in a scene.
            triangles.push([*first, *third, *second]);
        }
    }
}
