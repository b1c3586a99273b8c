//! Between the colours of a screen, which most formats store, and the linear ones of a scene.
//!
//! Both ways are worked out in `f64`, so that a stored colour comes back as it was.

/// Up to this sRGB value, the curve is a straight line.
const LINE_END: f64 = 0.04045;
const LINE_SLOPE: f64 = 12.92;
const OFFSET: f64 = 0.055;
const EXPONENT: f64 = 2.4;

/// The linear value of an sRGB channel. Both are from 0 to 1.
pub fn linear_from_srgb(channel: f32) -> f32 {
    let srgb = within_range(channel);
    if srgb <= LINE_END {
        return (srgb / LINE_SLOPE) as f32;
    }
    ((srgb + OFFSET) / (1.0 + OFFSET)).powf(EXPONENT) as f32
}

/// The sRGB value of a linear channel. Both are from 0 to 1.
pub fn srgb_from_linear(channel: f32) -> f32 {
    let linear = within_range(channel);
    if linear <= LINE_END / LINE_SLOPE {
        return (linear * LINE_SLOPE) as f32;
    }
    (linear.powf(1.0 / EXPONENT) * (1.0 + OFFSET) - OFFSET) as f32
}

fn within_range(channel: f32) -> f64 {
    if channel.is_nan() {
        return 0.0;
    }
    f64::from(channel).clamp(0.0, 1.0)
}
