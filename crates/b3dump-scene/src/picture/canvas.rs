//! The samples of a picture, in bands of rows that are drawn in parallel.
//!
//! Triangles wait in a queue of bounded size. Most scenes fit in it, and then the samples of a band
//! exist only while it is drawn, which keeps them in the processor's cache.

use b3dump_core::{memory, parallel};

use super::color::{NOTHING, Packed};
use super::pixel::Pixel;
use super::raster::Triangle;

const BAND_ROWS: usize = 16;
const MOST_OPAQUE: usize = 1 << 14;
/// Only the transparent triangles that wait together are sorted among each other.
const MOST_TRANSPARENT: usize = 1 << 17;

pub(super) struct Canvas<'images> {
    side: usize,
    bands: Vec<Band>,
    opaque: Vec<Triangle<'images>>,
    transparent: Vec<Triangle<'images>>,
}

struct Band {
    first_row: usize,
    rows: usize,
    /// Empty until something is drawn.
    pixels: Vec<Pixel>,
}

impl<'images> Canvas<'images> {
    pub(super) fn new(side: usize) -> Self {
        let bands = (0..side).step_by(BAND_ROWS).map(|first_row| Band {
            first_row,
            rows: BAND_ROWS.min(side - first_row),
            pixels: Vec::new(),
        });
        Self {
            side,
            bands: bands.collect(),
            // Memory that is never written to costs nothing, and growing would copy.
            opaque: Vec::with_capacity(MOST_OPAQUE),
            transparent: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn add(&mut self, triangle: Triangle<'images>) {
        if triangle.paint.is_transparent() {
            memory::push(&mut self.transparent, triangle, "a picture");
        } else {
            memory::push(&mut self.opaque, triangle, "a picture");
        }
        if self.opaque.len() >= MOST_OPAQUE || self.transparent.len() >= MOST_TRANSPARENT {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let queues = by_band(&self.opaque, &self.transparent, self.bands.len());
        let work = self.bands.iter_mut().zip(queues);
        let busy = work.filter(|(_, queue)| !queue.is_empty());
        parallel::map(busy, |(band, queue)| band.draw(&queue, self.side));
        self.opaque.clear();
        self.transparent.clear();
    }

    /// Draws what still waits, and gives the mean of each pixel's samples.
    pub(super) fn finish(self) -> Vec<Packed> {
        let side = self.side;
        let mut means = memory::filled(NOTHING, side * side, "a picture");
        let queues = by_band(&self.opaque, &self.transparent, self.bands.len());
        let work = self.bands.into_iter().zip(queues);
        parallel::map(
            work.zip(means.chunks_mut(BAND_ROWS * side)),
            |((mut band, queue), means)| {
                band.draw(&queue, side);
                for (mean, pixel) in means.iter_mut().zip(&band.pixels) {
                    *mean = pixel.mean();
                }
            },
        );
        means
    }
}

impl Band {
    fn draw(&mut self, queue: &[&Triangle<'_>], side: usize) {
        if self.pixels.is_empty() && !queue.is_empty() {
            self.pixels = memory::filled(Pixel::EMPTY, self.rows * side, "a picture");
        }
        for triangle in queue {
            triangle.fill(&mut self.pixels, self.first_row, side);
        }
    }
}

/// The triangles that reach into each band: the opaque ones, and then the others from far to near.
fn by_band<'queue, 'images>(
    opaque: &'queue [Triangle<'images>],
    transparent: &'queue [Triangle<'images>],
    bands: usize,
) -> Vec<Vec<&'queue Triangle<'images>>> {
    let mut far_to_near: Vec<_> = transparent.iter().collect();
    // The bits of a positive number sort as the number does.
    far_to_near.sort_by_cached_key(|triangle| triangle.outline.nearness().to_bits());

    let mut queues = vec![Vec::new(); bands];
    for triangle in opaque.iter().chain(far_to_near) {
        let rows = triangle.outline.rows();
        let reached = rows.start / BAND_ROWS..rows.end.div_ceil(BAND_ROWS).min(bands);
        for queue in queues.get_mut(reached).unwrap_or_default() {
            queue.push(triangle);
        }
    }
    queues
}
