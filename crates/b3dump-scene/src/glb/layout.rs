//! From a scene to glTF's JSON, and to the list of what its binary chunk holds.

use std::mem;

use b3dump_core::Scene;
use b3dump_core::scene::Node;
use foldhash::HashMap;

use super::buffer::Buffer;
use super::json::{self, append};
use super::materials::Materials;
use super::meshes::{self, Part};
use super::nodes::Nodes;
use super::{clips, skins};
use crate::images::Images;

/// Lays out each mesh and skin when a node first uses it.
struct Layout<'scene> {
    scene: &'scene Scene,
    root: json::Root<'scene>,
    buffer: Buffer<'scene>,
    nodes: Nodes<'scene>,
    materials: Materials<'scene>,
    /// From the scene's index to the file's. An empty mesh has none.
    meshes: HashMap<(usize, Part), Option<usize>>,
    skins: HashMap<usize, usize>,
}

pub(super) fn lay_out<'scene>(
    scene: &'scene Scene,
    images: &'scene Images<'scene>,
) -> (json::Root<'scene>, Buffer<'scene>) {
    let mut layout = Layout {
        scene,
        root: json::Root::default(),
        buffer: Buffer::default(),
        nodes: Nodes::of(scene),
        materials: Materials::new(scene, images),
        meshes: HashMap::default(),
        skins: HashMap::default(),
    };
    for (index, node) in scene.nodes.iter().enumerate() {
        layout.show(index, node);
    }
    // A skeleton without a mesh is still one, as in a file that holds only animation.
    for skin in 0..scene.skins.len() {
        layout.skin(skin);
    }
    for clip in &scene.clips {
        let animation = clips::animation(clip, scene.nodes.len(), &mut layout.buffer);
        layout.root.animations.extend(animation);
    }
    layout.finish()
}

impl<'scene> Layout<'scene> {
    fn show(&mut self, index: usize, node: &'scene Node) {
        let Some(mesh) = node.mesh else {
            return;
        };
        let skin = node.skin.and_then(|skin| self.scene.skins.get(skin));
        let joint_count = skin.map_or(0, |skin| skin.joints.len());
        if joint_count > 0
            && let Some(skinned) = self.mesh(mesh, Part::Skinned { joint_count })
        {
            let skin = node.skin.and_then(|skin| self.skin(skin));
            self.nodes.show(index, skinned, skin);
            if let Some(rigid) = self.mesh(mesh, Part::Rigid) {
                let child = self.nodes.add(json::Node::default(), Some(index));
                self.nodes.show(child, rigid, None);
            }
        } else if let Some(whole) = self.mesh(mesh, Part::Whole) {
            self.nodes.show(index, whole, None);
        }
    }

    fn mesh(&mut self, index: usize, part: Part) -> Option<usize> {
        let mesh = self.scene.meshes.get(index)?;
        *self.meshes.entry((index, part)).or_insert_with(|| {
            let mesh = meshes::mesh(mesh, part, &mut self.materials, &mut self.buffer)?;
            Some(append(&mut self.root.meshes, mesh))
        })
    }

    fn skin(&mut self, index: usize) -> Option<usize> {
        let skin = self.scene.skins.get(index)?;
        if skin.joints.is_empty() {
            return None;
        }
        let node_count = self.scene.nodes.len();
        Some(*self.skins.entry(index).or_insert_with(|| {
            let skin = skins::skin(skin, node_count, &mut self.nodes, &mut self.buffer);
            append(&mut self.root.skins, skin)
        }))
    }

    fn finish(mut self) -> (json::Root<'scene>, Buffer<'scene>) {
        self.nodes.finish(&mut self.root);
        self.materials.finish(&mut self.root, &mut self.buffer);
        self.root.accessors = mem::take(&mut self.buffer.accessors);
        self.root.buffer_views = mem::take(&mut self.buffer.views);
        let byte_length = self.buffer.length;
        if byte_length > 0 {
            self.root.buffers.push(json::Buffer { byte_length });
        }
        (self.root, self.buffer)
    }
}
