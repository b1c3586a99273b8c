//! The colours that stand in for textures.

use crate::file::Map;
use crate::records::Texture;

const LIQUIDS: [(&str, [f32; 3]); 3] = [
    ("lava", [0.95, 0.4, 0.1]),
    ("slime", [0.45, 0.75, 0.2]),
    ("water", [0.3, 0.55, 0.85]),
];

/// In sRGB.
pub(super) fn of(map: &Map<'_>, texture: &Texture) -> [f32; 3] {
    for (liquid, colour) in LIQUIDS {
        if map.has_flag(texture, liquid) {
            return colour;
        }
    }
    of_name(texture.name.bytes())
}

/// A map has no colours of its own, so each texture name gets a muted one from its hash.
fn of_name(name: &[u8]) -> [f32; 3] {
    /// A prime near 2³² over the golden ratio, which spreads similar names far apart.
    const MULTIPLIER: u32 = 0x9E37_79B1;
    const DARKEST: f32 = 0.55;
    const GREY_RANGE: f32 = 0.25;
    const HUE_RANGE: f32 = 0.15;

    let mut hash = 0_u32;
    for byte in name {
        hash = (hash ^ u32::from(*byte)).wrapping_mul(MULTIPLIER);
    }
    let [grey, hue @ ..] = hash.to_be_bytes();
    let brightness = DARKEST + GREY_RANGE * fraction(grey);
    hue.map(|channel| brightness + HUE_RANGE * fraction(channel))
}

pub(super) fn fraction(byte: u8) -> f32 {
    f32::from(byte) / f32::from(u8::MAX)
}
