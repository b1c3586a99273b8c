//! A pixel of the canvas: four samples, each with a nearness and a colour, which smooths the edges.

use glam::{BVec4A, Vec4};

use super::color::{NOTHING, Packed, pack, unpack};

/// Where the samples are in a pixel. No two share a row or a column.
pub(super) const SAMPLE_X: Vec4 = Vec4::new(0.375, 0.875, 0.125, 0.625);
pub(super) const SAMPLE_Y: Vec4 = Vec4::new(0.125, 0.375, 0.625, 0.875);
pub(super) const SAMPLES: f32 = 4.0;
pub(super) const CENTRE: f32 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Pixel {
    /// 0 is as far as can be.
    pub(super) nearness: Vec4,
    colors: [Packed; 4],
}

impl Pixel {
    pub(super) const EMPTY: Self = Self {
        nearness: Vec4::ZERO,
        colors: [NOTHING; 4],
    };

    #[inline]
    pub(super) fn mean(&self) -> Packed {
        let [a, b, c, d] = self.colors;
        if self.colors == [a; 4] {
            return a;
        }
        pack((unpack(a) + unpack(b) + unpack(c) + unpack(d)) / SAMPLES)
    }

    #[inline]
    pub(super) fn change(&mut self, samples: BVec4A, new_color: impl Fn(Packed) -> Packed) {
        let [first, ..] = self.colors;
        if samples.all() && self.colors == [first; 4] {
            self.colors = [new_color(first); 4];
            return;
        }
        for (color, is_covered) in self.colors.iter_mut().zip(<[bool; 4]>::from(samples)) {
            if is_covered {
                *color = new_color(*color);
            }
        }
    }
}
