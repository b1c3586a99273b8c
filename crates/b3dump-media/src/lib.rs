#![doc = include_str!("../README.md")]

pub mod bmp;
mod content;
pub mod dds;
mod image;
mod image_format;
pub mod jpeg;
mod mp3;
mod other;
#[cfg(feature = "pixels")]
pub mod pixels;
pub mod png;
mod sizes;
mod sound;
mod start;
mod stub;
mod text;
pub mod tga;
pub mod wav;

pub use content::{Content, identify};
pub use image::{Image, ImageDetails};
pub use image_format::ImageFormat;
pub use sound::{Sound, SoundDetails, SoundFormat};
pub use start::{FIRST_BYTES, MOST_BYTES};
pub use stub::Stub;
