//! Custom normals that are stored as two angles.
//!
//! The first angle tilts a fan's own normal, and the second turns the tilt about that normal,
//! starting from the fan's first edge. Each is a fraction of an angle that the fan itself has, so
//! the custom normal follows the mesh when that is bent.

use std::f32::consts::TAU;

use glam::Vec3;

/// From this cosine on, Blender takes two directions for the same.
const PARALLEL: f32 = 1.0 - 1e-4;

/// The directions of one fan. All are unit vectors, and its edges lead away from its vertex.
pub(super) struct Space {
    normal: Vec3,
    first_edge: Vec3,
    last_edge: Vec3,
    /// The sum of the angles between the normal and each edge.
    tilt_sum: f32,
    edge_count: usize,
}

impl Space {
    pub(super) const fn new(normal: Vec3, first_edge: Vec3) -> Self {
        Self {
            normal,
            first_edge,
            last_edge: first_edge,
            tilt_sum: 0.0,
            edge_count: 0,
        }
    }

    /// Each edge of the fan is added once, and the last one last.
    pub(super) fn add_edge(&mut self, edge: Vec3) {
        self.tilt_sum += super::quick_acos(edge.dot(self.normal));
        self.edge_count += 1;
        self.last_edge = edge;
    }

    /// `tilt` and `turn` run from -1 to 1.
    pub(super) fn decode(&self, [tilt, turn]: [f32; 2]) -> Vec3 {
        let normal = self.normal;
        let is_upright = |edge: Vec3| edge.dot(normal).abs() >= PARALLEL;
        if tilt == 0.0 || is_upright(self.first_edge) || is_upright(self.last_edge) {
            return normal;
        }
        let flattened = |edge: Vec3| edge.reject_from_normalized(normal).normalize_or_zero();
        let x = flattened(self.first_edge);
        let y = normal.cross(x);
        let last = flattened(self.last_edge);
        let spread = if x.dot(last) < PARALLEL {
            y.dot(last).atan2(x.dot(last)).rem_euclid(TAU)
        } else {
            TAU
        };
        let tilt = scaled(tilt, self.tilt_sum / self.edge_count as f32);
        let turn = scaled(turn, spread);
        let sideways = x * turn.cos() + y * turn.sin();
        (normal * tilt.cos() + sideways * tilt.sin()).normalize_or(normal)
    }
}

/// The stored angles of a fan's corners as one pair of fractions.
pub(super) fn mean(angles: impl ExactSizeIterator<Item = [i16; 2]>) -> [f32; 2] {
    let count = angles.len().max(1) as i64;
    let mut tilts = 0;
    let mut turns = 0;
    for [tilt, turn] in angles {
        tilts += i64::from(tilt);
        turns += i64::from(turn);
    }
    [tilts, turns].map(|sum| (sum / count) as f32 / f32::from(i16::MAX))
}

/// A positive fraction is of `angle`, and a negative one of the rest of the circle.
fn scaled(fraction: f32, angle: f32) -> f32 {
    if fraction > 0.0 {
        fraction * angle
    } else {
        fraction * (TAU - angle)
    }
}
