//! A picture of an asset.

mod canvas;
mod scene;

use std::io::{self, Write};

use b3dump_core::{Document, Image, LimitExceeded, Limits};

/// The picture with the limit that kept part of it out, or why there is none.
pub(crate) fn of(
    document: &dyn Document,
    side: usize,
    limits: &Limits,
) -> Result<(Image, Option<LimitExceeded>), String> {
    let Some(geometry) = document.geometry() else {
        let reason = "it stores no thumbnail; Blender saves one when Preferences, Save & Load, File Preview is on";
        return document
            .thumbnail()
            .map(|image| (image, None))
            .ok_or_else(|| reason.into());
    };
    let drawn = scene::draw(&geometry, side, limits.work_budget(document.bytes().len()));
    let (image, overdrawn) = drawn.ok_or_else(|| match geometry.cut_short {
        Some(limit) => format!("its geometry is {limit}"),
        None => "it has no faces to draw".into(),
    })?;
    Ok((image, geometry.cut_short.or(overdrawn)))
}

pub(crate) fn write_png(out: impl Write, image: &Image) -> io::Result<()> {
    let unwrapped = |error| match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    };
    let mut encoder = png::Encoder::new(out, image.width as u32, image.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header().map_err(unwrapped)?;
    writer
        .write_image_data(&image.rgba)
        .and_then(|()| writer.finish())
        .map_err(unwrapped)
}
