//! Cutting off the part of a triangle that is behind the camera or far off the canvas.

use glam::Vec4;

use super::paint::Varying;

/// The least w of what is drawn. The subject's is about 1, and the camera's 0.
const NEAREST: f32 = 0.05;
/// Pixels around the canvas that a triangle may reach into without being cut.
const MARGIN: f32 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// As from [`Camera::project`](super::camera::Camera::project).
    pub(super) projected: Vec4,
    pub(super) varying: Varying,
}

/// The space in front of the camera that is on or near the canvas.
#[derive(Clone, Copy)]
pub(super) struct Frustum {
    far_edge: f32,
}

impl Frustum {
    pub(super) fn new(side: usize) -> Self {
        Self {
            far_edge: side as f32 + MARGIN,
        }
    }

    /// How far a point is inside the left, the top, the right and the bottom.
    #[inline]
    fn insets(self, point: Vec4) -> Vec4 {
        let margins = Vec4::new(MARGIN, MARGIN, self.far_edge, self.far_edge);
        Vec4::new(point.x, point.y, -point.x, -point.y) + margins * point.w
    }

    /// A bit for each of the five planes that a point is not inside of.
    #[inline]
    pub(super) fn outside(self, point: Vec4) -> u32 {
        let sides = !self.insets(point).cmpge(Vec4::ZERO);
        sides.bitmask() << 1 | u32::from(point.w < NEAREST)
    }

    /// The polygon that is left of a triangle.
    pub(super) fn clip(self, triangle: [Corner; 3]) -> Vec<Corner> {
        let mut polygon = cut(&triangle, |point| point.w - NEAREST);
        for side in Vec4::AXES {
            polygon = cut(&polygon, |point| self.insets(point).dot(side));
        }
        polygon
    }
}

/// The part of `polygon` whose `inset` is not negative.
fn cut(polygon: &[Corner], inset: impl Fn(Vec4) -> f32) -> Vec<Corner> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    // An edge is always cut from its inner end, so that the triangles on both sides of it agree.
    let crossing = |inner: &Corner, outer: &Corner| {
        let depth = inset(inner.projected);
        let share = depth / (depth - inset(outer.projected));
        Corner {
            projected: inner.projected + (outer.projected - inner.projected) * share,
            varying: Varying::mix(&[inner.varying, outer.varying, inner.varying], share, 0.0),
        }
    };
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let starts_inside = inset(from.projected) >= 0.0;
        let ends_inside = inset(to.projected) >= 0.0;
        if starts_inside {
            kept.push(*from);
        }
        if starts_inside && !ends_inside {
            kept.push(crossing(from, to));
        } else if ends_inside && !starts_inside {
            kept.push(crossing(to, from));
        }
    }
    kept
}
