//! What a file is, and the order in which the kinds are tried.

use std::fmt;

use crate::image::Image;
use crate::sound::Sound;
use crate::start::Start;
use crate::stub::Stub;
use crate::{other, text};

/// What a file really is. It displays as a phrase to follow "it is".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// An image.
    Image(Image),
    /// A sound.
    Sound(Sound),
    /// Something that stands in for a file that isn't there.
    Stub(Stub),
    /// Another known kind, such as "a zip archive".
    Other(&'static str),
    /// Text of no known kind.
    Text,
    /// None of these.
    Unknown,
}

/// Tells what a file of `size` bytes is from its `start`, which should be [`FIRST_BYTES`] long
/// unless the file is shorter.
///
/// [`FIRST_BYTES`]: crate::FIRST_BYTES
pub fn identify(start: &[u8], size: u64) -> Content {
    let start = Start::new(start, size);
    if let Some(stub) = Stub::identify(&start) {
        return Content::Stub(stub);
    }
    if let Some(image) = Image::identify(&start) {
        return Content::Image(image);
    }
    if let Some(sound) = Sound::identify(&start) {
        return Content::Sound(sound);
    }
    if let Some(kind) = other::identify(&start) {
        return Content::Other(kind);
    }
    // A TGA has no magic, so it comes after all that has one.
    if let Some(image) = Image::identify_tga(&start) {
        return Content::Image(image);
    }
    if text::is_text(start.bytes) {
        Content::Text
    } else {
        Content::Unknown
    }
}

impl Content {
    /// How many bytes [`identify`] should be given, if the header goes on past those that it had.
    ///
    /// It is always more than the last time, and the next answer may ask for more again.
    pub fn bytes_wanted(&self) -> Option<usize> {
        match self {
            Self::Image(image) => image.bytes_wanted,
            Self::Sound(sound) => sound.bytes_wanted,
            _ => None,
        }
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Image(image) => image.fmt(f),
            Self::Sound(sound) => sound.fmt(f),
            Self::Stub(stub) => stub.fmt(f),
            Self::Other(kind) => f.write_str(kind),
            Self::Text => f.write_str("some text"),
            Self::Unknown => f.write_str("data of an unknown kind"),
        }
    }
}
