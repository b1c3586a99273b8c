//! Normals, as Blender shades a mesh. No file's stored ones are used: they may be stale or absent.

mod custom;
mod fans;
#[cfg(test)]
mod tests;

use std::f32::consts::PI;
use std::ops::Range;

use glam::Vec3;

use super::polygons::{CustomNormals, Polygons, item};

/// Unit normals, stored no more often than the shading needs.
#[derive(Debug)]
pub(super) enum Normals {
    /// Every face is flat.
    Faces(Vec<Vec3>),
    /// Every face and edge is smooth.
    Vertices(Vec<Vec3>),
    Corners(Vec<Vec3>),
}

impl Normals {
    pub(super) fn new(polygons: &Polygons) -> Self {
        let encoded = match &polygons.custom_normals {
            CustomNormals::Plain(normals) if !normals.is_empty() => {
                let unit = |normal: &Vec3| normal.normalize_or(Vec3::Z);
                return Self::Corners(normals.iter().map(unit).collect());
            }
            CustomNormals::Encoded(angles) => angles.as_slice(),
            _ => &[],
        };
        let faces = face_normals(polygons);
        let has_flat_faces = polygons.sharp_faces.contains(&true);
        if encoded.is_empty() && has_flat_faces && !polygons.sharp_faces.contains(&false) {
            return Self::Faces(faces);
        }
        let has_sharp_edges =
            polygons.smooth_angle.is_some() || polygons.sharp_edges.contains(&true);
        if encoded.is_empty() && !has_flat_faces && !has_sharp_edges {
            return Self::Vertices(vertex_normals(polygons, &faces));
        }
        Self::Corners(fans::corner_normals(polygons, &faces, encoded))
    }

    /// The normal of a corner, given with its face and its vertex.
    #[inline]
    pub(super) fn at(&self, face: usize, corner: usize, vertex: usize) -> Vec3 {
        match self {
            Self::Faces(normals) => item(normals, face),
            Self::Vertices(normals) => item(normals, vertex),
            Self::Corners(normals) => item(normals, corner),
        }
    }
}

/// The unit normal of the face with these corners, or +Z if it has no area.
#[inline]
pub(super) fn face_normal(polygons: &Polygons, face: Range<usize>) -> Vec3 {
    // Measuring from a corner keeps the precision of a small face far from the origin.
    let origin = polygons.corner_position(face.start);
    let mut previous = polygons.corner_position(face.start + 1) - origin;
    let mut sum = Vec3::ZERO;
    for corner in face.skip(2) {
        let next = polygons.corner_position(corner) - origin;
        sum += previous.cross(next);
        previous = next;
    }
    unit_or(sum, Vec3::Z)
}

pub(super) fn face_normals(polygons: &Polygons) -> Vec<Vec3> {
    let faces = polygons.faces();
    faces.map(|face| face_normal(polygons, face)).collect()
}

/// The mean of the faces round each vertex, each counted by the angle of its corner.
pub(super) fn vertex_normals(polygons: &Polygons, face_normals: &[Vec3]) -> Vec<Vec3> {
    let mut normals = vec![Vec3::ZERO; polygons.positions.len()];
    for (face, &normal) in polygons.faces().zip(face_normals) {
        for_each_angle(polygons, face, |corner, angle| {
            let vertex = item(&polygons.corner_vertices, corner);
            if let Some(sum) = normals.get_mut(vertex as usize) {
                *sum += angle * normal;
            }
        });
    }
    for (normal, &position) in normals.iter_mut().zip(&polygons.positions) {
        // Blender points the normal of a loose vertex away from the origin.
        *normal = match normal.try_normalize() {
            Some(unit) => unit,
            None => unit_or(position, Vec3::Z),
        };
    }
    normals
}

/// The normal that each corner is shaded with.
pub(super) fn corner_normals(polygons: &Polygons) -> Vec<Vec3> {
    let normals = match Normals::new(polygons) {
        Normals::Corners(normals) => return normals,
        normals => normals,
    };
    let mut spread = Vec::with_capacity(polygons.corner_vertices.len());
    for (face, corners) in polygons.faces().enumerate() {
        for corner in corners {
            let vertex = item(&polygons.corner_vertices, corner);
            spread.push(normals.at(face, corner, vertex as usize));
        }
    }
    spread
}

/// Calls `take` with each corner of a face, and the angle between its two edges.
#[inline]
pub(super) fn for_each_angle(
    polygons: &Polygons,
    face: Range<usize>,
    mut take: impl FnMut(usize, f32),
) {
    let first = polygons.corner_position(face.start);
    let last = polygons.corner_position(face.end.saturating_sub(1));
    let closing = (first - last).normalize_or_zero();
    let mut incoming = closing;
    let mut position = first;
    for corner in face.clone() {
        let mut outgoing = closing;
        if corner + 1 < face.end {
            let next = polygons.corner_position(corner + 1);
            outgoing = (next - position).normalize_or_zero();
            position = next;
        }
        take(corner, quick_acos(-incoming.dot(outgoing)));
        incoming = outgoing;
    }
}

/// The arc cosine to within 0.0001, by formula 4.4.45 of Abramowitz and Stegun.
#[inline]
fn quick_acos(cosine: f32) -> f32 {
    let x = cosine.abs().min(1.0);
    let polynomial = 1.570_728_8 + x * (-0.212_114_4 + x * (0.074_261 - 0.018_729_3 * x));
    let angle = (1.0 - x).sqrt() * polynomial;
    if cosine < 0.0 { PI - angle } else { angle }
}

/// `vector` at a length of 1, even if its square is too small or too large for a float.
#[inline]
fn unit_or(vector: Vec3, fallback: Vec3) -> Vec3 {
    let squared = vector.length_squared();
    if squared.is_normal() {
        return vector * squared.sqrt().recip();
    }
    let unit = vector.as_dvec3().try_normalize();
    unit.map_or(fallback, |unit| unit.as_vec3())
}
