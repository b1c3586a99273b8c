//! The normals of a mesh that is partly smooth.
//!
//! An edge joins two faces if they alone use it, in opposite directions, and neither it nor they
//! are sharp. The corners that are joined round a vertex form a fan, which has one normal. A fan is
//! open if it has a first and a last corner, and closed if it goes all the way round.

use glam::Vec3;

use super::{custom, for_each_angle, unit_or};
use crate::scene::polygons::{Polygons, item};

/// In place of a corner.
const NONE: u32 = u32::MAX;

/// What a fan needs to know of a corner.
#[derive(Clone, Copy, Default)]
struct Corner {
    face: u32,
    /// The corner before it in its face.
    previous: u32,
    angle: f32,
}

/// The corners whose edge is one and the same.
#[derive(Clone, Copy, Default)]
struct Users {
    count: u32,
    corners: [u32; 2],
}

struct Fans<'mesh> {
    polygons: &'mesh Polygons,
    face_normals: &'mesh [Vec3],
    encoded: &'mesh [[i16; 2]],
    corners: Vec<Corner>,
    /// For each corner, that of the other face on its edge, if the edge joins them.
    across: Vec<u32>,
    /// Zero until a corner's fan is done.
    normals: Vec<Vec3>,
    /// The corners of the fan at hand.
    fan: Vec<usize>,
}

/// `encoded` has the custom normal of each corner, or is empty.
pub(super) fn corner_normals(
    polygons: &Polygons,
    face_normals: &[Vec3],
    encoded: &[[i16; 2]],
) -> Vec<Vec3> {
    let count = polygons.corner_vertices.len();
    let mut fans = Fans {
        polygons,
        face_normals,
        encoded,
        corners: corners(polygons),
        across: vec![NONE; count],
        normals: vec![Vec3::ZERO; count],
        fan: Vec::new(),
    };
    fans.join_faces();
    for corner in 0..count {
        if item(&fans.across, corner) == NONE {
            fans.shade_from(corner);
        }
    }
    // What is left is in closed fans.
    for corner in 0..count {
        if item(&fans.normals, corner) == Vec3::ZERO {
            fans.shade_from(corner);
        }
    }
    fans.normals
}

fn corners(polygons: &Polygons) -> Vec<Corner> {
    let mut corners = Vec::with_capacity(polygons.corner_vertices.len());
    for (face, range) in polygons.faces().enumerate() {
        let mut previous = range.end.saturating_sub(1);
        for_each_angle(polygons, range, |corner, angle| {
            corners.push(Corner {
                face: face as u32,
                previous: previous as u32,
                angle,
            });
            previous = corner;
        });
    }
    corners
}

impl Fans<'_> {
    fn join_faces(&mut self) {
        let polygons = self.polygons;
        let mut edges = vec![Users::default(); polygons.edges.len()];
        for (corner, &edge) in polygons.corner_edges.iter().enumerate() {
            if let Some(users) = edges.get_mut(edge as usize) {
                let [_, latest] = users.corners;
                users.corners = [latest, corner as u32];
                users.count += 1;
            }
        }
        let least_cosine = polygons.smooth_angle.map_or(f32::MIN, f32::cos);
        for (edge, users) in edges.iter().enumerate() {
            if users.count != 2 || item(&polygons.sharp_edges, edge) {
                continue;
            }
            let [one, other] = users.corners;
            if self.are_smooth(one as usize, other as usize, least_cosine) {
                set(&mut self.across, one as usize, other);
                set(&mut self.across, other as usize, one);
            }
        }
    }

    /// Whether the faces of two corners blend across the edge that both have.
    #[inline]
    fn are_smooth(&self, one: usize, other: usize, least_cosine: f32) -> bool {
        let vertices = &self.polygons.corner_vertices;
        let sharp_faces = &self.polygons.sharp_faces;
        let face = item(&self.corners, one).face as usize;
        let other_face = item(&self.corners, other).face as usize;
        let cosine = item(self.face_normals, face).dot(item(self.face_normals, other_face));
        item(vertices, one) != item(vertices, other)
            && !item(sharp_faces, face)
            && !item(sharp_faces, other_face)
            && cosine >= least_cosine
    }

    /// Gives a normal to the fan that starts at `first`, by crossing each corner's incoming edge.
    /// No two corners lead to the same one, so the walk ends or comes back to `first`.
    fn shade_from(&mut self, first: usize) {
        self.fan.clear();
        let mut sum = Vec3::ZERO;
        let mut at = first;
        loop {
            self.fan.push(at);
            let corner = item(&self.corners, at);
            sum += corner.angle * item(self.face_normals, corner.face as usize);
            match self.across.get(corner.previous as usize) {
                Some(&next) if next != NONE && next as usize != first => at = next as usize,
                _ => break,
            }
        }
        let face = item(&self.corners, first).face;
        let mut normal = item(self.face_normals, face as usize);
        if self.fan.len() > 1 {
            normal = unit_or(sum, normal);
        }
        if !self.encoded.is_empty() {
            normal = self.custom_normal(first, normal);
        }
        for &corner in &self.fan {
            set(&mut self.normals, corner, normal);
        }
    }

    /// The custom normal of the fan at hand, whose own normal is `normal`.
    fn custom_normal(&self, first: usize, normal: Vec3) -> Vec3 {
        let polygons = self.polygons;
        let centre = polygons.corner_position(first);
        let towards = |corner| (polygons.corner_position(corner) - centre).normalize_or_zero();

        let face = item(&self.corners, first).face as usize;
        let mut next = first + 1;
        if next == item(&polygons.face_starts, face + 1) as usize {
            next = item(&polygons.face_starts, face) as usize;
        }
        let mut space = custom::Space::new(normal, towards(next));
        let is_open = item(&self.across, first) == NONE;
        if is_open {
            space.add_edge(towards(next));
        }
        for &corner in &self.fan {
            space.add_edge(towards(item(&self.corners, corner).previous as usize));
        }
        let angles = self.fan.iter().map(|&corner| item(self.encoded, corner));
        space.decode(custom::mean(angles))
    }
}

#[inline]
fn set<T>(list: &mut [T], index: usize, value: T) {
    if let Some(place) = list.get_mut(index) {
        *place = value;
    }
}
