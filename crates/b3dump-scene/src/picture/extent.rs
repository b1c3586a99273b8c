//! A box along the axes.

use glam::{Mat3A, Vec3A};

#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) low: Vec3A,
    pub(super) high: Vec3A,
}

impl Extent {
    pub(super) const EMPTY: Self = Self {
        low: Vec3A::INFINITY,
        high: Vec3A::NEG_INFINITY,
    };

    pub(super) fn between(first: Vec3A, second: Vec3A) -> Self {
        Self {
            low: first.min(second),
            high: first.max(second),
        }
    }

    #[inline]
    pub(super) fn of_triangle([a, b, c]: [Vec3A; 3]) -> Self {
        Self {
            low: a.min(b).min(c),
            high: a.max(b).max(c),
        }
    }

    #[inline]
    pub(super) fn join(&mut self, other: &Self) {
        self.low = self.low.min(other.low);
        self.high = self.high.max(other.high);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.low.x > self.high.x
    }

    #[inline]
    pub(super) fn contains_all(&self, [a, b, c]: [Vec3A; 3]) -> bool {
        let is_inside = |point: Vec3A| point.cmpge(self.low) & point.cmple(self.high);
        (is_inside(a) & is_inside(b) & is_inside(c)).all()
    }

    pub(super) fn size(&self) -> Vec3A {
        self.high - self.low
    }

    pub(super) fn longest_side(&self) -> f32 {
        self.size().max_element()
    }

    pub(super) fn middle(&self) -> Vec3A {
        self.low.midpoint(self.high)
    }

    /// The widest empty space between the two along any axis. It is negative if they overlap.
    pub(super) fn gap_to(&self, other: &Self) -> f32 {
        (other.low - self.high)
            .max(self.low - other.high)
            .max_element()
    }

    pub(super) fn grown(&self, margin: f32) -> Self {
        Self {
            low: self.low - margin,
            high: self.high + margin,
        }
    }

    /// The box after a `turn` that only swaps axes.
    pub(super) fn turned(&self, turn: Mat3A) -> Self {
        Self::between(turn * self.low, turn * self.high)
    }
}
