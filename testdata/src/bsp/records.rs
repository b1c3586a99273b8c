//! The records of a map, in the layout of each member of the family.

use crate::fixture::{Fixture, Stored, padded};

/// The size of the field that holds the name of a texture or an effect.
pub(super) const NAME_SIZE: usize = 64;

// The types of a face.
pub(crate) const POLYGON: i32 = 1;
pub(crate) const PATCH: i32 = 2;
pub(crate) const MESH: i32 = 3;
pub(crate) const FLARE: i32 = 4;

pub(crate) const NO_EFFECT: i32 = -1;

/// The lightmap of a face that is lit by its vertices.
pub(crate) const LIGHTMAP_BY_VERTEX: i32 = -3;

/// How many light styles Raven's layout has room for.
const RAVEN_STYLES: usize = 4;
const STYLE_NORMAL: u8 = 0;
const STYLE_NONE: u8 = 255;

const UP: [f32; 3] = [0.0, 0.0, 1.0];

/// A member of the family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "named after their magics")]
pub enum Variant {
    Ibsp46,
    Ibsp47,
    Rbsp,
    Fbsp,
}

impl Variant {
    /// All four.
    pub const ALL: [Self; 4] = [Self::Ibsp46, Self::Ibsp47, Self::Rbsp, Self::Fbsp];

    /// Whether it has Raven's wider records.
    pub(super) fn is_raven(self) -> bool {
        matches!(self, Self::Rbsp | Self::Fbsp)
    }

    /// The magic and the version.
    pub(crate) fn header(self) -> Fixture {
        match self {
            Self::Ibsp46 => Fixture::of(b"IBSP").put(46_i32),
            Self::Ibsp47 => Fixture::of(b"IBSP").put(47_i32),
            Self::Rbsp => Fixture::of(b"RBSP").put(1_i32),
            Self::Fbsp => Fixture::of(b"FBSP").put(1_i32),
        }
    }

    pub(crate) fn lump_count(self) -> usize {
        if self.is_raven() { 18 } else { 17 }
    }

    /// The size of the header with the directory, which has an offset and a length for each lump.
    pub(crate) fn header_size(self, lump_count: usize) -> usize {
        self.header().bytes.len() + lump_count * size_of::<[i32; 2]>()
    }

    /// The pixels along one side of a lightmap.
    pub(super) fn lightmap_side(self) -> usize {
        if self == Self::Fbsp { 512 } else { 128 }
    }

    pub(super) fn vertex(self, position: [f32; 3]) -> Vec<u8> {
        let styles = if self.is_raven() { RAVEN_STYLES } else { 1 };
        let texture_coordinates = [0.5_f32; 2];
        // Released maps have NaN here on faces without a lightmap, so no reader may mind it.
        let lightmap_coordinates = vec![[f32::NAN; 2]; styles];
        let colors = vec![[200_u8; 4]; styles];
        Fixture::of(position)
            .put(texture_coordinates)
            .put(lightmap_coordinates)
            .put(UP)
            .put(colors)
            .bytes
    }

    /// A face from its first seven fields, its lightmap, and the size of its grid if it is a patch.
    pub(super) fn face(self, start: [i32; 7], lightmap: i32, size: [i32; 2]) -> Vec<u8> {
        let mut face = Fixture::of(start);
        if self.is_raven() {
            let styles = [STYLE_NORMAL, STYLE_NONE, STYLE_NONE, STYLE_NONE];
            face = face
                .put(styles) // of the lightmaps
                .put(styles) // of the vertices
                .put(lightmap)
                .put([LIGHTMAP_BY_VERTEX; RAVEN_STYLES - 1])
                .put([[0_i32; RAVEN_STYLES]; 2]); // lm_start
        } else {
            face = face.put(lightmap).put([0_i32; 2]); // lm_start
        }
        face.put([0_i32; 2]) // lm_size
            .put([-128.0_f32, -128.0, 0.0]) // lm_origin
            .put([[16.0_f32, 0.0, 0.0], [0.0, 16.0, 0.0]]) // lm_vecs
            .put(UP)
            .put(size)
            .bytes
    }
}

/// A texture's record.
pub fn texture(name: &str, flags: u32, contents: u32) -> Vec<u8> {
    [padded(name, NAME_SIZE), [flags, contents].stored()].concat()
}
