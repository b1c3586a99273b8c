//! Normals from smoothing groups.
//!
//! Each face has a bit for each group that it is in. The normal at one of its corners is the mean
//! of the faces around that vertex that share a group with it, weighted by their angles there. So a
//! stored vertex splits into one for each mask among its faces.

use glam::Vec3;

/// How many different masks around one vertex are compared with each other. That takes their
/// square in time, and real vertices have a handful.
const MOST_MASKS: usize = 64;

/// A face whose corners are all there.
pub(super) struct Face {
    /// Indices of the mesh's vertices.
    pub(super) corners: [u32; 3],
    /// Its smoothing groups. A face in none is flat.
    pub(super) mask: u32,
    /// Its place among the mesh's lists of faces with one material.
    pub(super) group: usize,
}

/// A stored vertex with one of its normals.
#[derive(Clone, Copy)]
pub(super) struct SplitVertex {
    pub(super) stored: u32,
    pub(super) normal: Vec3,
}

struct Corner {
    vertex: u32,
    mask: u32,
    face: usize,
    /// Which of the face's three it is.
    index: usize,
    normal: Vec3,
    angle: f32,
}

/// The weighted normals of the faces around a vertex that have one mask.
struct Sum {
    mask: u32,
    normal: Vec3,
}

/// Splits the vertices, and makes the corners of `faces` index the result.
pub(super) fn split(faces: &mut [Face], positions: &[Vec3]) -> Vec<SplitVertex> {
    let mut corners = corners(faces, positions);
    corners.sort_by_key(|corner| (corner.vertex, corner.mask));
    let shares_normal = |one: &Corner, next: &Corner| one.mask == next.mask && one.mask != 0;

    let mut vertices = Vec::new();
    let mut sums = Vec::new();
    for around in corners.chunk_by(|one, next| one.vertex == next.vertex) {
        sums.clear();
        sums.extend(around.chunk_by(|one, next| one.mask == next.mask).map(sum));
        sums.truncate(MOST_MASKS);

        for alike in around.chunk_by(shares_normal) {
            for corner in alike {
                if let Some(face) = faces.get_mut(corner.face)
                    && let Some(index) = face.corners.get_mut(corner.index)
                {
                    *index = vertices.len() as u32;
                }
            }
            vertices.extend(alike.first().map(|corner| vertex(corner, &sums)));
        }
    }
    vertices
}

fn corners(faces: &[Face], positions: &[Vec3]) -> Vec<Corner> {
    let mut corners = Vec::with_capacity(3 * faces.len());
    for (face_index, face) in faces.iter().enumerate() {
        let mut points = face
            .corners
            .map(|vertex| positions.get(vertex as usize).copied().unwrap_or_default());
        for (index, vertex) in face.corners.into_iter().enumerate() {
            let [here, next, previous] = points;
            let across = (next - here).cross(previous - here);
            let along = (next - here).dot(previous - here);
            corners.push(Corner {
                vertex,
                mask: face.mask,
                face: face_index,
                index,
                normal: across.normalize_or_zero(),
                angle: across.length().atan2(along),
            });
            points.rotate_left(1);
        }
    }
    corners
}

fn sum(corners: &[Corner]) -> Sum {
    Sum {
        mask: corners.first().map_or(0, |corner| corner.mask),
        normal: corners.iter().map(|it| it.normal * it.angle).sum(),
    }
}

fn vertex(corner: &Corner, sums: &[Sum]) -> SplitVertex {
    let sharing = sums.iter().filter(|sum| sum.mask & corner.mask != 0);
    let total: Vec3 = sharing.map(|sum| sum.normal).sum();
    // The total is zero for a flat face, and where the two sides of a sheet cancel out.
    let own = corner.normal.normalize_or(Vec3::Y);
    SplitVertex {
        stored: corner.vertex,
        normal: total.normalize_or(own),
    }
}
