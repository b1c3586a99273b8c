//! Whole copies of a mesh: moved, turned inside out, and joined to another.

use glam::{Mat3, Mat4, Vec3};

use super::lists::{join, picked};
use super::rebuild::pick_corner_data;
use crate::scene::normals::corner_normals;
use crate::scene::polygons::{CustomNormals, Polygons};

pub(super) fn transform(mesh: &mut Polygons, matrix: Mat4) {
    for position in &mut mesh.positions {
        *position = matrix.transform_point3(*position);
    }
    for key in &mut mesh.shape_keys {
        for offset in &mut key.offsets {
            *offset = matrix.transform_vector3(*offset);
        }
    }
    if let CustomNormals::Plain(normals) = &mut mesh.custom_normals {
        let for_normals = Mat3::from_mat4(inverse_of(matrix)).transpose();
        for normal in normals {
            *normal = (for_normals * *normal).normalize_or(*normal);
        }
    }
}

/// Zero for a matrix that has no inverse, as in Blender.
pub(super) fn inverse_of(matrix: Mat4) -> Mat4 {
    let inverse = matrix.as_dmat4().inverse().as_mat4();
    if inverse.is_finite() {
        inverse
    } else {
        Mat4::ZERO
    }
}

/// A copy whose faces run the other way. Each keeps its first corner, and so its diagonals.
pub(super) fn reversed(mesh: &Polygons) -> Polygons {
    let mut corner_sources = Vec::with_capacity(mesh.corner_vertices.len());
    let mut edge_sources = Vec::with_capacity(mesh.corner_vertices.len());
    for face in mesh.faces() {
        let corners = face.start as u32..face.end as u32;
        corner_sources.push(corners.start);
        corner_sources.extend(corners.clone().skip(1).rev());
        edge_sources.extend(corners.rev());
    }
    let mut copy = mesh.clone();
    copy.corner_vertices = picked(&mesh.corner_vertices, &corner_sources);
    copy.corner_edges = picked(&mesh.corner_edges, &edge_sources);
    pick_corner_data(&mut copy, mesh, &corner_sources);
    copy
}

/// Adds `more`, which must number its groups, images and shape keys as `mesh` does.
pub(super) fn append(mesh: &mut Polygons, more: &Polygons) {
    let vertices = mesh.positions.len();
    let edges = mesh.edges.len();
    let faces = mesh.face_count();
    let corners = mesh.corner_vertices.len();

    let new_vertex = |vertex: u32| vertex + vertices as u32;
    mesh.positions.extend_from_slice(&more.positions);
    mesh.edges
        .extend(more.edges.iter().map(|ends| ends.map(new_vertex)));
    mesh.corner_vertices
        .extend(more.corner_vertices.iter().copied().map(new_vertex));
    mesh.corner_edges
        .extend(more.corner_edges.iter().map(|edge| edge + edges as u32));
    if more.face_count() > 0 {
        mesh.face_starts.pop();
        mesh.face_starts
            .extend(more.face_starts.iter().map(|start| start + corners as u32));
    }

    let after = mesh.positions.len();
    join(
        &mut mesh.vertex_creases,
        &more.vertex_creases,
        vertices,
        after,
    );
    join(
        &mut mesh.vertex_weights,
        &more.vertex_weights,
        vertices,
        after,
    );
    for (key, other) in mesh.shape_keys.iter_mut().zip(&more.shape_keys) {
        key.offsets.extend_from_slice(&other.offsets);
    }
    for key in &mut mesh.shape_keys {
        key.offsets.resize(after, Vec3::ZERO);
    }

    let after = mesh.edges.len();
    join(&mut mesh.edge_creases, &more.edge_creases, edges, after);
    join(&mut mesh.sharp_edges, &more.sharp_edges, edges, after);

    let after = mesh.face_count();
    join(&mut mesh.face_slots, &more.face_slots, faces, after);
    join(&mut mesh.sharp_faces, &more.sharp_faces, faces, after);
    join(&mut mesh.face_images, &more.face_images, faces, after);

    let after = mesh.corner_vertices.len();
    join(&mut mesh.uvs, &more.uvs, corners, after);
    join(&mut mesh.colors, &more.colors, corners, after);
    match (&mut mesh.custom_normals, &more.custom_normals) {
        (CustomNormals::Encoded(angles), CustomNormals::Encoded(others)) => {
            join(angles, others, corners, after);
        }
        // Angles of zero leave a normal as it is.
        (CustomNormals::Encoded(angles), _) => angles.resize(after, [0, 0]),
        (CustomNormals::Plain(normals), _) => normals.extend(corner_normals(more)),
        (CustomNormals::None, _) => {}
    }
}
