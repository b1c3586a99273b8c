//! A material and its maps.

use b3dump_core::scalar::floats;

use crate::chunk::Chunk;
use crate::id;

/// The ways to store a colour, best first. A material may have a linear colour beside the
/// gamma-corrected one.
const COLOUR_IDS: [u16; 4] = [
    id::LINEAR_BYTE_COLOUR,
    id::LINEAR_FLOAT_COLOUR,
    id::BYTE_COLOUR,
    id::FLOAT_COLOUR,
];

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
    /// The material that `chunk` is, if it is one.
    pub(crate) fn new(chunk: Chunk<'data>) -> Option<Self> {
        if chunk.id() != id::MATERIAL {
            return None;
        }
        let name = match chunk.child(id::MATERIAL_NAME) {
            Some(name) => name.text(),
            None => &[],
        };
        Some(Self { name, chunk })
    }

    /// The diffuse colour, from 0 to 1. A linear one wins over a gamma-corrected one.
    pub fn diffuse(&self) -> Option<[f32; 3]> {
        let diffuse = self.chunk.child(id::DIFFUSE)?;
        COLOUR_IDS.iter().find_map(|&id| colour(diffuse.child(id)?))
    }

    /// The file names of its maps and masks. Empty ones are left out.
    pub fn map_file_names(&self) -> impl Iterator<Item = &'data [u8]> + use<'data> {
        // A map should have one name, but real files have maps with two, or with an empty one.
        self.chunk
            .children()
            .flat_map(|map| map.children().with_id(id::MAP_FILE_NAME))
            .map(|name| name.text())
            .filter(|name| !name.is_empty())
    }
}

/// The value of a colour chunk, with each channel from 0 to 1.
fn colour(chunk: Chunk<'_>) -> Option<[f32; 3]> {
    if matches!(chunk.id(), id::BYTE_COLOUR | id::LINEAR_BYTE_COLOUR) {
        let channels = chunk.record::<[u8; 3]>()?;
        Some(channels.map(|channel| f32::from(channel) / f32::from(u8::MAX)))
    } else {
        chunk.record().map(floats)
    }
}
