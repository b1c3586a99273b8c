//! Filling a triangle, row by row.
//!
//! The four samples of a pixel are tested together, one in each lane of a vector, and a triangle is
//! shaded once for all of them.

use b3dump_core::scene::Alpha;
use glam::{BVec4A, Vec2, Vec4, Vec4Swizzles};

use super::color::{RGB, pack, unpack};
use super::outline::Outline;
use super::paint::{Footprint, Paint, Varying};
use super::pixel::{CENTRE, Pixel, SAMPLE_X, SAMPLE_Y};

/// Of two faces in one plane the later is seen, as a sign on a wall must be, whatever the rounding.
const TOLERANCE: f32 = 1.000_002;
/// What is blended with this much opacity hides what is behind it, even if that is drawn later.
const NEARLY_OPAQUE: f32 = 0.95;
/// How far the samples' cut-offs are spread, for a texture that is shown enlarged or reduced.
const ENLARGED_SPREAD: f32 = 0.2;
const REDUCED_SPREAD: f32 = 1.5;

/// A side of a triangle, from its upper end. Both triangles along it then get the very same
/// crossings, so that no sample is missed or blended twice.
struct Edge {
    top: Vec2,
    slope: f32,
}

impl Edge {
    fn new(top: Vec2, bottom: Vec2) -> Self {
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        Self { top, slope }
    }

    #[inline]
    fn crossings(&self, y: Vec4) -> Vec4 {
        (y - self.top.y) * self.slope + self.top.x
    }
}

/// The nearness, the inverse of w, and the second and the third corner's shares divided by w.
struct Slopes {
    origin: Vec2,
    at_origin: Vec4,
    along_x: Vec4,
    along_y: Vec4,
}

impl Slopes {
    fn new(outline: &Outline) -> Self {
        let [a, b, c] = outline.corners;
        let at_origin = Vec4::new(a.z, a.w, 0.0, 0.0);
        let to_second = (Vec4::new(b.z, b.w, b.w, 0.0) - at_origin) / outline.signed_area;
        let to_third = (Vec4::new(c.z, c.w, 0.0, c.w) - at_origin) / outline.signed_area;
        Self {
            origin: a.xy(),
            at_origin,
            along_x: to_second * (c.y - a.y) - to_third * (b.y - a.y),
            along_y: to_third * (b.x - a.x) - to_second * (c.x - a.x),
        }
    }

    #[inline]
    fn at(&self, x: f32, y: f32) -> Vec4 {
        self.at_origin + self.along_x * (x - self.origin.x) + self.along_y * (y - self.origin.y)
    }

    #[inline]
    fn nearness(&self, x: Vec4, y: Vec4) -> Vec4 {
        (x - self.origin.x) * self.along_x.x
            + (y - self.origin.y) * self.along_y.x
            + self.at_origin.x
    }
}

pub(super) struct Triangle<'images> {
    pub(super) outline: Outline,
    pub(super) varyings: [Varying; 3],
    pub(super) paint: Paint<'images>,
}

impl Triangle<'_> {
    /// Draws the part that is in `pixels`, which are whole rows of `side` from `first_row` on.
    pub(super) fn fill(&self, pixels: &mut [Pixel], first_row: usize, side: usize) {
        let [top, middle, bottom] = from_top_down(self.outline.corners.map(Vec4::xy));
        let long = Edge::new(top, bottom);
        let upper = Edge::new(top, middle);
        let lower = Edge::new(middle, bottom);
        let slopes = Slopes::new(&self.outline);
        let footprint = self.footprint(&slopes);

        let rows = self.outline.rows();
        for row in rows.start.max(first_row)..rows.end {
            let start = (row - first_row) * side;
            let Some(line) = pixels.get_mut(start..start + side) else {
                break;
            };
            let row = row as i32 as f32;
            let y = SAMPLE_Y + row;
            let is_inside = y.cmpge(Vec4::splat(top.y)) & y.cmplt(Vec4::splat(bottom.y));
            let is_upper = y.cmplt(Vec4::splat(middle.y));
            let on_short = Vec4::select(is_upper, upper.crossings(y), lower.crossings(y));
            let on_long = long.crossings(y);
            let left = Vec4::select(is_inside, on_short.min(on_long), Vec4::INFINITY);
            let right = Vec4::select(is_inside, on_short.max(on_long), Vec4::NEG_INFINITY);

            let first = left.min_element() as u16 as usize;
            let end = ((right.max_element() + 1.0) as u16 as usize).min(side);
            let mut column = first as i32 as f32 - 1.0;
            for pixel in line.get_mut(first..end).unwrap_or_default() {
                column += 1.0;
                let x = SAMPLE_X + column;
                let covered = x.cmpge(left) & x.cmplt(right);
                let nearness = slopes.nearness(x, y);
                let seen = covered & (nearness * TOLERANCE).cmpge(pixel.nearness);
                if !seen.any() {
                    continue;
                }
                let offset = shading_offset(covered);
                let here = slopes.at(column + offset.x, row + offset.y);
                self.shade(pixel, seen, nearness, here, footprint);
            }
        }
    }

    /// The footprint where w is 1. In perspective it goes with the cube of w.
    fn footprint(&self, slopes: &Slopes) -> Footprint {
        let mut footprint = Footprint::default();
        if self.paint.texture.is_none() && self.paint.lightmap.is_none() {
            return footprint;
        }
        let [a, b, c] = &self.varyings;
        let [first, second, third] = self.outline.corners;
        let to_second = (b.uvs - a.uvs) / second.w;
        let to_third = (c.uvs - a.uvs) / third.w;
        let along_x = to_second * slopes.along_x.z + to_third * slopes.along_x.w;
        let along_y = to_second * slopes.along_y.z + to_third * slopes.along_y.w;
        let inverse_ws = first.w * second.w * third.w;
        if let Some(texture) = self.paint.texture {
            footprint.texture = texture.image.footprint(along_x.xy(), along_y.xy()) * inverse_ws;
        }
        if let Some(lightmap) = self.paint.lightmap {
            footprint.lightmap = lightmap.image.footprint(along_x.zw(), along_y.zw()) * inverse_ws;
        }
        footprint
    }

    /// `here` is as from [`Slopes::at`].
    #[inline]
    fn shade(
        &self,
        pixel: &mut Pixel,
        mut seen: BVec4A,
        nearness: Vec4,
        here: Vec4,
        unit: Footprint,
    ) {
        let w = here.y.recip();
        let point = Varying::mix(&self.varyings, here.z * w, here.w * w);
        let footprint = Footprint {
            texture: unit.texture * w * w * w,
            lightmap: unit.lightmap * w * w * w,
        };
        let color = self.paint.shade(&point, footprint);
        let opacity = color.w;
        let solid = Vec4::select(RGB, color, Vec4::ONE);
        match self.paint.alpha {
            Alpha::Add => {
                let added = Vec4::select(RGB, color * opacity, Vec4::ZERO);
                pixel.change(seen, |behind| pack(unpack(behind) + added));
                return;
            }
            Alpha::Blend => {
                pixel.change(seen, |behind| pack(unpack(behind).lerp(solid, opacity)));
                if opacity < NEARLY_OPAQUE {
                    return;
                }
            }
            alpha => {
                if let Alpha::Cutout(cutoff) = alpha {
                    seen &= Vec4::splat(opacity).cmpge(cutoffs(cutoff, footprint.texture));
                }
                let packed = pack(solid);
                pixel.change(seen, |_| packed);
            }
        }
        pixel.nearness = Vec4::select(seen, nearness, pixel.nearness);
    }
}

/// Each sample has a cut-off of its own. That smooths the edge, and a fence that is too fine to be
/// made out turns faint instead of vanishing.
#[inline]
fn cutoffs(cutoff: f32, footprint: f32) -> Vec4 {
    let spread = if footprint > 2.0 {
        REDUCED_SPREAD
    } else {
        ENLARGED_SPREAD
    };
    (SAMPLE_Y - CENTRE) * (spread * cutoff.min(1.0 - cutoff)) + cutoff
}

/// A point of the pixel that is in the triangle. Beyond its edge lies another part of the texture.
#[inline]
fn shading_offset(covered: BVec4A) -> Vec2 {
    if covered.all() {
        return Vec2::splat(CENTRE);
    }
    let sum = |lanes| Vec4::select(covered, lanes, Vec4::ZERO).element_sum();
    Vec2::new(sum(SAMPLE_X), sum(SAMPLE_Y)) / sum(Vec4::ONE)
}

fn from_top_down([mut a, mut b, mut c]: [Vec2; 3]) -> [Vec2; 3] {
    if b.y < a.y {
        std::mem::swap(&mut a, &mut b);
    }
    if c.y < b.y {
        std::mem::swap(&mut b, &mut c);
    }
    if b.y < a.y {
        std::mem::swap(&mut a, &mut b);
    }
    [a, b, c]
}
