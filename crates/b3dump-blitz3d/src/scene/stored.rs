//! One walk over the chunks, which sorts them by the node or the mesh that they belong to.

use b3dump_core::scene::{Node, Transform};
use b3dump_core::{LimitExceeded, Limits, Source, memory};

use super::axes;
use crate::chunk::{Chunk, Content};
use crate::file::Model;
use crate::keys::Keys;
use crate::loaders;
use crate::records::{Triangle, Weight};
use crate::vertices::Vertices;

/// About what a node's lists of vertices, triangles and bones take.
const BYTES_PER_NODE: usize = 256;

/// A MESH chunk.
pub(super) struct StoredMesh<'data> {
    /// The node that shows it, and no other mesh.
    pub(super) node: usize,
    pub(super) brush_id: i32,
    pub(super) vertices: Vec<Vertices<'data>>,
    pub(super) triangles: Vec<TriangleList<'data>>,
    pub(super) bones: Vec<Bone<'data>>,
}

/// A TRIS chunk.
#[derive(Clone, Copy)]
pub(super) struct TriangleList<'data> {
    pub(super) brush_id: i32,
    pub(super) triangles: &'data [Triangle],
}

/// A BONE chunk.
pub(super) struct Bone<'data> {
    pub(super) node: usize,
    pub(super) weights: &'data [Weight],
}

/// A KEYS chunk.
pub(super) struct NodeKeys<'data> {
    pub(super) node: usize,
    pub(super) keys: Keys<'data>,
}

/// All that lies within the nodes of a model.
#[derive(Default)]
pub(super) struct Stored<'data> {
    pub(super) nodes: Vec<Node>,
    pub(super) meshes: Vec<StoredMesh<'data>>,
    pub(super) keys: Vec<NodeKeys<'data>>,
    /// The last rate that an ANIM chunk states. Irrlicht plays the whole model at it.
    pub(super) frames_per_second: Option<f32>,
    pub(super) cut_short: Option<LimitExceeded>,
}

/// A stored name as text. It is cut, since it may be copied many times.
pub(super) fn name(source: Source<'_>, stored: &[u8]) -> String {
    let kept = stored.get(..Limits::NAME_LENGTH).unwrap_or(stored);
    source.text(kept).into_owned()
}

/// What a chunk lies within.
#[derive(Clone, Copy, Default)]
struct Within {
    node: Option<usize>,
    mesh: Option<usize>,
}

impl<'data> Stored<'data> {
    pub(super) fn read(model: &Model<'data>) -> Self {
        let mut stored = Self::default();
        if let Some(root) = model.root_chunk() {
            stored.cut_short = stored.read_children(model, root, Within::default()).err();
        }
        stored
    }

    /// The recursion ends at the depth at which chunks have no more children.
    fn read_children(
        &mut self,
        model: &Model<'data>,
        parent: Chunk<'data>,
        mut within: Within,
    ) -> Result<(), LimitExceeded> {
        let mut has_mesh = false;
        for chunk in parent.children() {
            match (chunk.content(), within.node) {
                (Some(Content::Node { name, transform }), _) => {
                    let name = self::name(model.source, name);
                    let node = self.add_node(name, within.node, axes::transform(transform))?;
                    let inner = Within {
                        node: Some(node),
                        ..within
                    };
                    self.read_children(model, chunk, inner)?;
                }
                (Some(Content::Mesh { brush_id }), Some(mut node)) => {
                    // A scene's node shows one mesh, so each further one gets a node of its own.
                    if has_mesh && let Some(owner) = self.nodes.get(node) {
                        node =
                            self.add_node(owner.name.clone(), Some(node), Transform::IDENTITY)?;
                    }
                    has_mesh = true;
                    within.mesh = Some(self.meshes.len());
                    let mesh = read_mesh(chunk, node, brush_id.get());
                    memory::push(&mut self.meshes, mesh, "the meshes of a scene");
                }
                (Some(Content::Bone(weights)), Some(node)) => {
                    if let Some(mesh) = self.mesh_of_bone(model, within) {
                        mesh.bones.push(Bone { node, weights });
                    }
                }
                (Some(Content::Keys(keys)), Some(node)) => self.keys.push(NodeKeys { node, keys }),
                (Some(Content::Animation(animation)), Some(_)) => {
                    let rate = animation.fps.get();
                    if rate.is_normal() && rate > 0.0 {
                        self.frames_per_second = Some(rate);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_node(
        &mut self,
        name: String,
        parent: Option<usize>,
        transform: Transform,
    ) -> Result<usize, LimitExceeded> {
        let index = self.nodes.len();
        if index >= Limits::SCENE_NODES {
            return Err(LimitExceeded::SCENE_NODES);
        }
        memory::claim(name.len() + BYTES_PER_NODE, "the nodes of a scene");
        let node = Node::new(name, parent, transform);
        memory::push(&mut self.nodes, node, "the nodes of a scene");
        Ok(index)
    }

    fn mesh_of_bone(
        &mut self,
        model: &Model<'_>,
        within: Within,
    ) -> Option<&mut StoredMesh<'data>> {
        match within.mesh {
            Some(mesh) if !loaders::of(&model.options).binds_bones_to_last_mesh => {
                self.meshes.get_mut(mesh)
            }
            // A skeleton beside its mesh works only in Irrlicht, so it must be meant for that.
            _ => self.meshes.last_mut(),
        }
    }
}

fn read_mesh(chunk: Chunk<'_>, node: usize, brush_id: i32) -> StoredMesh<'_> {
    let mut mesh = StoredMesh {
        node,
        brush_id,
        vertices: Vec::new(),
        triangles: Vec::new(),
        bones: Vec::new(),
    };
    for child in chunk.children() {
        match child.content() {
            Some(Content::Vertices(vertices)) => mesh.vertices.push(vertices),
            Some(Content::Triangles {
                brush_id,
                triangles,
            }) => mesh.triangles.push(TriangleList {
                brush_id: brush_id.get(),
                triangles,
            }),
            _ => {}
        }
    }
    mesh
}
