//! The Weighted Normal modifier, which lets large faces decide the normals of their vertices.
//!
//! The corners that share a normal are ranked by size. Each counts by its size, and less for every
//! clear step down from the largest.

use glam::Vec3;

use super::fields::{name, number};
use super::groups::weights_in;
use super::lists::List;
use crate::data::Instance;
use crate::scene::normals::{corner_normals, face_normal, for_each_angle};
use crate::scene::polygons::{CustomNormals, Polygons};

// Values of `mode`.
const BY_AREA: i64 = 0;
const BY_ANGLE: i64 = 1;
// In `flag`.
const KEEPS_SHARP: i64 = 1 << 0;
const INVERTS_GROUP: i64 = 1 << 1;

/// The weight, from 1 to 100, at which rank makes no difference.
const EVEN_WEIGHT: f32 = 50.0;
/// How quickly a higher weight favours the largest.
const STEEPNESS: f32 = 25.0;
/// The factor between ranks at either end of the scale.
const EXTREME: f32 = 32767.0;
/// A sum that is shorter has no direction.
const SHORTEST_SUM: f32 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct WeightedNormal {
    pub(super) group: String,
    inverts_group: bool,
    counts_area: bool,
    counts_angle: bool,
    keeps_sharp: bool,
    /// How many times more one rank counts than the next.
    falloff: f32,
    /// Sizes that differ by no more have one rank.
    threshold: f32,
}

/// A corner's say in its normal.
struct Vote {
    corner: u32,
    vertex: u32,
    /// Tells the smooth fans of a vertex apart, if they stay apart.
    fan: [u32; 3],
    size: f32,
    normal: Vec3,
}

impl WeightedNormal {
    pub(super) fn read(modifier: Instance<'_>) -> Self {
        let mode = modifier.int("mode").unwrap_or(BY_AREA);
        let falloff = match modifier.int("weight").unwrap_or(0) {
            ..=1 => EXTREME.recip(),
            100.. => EXTREME,
            weight => {
                let share = weight as f32 / EVEN_WEIGHT;
                let steep = (share - 1.0) * STEEPNESS;
                if steep > 1.0 { steep } else { share }
            }
        };
        Self {
            group: name(modifier, "defgrp_name"),
            inverts_group: modifier.has_bits("flag", INVERTS_GROUP),
            counts_area: mode != BY_ANGLE,
            counts_angle: mode != BY_AREA,
            keeps_sharp: modifier.has_bits("flag", KEEPS_SHARP),
            falloff,
            threshold: number(modifier, "thresh"),
        }
    }

    pub(super) fn apply(&self, mesh: &mut Polygons) {
        let mut normals = corner_normals(mesh);
        let mut votes = self.votes(mesh, &normals);
        if let Some(weights) = weights_in(mesh, &self.group) {
            votes.retain(|vote| (weights.at(vote.vertex) > 0.0) != self.inverts_group);
        }
        let place = |vote: &Vote| (vote.vertex, vote.fan);
        votes.sort_by(|a, b| place(a).cmp(&place(b)).then(b.size.total_cmp(&a.size)));
        for shared in votes.chunk_by(|a, b| place(a) == place(b)) {
            if let Some(normal) = self.outcome(shared) {
                for vote in shared {
                    normals.set(vote.corner, normal);
                }
            }
        }
        mesh.custom_normals = CustomNormals::Plain(normals);
    }

    fn votes(&self, mesh: &Polygons, normals: &[Vec3]) -> Vec<Vote> {
        let mut votes = Vec::with_capacity(normals.len());
        for face in mesh.faces() {
            let normal = face_normal(mesh, face.clone());
            let origin = mesh.corner_position(face.start);
            let spoke = |corner| mesh.corner_position(corner) - origin;
            let mut area = 0.0;
            for corner in face.clone().skip(2) {
                area += spoke(corner - 1).cross(spoke(corner)).dot(normal) / 2.0;
            }
            let size = if self.counts_area { area } else { 1.0 };
            for_each_angle(mesh, face, |corner, angle| {
                let corner = corner as u32;
                let fan = normals.at(corner).to_array().map(f32::to_bits);
                votes.push(Vote {
                    corner,
                    vertex: mesh.corner_vertices.at(corner),
                    fan: if self.keeps_sharp { fan } else { [0; 3] },
                    size: size * if self.counts_angle { angle } else { 1.0 },
                    normal,
                });
            });
        }
        votes
    }

    /// `votes` are sorted, the largest first.
    fn outcome(&self, votes: &[Vote]) -> Option<Vec3> {
        let mut size_of_rank = votes.first()?.size;
        let mut share = 1.0;
        let mut sum = Vec3::ZERO;
        for vote in votes {
            if size_of_rank - vote.size > self.threshold {
                size_of_rank = vote.size;
                share /= self.falloff;
            }
            sum += vote.normal * vote.size * share;
        }
        sum.try_normalize().filter(|_| sum.length() >= SHORTEST_SUM)
    }
}
