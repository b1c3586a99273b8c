//! The keyframer's flat list of nodes, linked up by parent ids.

use b3dump_core::scalar::U16;
use b3dump_core::{Reader, memory, until_nul};
use foldhash::{HashMap, HashMapExt};

use crate::chunk::Chunk;
use crate::id;
use crate::records::NodeLink;

/// The parent id of a node at the top of the hierarchy.
const NO_PARENT: u16 = 0xFFFF;
/// The object name of a node that only groups others.
const DUMMY: &[u8] = b"$$$DUMMY";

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
    /// The end of its header, if that is whole.
    pub(crate) link: Option<&'data NodeLink>,
    /// Whether its link to its parent was left out to break a cycle.
    pub(crate) closes_cycle: bool,
}

impl<'data> KeyframerNode<'data> {
    /// Reads the node at `position` in the list, without linking it to its parent.
    pub(crate) fn read(position: usize, chunk: Chunk<'data>) -> Self {
        let mut node = Self {
            chunk,
            object: &[],
            instance: &[],
            // Some files have no `node_id` chunks, and name parents by position.
            id: position,
            parent: None,
            link: None,
            closes_cycle: false,
        };
        for child in chunk.children() {
            match child.id() {
                id::NODE_ID => {
                    node.id = match child.record::<U16>() {
                        Some(id) => usize::from(id.get()),
                        None => position,
                    };
                }
                id::INSTANCE_NAME => node.instance = child.text(),
                id::NODE_HEADER => {
                    node.object = until_nul(child.payload());
                    node.link = read_link(child);
                }
                _ => {}
            }
        }
        node
    }

    /// Whether it only groups other nodes.
    pub fn is_dummy(&self) -> bool {
        self.object == DUMMY
    }

    /// The name to show: a dummy's instance name, or else the name of the object.
    pub fn name(&self) -> &'data [u8] {
        if self.is_dummy() && !self.instance.is_empty() {
            self.instance
        } else {
            self.object
        }
    }

    /// The stored id of its parent, unless it is at the top.
    pub(crate) fn parent_id(&self) -> Option<&'data U16> {
        let id = &self.link?.parent_id;
        (id.get() != NO_PARENT).then_some(id)
    }
}

/// What follows the object's name in a `node_header`.
fn read_link(header: Chunk<'_>) -> Option<&NodeLink> {
    let mut reader = Reader::new(header.payload());
    reader.read_terminated()?;
    reader.read()
}

/// The nodes among the children of a keyframer, each linked to its parent.
pub(crate) fn nodes<'data>(
    chunks: impl Iterator<Item = Chunk<'data>>,
) -> Vec<KeyframerNode<'data>> {
    let mut nodes = Vec::new();
    for chunk in chunks {
        if id::NODES.contains(&chunk.id()) {
            let node = KeyframerNode::read(nodes.len(), chunk);
            memory::push(&mut nodes, node, "the keyframer's nodes");
        }
    }
    // A flat scene needs no table of ids.
    if nodes.iter().any(|node| node.parent_id().is_some()) {
        link_parents(&mut nodes);
        break_cycles(&mut nodes);
    }
    nodes
}

/// Looks up each node's parent by id, as ids need not follow the order of the list.
fn link_parents(nodes: &mut [KeyframerNode<'_>]) {
    let mut position_of_id = HashMap::with_capacity(nodes.len());
    for (position, node) in nodes.iter().enumerate() {
        // Of two nodes with one id, the first is the parent.
        position_of_id.entry(node.id).or_insert(position);
    }
    for node in nodes {
        if let Some(id) = node.parent_id() {
            node.parent = position_of_id.get(&usize::from(id.get())).copied();
        }
    }
}

/// Removes each link that would make a node its own ancestor.
///
/// From each node in turn, climb towards the top and mark every node on the way with where the
/// climb started. A parent with this climb's mark closes a cycle. One with an earlier mark has
/// been checked already, so no node is visited twice.
fn break_cycles(nodes: &mut [KeyframerNode<'_>]) {
    let mut marks: Vec<Option<usize>> = vec![None; nodes.len()];
    for start in 0..nodes.len() {
        let mut position = start;
        while let Some(node) = nodes.get_mut(position)
            && let Some(mark) = marks.get_mut(position)
            && mark.is_none()
        {
            *mark = Some(start);
            let Some(parent) = node.parent else {
                break;
            };
            if marks.get(parent) == Some(&Some(start)) {
                node.parent = None;
                node.closes_cycle = true;
            }
            position = parent;
        }
    }
}

/// A node, as a walk down the hierarchy meets it.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'nodes, 'data> {
    pub(crate) node: &'nodes KeyframerNode<'data>,
    /// How many ancestors it has.
    pub(crate) depth: usize,
}

/// Every node, each directly before its descendants.
pub(crate) fn depth_first<'nodes, 'data>(
    nodes: &'nodes [KeyframerNode<'data>],
) -> Vec<Visit<'nodes, 'data>> {
    // A chain of parents can be as long as the list, so use a stack and not recursion. Nodes go
    // onto it last first, so that they come off it in file order.
    let mut stack = Vec::new();
    let mut children_of: HashMap<usize, Vec<usize>> = HashMap::new();
    for (position, node) in nodes.iter().enumerate().rev() {
        match node.parent {
            Some(parent) => children_of.entry(parent).or_default().push(position),
            None => stack.push((position, 0)),
        }
    }

    let mut visits = Vec::with_capacity(nodes.len());
    while let Some((position, depth)) = stack.pop() {
        if let Some(node) = nodes.get(position) {
            visits.push(Visit { node, depth });
        }
        for child in children_of.remove(&position).unwrap_or_default() {
            stack.push((child, depth + 1));
        }
    }
    visits
}
