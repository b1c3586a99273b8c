//! Filling triangles into a depth buffer.

use b3dump_core::{Budget, Image, LimitExceeded};
use glam::Vec3;

/// Samples along a side of a pixel, which smooths the edges of all but the largest pictures.
const SAMPLES: usize = 2;
const LARGEST_SMOOTHED: usize = 1024;
const BACKGROUND: Vec3 = Vec3::new(0.125, 0.14, 0.17);
/// Each row of a triangle is a jump in memory, which takes about this many steps.
const ROW_COST: usize = 32;
const EMPTY: f32 = f32::NEG_INFINITY;
/// A bend in depth of this many samples is a step, and gets a dark edge.
const STEP: f32 = 3.0;

pub(super) struct Canvas {
    samples: usize,
    side: usize,
    /// Greater is nearer.
    depths: Vec<f32>,
    colors: Vec<[u8; 3]>,
}

impl Canvas {
    pub(super) fn new(pixels: usize) -> Self {
        let samples = if pixels <= LARGEST_SMOOTHED {
            SAMPLES
        } else {
            1
        };
        let side = pixels * samples;
        Self {
            samples,
            side,
            depths: vec![EMPTY; side * side],
            colors: vec![[0; 3]; side * side],
        }
    }

    /// In samples.
    pub(super) fn side(&self) -> usize {
        self.side
    }

    /// The samples whose centres lie from `from` up to `to`.
    fn covered(&self, from: f32, to: f32) -> std::ops::Range<usize> {
        let [from, to] = [from, to].map(|edge| ((edge - 0.5).ceil() as usize).min(self.side));
        from..to.max(from)
    }

    pub(super) fn fill(
        &mut self,
        mut corners: [Vec3; 3],
        color: Vec3,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        let ([top, middle, bottom], color) = (
            corners,
            (color * 255.0).to_array().map(|channel| channel as u8),
        );
        for row in self.covered(top.y, bottom.y) {
            let y = row as f32 + 0.5;
            let cross = |from: Vec3, to: Vec3| from.lerp(to, (y - from.y) / (to.y - from.y));
            let (long, short) = (
                cross(top, bottom),
                if y < middle.y {
                    cross(top, middle)
                } else {
                    cross(middle, bottom)
                },
            );
            let (left, right) = if long.x < short.x {
                (long, short)
            } else {
                (short, long)
            };
            let (columns, slope) = (
                self.covered(left.x, right.x),
                (right.z - left.z) / (right.x - left.x),
            );
            budget.spend(ROW_COST + columns.len())?;
            let samples = row * self.side + columns.start..row * self.side + columns.end;
            let depths = self.depths.get_mut(samples.clone()).unwrap_or_default();
            for ((column, nearest), shown) in columns
                .zip(depths)
                .zip(self.colors.get_mut(samples).unwrap_or_default())
            {
                let depth = left.z + slope * (column as f32 + 0.5 - left.x);
                if depth > *nearest {
                    (*nearest, *shown) = (depth, color);
                }
            }
        }
        Ok(())
    }

    /// The colour of one sample. In a plan, what is lower is darker.
    fn shade(&self, index: usize, heights: Option<[f32; 2]>) -> Vec3 {
        let depth = |index: usize| {
            self.depths
                .get(index)
                .copied()
                .filter(|depth| *depth != EMPTY)
        };
        let (Some(own), Some(color)) = (depth(index), self.colors.get(index)) else {
            return BACKGROUND;
        };
        let lies_below_step = [1, self.side].into_iter().any(|step| {
            let around = depth(index.wrapping_sub(step)).zip(depth(index + step));
            around.is_some_and(|(before, after)| before + after - 2.0 * own > STEP)
        });
        let height = heights.map_or(1.0, |[low, high]| {
            0.55 + 0.65 * ((own - low) / (high - low).max(1.0)).clamp(0.0, 1.0)
        });
        Vec3::from(color.map(f32::from)) / 255.0 * height * if lies_below_step { 0.35 } else { 1.0 }
    }

    /// The heights that most of what is seen lies between.
    fn usual_heights(&self) -> Option<[f32; 2]> {
        let mut seen: Vec<f32> = self
            .depths
            .iter()
            .copied()
            .step_by(7)
            .filter(|depth| *depth != EMPTY)
            .collect();
        seen.sort_unstable_by(f32::total_cmp);
        let outliers = seen.len() / 20;
        Some([*seen.get(outliers)?, *seen.iter().nth_back(outliers)?])
    }

    pub(super) fn develop(&self, is_plan: bool) -> Image {
        let (pixels, samples) = (self.side / self.samples, self.samples);
        let heights = self
            .usual_heights()
            .filter(|[low, high]| is_plan && high - low > 1.0);
        let rgba = (0..pixels * pixels).flat_map(|pixel| {
            let first = (pixel / pixels * self.side + pixel % pixels) * samples;
            let sum: Vec3 = (0..samples * samples)
                .map(|sample| {
                    self.shade(
                        first + sample / samples * self.side + sample % samples,
                        heights,
                    )
                })
                .sum();
            (sum / (samples * samples) as f32)
                .extend(1.0)
                .to_array()
                .map(|channel| (channel * 255.0).round() as u8)
        });
        Image {
            width: pixels,
            height: pixels,
            rgba: rgba.collect(),
        }
    }
}
