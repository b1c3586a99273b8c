//! The formats that libraries decode. Each is asked for the size first.

use std::io::Cursor;
use std::num::NonZero;

use b3dump_core::{Image as Pixels, memory};
use image_webp::WebPDecoder;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::canvas::{Canvas, PURPOSE, Pixel};
use super::error::DecodeError;

pub(super) fn png(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let mut options = png::DecodeOptions::default();
    // Editors have written wrong checksums over right pixels.
    options.set_ignore_checksums(true);
    options.set_ignore_text_chunk(true);
    options.set_ignore_iccp_chunk(true);
    let mut decoder = png::Decoder::new_with_options(Cursor::new(bytes), options);
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let header = decoder.read_header_info().map_err(DecodeError::new)?;
    let mut canvas = Canvas::new([header.width, header.height], most_pixels)?;

    let mut reader = decoder.read_info().map_err(DecodeError::new)?;
    let mut samples = memory::filled(0, reader.output_buffer_size().unwrap_or(0), PURPOSE);
    let frame = reader.next_frame(&mut samples).map_err(DecodeError::new)?;
    canvas.fill(&samples, frame.color_type.samples());
    Ok(canvas.finish())
}

pub(super) fn jpeg(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(DecodeError::new)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let mut canvas = Canvas::new([width as u32, height as u32], most_pixels)?;

    let wanted = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => ColorSpace::Luma,
        _ => ColorSpace::RGB,
    };
    decoder.set_options(options.jpeg_set_out_colorspace(wanted));
    // A progressive file takes two bytes more for each sample, until its last scan.
    let is_progressive = decoder.info().is_some_and(|info| info.sof.is_progressive());
    let bytes_per_sample = if is_progressive { 3 } else { 1 };
    let sample_count = canvas.pixels.len() * wanted.num_components();
    let _room = memory::room(sample_count * bytes_per_sample, PURPOSE);
    let samples = decoder.decode().map_err(DecodeError::new)?;
    canvas.fill(&samples, wanted.num_components());
    Ok(canvas.finish())
}

pub(super) fn webp(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let mut decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(DecodeError::new)?;
    let mut canvas = Canvas::new(decoder.dimensions().into(), most_pixels)?;
    decoder.set_memory_limit(most_pixels.saturating_mul(size_of::<Pixel>()));
    let mut samples = memory::filled(0, decoder.output_buffer_size().unwrap_or(0), PURPOSE);
    // The decoder has a copy of its own.
    let _room = memory::room(size_of_val(&*canvas.pixels), PURPOSE);
    decoder.read_image(&mut samples).map_err(DecodeError::new)?;
    canvas.fill(&samples, if decoder.has_alpha() { 4 } else { 3 });
    Ok(canvas.finish())
}

pub(super) fn gif(bytes: &[u8], most_pixels: usize) -> Result<Pixels, DecodeError> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    options.allow_unknown_blocks(true);
    // A frame has a size of its own, which may be larger than that of the image.
    let most_bytes = most_pixels.saturating_mul(size_of::<Pixel>()) as u64;
    let most_bytes = NonZero::new(most_bytes).unwrap_or(NonZero::<u64>::MIN);
    options.set_memory_limit(gif::MemoryLimit::Bytes(most_bytes));
    let mut decoder = options.read_info(bytes).map_err(DecodeError::new)?;
    let size = [decoder.width(), decoder.height()].map(u32::from);
    let mut canvas = Canvas::new(size, most_pixels)?;

    let _room = memory::room(size_of_val(&*canvas.pixels), PURPOSE);
    let frame = decoder.read_next_frame().map_err(DecodeError::new)?;
    let frame = frame.ok_or_else(DecodeError::cut)?;
    let (pixels, _) = frame.buffer.as_chunks();
    let rows = pixels.chunks(usize::from(frame.width).max(1));
    for (row, decoded) in (usize::from(frame.top)..).zip(rows) {
        for (column, decoded) in (usize::from(frame.left)..).zip(decoded) {
            if let Some(pixel) = canvas.at(column, row) {
                *pixel = *decoded;
            }
        }
    }
    Ok(canvas.finish())
}
