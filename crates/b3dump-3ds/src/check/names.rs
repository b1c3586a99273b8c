//! Whether names are unique and short enough, and whether each keyframer node finds its parent and its object.

use b3dump_core::rules::{CYCLE, DANGLING_REFERENCE};
use b3dump_core::{Findings, Source};
use foldhash::{HashSet, HashSetExt};

use super::rules::{DUPLICATE_NAME, LONG_NAME};
use crate::file::Scene;
use crate::hierarchy::KeyframerNode;
use crate::id;

/// lib3ds has room for this many bytes of a name.
pub(crate) const LONGEST_NAME: usize = 63;

/// Names are compared as bytes, since the file doesn't record its code page.
pub(super) type Names<'data> = HashSet<&'data [u8]>;

pub(super) struct NameChecker<'check, 'data> {
    pub(super) source: Source<'data>,
    pub(super) findings: &'check mut Findings,
    /// In a damaged file nothing is reported as absent: it may be in the part that was lost.
    pub(super) is_damaged: bool,
    /// Celestia has its own reader, which skips the keyframer and needs no object's name.
    pub(super) is_for_celestia: bool,
}

impl<'data> NameChecker<'_, 'data> {
    /// Adds `name` to `names`, and reports it if it is there already. `plural` says what they name.
    pub(super) fn add_name(&mut self, names: &mut Names<'data>, name: &'data [u8], plural: &str) {
        self.check_length(name);
        if names.insert(name) {
            return;
        }
        let span = self.source.span_of(name);
        let name = self.source.quoted(name);
        let message = format_args!("two {plural} are called `{name}`");
        self.findings
            .report(&DUPLICATE_NAME, span, message)
            .about(&name);
    }

    pub(super) fn check_length(&mut self, name: &[u8]) {
        let length = name.len();
        if length <= LONGEST_NAME || self.is_for_celestia {
            return;
        }
        let span = self.source.span_of(name);
        let name = self.source.quoted(name);
        let message = format_args!(
            "`{name}` has {length} bytes, but lib3ds refuses a name of over {LONGEST_NAME}"
        );
        self.findings.report(&LONG_NAME, span, message).about(&name);
    }

    pub(super) fn check_objects_and_nodes(
        &mut self,
        scene: &Scene<'data>,
        nodes: &[KeyframerNode<'_>],
    ) {
        if self.is_for_celestia {
            return;
        }
        // A file with a keyframer has about one node for each object.
        let mut object_names = Names::with_capacity(nodes.len());
        for object in scene.objects() {
            self.add_name(&mut object_names, object.name, "objects");
        }
        let mut has_children = vec![false; nodes.len()];
        for parent in nodes.iter().filter_map(|node| node.parent) {
            if let Some(flag) = has_children.get_mut(parent) {
                *flag = true;
            }
        }
        for (node, has_children) in nodes.iter().zip(has_children) {
            self.check_parent(node);
            // assimp's exporter writes a group under its own name, and not as a dummy.
            if !has_children {
                self.check_shown_object(node, &object_names);
            }
        }
    }

    /// Reports why a node that names a parent could not be linked to it.
    fn check_parent(&mut self, node: &KeyframerNode<'_>) {
        let Some(id) = node.parent_id() else {
            return;
        };
        let span = self.source.span_of(id);
        let name = self.source.quoted(node.name());
        if node.closes_cycle {
            let message = format_args!("node `{name}` is its own ancestor, through parent {id}");
            self.findings.report(&CYCLE, span, message).about(&name);
        } else if node.parent.is_none() && !self.is_damaged {
            let message = format_args!("node `{name}` has the parent id {id}, which no node has");
            self.findings
                .report(&DANGLING_REFERENCE, span, message)
                .about(&name);
        }
    }

    fn check_shown_object(&mut self, node: &KeyframerNode<'_>, object_names: &Names<'_>) {
        // A dummy, or the node of the ambient light, has a name that belongs to no object.
        let shows_object = node.chunk.id() == id::OBJECT_NODE && !node.is_dummy();
        let has_whole_header = node.link.is_some();
        if !shows_object || !has_whole_header || self.is_damaged {
            return;
        }
        if object_names.contains(node.object) {
            return;
        }
        // That is how assimp's exporter writes an empty group, a camera or a light.
        let is_only_header = node
            .chunk
            .children()
            .all(|child| child.id() == id::NODE_HEADER);
        if is_only_header {
            return;
        }
        let span = self.source.span_of(node.object);
        let name = self.source.quoted(node.name());
        let message = format_args!("a node shows the object `{name}`, which the file doesn't have");
        self.findings
            .report(&DANGLING_REFERENCE, span, message)
            .about(&name);
    }
}
