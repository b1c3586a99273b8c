//! Vertices, whose fields differ from one VRTS chunk to the next.

use std::ops::RangeInclusive;

use b3dump_core::scalar::{F32, Vec3};
use b3dump_core::{Reader, records};

use crate::records::{HAS_COLOURS, HAS_NORMALS, VertexLayout, has_flag};

/// How many sets of texture coordinates the format allows.
pub(crate) const TEX_COORD_SETS: RangeInclusive<i32> = 0..=8;
/// How many numbers it allows in each set.
pub(crate) const TEX_COORD_SET_SIZES: RangeInclusive<i32> = 0..=4;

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
    /// The size of one vertex in bytes. It is never 0.
    pub(crate) stride: usize,
}

impl VertexLayout {
    /// Whether the format allows this shape of texture coordinates.
    pub(crate) fn is_valid(&self) -> bool {
        TEX_COORD_SETS.contains(&self.tex_coord_sets.get())
            && TEX_COORD_SET_SIZES.contains(&self.tex_coord_set_size.get())
    }

    /// The size of one vertex in bytes. The layout must be valid.
    fn stride(&self) -> usize {
        const POSITION_SIZE: usize = size_of::<Vec3>();
        const NORMAL_SIZE: usize = size_of::<Vec3>();
        const COLOUR_SIZE: usize = size_of::<[F32; 4]>();

        let mut stride = POSITION_SIZE;
        if has_flag(&self.flags, HAS_NORMALS) {
            stride += NORMAL_SIZE;
        }
        if has_flag(&self.flags, HAS_COLOURS) {
            stride += COLOUR_SIZE;
        }
        let tex_coords = self.tex_coord_sets.get() * self.tex_coord_set_size.get();
        stride + tex_coords as usize * size_of::<F32>()
    }
}

impl<'data> Vertices<'data> {
    /// Reads the layout, and as many whole vertices as follow it.
    pub(crate) fn read(reader: &mut Reader<'data>) -> Option<Self> {
        let layout = reader.read::<VertexLayout>()?;
        if !layout.is_valid() {
            // There is no telling where one vertex ends, so read none.
            return Some(Self {
                layout,
                stored: reader.read_up_to(0),
                stride: 1,
            });
        }
        let stride = layout.stride();
        let count = reader.rest().len() / stride;
        Some(Self {
            layout,
            stored: reader.read_up_to(count * stride),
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
        let stored = self.stored.chunks_exact(self.stride).nth(index)?;
        let mut reader = Reader::new(stored);
        let mut vertex = Vertex {
            position: reader.read()?,
            normal: None,
            color: None,
            tex_coords: &[],
        };
        if has_flag(&self.layout.flags, HAS_NORMALS) {
            vertex.normal = reader.read();
        }
        if has_flag(&self.layout.flags, HAS_COLOURS) {
            vertex.color = reader.read();
        }
        vertex.tex_coords = records(reader.rest());
        Some(vertex)
    }

    /// All of them in order.
    pub fn iter(&self) -> impl Iterator<Item = Vertex<'data>> + use<'data> {
        let vertices = *self;
        (0..self.len()).map_while(move |index| vertices.get(index))
    }
}
