//! The pixels of a texture, within the limits.

use b3dump_core::scene::TextureSource;
use b3dump_core::{Image, Limits, memory};
use b3dump_media::{Content, identify, pixels};

use super::file::{LARGEST_IMAGES, Reason};

/// The pixels that the images of one scene may still have.
pub(crate) struct Allowance<'limits> {
    limits: &'limits Limits,
    pixels_left: usize,
}

impl<'limits> Allowance<'limits> {
    pub(crate) fn new(limits: &'limits Limits) -> Self {
        Self {
            limits,
            pixels_left: limits.image_pixels.saturating_mul(LARGEST_IMAGES),
        }
    }

    /// Tells by the header whether to decode an image, and takes its pixels if so.
    pub(crate) fn admit(&mut self, source: &TextureSource) -> Result<(), Reason> {
        let pixels = match source {
            TextureSource::Pixels(image) => image.width.saturating_mul(image.height),
            source => stated_pixels(source.file_bytes().ok_or(Reason::Missing)?)?,
        };
        if pixels > self.limits.image_pixels {
            return Err(Reason::TooLarge(self.limits.pixels()));
        }
        let left = self.pixels_left.checked_sub(pixels);
        self.pixels_left = left.ok_or(Reason::TooMany(self.limits.pixels()))?;
        Ok(())
    }
}

/// The image has at least one pixel.
pub(crate) fn decode(source: &TextureSource, limits: &Limits) -> Result<Image, Reason> {
    let image = match source {
        TextureSource::Pixels(image) => {
            memory::claim(image.rgba.len(), "the pixels of an image");
            image.clone()
        }
        source => {
            let bytes = source.file_bytes().ok_or(Reason::Missing)?;
            pixels::decode(bytes, limits.image_pixels).map_err(undecodable)?
        }
    };
    let size = image.width.saturating_mul(image.height).saturating_mul(4);
    if size == 0 || size != image.rgba.len() {
        return Err(undecodable("it has no pixels"));
    }
    Ok(image)
}

/// The pixels that a file's header states, or 0 if it can't be read.
fn stated_pixels(bytes: &[u8]) -> Result<usize, Reason> {
    match identify(bytes, bytes.len() as u64) {
        Content::Image(image) => {
            let [width, height] = image.size.unwrap_or_default();
            Ok((width as usize).saturating_mul(height as usize))
        }
        other => Err(undecodable(format_args!("it is {other}"))),
    }
}

pub(super) fn undecodable(cause: impl ToString) -> Reason {
    Reason::Undecodable(cause.to_string())
}
