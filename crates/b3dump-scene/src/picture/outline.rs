//! The place of a triangle on the canvas.

use std::ops::Range;

use glam::{Vec4, Vec4Swizzles};

use super::pixel::{CENTRE, SAMPLES};

/// The steps that a triangle takes, and each of its pixels in a picture up to the usual size.
const TRIANGLE_COST: f32 = 4.0;
const PIXEL_COST: f32 = 4.0;
const USUAL_SIDE: f32 = 512.0;

pub(super) struct Outline {
    /// x, y, the nearness, and the inverse of w. All four change evenly across the canvas.
    pub(super) corners: [Vec4; 3],
    /// Twice the area, which is negative for a front as y goes down.
    pub(super) signed_area: f32,
    /// The least x and y, and then the greatest.
    bounds: Vec4,
}

impl Outline {
    /// Gives nothing for a triangle that is turned away or falls between the samples.
    #[inline]
    pub(super) fn new(projected: [Vec4; 3], is_two_sided: bool) -> Option<Self> {
        let corners = projected.map(|corner| corner.with_w(1.0) / corner.w);
        let [a, b, c] = corners;
        let signed_area = (b - a).xy().perp_dot((c - a).xy());
        if !signed_area.is_normal() || (signed_area > 0.0 && !is_two_sided) {
            return None;
        }
        let low = a.min(b).min(c);
        let high = a.max(b).max(c);
        let bounds = Vec4::new(low.x, low.y, high.x, high.y);
        // The first column and row of samples that are not before each bound.
        let lines = (bounds * SAMPLES - CENTRE).ceil();
        let outline = Self {
            corners,
            signed_area,
            bounds,
        };
        (lines.x < lines.z && lines.y < lines.w).then_some(outline)
    }

    pub(super) fn shows_back(&self) -> bool {
        self.signed_area > 0.0
    }

    /// The steps that filling it takes, on a canvas of this `side`.
    pub(super) fn cost(&self, side: usize) -> usize {
        // A large picture gets its pixels cheaper, or it would have room for few layers.
        let relative_area = (side as f32 / USUAL_SIDE).powi(2);
        let pixel_cost = (PIXEL_COST / relative_area).clamp(1.0, PIXEL_COST);
        let area = self.signed_area.abs() / 2.0;
        let size = self.bounds.zw() - self.bounds.xy();
        (TRIANGLE_COST + pixel_cost * (area + size.x + size.y)) as usize
    }

    pub(super) fn rows(&self) -> Range<usize> {
        // The cast turns what is negative into 0.
        self.bounds.y as u16 as usize..(self.bounds.w + 1.0) as u16 as usize
    }

    pub(super) fn nearness(&self) -> f32 {
        self.corners.iter().map(|corner| corner.z).sum()
    }
}
