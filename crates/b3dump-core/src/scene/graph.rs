//! The scene itself.

use super::animation::{Clip, Skin};
use super::material::{Material, Texture};
use super::mesh::Mesh;
use super::node::Node;
use super::unevaluated::Unevaluated;
use crate::geometry::{Axes, Viewpoint};
use crate::limits::LimitExceeded;

/// What a file shows when its program opens it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The axes of the file, which everything here was turned from.
    pub stored_axes: Axes,
    /// Where to look from.
    pub viewpoint: Viewpoint,
    /// The hierarchy. A parent comes before its children.
    pub nodes: Vec<Node>,
    /// The meshes. Instances share one.
    pub meshes: Vec<Mesh>,
    /// The materials.
    pub materials: Vec<Material>,
    /// The images of the materials, and lightmaps.
    pub textures: Vec<Texture>,
    /// The skeletons.
    pub skins: Vec<Skin>,
    /// The animations.
    pub clips: Vec<Clip>,
    /// Whatever may make the faces here differ from those that the program shows.
    pub unevaluated: Vec<Unevaluated>,
    /// The limit that kept the rest out.
    pub cut_short: Option<LimitExceeded>,
}

impl Scene {
    /// A scene with nothing in it.
    pub fn new(stored_axes: Axes, viewpoint: Viewpoint) -> Self {
        Self {
            stored_axes,
            viewpoint,
            nodes: Vec::new(),
            meshes: Vec::new(),
            materials: Vec::new(),
            textures: Vec::new(),
            skins: Vec::new(),
            clips: Vec::new(),
            unevaluated: Vec::new(),
            cut_short: None,
        }
    }

    /// The mesh that `node` shows.
    pub fn mesh_of(&self, node: &Node) -> Option<&Mesh> {
        self.meshes.get(node.mesh?)
    }

    /// The triangles as shown: a mesh counts once for each instance.
    pub fn triangle_count(&self) -> usize {
        let instances = self.nodes.iter().filter_map(|node| self.mesh_of(node));
        instances.map(Mesh::triangle_count).sum()
    }
}
