//! The keyframer's flat list of nodes, linked up by parent ids.

use b3dump_core::scalar::U16;
use b3dump_core::{Reader, until_nul};
use foldhash::HashMap;

use crate::Chunk;
use crate::kinds::id;
use crate::records::NodeLink;

const NO_PARENT: u16 = 0xFFFF;

/// A node of the keyframer, which places and animates an object.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct KeyframerNode<'data> {
    /// The chunk, for its kind, pivot and tracks.
    pub chunk: Chunk<'data>,
    /// The name of the object that it shows.
    pub object: &'data [u8],
    /// The name of a dummy, or of one of several instances of an object.
    pub instance: &'data [u8],
    /// What its children call it: its `node_id`, or else its position among all nodes.
    pub id: usize,
    /// Its parent's position in the list. A link that is dangling or closes a cycle is left out.
    pub parent: Option<usize>,
    pub(crate) link: Option<&'data NodeLink>,
    pub(crate) closes_cycle: bool,
}

impl<'data> KeyframerNode<'data> {
    pub(crate) fn read(position: usize, chunk: Chunk<'data>) -> Self {
        let (object, instance, parent, link, closes_cycle) = Default::default();
        let mut node = Self {
            chunk,
            object,
            instance,
            id: position,
            parent,
            link,
            closes_cycle,
        };
        for child in chunk.children() {
            match child.id() {
                id::NODE_ID => {
                    node.id = child.record::<U16>().map_or(position, |id| id.get().into())
                }
                id::INSTANCE_NAME => node.instance = child.text(),
                id::NODE_HEADER => {
                    let mut reader = Reader::new(child.payload());
                    node.object = until_nul(reader.rest());
                    node.link = reader.read_terminated().and_then(|_| reader.read());
                }
                _ => {}
            }
        }
        node
    }

    /// Whether it only groups other nodes.
    pub fn is_dummy(&self) -> bool {
        self.object == b"$$$DUMMY"
    }

    /// What people know it by.
    pub fn name(&self) -> &'data [u8] {
        if self.is_dummy() && !self.instance.is_empty() {
            self.instance
        } else {
            self.object
        }
    }

    pub(crate) fn parent_id(&self) -> Option<&'data U16> {
        self.link
            .map(|link| &link.parent_id)
            .filter(|id| id.get() != NO_PARENT)
    }
}

pub(crate) fn nodes<'data>(
    chunks: impl Iterator<Item = Chunk<'data>>,
) -> Vec<KeyframerNode<'data>> {
    let chunks = chunks.filter(|chunk| id::NODES.contains(&chunk.id()));
    let mut nodes: Vec<_> = chunks
        .enumerate()
        .map(|(position, chunk)| KeyframerNode::read(position, chunk))
        .collect();
    if nodes.iter().any(|node| node.parent_id().is_some()) {
        let by_id: HashMap<_, _> = nodes
            .iter()
            .enumerate()
            .rev()
            .map(|(position, node)| (node.id, position))
            .collect();
        for node in &mut nodes {
            node.parent = node
                .parent_id()
                .and_then(|id| by_id.get(&id.get().into()).copied());
        }
        break_cycles(&mut nodes);
    }
    nodes
}

/// Climbs from each node, marking the way. Meeting one's own mark is a cycle.
fn break_cycles(nodes: &mut [KeyframerNode<'_>]) {
    let mut marks = vec![None; nodes.len()];
    for start in 0..nodes.len() {
        let mut at = start;
        while let Some((mark @ None, node)) = marks.get_mut(at).zip(nodes.get_mut(at)) {
            *mark = Some(start);
            let Some(parent) = node.parent else { break };
            if marks.get(parent) == Some(&Some(start)) {
                (node.parent, node.closes_cycle) = (None, true);
            }
            at = parent;
        }
    }
}

/// The position and depth of each node, parents before their children.
pub(crate) fn depth_first(nodes: &[KeyframerNode<'_>]) -> Vec<(usize, usize)> {
    let mut children: HashMap<Option<usize>, Vec<usize>> = HashMap::default();
    for (position, node) in nodes.iter().enumerate() {
        children.entry(node.parent).or_default().push(position);
    }
    let below = |parent, depth| {
        children
            .get(&parent)
            .into_iter()
            .flatten()
            .rev()
            .map(move |child| (*child, depth))
    };
    let (mut order, mut waiting) = (Vec::new(), below(None, 0).collect::<Vec<_>>());
    while let Some((position, depth)) = waiting.pop() {
        order.push((position, depth));
        waiting.extend(below(Some(position), depth + 1));
    }
    order
}
