//! What comes of drawing: a picture, or the reason why there is none.

use std::fmt;

use b3dump_core::{Image, LimitExceeded, Limits};

use crate::images::Reason;

/// What was drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The pixels, all opaque.
    pub image: Image,
    /// The limit that kept part of the geometry out, when it was read or when it was drawn.
    pub cut_short: Option<LimitExceeded>,
    /// The textures that were needed and gave no image, each once.
    pub left_out: Vec<TextureLeftOut>,
}

/// A texture that gave no image, so that its materials were drawn in their colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextureLeftOut {
    /// One of the scene's textures.
    pub texture: usize,
    /// Why.
    pub reason: Reason,
}

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawError {
    /// No face can be seen.
    NoFaces,
    /// A limit cut the geometry short before any face that can be seen.
    CutShort(LimitExceeded),
    /// [`DrawOptions::side`](crate::DrawOptions::side) is out of its range.
    Side(usize),
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoFaces => f.write_str("it has no faces to draw"),
            Self::CutShort(limit) => write!(f, "its geometry is {limit}"),
            Self::Side(side) => {
                let most = Limits::PICTURE_SIDE;
                write!(f, "a picture's side is 1 to {most} pixels, not {side}")
            }
        }
    }
}

impl std::error::Error for DrawError {}
