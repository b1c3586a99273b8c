//! Image files into pixels, and back.

use std::fmt;
use std::io::{self, Cursor, Write};

use b3dump_core::Image as Pixels;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageError, ImageReader};

const JPEG_QUALITY: u8 = 90;
/// The widest pixel that a decoder may hold: four channels of 16 bits.
const MOST_BYTES_PER_PIXEL: u64 = 8;

/// Why an image file gives no pixels, in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError(String);

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for DecodeError {}

/// Decodes a PNG, JPEG, TGA, BMP, DDS or WebP file of at most `most_pixels`.
pub fn decode(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    // A TGA file has no magic.
    let format = image::guess_format(bytes).unwrap_or(image::ImageFormat::Tga);
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some((most_pixels as u64).saturating_mul(MOST_BYTES_PER_PIXEL));
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits);
    let decoded = reader.decode();
    let image = decoded.map_err(|error| DecodeError(error.to_string()))?;
    Ok(Pixels {
        width: image.width() as usize,
        height: image.height() as usize,
        rgba: image.into_rgba8().into_raw(),
    })
}

/// Writes a PNG file.
pub fn write_png(out: &mut dyn Write, image: &Pixels) -> io::Result<()> {
    let width = image.width as u32;
    let height = image.height as u32;
    PngEncoder::new(out)
        .write_image(&image.rgba, width, height, ExtendedColorType::Rgba8)
        .map_err(as_io_error)
}

/// Writes a JPEG file, which has no opacity.
pub fn write_jpeg(out: &mut dyn Write, image: &Pixels) -> io::Result<()> {
    let (pixels, _) = image.rgba.as_chunks::<4>();
    let mut rgb = Vec::with_capacity(pixels.len() * 3);
    for [color @ .., _opacity] in pixels {
        rgb.extend_from_slice(color);
    }
    let width = image.width as u32;
    let height = image.height as u32;
    JpegEncoder::new_with_quality(out, JPEG_QUALITY)
        .write_image(&rgb, width, height, ExtendedColorType::Rgb8)
        .map_err(as_io_error)
}

fn as_io_error(error: ImageError) -> io::Error {
    match error {
        // The kind of the error tells a closed pipe from a full disk, so it must not be wrapped.
        ImageError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
