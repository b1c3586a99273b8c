//! Pixels whose channels are runs of bits in a little-endian number.

use super::canvas::{OPAQUE, Pixel};

/// The bits of red, green, blue and opacity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Masks(pub(super) [u32; 4]);

impl Masks {
    pub(super) const RGB_555: Self = Self([0x7C00, 0x03E0, 0x001F, 0]);
    pub(super) const ARGB_1555: Self = Self([0x7C00, 0x03E0, 0x001F, 0x8000]);
    pub(super) const RGB_888: Self = Self([0x00FF_0000, 0xFF00, 0xFF, 0]);
    pub(super) const ARGB_8888: Self = Self([0x00FF_0000, 0xFF00, 0xFF, 0xFF00_0000]);

    #[inline]
    pub(super) fn pixel(self, stored: &[u8]) -> Pixel {
        match *stored {
            [blue, green, red] if self == Self::RGB_888 => [red, green, blue, OPAQUE],
            [blue, green, red, opacity] if self == Self::ARGB_8888 => [red, green, blue, opacity],
            _ => {
                let bits = little_endian(stored);
                let mut pixel = [0, 0, 0, OPAQUE];
                for (channel, mask) in pixel.iter_mut().zip(self.0) {
                    if mask != 0 {
                        *channel = scaled(bits, mask);
                    }
                }
                pixel
            }
        }
    }
}

/// The number in up to four bytes.
pub(super) fn little_endian(stored: &[u8]) -> u32 {
    let bytes = stored.iter().rev();
    bytes.fold(0, |number, byte| number << 8 | u32::from(*byte))
}

/// The bits under `mask`, as a share of 255.
fn scaled(bits: u32, mask: u32) -> u8 {
    let full = u64::from(mask);
    ((u64::from(bits & mask) * u64::from(u8::MAX) + full / 2) / full) as u8
}
