//! Normals for vertices that are stored without one.

use b3dump_core::scene::Primitive;
use foldhash::{HashMap, HashMapExt};
use glam::Vec3;

/// The normal of a vertex that still needs one.
pub(super) const UNKNOWN: [f32; 3] = [0.0; 3];

/// Replaces each [`UNKNOWN`] normal as Blitz3D would: with the mean of all the triangles that touch
/// its position.
pub(super) fn fill_in(primitive: &mut Primitive) {
    if !primitive.normals.contains(&UNKNOWN) {
        return;
    }
    let mut sums: HashMap<[u32; 3], Vec3> = HashMap::new();
    for triangle in &primitive.triangles {
        let corners = triangle.map(|corner| {
            let position = primitive.positions.get(corner as usize);
            position.copied().unwrap_or_default()
        });
        let [first, second, third] = corners.map(Vec3::from);
        let normal = (second - first).cross(third - first).normalize_or_zero();
        for corner in corners {
            *sums.entry(place(corner)).or_default() += normal;
        }
    }
    for (normal, position) in primitive.normals.iter_mut().zip(&primitive.positions) {
        if *normal == UNKNOWN {
            let sum = sums.get(&place(*position)).copied().unwrap_or_default();
            *normal = sum.normalize_or(Vec3::Y).into();
        }
    }
}

fn place(position: [f32; 3]) -> [u32; 3] {
    // Adding 0 turns -0 into 0.
    position.map(|axis| (axis + 0.0).to_bits())
}
