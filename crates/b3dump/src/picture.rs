//! A picture of an asset.

use std::io::{self, Write};

use b3dump_core::{Document, Image, LimitExceeded, Limits};
use b3dump_scene::DrawOptions;

pub(crate) struct Preview {
    pub(crate) image: Image,
    /// The limit that kept part of the asset out.
    pub(crate) cut_short: Option<LimitExceeded>,
}

/// The file's thumbnail if its format stores one, else a drawing of its geometry, or why there is
/// no picture.
pub(crate) fn of(document: &dyn Document, side: usize, limits: &Limits) -> Result<Preview, String> {
    if document.thumbnail_advice().is_some() {
        return thumbnail(document);
    }
    let Some(geometry) = document.geometry() else {
        return thumbnail(document);
    };
    let mut options = DrawOptions::default();
    options.side = side;
    options.budget = limits.work_budget(document.bytes().len());
    match b3dump_scene::draw(&geometry, &options) {
        Ok(picture) => Ok(Preview {
            image: picture.image,
            cut_short: picture.cut_short,
        }),
        Err(error) => Err(error.to_string()),
    }
}

fn thumbnail(document: &dyn Document) -> Result<Preview, String> {
    if let Some(image) = document.thumbnail() {
        return Ok(Preview {
            image,
            cut_short: None,
        });
    }
    Err(match document.thumbnail_advice() {
        Some(advice) => format!("it stores no thumbnail; {advice}"),
        None => "it stores no thumbnail".into(),
    })
}

pub(crate) fn write_png(out: impl Write, image: &Image) -> io::Result<()> {
    match encode_png(out, image) {
        Ok(()) => Ok(()),
        // The kind of the error tells a closed pipe from a full disk, so it must not be wrapped.
        Err(png::EncodingError::IoError(error)) => Err(error),
        Err(other) => Err(io::Error::other(other)),
    }
}

fn encode_png(out: impl Write, image: &Image) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(out, image.width as u32, image.height as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&image.rgba)?;
    writer.finish()
}
