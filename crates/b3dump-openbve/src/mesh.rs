//! What an object's commands make.

use std::ops::Range;

use b3dump_core::Bounds;
use glam::DVec3;

/// The normal of a corner that was given none.
pub(crate) const NO_NORMAL: [f64; 3] = [0.0; 3];
/// The colour of a face until a command sets it.
pub(crate) const WHITE: [u8; 4] = [u8::MAX; 4];

/// The vertices and faces of all sections, in the order that they were made.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) faces: Vec<Face>,
    pub(crate) corners: Vec<Corner>,
    pub(crate) sections: Vec<MeshSection>,
}

/// A point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// In metres: right, up, forward.
    pub position: [f64; 3],
    /// In the texture, from its top left.
    pub uv: [f32; 2],
    /// In the light map, from its top left.
    pub lightmap_uv: [f32; 2],
}

/// A polygon. [`Mesh::corners`] has its corners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    pub(crate) corners: Range<usize>,
    /// Whether its back is drawn too.
    pub is_two_sided: bool,
    /// Red, green, blue and alpha.
    pub color: [u8; 4],
    /// The light that it gives off.
    pub emissive: Option<[u8; 4]>,
}

/// One corner of a face.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// An index into [`Mesh::vertices`], counted over all sections.
    pub vertex: usize,
    /// Of unit length.
    pub normal: [f64; 3],
}

/// What one `[MeshBuilder]` section made.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MeshSection {
    /// The line that it starts on.
    pub line: usize,
    /// Its part of [`Mesh::vertices`]. openBVE discards them if it has no faces.
    pub vertices: Range<usize>,
    /// Its part of [`Mesh::faces`].
    pub faces: Range<usize>,
    /// What holds for all its faces.
    pub material: Material,
}

/// The settings of a whole section.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The path as written.
    pub daytime_texture: Option<String>,
    /// The path as written.
    pub nighttime_texture: Option<String>,
    /// The path as written.
    pub light_map: Option<String>,
    /// The colour of the texture that is not drawn.
    pub transparent: Option<[u8; 3]>,
    /// How it mixes with what is behind it.
    pub blend: BlendMode,
    /// How it fades when it is near.
    pub glow: Option<Glow>,
    /// Along x and y. Without it, openBVE goes by the texture coordinates.
    pub wrap: Option<[Wrap; 2]>,
    /// Whether the two textures fade into each other.
    pub crossfading: bool,
    /// Whether it casts no shadow.
    pub shadow_casting_disabled: bool,
    /// Text that is drawn in place of a texture.
    pub label: Option<Box<TextLabel>>,
}

/// How faces mix with what is behind them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BlendMode {
    /// They replace it.
    #[default]
    Normal,
    /// They add to it.
    Additive,
}

/// An intensity of `xᵉ / (xᵉ + half_distanceᵉ)` at the distance `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glow {
    /// In metres.
    pub half_distance: u16,
    /// 2 or 4.
    pub exponent: u8,
}

/// What a texture does past its edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrap {
    /// The edge goes on.
    Clamp,
    /// It starts over.
    Repeat,
}

/// Text that openBVE draws as a texture.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TextLabel {
    /// What it says.
    pub text: String,
    /// The font's name.
    pub font: Option<String>,
    /// Red, green, blue and alpha.
    pub color: Option<[u8; 4]>,
    /// Red, green, blue and alpha.
    pub background: Option<[u8; 4]>,
    /// Pixels around the text, along x and y.
    pub padding: [f64; 2],
}

impl Face {
    #[inline]
    pub(crate) fn triangle_count(&self) -> usize {
        self.corners.len().saturating_sub(2)
    }
}

impl Mesh {
    /// The vertices of all sections.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The faces of all sections. A two-sided one is there once.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The sections.
    pub fn sections(&self) -> &[MeshSection] {
        &self.sections
    }

    /// The corners of `face`, clockwise. One that was given no normal has the face's.
    pub fn corners(&self, face: &Face) -> impl ExactSizeIterator<Item = Corner> + use<'_> {
        let corners = self.corners_as_given(face);
        let face_normal = self.face_normal(corners).to_array();
        corners.iter().copied().map(move |mut corner| {
            if corner.normal == NO_NORMAL {
                corner.normal = face_normal;
            }
            corner
        })
    }

    /// The box around the finite vertices.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.vertices.iter().map(|vertex| vertex.position))
    }

    pub(crate) fn faces_of(&self, section: &MeshSection) -> &[Face] {
        self.faces.get(section.faces.clone()).unwrap_or_default()
    }

    /// Like [`Self::corners`], but a missing normal stays [`NO_NORMAL`].
    pub(crate) fn corners_as_given(&self, face: &Face) -> &[Corner] {
        self.corners.get(face.corners.clone()).unwrap_or_default()
    }

    /// openBVE goes by the first three corners alone, and points up if they are in a line.
    fn face_normal(&self, corners: &[Corner]) -> DVec3 {
        let [first, second, third, ..] = corners else {
            return DVec3::Y;
        };
        let origin = self.position(first.vertex);
        let to_second = self.position(second.vertex) - origin;
        let to_third = self.position(third.vertex) - origin;
        to_second.cross(to_third).normalize_or(DVec3::Y)
    }

    #[inline]
    pub(crate) fn position(&self, index: usize) -> DVec3 {
        match self.vertices.get(index) {
            Some(vertex) => vertex.position.into(),
            None => DVec3::ZERO,
        }
    }
}
