//! The arrays whose records vary in size, from one chunk to the next or from one record to the next.

use b3dump_core::scalar::{F32, I32, Vec3};
use b3dump_core::{Reader, records, until_nul};

use crate::records::{BrushSettings, TextureSettings, VertexLayout};

/// A texture.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Texture<'data> {
    /// The path of its picture. It may be empty.
    pub file: &'data [u8],
    /// How it is applied.
    pub settings: &'data TextureSettings,
    pub(crate) terminated: &'data [u8],
}

/// The whole records of a TEXS chunk.
#[derive(Clone, Debug)]
pub struct Textures<'data>(pub(crate) Reader<'data>);

impl<'data> Iterator for Textures<'data> {
    type Item = Texture<'data>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut reader = self.0;
        let (terminated, settings) = (reader.read_terminated()?, reader.read()?);
        self.0 = reader;
        Some(Texture {
            file: until_nul(terminated),
            settings,
            terminated,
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
    pub(crate) terminated: &'data [u8],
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
        let (mut reader, layers) = (self.reader, usize::try_from(self.n_texs.get()).ok()?);
        let (terminated, settings) = (reader.read_terminated()?, reader.read()?);
        let texture_ids = Some(reader.read_up_to(layers)).filter(|ids| ids.len() == layers)?;
        self.reader = reader;
        Some(Brush {
            name: until_nul(terminated),
            settings,
            texture_ids,
            terminated,
        })
    }
}

/// A vertex.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Vertex<'data> {
    /// Where it is within its node.
    pub position: &'data Vec3,
    /// Its normal.
    pub normal: Option<&'data Vec3>,
    /// Red, green, blue and alpha.
    pub color: Option<&'data [F32; 4]>,
    /// Its texture coordinates, one set after another.
    pub tex_coords: &'data [F32],
}

/// The whole records of a VRTS chunk. With a layout outside the format's, there are none.
#[derive(Clone, Copy, Debug)]
pub struct Vertices<'data> {
    /// What each holds.
    pub layout: &'data VertexLayout,
    pub(crate) stored: &'data [u8],
    pub(crate) stride: usize,
}

impl VertexLayout {
    pub(crate) const SETS: std::ops::RangeInclusive<i32> = 0..=8;
    pub(crate) const SET_SIZES: std::ops::RangeInclusive<i32> = 0..=4;

    fn stride(&self) -> Option<usize> {
        let (flags, sets, size) = (
            self.flags.get(),
            self.tex_coord_sets.get(),
            self.tex_coord_set_size.get(),
        );
        let is_valid = Self::SETS.contains(&sets) && Self::SET_SIZES.contains(&size);
        is_valid.then(|| 4 * (3 + 3 * (flags & 1) + 2 * (flags & 2) + sets * size) as usize)
    }
}

impl<'data> Vertices<'data> {
    pub(crate) fn read(reader: &mut Reader<'data>) -> Option<Self> {
        let layout = reader.read::<VertexLayout>()?;
        let (stride, most) = layout.stride().map_or((1, 0), |stride| {
            (stride, reader.rest().len() / stride * stride)
        });
        Some(Self {
            layout,
            stored: reader.read_up_to(most),
            stride,
        })
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.stored.len() / self.stride
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.stored.is_empty()
    }

    /// The one at `index`.
    pub fn get(&self, index: usize) -> Option<Vertex<'data>> {
        let (mut reader, flags) = (
            Reader::new(self.stored.chunks_exact(self.stride).nth(index)?),
            self.layout.flags.get(),
        );
        Some(Vertex {
            position: reader.read()?,
            normal: (flags & 1 != 0).then(|| reader.read()).flatten(),
            color: (flags & 2 != 0).then(|| reader.read()).flatten(),
            tex_coords: records(reader.rest()),
        })
    }

    /// All of them in order.
    pub fn iter(&self) -> impl Iterator<Item = Vertex<'data>> + use<'data> {
        let vertices = *self;
        (0..self.len()).map_while(move |index| vertices.get(index))
    }
}

/// A key of a node's animation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key<'data> {
    /// When it is.
    pub frame: &'data I32,
    /// The node's offset.
    pub position: Option<&'data Vec3>,
    /// The node's scale.
    pub scale: Option<&'data Vec3>,
    /// The node's rotation, w first.
    pub rotation: Option<&'data [F32; 4]>,
}

/// The whole records of a KEYS chunk.
#[derive(Clone, Copy, Debug)]
pub struct Keys<'data> {
    /// What each holds.
    pub flags: &'data I32,
    pub(crate) stored: &'data [u8],
    pub(crate) stride: usize,
}

impl<'data> Keys<'data> {
    pub(crate) fn read(reader: &mut Reader<'data>) -> Option<Self> {
        let flags = reader.read::<I32>()?;
        let stride = [(1, 12), (2, 12), (4, 16)]
            .iter()
            .filter(|(bit, _)| flags.get() & bit != 0)
            .fold(4, |sum, (_, size)| sum + size);
        Some(Self {
            flags,
            stored: reader.read_up_to(reader.rest().len() / stride * stride),
            stride,
        })
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.stored.len() / self.stride
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.stored.is_empty()
    }

    /// The one at `index`.
    pub fn get(&self, index: usize) -> Option<Key<'data>> {
        let (mut reader, flags) = (
            Reader::new(self.stored.chunks_exact(self.stride).nth(index)?),
            self.flags.get(),
        );
        Some(Key {
            frame: reader.read()?,
            position: (flags & 1 != 0).then(|| reader.read()).flatten(),
            scale: (flags & 2 != 0).then(|| reader.read()).flatten(),
            rotation: (flags & 4 != 0).then(|| reader.read()).flatten(),
        })
    }

    /// All of them in order.
    pub fn iter(&self) -> impl Iterator<Item = Key<'data>> + use<'data> {
        let keys = *self;
        (0..self.len()).map_while(move |index| keys.get(index))
    }

    #[inline]
    pub(crate) fn frames(&self) -> impl Iterator<Item = &'data I32> + use<'data> {
        self.stored
            .chunks_exact(self.stride)
            .filter_map(|key| Reader::new(key).read())
    }
}
