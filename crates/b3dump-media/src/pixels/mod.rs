//! Image files into pixels, and back.
//!
//! BMP, TGA and the frame of DDS are read here, since games are full of such files with headers that
//! their own loaders take and a strict one refuses. The compressed formats go to libraries.

mod bmp;
mod canvas;
mod compressed;
mod dds;
mod error;
mod masks;
mod tga;
mod write;

use b3dump_core::Image as Pixels;
pub use error::DecodeError;
pub use write::{write_jpeg, write_png, write_small_jpeg};

use crate::{Content, ImageFormat, identify};

/// Decodes a PNG, JPEG, TGA, BMP, DDS, WebP or GIF file. Of several frames or levels, it gives the
/// first.
///
/// An image whose header states more than `most_pixels` is refused before any room is made for it.
pub fn decode(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let content = identify(bytes, bytes.len() as u64);
    let format = match &content {
        Content::Image(image) => Some(image.format),
        // A TGA has no magic, and games load some whose fields don't agree with each other.
        Content::Unknown if tga::may_be(bytes) => Some(ImageFormat::Tga),
        _ => None,
    };
    match format {
        Some(ImageFormat::Bmp) => bmp::decode(bytes, most_pixels),
        Some(ImageFormat::Dds) => dds::decode(bytes, most_pixels),
        Some(ImageFormat::Gif) => compressed::gif(bytes, most_pixels),
        Some(ImageFormat::Jpeg) => compressed::jpeg(bytes, most_pixels),
        Some(ImageFormat::Png) => compressed::png(bytes, most_pixels),
        Some(ImageFormat::Tga) => tga::decode(bytes, most_pixels),
        Some(ImageFormat::WebP) => compressed::webp(bytes, most_pixels),
        Some(other) => Err(DecodeError::unsupported(format_args!("the {other} format"))),
        None => Err(DecodeError::new(format_args!("it is {content}"))),
    }
}
