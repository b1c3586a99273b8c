//! The lumps: their order, names and record sizes.

use crate::Variant;
use crate::records::{
    Advertisement, Brush, BrushSide, Effect, Face, Leaf, LightVolume, Model, Node, Plane,
    RavenBrushSide, RavenFace, RavenLightVolume, RavenVertex, Texture, Vertex,
};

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
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 18] = [
        Self::Entities, Self::Textures, Self::Planes, Self::Nodes, Self::Leafs, Self::LeafFaces,
        Self::LeafBrushes, Self::Models, Self::Brushes, Self::BrushSides, Self::Vertexes, Self::MeshVerts,
        Self::Effects, Self::Faces, Self::Lightmaps, Self::LightVolumes, Self::VisData, Self::Extra,
    ];

    /// The name that selectors use.
    pub const fn name(self, variant: Variant) -> &'static str {
        self.describe(variant).0
    }

    /// The size of one record, if the lump is a run of them.
    pub const fn record_size(self, variant: Variant) -> Option<usize> {
        match self.describe(variant).1 {
            0 => None,
            size => Some(size),
        }
    }

    const fn describe(self, variant: Variant) -> (&'static str, usize) {
        match (self, variant.has_raven_records()) {
            (Self::Entities, _) => ("entities", 0),
            (Self::Textures, _) => ("textures", size_of::<Texture>()),
            (Self::Planes, _) => ("planes", size_of::<Plane>()),
            (Self::Nodes, _) => ("nodes", size_of::<Node>()),
            (Self::Leafs, _) => ("leafs", size_of::<Leaf>()),
            (Self::LeafFaces, _) => ("leaffaces", 4),
            (Self::LeafBrushes, _) => ("leafbrushes", 4),
            (Self::Models, _) => ("models", size_of::<Model>()),
            (Self::Brushes, _) => ("brushes", size_of::<Brush>()),
            (Self::BrushSides, false) => ("brushsides", size_of::<BrushSide>()),
            (Self::BrushSides, true) => ("brushsides", size_of::<RavenBrushSide>()),
            (Self::Vertexes, false) => ("vertexes", size_of::<Vertex>()),
            (Self::Vertexes, true) => ("vertexes", size_of::<RavenVertex>()),
            (Self::MeshVerts, _) => ("meshverts", 4),
            (Self::Effects, _) => ("effects", size_of::<Effect>()),
            (Self::Faces, false) => ("faces", size_of::<Face>()),
            (Self::Faces, true) => ("faces", size_of::<RavenFace>()),
            (Self::Lightmaps, _) => ("lightmaps", variant.lightmap_side().pow(2) * 3),
            (Self::LightVolumes, false) => ("lightvols", size_of::<LightVolume>()),
            (Self::LightVolumes, true) => ("lightvols", size_of::<RavenLightVolume>()),
            (Self::VisData, _) => ("visdata", 0),
            (Self::Extra, false) => ("advertisements", size_of::<Advertisement>()),
            (Self::Extra, true) => ("lightarray", 2),
        }
    }
}
