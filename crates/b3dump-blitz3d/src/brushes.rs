//! Textures and brushes. Each record starts with a name, so they differ in size.

use b3dump_core::scalar::I32;
use b3dump_core::{Reader, until_nul};

use crate::records::{BrushSettings, TextureSettings};

/// A texture.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Texture<'data> {
    /// The path of its picture. It may be empty.
    pub file: &'data [u8],
    /// How it is applied.
    pub settings: &'data TextureSettings,
    pub(crate) file_with_nul: &'data [u8],
}

/// The whole records of a TEXS chunk.
#[derive(Clone, Debug)]
pub struct Textures<'data> {
    pub(crate) reader: Reader<'data>,
}

impl<'data> Iterator for Textures<'data> {
    type Item = Texture<'data>;

    fn next(&mut self) -> Option<Self::Item> {
        // Read from a copy, so that a record which is cut short stays there to be reported.
        let mut reader = self.reader;
        let file_with_nul = reader.read_terminated()?;
        let settings = reader.read()?;
        self.reader = reader;
        Some(Texture {
            file: until_nul(file_with_nul),
            settings,
            file_with_nul,
        })
    }
}

/// A material.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Brush<'data> {
    /// Its name.
    pub name: &'data [u8],
    /// Its colour and effects.
    pub settings: &'data BrushSettings,
    /// For each layer, an index into all textures of the file, or -1.
    pub texture_ids: &'data [I32],
    pub(crate) name_with_nul: &'data [u8],
}

/// The whole records of a BRUS chunk.
#[derive(Clone, Debug)]
pub struct Brushes<'data> {
    /// How many texture ids each has.
    pub n_texs: &'data I32,
    pub(crate) reader: Reader<'data>,
}

impl<'data> Iterator for Brushes<'data> {
    type Item = Brush<'data>;

    fn next(&mut self) -> Option<Self::Item> {
        let layers = usize::try_from(self.n_texs.get()).ok()?;
        // Read from a copy, so that a record which is cut short stays there to be reported.
        let mut reader = self.reader;
        let name_with_nul = reader.read_terminated()?;
        let settings = reader.read()?;
        let texture_ids = reader.read_up_to(layers);
        if texture_ids.len() < layers {
            return None;
        }
        self.reader = reader;
        Some(Brush {
            name: until_nul(name_with_nul),
            settings,
            texture_ids,
            name_with_nul,
        })
    }
}
