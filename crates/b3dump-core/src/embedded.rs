//! Files and pictures inside a file.

use std::borrow::Cow;

/// A picture of 8-bit RGBA pixels, top row first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Four bytes a pixel.
    pub rgba: Vec<u8>,
}

/// Something inside a file that can stand as a file of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Embedded<'data> {
    /// The folder that such things go in, or `""`.
    pub folder: &'static str,
    /// A name for it. It comes from the file: make it safe before using it as a path.
    pub name: String,
    /// What it holds.
    pub content: EmbeddedContent<'data>,
}

/// What an [`Embedded`] file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum EmbeddedContent<'data> {
    /// Bytes to write as they are.
    Bytes(Cow<'data, [u8]>),
    /// Pixels to write as a PNG.
    Image(Image),
}

impl<'data> Embedded<'data> {
    /// A file of these bytes.
    pub fn bytes(
        folder: &'static str,
        name: impl Into<String>,
        bytes: impl Into<Cow<'data, [u8]>>,
    ) -> Self {
        Self {
            folder,
            name: name.into(),
            content: EmbeddedContent::Bytes(bytes.into()),
        }
    }

    /// A picture.
    pub fn image(folder: &'static str, name: impl Into<String>, image: Image) -> Self {
        Self {
            folder,
            name: name.into(),
            content: EmbeddedContent::Image(image),
        }
    }
}
