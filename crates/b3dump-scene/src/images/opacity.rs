//! Transparent colours and additive blending as plain opacity, since glTF and OBJ have neither.

use b3dump_core::Image;

/// Makes every pixel of `color` fully transparent.
pub(super) fn cut_out(image: &mut Image, color: [u8; 3]) {
    let width = image.width;
    let (pixels, _) = image.rgba.as_chunks_mut::<4>();
    for [rgb @ .., opacity] in pixels.iter_mut() {
        if *rgb == color {
            *opacity = 0;
        }
    }
    // Filtering mixes in the colour of transparent pixels, which would leave a blue or pink fringe.
    // So each takes the colour of a neighbour that shows, or black if it has none.
    for index in 0..pixels.len() {
        if let Some([.., 0]) = pixels.get(index) {
            let [red, green, blue] = shown_neighbour(pixels, index, width).unwrap_or_default();
            if let Some(pixel) = pixels.get_mut(index) {
                *pixel = [red, green, blue, 0];
            }
        }
    }
}

fn shown_neighbour(pixels: &[[u8; 4]], index: usize, width: usize) -> Option<[u8; 3]> {
    let column = index % width;
    let to_left = usize::from(column > 0);
    let to_right = usize::from(column + 1 < width);
    let in_rows = [Some(index), index.checked_sub(width), Some(index + width)];
    for middle in in_rows.into_iter().flatten() {
        for neighbour in middle - to_left..=middle + to_right {
            if let Some([rgb @ .., 1..=u8::MAX]) = pixels.get(neighbour) {
                return Some(*rgb);
            }
        }
    }
    None
}

/// The colour that, blended over black, looks like `color` added to it: the darker, the more
/// transparent.
pub(super) fn added_as_blended([red, green, blue, opacity]: [f32; 4]) -> [f32; 4] {
    let brightness = red.max(green).max(blue);
    if brightness == 0.0 {
        return [0.0; 4];
    }
    [
        red / brightness,
        green / brightness,
        blue / brightness,
        opacity * brightness,
    ]
}

pub(super) fn blend_instead_of_adding(image: &mut Image) {
    let full = f32::from(u8::MAX);
    let (pixels, _) = image.rgba.as_chunks_mut::<4>();
    for pixel in pixels {
        let blended = added_as_blended(pixel.map(|channel| f32::from(channel) / full));
        *pixel = blended.map(|channel| (channel * full).round() as u8);
    }
}
