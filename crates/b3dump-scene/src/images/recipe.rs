//! How the image of one material is made.

use std::borrow::Cow;
use std::ptr;

use b3dump_core::scene::{Alpha, Texture, TextureSource};
use b3dump_core::{Limits, Scene};
use b3dump_media::pixels;

use super::decoding::{decode, undecodable};
use super::file::{ImageFile, ImageKind, Reason};
use super::{intact, opacity};

pub(super) struct Recipe<'scene> {
    pub(super) texture: &'scene Texture,
    is_additive: bool,
}

/// Two recipes with one key give the same image.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key<'scene> {
    source: Source<'scene>,
    transparent_color: Option<[u8; 3]>,
    is_additive: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Source<'scene> {
    Path(&'scene std::path::Path),
    Address(usize),
    Missing(&'scene str),
}

impl<'scene> Recipe<'scene> {
    /// Gives nothing for a material without a texture.
    pub(super) fn of(scene: &'scene Scene, material: usize) -> Option<Self> {
        let material = scene.materials.get(material)?;
        Some(Self {
            texture: scene.textures.get(material.texture?)?,
            is_additive: material.alpha == Alpha::Add,
        })
    }

    pub(super) fn key(&self) -> Key<'scene> {
        let texture = self.texture;
        let source = match &texture.source {
            TextureSource::File(file) => Source::Path(&file.path),
            TextureSource::Packed(bytes) => Source::Address(bytes.as_ptr().addr()),
            TextureSource::Pixels(image) => Source::Address(ptr::from_ref(image).addr()),
            _ => {
                return Key {
                    source: Source::Missing(texture.stored_path.as_ref().unwrap_or(&texture.name)),
                    transparent_color: None,
                    is_additive: false,
                };
            }
        };
        Key {
            source,
            transparent_color: texture.transparent_color,
            is_additive: self.is_additive,
        }
    }

    /// The texture's own file, if that will do.
    pub(super) fn as_it_is(&self) -> Option<ImageFile<'scene>> {
        if self.is_additive || self.texture.transparent_color.is_some() {
            return None;
        }
        let (kind, bytes) = intact::png_or_jpeg(self.texture.source.file_bytes()?)?;
        Some(ImageFile {
            name: &self.texture.name,
            kind,
            bytes: Cow::Borrowed(bytes),
        })
    }

    pub(super) fn make_png(&self, limits: &Limits) -> Result<ImageFile<'scene>, Reason> {
        let mut image = decode(&self.texture.source, limits)?;
        if let Some(color) = self.texture.transparent_color {
            opacity::cut_out(&mut image, color);
        }
        if self.is_additive {
            opacity::blend_instead_of_adding(&mut image);
        }
        let mut png = Vec::new();
        pixels::write_png(&mut png, &image).map_err(undecodable)?;
        Ok(ImageFile {
            name: &self.texture.name,
            kind: ImageKind::Png,
            bytes: Cow::Owned(png),
        })
    }
}
