//! The records as they lie in the file.
//!
//! Those named `Raven…` are the wider ones of RBSP and FBSP.

use b3dump_core::scalar::{F32, I32, U32, Vec3};
use b3dump_core::{FixedName, Span, record};

use crate::flags::{
    CONTENTS, FACE_TYPE, FLARE, LIGHTMAP_INDEX, RAVEN_CONTENTS, RAVEN_SURFACE, SURFACE,
    WOLFENSTEIN_CONTENTS, WOLFENSTEIN_SURFACE,
};

record! {
    /// The start of the file. The directory follows.
    pub(crate) struct Header(8) {
        /// `IBSP`, `RBSP` or `FBSP`.
        magic: FixedName<4>,
        /// 46, 47 or 1.
        version: I32,
    }

    /// Where a lump lies.
    pub struct DirectoryEntry(8) {
        /// From the start of the file.
        offset: I32,
        /// In bytes.
        length: I32,
    }

    /// A shader or an image, with what the compiler took from it.
    pub struct Texture(72) {
        /// The name, as a rule without an extension.
        name: FixedName<64>,
        /// How the surface behaves. RBSP has its own bits.
        flags: U32 => SURFACE,
        /// What fills a brush. RBSP has its own bits.
        contents: U32 => CONTENTS,
    }

    /// A [`Texture`] whose bits have RBSP's names.
    pub(crate) struct RavenTexture(72) {
        name: FixedName<64>,
        flags: U32 => RAVEN_SURFACE,
        contents: U32 => RAVEN_CONTENTS,
    }

    /// A texture with Enemy Territory's names for its bits.
    pub(crate) struct WolfensteinTexture(72) {
        name: FixedName<64>,
        flags: U32 => WOLFENSTEIN_SURFACE,
        contents: U32 => WOLFENSTEIN_CONTENTS,
    }

    /// The points whose dot product with `normal` is `dist`.
    pub struct Plane(16) {
        /// Towards the front.
        normal: Vec3,
        /// From the origin, along the normal.
        dist: F32,
    }

    /// A split of space. Node 0 is the root.
    pub struct Node(36) {
        /// An index into the planes.
        plane: I32,
        /// Front, then back: a node, or the leaf `-child - 1`.
        children: [I32; 2],
        /// The low corner of its box.
        mins: [I32; 3],
        /// The high corner of its box.
        maxs: [I32; 3],
    }

    /// A convex piece of space.
    pub struct Leaf(48) {
        /// Its row in the visibility data; negative outside the playable space.
        cluster: I32,
        /// The region that area portals close off.
        area: I32,
        /// The low corner of its box.
        mins: [I32; 3],
        /// The high corner of its box.
        maxs: [I32; 3],
        /// Where its run of leaffaces starts.
        leafface: I32,
        /// The length of that run.
        n_leaffaces: I32,
        /// Where its run of leafbrushes starts.
        leafbrush: I32,
        /// The length of that run.
        n_leafbrushes: I32,
    }

    /// The world (model 0), or a door, a lift or a trigger.
    pub struct Model(40) {
        /// The low corner of its box.
        mins: Vec3,
        /// The high corner of its box.
        maxs: Vec3,
        /// Where its run of faces starts.
        face: I32,
        /// The length of that run.
        n_faces: I32,
        /// Where its run of brushes starts.
        brush: I32,
        /// The length of that run.
        n_brushes: I32,
    }

    /// A convex volume to collide with.
    pub struct Brush(12) {
        /// Where its run of sides starts.
        brushside: I32,
        /// The length of that run.
        n_brushsides: I32,
        /// The texture that gives its contents.
        texture: I32,
    }

    /// One plane of a brush.
    pub struct BrushSide(8) {
        /// An index into the planes.
        plane: I32,
        /// The texture that gives its surface flags.
        texture: I32,
    }

    /// A [`BrushSide`] that also names a face.
    pub struct RavenBrushSide(12) {
        /// An index into the planes.
        plane: I32,
        /// The texture that gives its surface flags.
        texture: I32,
        /// Meant as the face drawn on this side. Shipped maps have junk here.
        face: I32,
    }

    /// A corner of a face, or a control point of a patch.
    pub struct Vertex(44) {
        /// In the space of its model.
        position: Vec3,
        /// In the texture, then in the lightmap.
        texcoord: [[F32; 2]; 2],
        /// May be zero.
        normal: Vec3,
        /// Baked light, as RGBA.
        color: [u8; 4],
    }

    /// A [`Vertex`] with four light styles.
    pub struct RavenVertex(80) {
        /// In the space of its model.
        position: Vec3,
        /// In the texture, then in each of four lightmaps.
        texcoord: [[F32; 2]; 5],
        /// May be zero.
        normal: Vec3,
        /// Baked light for each style, as RGBA.
        color: [[u8; 4]; 4],
    }

    /// A volume of fog.
    pub struct Effect(72) {
        /// Its shader.
        name: FixedName<64>,
        /// Its shape; -1 for Enemy Territory's global fog.
        brush: I32,
        /// The side of the brush that is seen, counted from its first; -1 for none.
        visible_side: I32,
    }

    /// Something drawn.
    pub struct Face(104) {
        /// An index into the textures.
        texture: I32,
        /// The fog that it is in, or -1.
        effect: I32,
        /// 1 polygon, 2 patch, 3 mesh, 4 flare, 5 foliage.
        kind as "type": I32 => FACE_TYPE,
        /// Where its run of vertices starts.
        vertex: I32,
        /// The length of that run.
        n_vertexes: I32,
        /// Where its run of meshverts starts. They count from `vertex`.
        meshvert: I32,
        /// The length of that run.
        n_meshverts: I32,
        /// Its lightmap, if not negative.
        lm_index: I32 => LIGHTMAP_INDEX,
        /// Where its part of the lightmap starts.
        lm_start: [I32; 2],
        /// How large that part is. Most compilers leave it 0.
        lm_size: [I32; 2],
        /// Where the first lightmap sample is in the world; for a flare, its position.
        lm_origin: Vec3,
        /// The steps from one sample to the next; for a flare, its colour first.
        lm_vecs: [Vec3; 2],
        /// May be zero.
        normal: Vec3,
        /// A patch's control points across and down; foliage's instances, and vertices in each.
        size: [I32; 2],
    }

    /// A [`Face`] with four light styles.
    pub struct RavenFace(148) {
        /// An index into the textures.
        texture: I32,
        /// The fog that it is in, or -1.
        effect: I32,
        /// 1 polygon, 2 patch, 3 mesh, 4 flare, 5 foliage.
        kind as "type": I32 => FACE_TYPE,
        /// Where its run of vertices starts.
        vertex: I32,
        /// The length of that run.
        n_vertexes: I32,
        /// Where its run of meshverts starts. They count from `vertex`.
        meshvert: I32,
        /// The length of that run.
        n_meshverts: I32,
        /// The style of each lightmap; 255 for none.
        lm_styles: [u8; 4],
        /// The style of each vertex colour; 255 for none.
        vertex_styles: [u8; 4],
        /// Its lightmaps, where not negative.
        lm_index: [I32; 4],
        /// Where its part of each lightmap starts: four times x, then four times y.
        lm_start: [[I32; 4]; 2],
        /// How large those parts are.
        lm_size: [I32; 2],
        /// Where the first lightmap sample is in the world.
        lm_origin: Vec3,
        /// The steps from one sample to the next.
        lm_vecs: [Vec3; 2],
        /// May be zero.
        normal: Vec3,
        /// A patch's control points across and down.
        size: [I32; 2],
    }

    /// The light at one point of the grid.
    pub struct LightVolume(8) {
        /// From all sides, as RGB.
        ambient: [u8; 3],
        /// From `dir`, as RGB.
        directional: [u8; 3],
        /// Two angles, in 256ths of a turn.
        dir: [u8; 2],
    }

    /// A [`LightVolume`] with four light styles.
    pub struct RavenLightVolume(30) {
        /// From all sides, as RGB for each style.
        ambient: [[u8; 3]; 4],
        /// From `dir`, as RGB for each style.
        directional: [[u8; 3]; 4],
        /// The styles; 255 for none.
        styles: [u8; 4],
        /// Two angles, in 256ths of a turn.
        dir: [u8; 2],
    }

    /// The start of the visibility data. The rows follow.
    pub struct VisibilityHeader(8) {
        /// How many clusters there are.
        n_vecs: I32,
        /// Bytes in a row.
        sz_vecs: I32,
    }

    /// A billboard of Quake Live.
    pub struct Advertisement(128) {
        /// Which advertisement is shown.
        cell_id: I32,
        /// Which way it faces.
        normal: Vec3,
        /// Its rectangle.
        corners: [Vec3; 4],
        /// The model that it is on.
        model: FixedName<64>,
    }
}

impl DirectoryEntry {
    /// `None` if a number is negative.
    pub(crate) fn span(&self) -> Option<Span> {
        let offset = usize::try_from(self.offset.get()).ok()?;
        let length = usize::try_from(self.length.get()).ok()?;
        Some(Span::new(offset, length))
    }
}

impl Face {
    /// Flares are not lit, though most have a leftover 0 for their lightmap.
    #[inline]
    pub(crate) fn has_lightmap(&self) -> bool {
        self.lm_index >= 0 && self.kind != FLARE
    }
}

impl From<RavenBrushSide> for BrushSide {
    #[inline]
    fn from(side: RavenBrushSide) -> Self {
        Self {
            plane: side.plane,
            texture: side.texture,
        }
    }
}

/// Keeps the first light style.
impl From<RavenVertex> for Vertex {
    #[inline]
    fn from(vertex: RavenVertex) -> Self {
        Self {
            position: vertex.position,
            texcoord: [vertex.texcoord[0], vertex.texcoord[1]],
            normal: vertex.normal,
            color: vertex.color[0],
        }
    }
}

/// Keeps the first light style.
impl From<RavenFace> for Face {
    #[inline]
    fn from(face: RavenFace) -> Self {
        Self {
            texture: face.texture,
            effect: face.effect,
            kind: face.kind,
            vertex: face.vertex,
            n_vertexes: face.n_vertexes,
            meshvert: face.meshvert,
            n_meshverts: face.n_meshverts,
            lm_index: face.lm_index[0],
            lm_start: face.lm_start.map(|axis| axis[0]),
            lm_size: face.lm_size,
            lm_origin: face.lm_origin,
            lm_vecs: face.lm_vecs,
            normal: face.normal,
            size: face.size,
        }
    }
}

/// Keeps the first light style.
impl From<RavenLightVolume> for LightVolume {
    #[inline]
    fn from(volume: RavenLightVolume) -> Self {
        Self {
            ambient: volume.ambient[0],
            directional: volume.directional[0],
            dir: volume.dir,
        }
    }
}
