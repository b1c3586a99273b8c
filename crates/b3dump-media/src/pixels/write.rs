//! Pixels into image files.

use std::io::{self, Write};

use b3dump_core::{Image as Pixels, memory};

use super::canvas::OPAQUE;

const JPEG_QUALITY: u8 = 90;
const SMALL_JPEG_QUALITY: u8 = 75;

/// Writes a PNG file, for speed rather than size. It has an alpha channel only if it needs one.
pub fn write_png(out: &mut dyn Write, image: &Pixels) -> io::Result<()> {
    let width = u32::try_from(image.width).map_err(io::Error::other)?;
    let height = u32::try_from(image.height).map_err(io::Error::other)?;
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_compression(png::Compression::Fast);

    // For the pixels without their opacity, and for the encoder, which holds all that it makes.
    let _room = memory::room(2 * image.rgba.len(), "encoding an image");
    let (pixels, _) = image.rgba.as_chunks::<4>();
    let mut rgb = Vec::new();
    let samples = if pixels.iter().all(|[.., opacity]| *opacity == OPAQUE) {
        rgb.extend(pixels.iter().map(|[color @ .., _]| *color));
        encoder.set_color(png::ColorType::Rgb);
        rgb.as_flattened()
    } else {
        encoder.set_color(png::ColorType::Rgba);
        &image.rgba
    };
    let mut writer = encoder.write_header().map_err(as_io_error)?;
    writer.write_image_data(samples).map_err(as_io_error)?;
    writer.finish().map_err(as_io_error)
}

/// Writes a JPEG file, which has no opacity.
pub fn write_jpeg(out: &mut dyn Write, image: &Pixels) -> io::Result<()> {
    encode_jpeg(out, image, JPEG_QUALITY)
}

/// Like [`write_jpeg`], for size rather than quality.
pub fn write_small_jpeg(out: &mut dyn Write, image: &Pixels) -> io::Result<()> {
    encode_jpeg(out, image, SMALL_JPEG_QUALITY)
}

fn encode_jpeg(out: &mut dyn Write, image: &Pixels, quality: u8) -> io::Result<()> {
    let width = u16::try_from(image.width).map_err(io::Error::other)?;
    let height = u16::try_from(image.height).map_err(io::Error::other)?;
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, quality);
    // A second pass over the pixels pays only where size counts.
    encoder.set_optimized_huffman_tables(quality <= SMALL_JPEG_QUALITY);
    encoder
        .encode(&image.rgba, width, height, jpeg_encoder::ColorType::Rgba)
        .map_err(io::Error::other)?;
    out.write_all(&file)
}

fn as_io_error(error: png::EncodingError) -> io::Error {
    match error {
        // The kind of the error tells a closed pipe from a full disk, so it must not be wrapped.
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
