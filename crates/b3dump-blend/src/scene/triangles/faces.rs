//! Cutting faces into triangles.

use std::ops::Range;

use earcut::Earcut;
use glam::Vec2;

use super::ears::Outline;
use super::gaps;
use crate::scene::normals::face_normal;
use crate::scene::polygons::Polygons;

/// A face with more corners is left to earcut, which is quicker but cuts along other diagonals.
const MOST_CORNERS_IN_ORDER: usize = 256;

/// A face with more corners becomes a fan. Clipping ears off a tangled one would take minutes.
pub(in crate::scene) const MOST_CLIPPED_CORNERS: usize = 1 << 14;

/// Cuts faces, and keeps its memory from one to the next.
#[derive(Default)]
pub(in crate::scene) struct Triangulator {
    outline: Outline,
    earcut: Earcut<f64>,
    points: Vec<Vec2>,
    ears: Vec<u32>,
    triangles: Vec<[u32; 3]>,
}

impl Triangulator {
    /// The triangles of the face with these corners, which are two fewer than those and wound as
    /// the face is. They count corners from the face's first.
    #[inline]
    pub(in crate::scene) fn cut(&mut self, polygons: &Polygons, face: Range<usize>) -> &[[u32; 3]] {
        match face.len() {
            0..3 => &[],
            3 => &[[0, 1, 2]],
            4 if is_folded(polygons, face.start) => &[[0, 1, 3], [1, 2, 3]],
            4 => &[[0, 1, 2], [0, 2, 3]],
            _ => self.clip_ears(polygons, face),
        }
    }

    fn clip_ears(&mut self, polygons: &Polygons, face: Range<usize>) -> &[[u32; 3]] {
        let origin = polygons.corner_position(face.start);
        let (x, y) = face_normal(polygons, face.clone()).any_orthonormal_pair();
        self.points.clear();
        for corner in face {
            let position = polygons.corner_position(corner) - origin;
            self.points
                .push(Vec2::new(position.dot(x), position.dot(y)));
        }
        if self.points.len() <= MOST_CORNERS_IN_ORDER {
            self.outline.clip(&self.points, &mut self.triangles);
            return &self.triangles;
        }

        self.ears.clear();
        let is_finite = self.points.iter().all(|point| point.is_finite());
        if is_finite && self.points.len() <= MOST_CLIPPED_CORNERS {
            let points = self.points.iter().map(|point| point.as_dvec2().to_array());
            self.earcut.earcut(points, &[], &mut self.ears);
        }
        let (ears, _) = self.ears.as_chunks_mut();
        gaps::complete(self.points.len(), ears, &mut self.triangles);
        &self.triangles
    }
}

/// Whether the halves of a quad on either side of its first diagonal face away from each other.
#[inline]
fn is_folded(polygons: &Polygons, start: usize) -> bool {
    let origin = polygons.corner_position(start);
    let [one, diagonal, other] =
        [1, 2, 3].map(|offset| polygons.corner_position(start + offset) - origin);
    one.cross(diagonal).dot(other.cross(diagonal)) > 0.0
}
