//! From the drawn pixels to the finished image: the exposure, the background and sRGB.

use b3dump_core::Image;
use b3dump_core::scene::srgb_from_linear;
use glam::Vec4;

use super::color::{FULL, NOTHING, Packed, RGB, pack, unpack};

/// Linear. Both black and white stand out from the first, and what doesn't gets the second.
const BACKGROUND: Vec4 = Vec4::new(0.048, 0.056, 0.074, 1.0);
const LIGHT_BACKGROUND: Vec4 = Vec4::new(0.3, 0.33, 0.39, 1.0);
/// A colour is lost on the background if the square roots of their channels are this close.
const LOST: f32 = 0.085;
/// Baked light is meant for a dark screen. A dark model only needs to show its detail.
const FOR_OWN_LIGHT: Metering = Metering {
    brightness: 0.2,
    most_gain: 8.0,
};
const FOR_STUDIO_LIGHT: Metering = Metering {
    brightness: 0.08,
    most_gain: 2.5,
};
/// One pixel in this many is looked at to choose the exposure and the background.
const STRIDE: usize = 13;

/// How a dark picture is brightened.
struct Metering {
    /// What the mean of the strongest channel is raised to.
    brightness: f32,
    most_gain: f32,
}

pub(super) fn develop(mut pixels: Vec<Packed>, side: usize, has_own_light: bool) -> Image {
    let mut subject = Vec::new();
    for pixel in pixels.iter().step_by(STRIDE) {
        if let [.., u8::MAX] = pixel {
            subject.push(unpack(*pixel));
        }
    }
    let metering = if has_own_light {
        FOR_OWN_LIGHT
    } else {
        FOR_STUDIO_LIGHT
    };
    let gain = gain_for(&subject, &metering);
    let background = background_for(&subject, gain);

    let to_srgb = Curve::new(1.0);
    let solid_to_srgb = Curve::new(gain);
    let empty = to_srgb.apply(pack(background));
    for pixel in &mut pixels {
        *pixel = match *pixel {
            NOTHING => empty,
            [.., u8::MAX] => solid_to_srgb.apply(*pixel),
            _ => {
                let color = brightened(unpack(*pixel), gain);
                to_srgb.apply(pack(color + background * (1.0 - color.w)))
            }
        };
    }
    Image {
        width: side,
        height: side,
        rgba: pixels.into_flattened(),
    }
}

/// The sRGB for each value of a packed channel.
struct Curve([u8; 256]);

impl Curve {
    fn new(gain: f32) -> Self {
        Self(std::array::from_fn(|byte| {
            let linear = brightened(unpack([byte as u8; 4]), gain).x;
            (srgb_from_linear(linear) * FULL).round() as u8
        }))
    }

    #[inline]
    fn apply(&self, [red, green, blue, _]: Packed) -> [u8; 4] {
        let srgb = |byte: u8| self.0.get(usize::from(byte)).copied().unwrap_or(byte);
        [srgb(red), srgb(green), srgb(blue), u8::MAX]
    }
}

/// Multiplies what is dark by `gain`, and what is brighter by less, so that white stays white.
#[inline]
fn brightened(color: Vec4, gain: f32) -> Vec4 {
    let brighter = color * gain / (color * (gain - 1.0) + 1.0);
    Vec4::select(RGB, brighter, color)
}

fn gain_for(subject: &[Vec4], metering: &Metering) -> f32 {
    if subject.is_empty() {
        return 1.0;
    }
    // The mean of the roots, so that a few lamps don't count for more than a dark floor.
    let roots = subject
        .iter()
        .map(|color| color.truncate().max_element().sqrt());
    let mean_root = roots.sum::<f32>() / subject.len() as f32;
    (metering.brightness / (mean_root * mean_root)).clamp(1.0, metering.most_gain)
}

fn background_for(subject: &[Vec4], gain: f32) -> Vec4 {
    let usual = BACKGROUND.sqrt();
    let mut lost = 0;
    for color in subject {
        let root = brightened(*color, gain).sqrt();
        if root.abs_diff_eq(usual, LOST) {
            lost += 1;
        }
    }
    if 2 * lost > subject.len() {
        LIGHT_BACKGROUND
    } else {
        BACKGROUND
    }
}
