//! What surfaces look like.

use super::files::{SceneFile, SharedBytes};
use crate::embedded::Image;
use crate::geometry::Surface;

/// The look of a surface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The name that its program shows.
    pub name: String,
    /// Linear red, green and blue from 0 to 1, and then the opacity. It multiplies the texture.
    pub base_color: [f32; 4],
    /// The colour to show instead, if the texture can't be had.
    pub color_without_texture: Option<[f32; 3]>,
    /// One of the scene's textures.
    pub texture: Option<usize>,
    /// What the opacity does.
    pub alpha: Alpha,
    /// Whether the back of a triangle is drawn too.
    pub is_two_sided: bool,
    /// Whether it shows at full brightness in any light.
    pub is_unlit: bool,
    /// Whether it is a sky, which a picture leaves out.
    pub is_backdrop: bool,
}

impl Material {
    /// A plain grey material: opaque, lit and one-sided.
    pub fn new(name: impl Into<String>) -> Self {
        let [red, green, blue] = Surface::PLAIN;
        Self {
            name: name.into(),
            base_color: [red, green, blue, 1.0],
            color_without_texture: None,
            texture: None,
            alpha: Alpha::Opaque,
            is_two_sided: false,
            is_unlit: false,
            is_backdrop: false,
        }
    }
}

/// What the opacity of a material and its texture does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Alpha {
    /// Nothing.
    Opaque,
    /// Whatever is less opaque than this is cut out.
    Cutout(f32),
    /// What is behind shows through.
    Blend,
    /// The colour is added to what is behind, as with a flame.
    Add,
}

/// An image, and how it is laid on a surface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Texture {
    /// The name that its program shows.
    pub name: String,
    /// The path that the file stores for it, if it is or was a file of its own.
    pub stored_path: Option<String>,
    /// The image.
    pub source: TextureSource,
    /// What lies beyond its edges, along u and along v.
    pub wrap: [Wrap; 2],
    /// The red, green and blue of the pixels that are fully transparent.
    pub transparent_color: Option<[u8; 3]>,
}

impl Texture {
    /// A texture that repeats.
    pub fn new(name: impl Into<String>, source: TextureSource) -> Self {
        Self {
            name: name.into(),
            stored_path: None,
            source,
            wrap: [Wrap::Repeat; 2],
            transparent_color: None,
        }
    }
}

/// Where the image of a texture is. Files are not decoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TextureSource {
    /// An image file that was found.
    File(SceneFile),
    /// An image file inside the asset.
    Packed(SharedBytes),
    /// Pixels in sRGB, as of a lightmap.
    Pixels(Image),
    /// It was not found, or not looked for.
    Missing,
}

impl TextureSource {
    /// The bytes of the image file, if it is one.
    pub fn file_bytes(&self) -> Option<&[u8]> {
        match self {
            Self::File(file) => Some(&file.bytes),
            Self::Packed(bytes) => Some(bytes),
            Self::Pixels(_) | Self::Missing => None,
        }
    }
}

/// What lies beyond the edge of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The image again.
    Repeat,
    /// Its mirror image.
    Mirror,
    /// The pixels of the edge.
    Clamp,
}
