//! Colours in four bytes.
//!
//! A byte holds the square root of a linear channel. That spreads its steps much as sRGB does, and
//! takes one instruction each way for all the channels.

use glam::{BVec4A, Vec4};

/// Red, green and blue, each multiplied by the opacity, and then the opacity.
pub(super) type Packed = [u8; 4];

pub(super) const NOTHING: Packed = [0; 4];
pub(super) const FULL: f32 = u8::MAX as f32;
/// The channels but for the opacity.
pub(super) const RGB: BVec4A = BVec4A::new(true, true, true, false);
/// Adding 2^23 to a small number leaves it rounded in the lowest bits, sooner than a cast would.
const ROUNDER: f32 = 8_388_608.0;

#[inline]
pub(super) fn from_bytes(bytes: [u8; 4]) -> Vec4 {
    Vec4::from_array(bytes.map(f32::from))
}

/// `channels` are from 0 to 255.
#[inline]
pub(super) fn to_bytes(channels: Vec4) -> [u8; 4] {
    let [red, green, blue, opacity] = (channels + ROUNDER).to_array().map(f32::to_bits);
    let byte = |bits: u32| bits & u32::from(u8::MAX);
    (byte(red) | byte(green) << 8 | byte(blue) << 16 | opacity << 24).to_le_bytes()
}

#[inline]
pub(super) fn pack(linear: Vec4) -> Packed {
    to_bytes(linear.max(Vec4::ZERO).min(Vec4::ONE).sqrt() * FULL)
}

#[inline]
pub(super) fn unpack(packed: Packed) -> Vec4 {
    let root = from_bytes(packed) * FULL.recip();
    root * root
}

/// The linear colour of sRGB channels from 0 to 1. The opacity stays as it is.
#[inline]
pub(super) fn linear(srgb: Vec4) -> Vec4 {
    // This cubic is within two steps of a byte of the true curve, and needs no table.
    const CUBED: f32 = 0.2835;
    const SQUARED: f32 = 0.6865;
    const PLAIN: f32 = 0.03;
    let curved = srgb * (srgb * (srgb * CUBED + SQUARED) + PLAIN);
    Vec4::select(RGB, curved, srgb)
}
