//! Triangles, and what their vertices carry.

/// A shape that one node or many show.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Mesh {
    /// The name that its program shows.
    pub name: String,
    /// Its triangles, by material.
    pub primitives: Vec<Primitive>,
    /// The shapes that it can be blended towards.
    pub morph_targets: Vec<MorphTarget>,
}

impl Mesh {
    /// A mesh without morph targets.
    pub fn new(name: impl Into<String>, primitives: Vec<Primitive>) -> Self {
        Self {
            name: name.into(),
            primitives,
            morph_targets: Vec::new(),
        }
    }

    /// How many triangles one instance has.
    pub fn triangle_count(&self) -> usize {
        let primitives = self.primitives.iter();
        primitives.map(|primitive| primitive.triangles.len()).sum()
    }
}

/// Triangles of one material.
///
/// Each list of vertex data is as long as `positions`, or empty if the mesh has none. All numbers
/// are finite.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Primitive {
    /// One of the scene's materials.
    pub material: Option<usize>,
    /// Indices of vertices, counter-clockwise seen from the front.
    pub triangles: Vec<[u32; 3]>,
    /// The vertices, before morph targets and skin.
    pub positions: Vec<[f32; 3]>,
    /// Unit vectors. Without them each triangle is flat.
    pub normals: Vec<[f32; 3]>,
    /// Coordinates in the material's texture, with v going down.
    pub uvs: Vec<[f32; 2]>,
    /// The mesh's own UV map, only where the material lays its texture on by another or moves it.
    pub mesh_uvs: Vec<[f32; 2]>,
    /// Linear red, green, blue and opacity, which multiply the material's.
    pub colors: Vec<[f32; 4]>,
    /// One of the scene's textures, which holds the light that falls on these triangles.
    pub lightmap: Option<usize>,
    /// Coordinates in the lightmap.
    pub lightmap_uvs: Vec<[f32; 2]>,
    /// The joints that move each vertex: one list for every four that a vertex can have. The
    /// weights of a vertex add up to 1 over all the lists.
    pub influences: Vec<Vec<Influences>>,
    /// For each of the mesh's morph targets, how far it moves each vertex at a weight of 1.
    pub morph_offsets: Vec<Vec<[f32; 3]>>,
}

/// Four joints that move a vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influences {
    /// Indices into the skin's joints.
    pub joints: [u16; 4],
    /// The share of each, or 0 for a place that is not used.
    pub weights: [f32; 4],
}

/// A shape that a mesh can be blended towards.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MorphTarget {
    /// The name that its program shows.
    pub name: String,
    /// How much of it is shown.
    pub weight: f32,
}

impl MorphTarget {
    /// A target that is shown by `weight`.
    pub fn new(name: impl Into<String>, weight: f32) -> Self {
        Self {
            name: name.into(),
            weight,
        }
    }
}
