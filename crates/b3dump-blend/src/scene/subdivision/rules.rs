//! Where Catmull-Clark puts a point.
//!
//! An edge or a vertex has a sharpness: for so many levels it follows the sharp rule, and then the
//! smooth one. A fraction of a level blends the two.

use super::lists::Value;

/// The sharpness that never wears off.
pub(super) const FOREVER: f32 = 10.0;

/// The sharpness of a crease from 0 to 1.
pub(super) fn sharpness_of(crease: f32) -> f32 {
    crease * crease * FOREVER
}

/// A sharpness one level later.
pub(super) fn worn(sharpness: f32) -> f32 {
    if sharpness >= FOREVER {
        FOREVER
    } else {
        (sharpness - 1.0).max(0.0)
    }
}

/// A sharpness past the levels that Blender follows.
pub(super) fn lasting(sharpness: f32) -> f32 {
    if sharpness >= FOREVER { FOREVER } else { 0.0 }
}

/// The sharp edges of a vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct SharpEdges {
    lasting: u32,
    has_fading: bool,
}

impl SharpEdges {
    pub(super) fn note(&mut self, sharpness: f32) {
        self.lasting += u32::from(sharpness >= FOREVER);
        self.has_fading |= sharpness > 0.0 && sharpness < FOREVER;
    }
}

/// The sharpness of a vertex past the levels that Blender follows.
///
/// Two kinds stay where they have got to: the corner of a single face, and the end of a lasting
/// crease that meets one which has not faded yet.
pub(super) fn settled(sharpness: f32, faces: f32, edges: SharpEdges) -> f32 {
    let ends_crease = edges.lasting == 1 && (edges.has_fading || sharpness > 0.0);
    if faces == 1.0 || ends_crease {
        FOREVER
    } else {
        lasting(sharpness)
    }
}

/// An edge as seen from one of its vertices.
#[derive(Clone, Copy)]
pub(super) struct Spoke<T> {
    /// The value at its other end.
    pub(super) end: T,
    pub(super) sharpness: f32,
}

/// The new point on an edge, from the sums of its two ends and of the middles of its two faces.
#[inline]
pub(super) fn edge_point<T: Value>(ends: T, middles: T, sharpness: f32) -> T {
    let smooth = (ends + middles) * 0.25;
    smooth.towards(ends * 0.5, sharpness.min(1.0))
}

/// Where a smooth vertex goes. `around` sums its neighbours and the middles of its faces.
#[inline]
pub(super) fn smooth_vertex<T: Value>(own: T, around: T, faces: f32) -> T {
    if faces == 0.0 {
        return own;
    }
    own * ((faces - 2.0) / faces) + around * (1.0 / (faces * faces))
}

/// Where a smooth vertex among quads ends up. `around` sums what lies across each quad, and four
/// times each neighbour.
#[inline]
pub(super) fn smooth_limit<T: Value>(own: T, around: T, faces: f32) -> T {
    if faces == 0.0 {
        return own;
    }
    (own * (faces * faces) + around) * (1.0 / (faces * (faces + 5.0)))
}

/// Where a vertex goes that may be sharp or on sharp edges, given where a smooth one would.
pub(super) fn creased_vertex<T: Value>(
    own: T,
    sharpness: f32,
    spokes: &[Spoke<T>],
    smooth: T,
) -> T {
    let by_rule = |wear: fn(f32) -> f32| match Shape::of(sharpness, spokes, wear) {
        Shape::Smooth => smooth,
        Shape::Crease(ends) => own * 0.75 + ends * 0.125,
        Shape::Corner => own,
    };
    let now = by_rule(|sharpness| sharpness);

    let mut fading_count = 0.0;
    let mut fading_sum = 0.0;
    for one in spokes.iter().map(|it| it.sharpness).chain([sharpness]) {
        if one > 0.0 && worn(one) == 0.0 {
            fading_count += 1.0;
            fading_sum += one;
        }
    }
    if fading_count == 0.0 {
        return now;
    }
    by_rule(worn).towards(now, fading_sum / fading_count)
}

/// Where such a vertex ends up, if only what is sharp for ever counts.
pub(super) fn creased_limit<T: Value>(own: T, sharpness: f32, spokes: &[Spoke<T>], smooth: T) -> T {
    match Shape::of(sharpness, spokes, lasting) {
        Shape::Smooth => smooth,
        Shape::Crease(ends) => (own * 4.0 + ends) * (1.0 / 6.0),
        Shape::Corner => own,
    }
}

enum Shape<T> {
    Smooth,
    /// With the sum of its two neighbours along the crease.
    Crease(T),
    Corner,
}

impl<T: Value> Shape<T> {
    fn of(sharpness: f32, spokes: &[Spoke<T>], wear: fn(f32) -> f32) -> Self {
        if wear(sharpness) > 0.0 {
            return Self::Corner;
        }
        let mut sharp = spokes.iter().filter(|it| wear(it.sharpness) > 0.0);
        match (sharp.next(), sharp.next(), sharp.next()) {
            (Some(one), Some(other), None) => Self::Crease(one.end + other.end),
            (_, _, Some(_)) => Self::Corner,
            _ => Self::Smooth,
        }
    }
}
