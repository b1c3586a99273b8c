//! Making images smaller, and putting one over another.

use std::ops::Range;

use b3dump_core::Image;

pub(super) type Rgb = [u8; 3];

const CHANNELS: usize = 4;
const OPAQUE: u8 = u8::MAX;
/// What shows through a thumbnail that is not opaque.
const BACKGROUND: Rgb = [48, 50, 56];

pub(super) fn filled(width: usize, height: usize, [red, green, blue]: Rgb) -> Image {
    Image {
        width,
        height,
        rgba: [red, green, blue, OPAQUE].repeat(width * height),
    }
}

pub(super) fn pixel(image: &Image, x: usize, y: usize) -> [u8; CHANNELS] {
    let (pixels, _) = image.rgba.as_chunks();
    pixels.get(y * image.width + x).copied().unwrap_or_default()
}

/// Lays a colour over one pixel of an opaque image. A place outside the image is ignored.
pub(super) fn blend(image: &mut Image, x: usize, y: usize, color: Rgb, opacity: u8) {
    if x >= image.width {
        return;
    }
    let (pixels, _) = image.rgba.as_chunks_mut::<CHANNELS>();
    let Some(below) = pixels.get_mut(y * image.width + x) else {
        return;
    };
    for (below, above) in below.iter_mut().zip(color) {
        let kept = u16::from(*below) * u16::from(OPAQUE - opacity);
        let added = u16::from(above) * u16::from(opacity);
        *below = ((kept + added) / u16::from(OPAQUE)) as u8;
    }
}

pub(super) fn paste(below: &mut Image, above: &Image, left: usize, top: usize) {
    for y in 0..above.height {
        for x in 0..above.width {
            let [color @ .., opacity] = pixel(above, x, y);
            blend(below, left + x, top + y, color, opacity);
        }
    }
}

/// The image over a plain background, for outputs that have no opacity.
pub(crate) fn flattened(image: &Image) -> Image {
    let mut flat = filled(image.width, image.height, BACKGROUND);
    paste(&mut flat, image, 0, 0);
    flat
}

/// The image, opaque, and made smaller if a square of `side` pixels doesn't hold it.
pub(crate) fn shrunk(image: &Image, side: usize) -> Image {
    let flat = flattened(image);
    let longest = image.width.max(image.height);
    if longest <= side {
        return flat;
    }
    let width = (image.width * side / longest).max(1);
    let height = (image.height * side / longest).max(1);
    let mut small = filled(width, height, BACKGROUND);
    for y in 0..height {
        let rows = y * image.height / height..(y + 1) * image.height / height;
        for x in 0..width {
            let columns = x * image.width / width..(x + 1) * image.width / width;
            blend(&mut small, x, y, mean(&flat, columns, rows.clone()), OPAQUE);
        }
    }
    small
}

fn mean(image: &Image, columns: Range<usize>, rows: Range<usize>) -> Rgb {
    let count = (columns.len() * rows.len()).max(1);
    let mut sums = [0; 3];
    for y in rows {
        for x in columns.clone() {
            for (sum, channel) in sums.iter_mut().zip(pixel(image, x, y)) {
                *sum += usize::from(channel);
            }
        }
    }
    sums.map(|sum| (sum / count) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_smaller_image_keeps_its_shape_and_mixes_its_pixels() {
        let mut stripes = filled(8, 4, [0, 0, 0]);
        for y in [0, 2] {
            paste(&mut stripes, &filled(8, 1, [200, 100, 0]), 0, y);
        }
        assert_eq!(shrunk(&stripes, 4), filled(4, 2, [100, 50, 0]));
        assert_eq!(shrunk(&stripes, 16), stripes);
    }
}
