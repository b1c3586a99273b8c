//! How opaque a texture is. No command says so: openBVE looks at the pixels.
//!
//! Paint programs save most PNG files with an alpha channel that they don't use. A viewer sorts
//! blended faces badly, so going by the channel alone would draw a train's far side in front.

use std::io::Cursor;

use b3dump_core::Budget;
use b3dump_media::{Content, ImageDetails, ImageFormat, bmp, identify};
use png::{ColorType, Decoder, Transformations};

/// The bits of a pixel that has an alpha channel of its own.
const DEPTH_WITH_ALPHA: u8 = 32;

/// What the pixels of an image have. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Opacity {
    Full,
    FullOrNone,
    Partial,
}

/// Where the pixels are not looked at, this is the most that the header allows.
pub(super) fn of(file: &[u8], work: &mut Budget) -> Opacity {
    let Content::Image(image) = identify(file, file.len() as u64) else {
        return Opacity::Full;
    };
    let has_alpha = match (image.format, image.details) {
        (ImageFormat::Png, _) => return of_png(file, work).unwrap_or(Opacity::Partial),
        (ImageFormat::Gif, _) => return Opacity::FullOrNone,
        (ImageFormat::Jpeg, _) => false,
        (_, ImageDetails::Tga(header)) => header.depth == DEPTH_WITH_ALPHA,
        (_, ImageDetails::Bmp(header)) => {
            header.depth == u16::from(DEPTH_WITH_ALPHA) && header.compression == bmp::BI_BITFIELDS
        }
        _ => true,
    };
    if has_alpha {
        Opacity::Partial
    } else {
        Opacity::Full
    }
}

/// It holds one row at a time, and stops at the first pixel that decides.
fn of_png(file: &[u8], work: &mut Budget) -> Option<Opacity> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().ok()?;
    let (color_type, _) = reader.output_color_type();
    if !matches!(color_type, ColorType::Rgba | ColorType::GrayscaleAlpha) {
        return Some(Opacity::Full);
    }
    let (width, height) = reader.info().size();
    work.spend((width as usize).checked_mul(height as usize)?)
        .ok()?;

    let mut opacity = Opacity::Full;
    while let Some(row) = reader.next_row().ok()? {
        for pixel in row.data().chunks_exact(color_type.samples()) {
            match pixel.last() {
                Some(&u8::MAX) | None => {}
                Some(0) => opacity = Opacity::FullOrNone,
                Some(_) => return Some(Opacity::Partial),
            }
        }
    }
    Some(opacity)
}
