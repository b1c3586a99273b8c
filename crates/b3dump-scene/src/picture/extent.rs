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

    pub(super) fn around(points: impl IntoIterator<Item = Vec3A>) -> Self {
        let mut extent = Self::EMPTY;
        for point in points {
            extent.include(point);
        }
        extent
    }

    #[inline]
    pub(super) fn include(&mut self, point: Vec3A) {
        self.low = self.low.min(point);
        self.high = self.high.max(point);
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.low = self.low.min(other.low);
        self.high = self.high.max(other.high);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.low.x > self.high.x
    }

    #[inline]
    pub(super) fn contains(&self, point: Vec3A) -> bool {
        (point.cmpge(self.low) & point.cmple(self.high)).all()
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
        Self::around([turn * self.low, turn * self.high])
    }
}
