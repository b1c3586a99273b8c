//! Whether a pose changes how faces are cut into triangles.
//!
//! Blender cuts the posed faces, and a skin's triangles are cut at rest. A face that the pose folds
//! may be cut another way, and then has another shape.

use glam::Vec3;

use crate::scene::polygons::Polygons;
use crate::scene::triangles::Triangulator;

/// The share of a mesh's area that may differ.
const ROOM: f32 = 0.01;

/// `rest` and `posed` are the positions of the mesh's vertices.
pub(super) fn change_the_shape(mesh: &Polygons, rest: Vec<Vec3>, posed: Vec<Vec3>) -> bool {
    let with_positions = |positions| Polygons {
        positions,
        face_starts: mesh.face_starts.clone(),
        corner_vertices: mesh.corner_vertices.clone(),
        ..Polygons::default()
    };
    let rest = with_positions(rest);
    let posed = with_positions(posed);

    let mut triangulator = Triangulator::default();
    let mut whole = 0.0;
    let mut difference = 0.0;
    for face in mesh.faces() {
        let vertices = mesh.corner_vertices.get(face.clone()).unwrap_or_default();
        let cut_at_rest = area(triangulator.cut(&rest, face.clone()), vertices, &posed);
        let cut_in_pose = area(triangulator.cut(&posed, face), vertices, &posed);
        whole += cut_in_pose;
        difference += (cut_in_pose - cut_at_rest).abs();
    }
    difference > ROOM * whole
}

/// The triangles count in the `vertices` of one face.
fn area(triangles: &[[u32; 3]], vertices: &[u32], mesh: &Polygons) -> f32 {
    let position = |corner: u32| {
        let vertex = *vertices.get(corner as usize)?;
        mesh.positions.get(vertex as usize).copied()
    };
    let mut sum = 0.0;
    for triangle in triangles {
        if let [Some(a), Some(b), Some(c)] = triangle.map(position) {
            sum += (b - a).cross(c - a).length() / 2.0;
        }
    }
    sum
}
