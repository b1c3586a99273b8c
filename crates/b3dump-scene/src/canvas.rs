//! Filling triangles into a depth buffer, and turning that into pixels.
//!
//! The canvas is a square of samples, each with the depth and the colour of the nearest triangle
//! so far. x goes right, y down and z towards the viewer, all in samples. A pixel is the mean of
//! its samples, which smooths the edges.

use std::ops::Range;

use b3dump_core::{Budget, Image, LimitExceeded};
use glam::Vec3;

/// Samples along a side of a pixel.
const SAMPLES_PER_PIXEL: usize = 2;
/// A picture with a longer side has one sample a pixel, to save memory.
const LARGEST_SMOOTHED: usize = 1024;
/// How far a sample's centre is from its edge.
const CENTRE: f32 = 0.5;
/// Each row of a triangle is a jump in memory, which takes about this many steps.
const ROW_COST: usize = 32;
/// The depth of a sample that no triangle covers.
const EMPTY: f32 = f32::NEG_INFINITY;
const BACKGROUND: Vec3 = Vec3::new(0.125, 0.14, 0.17);
const FULL_CHANNEL: f32 = u8::MAX as f32;

/// A bend in depth of this many samples is a step, and gets a dark edge.
const SMALLEST_STEP: f32 = 3.0;
const EDGE_BRIGHTNESS: f32 = 0.35;

/// The brightness of a plan's lowest floor, and how much brighter its highest is.
const LOWEST_BRIGHTNESS: f32 = 0.55;
const BRIGHTNESS_RANGE: f32 = 0.65;
/// A plan whose heights differ by no more than this many samples is flat.
const FLAT: f32 = 1.0;
/// The usual heights are taken from one sample in this many.
const HEIGHT_STRIDE: usize = 7;
/// One height in this many is left out at each end, so that a pit or a tower doesn't set the range.
const HEIGHTS_PER_OUTLIER: usize = 20;

pub(crate) struct Canvas {
    samples_per_pixel: usize,
    /// In samples.
    side: usize,
    /// Greater is nearer.
    depths: Vec<f32>,
    colors: Vec<[u8; 3]>,
}

/// The heights that most of a plan lies between.
#[derive(Clone, Copy)]
struct Heights {
    low: f32,
    high: f32,
}

impl Heights {
    /// What is lower is darker, which tells the floors of a plan apart.
    fn brightness(self, height: f32) -> f32 {
        let share = (height - self.low) / (self.high - self.low);
        LOWEST_BRIGHTNESS + BRIGHTNESS_RANGE * share.clamp(0.0, 1.0)
    }
}

/// The point where an edge crosses the row at `y`.
fn crossing(from: Vec3, to: Vec3, y: f32) -> Vec3 {
    from.lerp(to, (y - from.y) / (to.y - from.y))
}

impl Canvas {
    /// An empty canvas for a picture with so many pixels along a side.
    pub(crate) fn new(pixels: usize) -> Self {
        let samples_per_pixel = if pixels <= LARGEST_SMOOTHED {
            SAMPLES_PER_PIXEL
        } else {
            1
        };
        let side = pixels * samples_per_pixel;
        Self {
            samples_per_pixel,
            side,
            depths: vec![EMPTY; side * side],
            colors: vec![[0; 3]; side * side],
        }
    }

    /// In samples.
    pub(crate) fn side(&self) -> usize {
        self.side
    }

    /// The rows or columns whose centres lie from `from` up to `to`.
    fn covered(&self, from: f32, to: f32) -> Range<usize> {
        // The cast turns what is negative into 0.
        let start = ((from - CENTRE).ceil() as usize).min(self.side);
        let end = ((to - CENTRE).ceil() as usize).min(self.side);
        start..end.max(start)
    }

    /// Draws a triangle, row by row from its top.
    ///
    /// Each row runs between two edges: the long one from the top corner to the bottom one, and
    /// one of the two short ones that meet at the middle corner.
    pub(crate) fn fill(
        &mut self,
        mut corners: [Vec3; 3],
        color: Vec3,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = corners;
        let channels = (color * FULL_CHANNEL).to_array();
        let color = channels.map(|channel| channel as u8);

        for row in self.covered(top.y, bottom.y) {
            let y = row as f32 + CENTRE;
            let on_long_edge = crossing(top, bottom, y);
            let on_short_edge = if y < middle.y {
                crossing(top, middle, y)
            } else {
                crossing(middle, bottom, y)
            };
            if on_long_edge.x < on_short_edge.x {
                self.fill_row(row, on_long_edge, on_short_edge, color, budget)?;
            } else {
                self.fill_row(row, on_short_edge, on_long_edge, color, budget)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn fill_row(
        &mut self,
        row: usize,
        left: Vec3,
        right: Vec3,
        color: [u8; 3],
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let columns = self.covered(left.x, right.x);
        budget.spend(ROW_COST + columns.len())?;

        let row_start = row * self.side;
        let samples = row_start + columns.start..row_start + columns.end;
        let depths = self.depths.get_mut(samples.clone()).unwrap_or_default();
        let colors = self.colors.get_mut(samples).unwrap_or_default();
        let slope = (right.z - left.z) / (right.x - left.x);
        for ((column, nearest), shown) in columns.zip(depths).zip(colors) {
            let depth = left.z + slope * (column as f32 + CENTRE - left.x);
            if depth > *nearest {
                *nearest = depth;
                *shown = color;
            }
        }
        Ok(())
    }

    /// The depth of a sample that a triangle covers.
    fn depth(&self, index: usize) -> Option<f32> {
        let depth = *self.depths.get(index)?;
        (depth != EMPTY).then_some(depth)
    }

    /// Whether a sample lies at the foot of a step, going by its two neighbours `stride` away.
    ///
    /// Faces that are parallel get the same light, so only a dark edge tells them apart.
    fn is_below_step(&self, index: usize, depth: f32, stride: usize) -> bool {
        let Some(before) = self.depth(index.wrapping_sub(stride)) else {
            return false;
        };
        let Some(after) = self.depth(index + stride) else {
            return false;
        };
        // On a slope, however steep, the neighbours cancel out.
        before + after - 2.0 * depth > SMALLEST_STEP
    }

    fn sample_color(&self, index: usize, heights: Option<Heights>) -> Vec3 {
        let (Some(depth), Some(channels)) = (self.depth(index), self.colors.get(index)) else {
            return BACKGROUND;
        };
        let mut color = Vec3::from(channels.map(f32::from)) / FULL_CHANNEL;
        if let Some(heights) = heights {
            color *= heights.brightness(depth);
        }
        if self.is_below_step(index, depth, 1) || self.is_below_step(index, depth, self.side) {
            color *= EDGE_BRIGHTNESS;
        }
        color
    }

    /// The mean of a pixel's samples.
    fn pixel_color(&self, x: usize, y: usize, heights: Option<Heights>) -> Vec3 {
        let samples = self.samples_per_pixel;
        let mut sum = Vec3::ZERO;
        for row in y * samples..(y + 1) * samples {
            for column in x * samples..(x + 1) * samples {
                sum += self.sample_color(row * self.side + column, heights);
            }
        }
        sum / (samples * samples) as f32
    }

    /// Nothing if the plan is empty or flat.
    fn usual_heights(&self) -> Option<Heights> {
        let picked = self.depths.iter().copied().step_by(HEIGHT_STRIDE);
        let mut heights: Vec<f32> = picked.filter(|depth| *depth != EMPTY).collect();
        heights.sort_unstable_by(f32::total_cmp);

        let outliers = heights.len() / HEIGHTS_PER_OUTLIER;
        let low = *heights.get(outliers)?;
        let high = *heights.iter().nth_back(outliers)?;
        (high - low > FLAT).then_some(Heights { low, high })
    }

    /// The finished picture. A plan is also shaded by height.
    pub(crate) fn to_image(&self, is_plan: bool) -> Image {
        let pixels = self.side / self.samples_per_pixel;
        let heights = if is_plan { self.usual_heights() } else { None };
        let mut rgba = Vec::with_capacity(pixels * pixels);
        for y in 0..pixels {
            for x in 0..pixels {
                let opaque = self.pixel_color(x, y, heights).extend(1.0);
                let channels = (opaque * FULL_CHANNEL).to_array();
                rgba.push(channels.map(|channel| channel.round() as u8));
            }
        }
        Image {
            width: pixels,
            height: pixels,
            rgba: rgba.into_flattened(),
        }
    }
}
