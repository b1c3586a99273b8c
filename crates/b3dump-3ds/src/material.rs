//! A material and its maps.

use b3dump_core::scalar::floats;

use crate::Chunk;
use crate::kinds::id;

/// A `material`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Material<'data> {
    /// The name that meshes refer to.
    pub name: &'data [u8],
    /// The chunk, for every other setting.
    pub chunk: Chunk<'data>,
}

impl<'data> Material<'data> {
    pub(crate) fn new(chunk: Chunk<'data>) -> Option<Self> {
        let name = || {
            chunk
                .child(id::MATERIAL_NAME)
                .map(|name| name.text())
                .unwrap_or_default()
        };
        (chunk.id() == id::MATERIAL).then(|| Self {
            name: name(),
            chunk,
        })
    }

    /// The diffuse colour, from 0 to 1. A linear one wins over a gamma-corrected one.
    pub fn diffuse(&self) -> Option<[f32; 3]> {
        let holder = self.chunk.child(id::DIFFUSE)?;
        let bytes = |id| {
            Some(
                holder
                    .child(id)?
                    .record::<[u8; 3]>()?
                    .map(|channel| f32::from(channel) / 255.0),
            )
        };
        let floats = |id| holder.child(id)?.record().map(floats);
        let linear = bytes(id::LINEAR_BYTE_COLOUR).or_else(|| floats(id::LINEAR_FLOAT_COLOUR));
        linear
            .or_else(|| bytes(id::BYTE_COLOUR))
            .or_else(|| floats(id::FLOAT_COLOUR))
    }

    /// The file names of its maps and masks. Empty ones are left out.
    pub fn map_file_names(&self) -> impl Iterator<Item = &'data [u8]> + use<'data> {
        let names = self
            .chunk
            .children()
            .flat_map(|map| map.children().with_id(id::MAP_FILE_NAME));
        names
            .map(|name| name.text())
            .filter(|name| !name.is_empty())
    }
}
