//! The hierarchy. The scene's nodes keep their indices, and those that glTF needs besides follow.

use b3dump_core::{Scene, memory};

use super::json::{self, append};
use super::placement;

/// The name of the node that is put above joints that have no ancestor in common.
const COMMON_ROOT: &str = "Skeleton";

pub(super) struct Nodes<'scene> {
    entries: Vec<Entry<'scene>>,
    common_root: Option<usize>,
}

struct Entry<'scene> {
    node: json::Node<'scene>,
    parent: Option<usize>,
    /// Its topmost ancestor apart from the common root, or itself.
    top: usize,
}

impl<'scene> Nodes<'scene> {
    pub(super) fn of(scene: &'scene Scene) -> Self {
        let mut nodes = Self {
            entries: memory::with_capacity(scene.nodes.len(), json::PURPOSE),
            common_root: None,
        };
        let mut sheared = Vec::new();
        for (index, node) in scene.nodes.iter().enumerate() {
            let placements = placement::of(&node.transform);
            let own = json::Node {
                name: &node.name,
                placement: placements.own,
                ..json::Node::default()
            };
            nodes.add(own, node.parent.filter(|parent| *parent < index));
            sheared.extend(placements.outer.map(|outer| (index, outer)));
        }
        for (index, placement) in sheared {
            let outer = json::Node {
                placement,
                ..json::Node::default()
            };
            nodes.insert_above(index, outer);
        }
        nodes
    }

    pub(super) fn add(&mut self, node: json::Node<'scene>, parent: Option<usize>) -> usize {
        let top = match parent {
            Some(parent) => self.top_of(parent),
            None => self.entries.len(),
        };
        append(&mut self.entries, Entry { node, parent, top })
    }

    fn insert_above(&mut self, index: usize, node: json::Node<'scene>) {
        let new = self.entries.len();
        if let Some(entry) = self.entries.get_mut(index) {
            let parent = entry.parent.replace(new);
            self.add(node, parent);
        }
    }

    fn top_of(&self, index: usize) -> usize {
        self.entries.get(index).map_or(index, |entry| entry.top)
    }

    pub(super) fn show(&mut self, index: usize, mesh: usize, skin: Option<usize>) {
        if let Some(entry) = self.entries.get_mut(index) {
            entry.node.mesh = Some(mesh);
            entry.node.skin = skin;
        }
    }

    /// glTF wants the joints of a skin to be in one tree.
    pub(super) fn join_trees(&mut self, joints: &[usize]) {
        let mut tops: Vec<_> = joints.iter().map(|joint| self.top_of(*joint)).collect();
        tops.dedup();
        if tops.len() < 2 {
            return;
        }
        let root = self.common_root();
        for mut top in tops {
            // A sheared node has got a parent since its top was noted.
            while let Some(entry) = self.entries.get_mut(top)
                && top != root
            {
                top = *entry.parent.get_or_insert(root);
            }
        }
    }

    fn common_root(&mut self) -> usize {
        if let Some(root) = self.common_root {
            return root;
        }
        let node = json::Node {
            name: COMMON_ROOT,
            ..json::Node::default()
        };
        let root = self.add(node, None);
        self.common_root = Some(root);
        root
    }

    pub(super) fn finish(self, root: &mut json::Root<'scene>) {
        let parents: Vec<_> = self.entries.iter().map(|entry| entry.parent).collect();
        root.nodes = self.entries.into_iter().map(|entry| entry.node).collect();
        let mut tops = Vec::new();
        for (index, parent) in parents.into_iter().enumerate() {
            match parent.and_then(|parent| root.nodes.get_mut(parent)) {
                Some(parent) => parent.children.push(index),
                None => tops.push(index),
            }
        }
        if !tops.is_empty() {
            root.scene = Some(append(&mut root.scenes, json::Scene { nodes: tops }));
        }
    }
}
