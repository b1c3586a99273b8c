//! What comes of one texture: an image file, or the reason why there is none.

use std::borrow::Cow;
use std::fmt;

use b3dump_core::LimitExceeded;
use b3dump_core::scene::Texture;

/// How many images of the largest size may be decoded for one scene. One small file can ask for
/// the same image with any number of transparent colours.
pub(super) const LARGEST_IMAGES: usize = 32;

/// An image that is ready to be written.
#[derive(Debug)]
#[non_exhaustive]
pub struct ImageFile<'scene> {
    /// The name of its texture.
    pub name: &'scene str,
    /// Its format.
    pub kind: ImageKind,
    /// The file.
    pub bytes: Cow<'scene, [u8]>,
}

/// The format of an [`ImageFile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageKind {
    /// PNG.
    Png,
    /// JPEG.
    Jpeg,
}

/// A texture that gave no image, so that its materials have only their colour.
#[derive(Debug)]
#[non_exhaustive]
pub struct LeftOut<'scene> {
    /// The texture.
    pub texture: &'scene Texture,
    /// Why.
    pub reason: Reason,
}

/// Why a texture gave no image. It displays as a phrase to follow the texture's name and a colon.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its file was not found.
    Missing,
    /// Its file is damaged, or is no image that can be decoded.
    Undecodable(String),
    /// It has too many pixels.
    TooLarge(LimitExceeded),
    /// The scene's images have too many pixels together.
    TooMany(LimitExceeded),
}

impl ImageKind {
    /// The usual ending of a file's name, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpeg => "jpg",
        }
    }

    /// The media type.
    pub const fn mime_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Jpeg => "image/jpeg",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("not found"),
            Self::Undecodable(cause) => f.write_str(cause),
            Self::TooLarge(limit) => write!(f, "it is {limit}"),
            Self::TooMany(limit) => {
                write!(f, "the images together are {LARGEST_IMAGES} times {limit}")
            }
        }
    }
}
