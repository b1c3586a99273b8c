//! The lumps: their order, names and record sizes.

use b3dump_core::scalar::{I32, U16};

use crate::records::{
    Advertisement, Brush, BrushSide, Effect, Face, Leaf, LightVolume, Model, Node, Plane,
    RavenBrushSide, RavenFace, RavenLightVolume, RavenVertex, Texture, Vertex,
};
use crate::variant::Variant;

/// A lump. Its number is its place in the directory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is described at its accessor on `Map`")]
pub enum Lump {
    Entities,
    Textures,
    Planes,
    Nodes,
    Leafs,
    LeafFaces,
    LeafBrushes,
    Models,
    Brushes,
    BrushSides,
    Vertexes,
    MeshVerts,
    Effects,
    Faces,
    Lightmaps,
    LightVolumes,
    VisData,
    /// Advertisements in IBSP; the light array in RBSP and FBSP.
    Extra,
}

impl Lump {
    /// In the order of the directory.
    pub(crate) const ALL: [Self; 18] = [
        Self::Entities,
        Self::Textures,
        Self::Planes,
        Self::Nodes,
        Self::Leafs,
        Self::LeafFaces,
        Self::LeafBrushes,
        Self::Models,
        Self::Brushes,
        Self::BrushSides,
        Self::Vertexes,
        Self::MeshVerts,
        Self::Effects,
        Self::Faces,
        Self::Lightmaps,
        Self::LightVolumes,
        Self::VisData,
        Self::Extra,
    ];

    /// The name that selectors use.
    pub const fn name(self, variant: Variant) -> &'static str {
        match self {
            Self::Entities => "entities",
            Self::Textures => "textures",
            Self::Planes => "planes",
            Self::Nodes => "nodes",
            Self::Leafs => "leafs",
            Self::LeafFaces => "leaffaces",
            Self::LeafBrushes => "leafbrushes",
            Self::Models => "models",
            Self::Brushes => "brushes",
            Self::BrushSides => "brushsides",
            Self::Vertexes => "vertexes",
            Self::MeshVerts => "meshverts",
            Self::Effects => "effects",
            Self::Faces => "faces",
            Self::Lightmaps => "lightmaps",
            Self::LightVolumes => "lightvols",
            Self::VisData => "visdata",
            Self::Extra if variant.has_raven_records() => "lightarray",
            Self::Extra => "advertisements",
        }
    }

    /// The size of one record, if the lump is a run of them.
    pub const fn record_size(self, variant: Variant) -> Option<usize> {
        const BYTES_PER_PIXEL: usize = 3;

        let is_raven = variant.has_raven_records();
        let size = match self {
            Self::Entities | Self::VisData => return None,
            Self::Textures => size_of::<Texture>(),
            Self::Planes => size_of::<Plane>(),
            Self::Nodes => size_of::<Node>(),
            Self::Leafs => size_of::<Leaf>(),
            Self::LeafFaces | Self::LeafBrushes | Self::MeshVerts => size_of::<I32>(),
            Self::Models => size_of::<Model>(),
            Self::Brushes => size_of::<Brush>(),
            Self::BrushSides if is_raven => size_of::<RavenBrushSide>(),
            Self::BrushSides => size_of::<BrushSide>(),
            Self::Vertexes if is_raven => size_of::<RavenVertex>(),
            Self::Vertexes => size_of::<Vertex>(),
            Self::Effects => size_of::<Effect>(),
            Self::Faces if is_raven => size_of::<RavenFace>(),
            Self::Faces => size_of::<Face>(),
            Self::Lightmaps => variant.lightmap_side().pow(2) * BYTES_PER_PIXEL,
            Self::LightVolumes if is_raven => size_of::<RavenLightVolume>(),
            Self::LightVolumes => size_of::<LightVolume>(),
            Self::Extra if is_raven => size_of::<U16>(),
            Self::Extra => size_of::<Advertisement>(),
        };
        Some(size)
    }
}
