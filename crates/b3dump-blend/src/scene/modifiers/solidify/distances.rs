//! How far Solidify moves each vertex, and which way.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::Vec3;

use super::{ANGLE_CLAMP, EVEN, FLIP, HIGH_QUALITY_NORMALS, INVERT_GROUP, Solidify};
use crate::scene::modifiers::groups;
use crate::scene::modifiers::lists::List;
use crate::scene::modifiers::topology::{Users, sides_of};
use crate::scene::normals::{face_normals, for_each_angle, vertex_normals};
use crate::scene::polygons::Polygons;

/// A face that is this near to edge-on to a vertex's normal doesn't thicken it.
const EDGE_ON: f32 = 1e-8;

/// Where a vertex goes on the surface that keeps its winding, and on the one that is reversed.
pub(super) struct Moves {
    pub(super) front: Vec3,
    pub(super) back: Vec3,
}

struct Surface<'m> {
    mesh: &'m Polygons,
    users: &'m [Users],
    face_normals: Vec<Vec3>,
}

pub(super) fn moves(settings: &Solidify, mesh: &Polygons, users: &[Users]) -> Vec<Moves> {
    let surface = Surface {
        mesh,
        users,
        face_normals: face_normals(mesh),
    };
    let mut normals = vertex_normals(mesh, &surface.face_normals);
    if settings.has(HIGH_QUALITY_NORMALS) {
        surface.weigh_by_edges(&mut normals);
    }
    let mut shares = if settings.has(EVEN) {
        surface.even_shares(&normals, settings.has(HIGH_QUALITY_NORMALS))
    } else {
        vec![1.0; normals.len()]
    };
    let weights = groups::weights_in(mesh, &settings.group).unwrap_or_default();
    for (share, weight) in shares.iter_mut().zip(weights) {
        let weight = if settings.has(INVERT_GROUP) {
            1.0 - weight
        } else {
            weight
        };
        *share *= settings.least_share + weight * (1.0 - settings.least_share);
    }

    // The thickness runs from `start` to `end` along the normal.
    let start = settings.thickness * (settings.offset - 1.0) / 2.0;
    let end = start + settings.thickness;
    let is_end_in_front = (settings.thickness >= 0.0) != settings.has(FLIP);
    let clamps = surface.clamps(settings);
    let mut all = Vec::with_capacity(normals.len());
    for ((normal, share), [start_clamp, end_clamp]) in normals.into_iter().zip(shares).zip(clamps) {
        let to_start = normal * (start * share * start_clamp);
        let to_end = normal * (end * share * end_clamp);
        all.push(if is_end_in_front {
            Moves {
                front: to_end,
                back: to_start,
            }
        } else {
            Moves {
                front: to_start,
                back: to_end,
            }
        });
    }
    all
}

impl Surface<'_> {
    /// High quality normals: each edge of a vertex counts by how sharply its faces meet.
    fn weigh_by_edges(&self, normals: &mut [Vec3]) {
        let mut sums = vec![Vec3::ZERO; normals.len()];
        for (ends, users) in self.mesh.edges.iter().zip(self.users) {
            let pull = match users {
                Users::One(side) => self.face_normals.at(side.face),
                Users::Two(a, b) => {
                    let sum = self.face_normals.at(a.face) + self.face_normals.at(b.face);
                    let angle = 2.0 * (sum.length() / 2.0).min(1.0).acos();
                    sum.normalize_or_zero() * (angle / FRAC_PI_2)
                }
                Users::None | Users::Many => continue,
            };
            for &vertex in ends {
                let sum = sums.at(vertex) + pull;
                sums.set(vertex, sum);
            }
        }
        for (normal, sum) in normals.iter_mut().zip(sums) {
            *normal = sum.normalize_or(*normal);
        }
    }

    /// How much further each vertex must go for its faces to move by the thickness, on average.
    fn even_shares(&self, normals: &[Vec3], spares_branches: bool) -> Vec<f32> {
        let mesh = self.mesh;
        let mut angles = Vec::with_capacity(mesh.corner_vertices.len());
        for face in mesh.faces() {
            // Here Blender counts a corner by how far the outline turns at it.
            for_each_angle(mesh, face, |_, angle| angles.push(PI - angle));
        }
        let branches =
            |corner: u32| matches!(self.users.at(mesh.corner_edges.at(corner)), Users::Many);
        let mut sums = vec![[0.0_f32; 2]; normals.len()];
        for (face, face_normal) in mesh.faces().zip(&self.face_normals) {
            for [corner, next] in sides_of(face) {
                let vertex = mesh.corner_vertices.at(corner);
                let cosine = normals.at(vertex).dot(*face_normal).abs();
                let is_spared = spares_branches && (branches(corner) || branches(next));
                let share = if is_spared || cosine < EDGE_ON {
                    1.0
                } else {
                    1.0 / cosine
                };
                let angle = angles.at(corner).max(f32::EPSILON);
                let [shares, total] = sums.at(vertex);
                sums.set(vertex, [shares + share * angle, total + angle]);
            }
        }
        let mean = |[shares, total]: [f32; 2]| if total > 0.0 { shares / total } else { 0.0 };
        sums.into_iter().map(mean).collect()
    }

    /// What is left of each vertex's two distances, where short edges make it thinner.
    fn clamps(&self, settings: &Solidify) -> Vec<[f32; 2]> {
        let mesh = self.mesh;
        let mut reach = settings.thickness.abs() * settings.clamp;
        if settings.has(EVEN) && settings.has(ANGLE_CLAMP) {
            reach *= 1.0 + settings.offset.abs();
        }
        if reach <= f32::EPSILON {
            return vec![[1.0; 2]; mesh.positions.len()];
        }
        let mut shortest = vec![f32::INFINITY; mesh.positions.len()];
        for &[from, to] in &mesh.edges {
            let length = mesh.positions.at(from).distance(mesh.positions.at(to));
            for vertex in [from, to] {
                let least = shortest.at(vertex).min(length);
                shortest.set(vertex, least);
            }
        }

        let mut clamps = Vec::with_capacity(shortest.len());
        for (length, angle) in shortest
            .into_iter()
            .zip(self.widest_angles(settings.has(EVEN)))
        {
            let clamp = |cosine: f32| {
                if cosine > 0.0 {
                    (length / cosine / reach).min(1.0)
                } else {
                    1.0
                }
            };
            let cosine = (angle / 2.0).cos();
            clamps.push(match (settings.has(ANGLE_CLAMP), settings.has(EVEN)) {
                (false, _) => [clamp(1.0); 2],
                (true, true) => [clamp(cosine); 2],
                (true, false) => [clamp(cosine), clamp(-cosine)],
            });
        }
        clamps
    }

    /// The widest angle at an edge of each vertex, and at least a right one. With even thickness
    /// Blender measures between the faces, and otherwise round the edge between their normals.
    fn widest_angles(&self, is_even: bool) -> Vec<f32> {
        let mesh = self.mesh;
        let mut widest = vec![FRAC_PI_2; mesh.positions.len()];
        for users in self.users {
            let Users::Two(a, b) = *users else {
                continue;
            };
            let [from, to] = a.vertices(mesh);
            if b.vertices(mesh) != [to, from] {
                continue;
            }
            let own = self.face_normals.at(a.face);
            let other = self.face_normals.at(b.face);
            let angle = if is_even {
                PI - own.dot(other).clamp(-1.0, 1.0).acos()
            } else {
                let axis = (mesh.positions.at(to) - mesh.positions.at(from)).normalize_or_zero();
                let sine = own.cross(other).dot(axis);
                let cosine = own.dot(other) - own.dot(axis) * other.dot(axis);
                sine.atan2(cosine).rem_euclid(TAU)
            };
            for vertex in [from, to] {
                let most = widest.at(vertex).max(angle);
                widest.set(vertex, most);
            }
        }
        widest
    }
}
