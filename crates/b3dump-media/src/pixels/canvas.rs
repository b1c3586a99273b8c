//! Room for the pixels of an image that is within the limit.

use b3dump_core::{Image as Pixels, memory};

use super::error::DecodeError;

/// Red, green, blue and opacity.
pub(super) type Pixel = [u8; 4];

/// What the memory is for, if there is none.
pub(super) const PURPOSE: &str = "the pixels of an image";
pub(super) const OPAQUE: u8 = u8::MAX;
pub(super) const BLACK: Pixel = [0, 0, 0, OPAQUE];

/// An image of at least one pixel, which starts out transparent.
pub(super) struct Canvas {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) pixels: Vec<Pixel>,
}

impl Canvas {
    pub(super) fn new(size: [u32; 2], most_pixels: usize) -> Result<Self, DecodeError> {
        let count = Self::admit(size, most_pixels)?;
        Ok(Self {
            width: size[0] as usize,
            height: size[1] as usize,
            pixels: memory::filled([0; 4], count, PURPOSE),
        })
    }

    /// How many pixels an image of that size has, if it may have them.
    pub(super) fn admit(size: [u32; 2], most_pixels: usize) -> Result<usize, DecodeError> {
        // The widest pixel that a decoder holds has 8 bytes.
        const ADDRESSABLE: usize = isize::MAX as usize / 8;
        let most_pixels = most_pixels.min(ADDRESSABLE);
        let [width, height] = size.map(|side| side as usize);
        match width.saturating_mul(height) {
            0 => Err(DecodeError::new("it has no pixels")),
            count if count > most_pixels => {
                Err(DecodeError::too_large([width, height], most_pixels))
            }
            count => Ok(count),
        }
    }

    pub(super) fn rows(&mut self) -> impl DoubleEndedIterator<Item = &mut [Pixel]> {
        self.pixels.chunks_exact_mut(self.width)
    }

    /// Nothing for a place outside.
    pub(super) fn at(&mut self, column: usize, row: usize) -> Option<&mut Pixel> {
        if column >= self.width || row >= self.height {
            return None;
        }
        self.pixels.get_mut(row * self.width + column)
    }

    pub(super) fn turn_upside_down(&mut self) {
        let mut rows = self.rows();
        while let Some((top, bottom)) = rows.next().zip(rows.next_back()) {
            top.swap_with_slice(bottom);
        }
    }

    /// Many writers leave bits that they don't use at 0, which must not hide the whole image.
    pub(super) fn show_if_invisible(&mut self) {
        if self.pixels.iter().all(|[.., opacity]| *opacity == 0) {
            for [.., opacity] in &mut self.pixels {
                *opacity = OPAQUE;
            }
        }
    }

    /// Takes grey or red, green and blue, perhaps with opacity, by the number of `channels`.
    pub(super) fn fill(&mut self, samples: &[u8], channels: usize) {
        let stored = samples.chunks_exact(channels.max(1));
        for (pixel, stored) in self.pixels.iter_mut().zip(stored) {
            *pixel = match *stored {
                [grey] => [grey, grey, grey, OPAQUE],
                [grey, opacity] => [grey, grey, grey, opacity],
                [red, green, blue] => [red, green, blue, OPAQUE],
                [red, green, blue, opacity] => [red, green, blue, opacity],
                _ => BLACK,
            };
        }
    }

    pub(super) fn finish(self) -> Pixels {
        Pixels {
            width: self.width,
            height: self.height,
            rgba: self.pixels.into_flattened(),
        }
    }
}
