//! Following links through a node tree, past all that only hands a value on.
//!
//! Reroutes, muted nodes, and the ways into and out of a group never show outside this module. A
//! damaged tree may loop and a group may hold itself, so a [`Walk`] has only so many steps.

use std::borrow::Cow;

use foldhash::HashMap;
use glam::Vec3;

use super::kinds::{GROUP, GROUP_INPUT, GROUP_OUTPUT, INTERNAL_OUTPUT, MATERIAL_OUTPUT, REROUTE};
use crate::data::Instance;
use crate::scene::ids::{Id, IdKey};

/// The nodes and sockets that are looked at for one material.
const MOST_STEPS: usize = 10_000;
/// How many nodes may lie between the output and a value, not counting those that hand it on.
const MOST_DEPTH: usize = 48;

// In `bNode.flag`.
const NODE_DO_OUTPUT: i64 = 1 << 6;
const NODE_MUTED: i64 = 1 << 9;
/// In `bNodeLink.flag`.
const NODE_LINK_MUTED: i64 = 1 << 4;
/// In `bNodeSocket.flag`: the node's mode has no use for it.
const SOCK_UNAVAIL: i64 = 1 << 3;

// The engine that an output is for, in `bNode.custom1`.
const SHD_OUTPUT_ALL: i64 = 0;
const SHD_OUTPUT_EEVEE: i64 = 1;

// Values of `bNodeSocket.type`.
const SOCK_FLOAT: i64 = 0;
const SOCK_VECTOR: i64 = 1;
const SOCK_RGBA: i64 = 2;
const SOCK_SHADER: i64 = 3;

/// The trees that have been read. Many materials may share a group.
pub(super) type Trees<'a> = HashMap<IdKey, Tree<'a>>;

pub(super) struct Tree<'a> {
    /// By the offset of the socket that each leads to.
    links: HashMap<usize, Instance<'a>>,
    material_output: Option<Instance<'a>>,
    group_output: Option<Instance<'a>>,
}

impl<'a> Tree<'a> {
    fn read(tree: Instance<'a>) -> Self {
        let mut links = HashMap::default();
        for link in tree.list("links") {
            // Up to 2.79, a link from a group's input is saved again without its node.
            if !link.has_bits("flag", NODE_LINK_MUTED)
                && link.has_pointer("fromnode")
                && let Some(socket) = link.follow("tosock")
            {
                links.insert(socket.span().offset, link);
            }
        }
        let output = |kind| {
            let nodes = tree.list("nodes");
            let outputs = nodes.filter(|node| node.int("type") == Some(kind));
            outputs.min_by_key(|node| rank_of_output(*node))
        };
        Self {
            links,
            material_output: output(MATERIAL_OUTPUT).or_else(|| output(INTERNAL_OUTPUT)),
            group_output: output(GROUP_OUTPUT),
        }
    }
}

/// The viewport takes an output for Eevee before one for all engines, and then the active one.
fn rank_of_output(node: Instance<'_>) -> (u8, bool) {
    let engine = match node.int("custom1").unwrap_or(SHD_OUTPUT_ALL) {
        SHD_OUTPUT_EEVEE => 0,
        SHD_OUTPUT_ALL => 1,
        _ => 2,
    };
    (engine, !node.has_bits("flag", NODE_DO_OUTPUT))
}

/// A node, as it was reached.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) data: Instance<'a>,
    tree: Id<'a>,
    /// Which of the walk's group nodes it is inside of.
    group: Option<usize>,
    depth: usize,
}

impl<'a> Node<'a> {
    pub(super) fn kind(self) -> i64 {
        self.data.int("type").unwrap_or(0)
    }

    /// The image, the group or the like that it uses.
    pub(super) fn id(self) -> Option<Id<'a>> {
        self.tree.follow(self.data, "id")
    }
}

/// An input or an output of a node.
#[derive(Clone, Copy)]
pub(super) struct Socket<'a> {
    pub(super) node: Node<'a>,
    data: Instance<'a>,
}

impl<'a> Socket<'a> {
    pub(super) fn name(self) -> Cow<'a, str> {
        self.data.short_text("name").unwrap_or_default()
    }

    fn identifier(self) -> Option<Cow<'a, str>> {
        self.data.short_text("identifier")
    }

    fn kind(self) -> Option<i64> {
        self.data.int("type")
    }

    pub(super) fn is_color(self) -> bool {
        self.kind() == Some(SOCK_RGBA)
    }

    pub(super) fn is_number(self) -> bool {
        self.kind() == Some(SOCK_FLOAT)
    }

    pub(super) fn is_shader(self) -> bool {
        self.kind() == Some(SOCK_SHADER)
    }

    /// The colour that is set on it. A number is a grey.
    pub(super) fn value(self) -> Option<Vec3> {
        match self.kind()? {
            // The number comes after its subtype.
            SOCK_FLOAT => Some(Vec3::splat(self.stored(1).or(self.stored_in_place(0))?)),
            SOCK_RGBA => {
                let channel = |index| self.stored(index).or(self.stored_in_place(index));
                Some(Vec3::new(channel(0)?, channel(1)?, channel(2)?))
            }
            _ => None,
        }
    }

    /// The vector that is set on it, which comes after its subtype.
    pub(super) fn vector(self) -> Option<Vec3> {
        let vector = Vec3::new(self.stored(1)?, self.stored(2)?, self.stored(3)?);
        (self.kind()? == SOCK_VECTOR).then_some(vector)
    }

    /// A float of the value, whose block some files leave untyped.
    fn stored(self, index: usize) -> Option<f32> {
        let (floats, _) = self.data.bytes("default_value")?.as_chunks::<4>();
        let bits = self.data.scope.header.endian.unsigned(floats.get(index)?);
        Some(f32::from_bits(bits as u32)).filter(|number| number.is_finite())
    }

    /// A float of the value, up to 2.59.
    fn stored_in_place(self, index: usize) -> Option<f32> {
        let number = self.data.floats("ns.vec").nth(index)? as f32;
        number.is_finite().then_some(number)
    }
}

/// Where an input gets its value.
pub(super) enum Source<'a> {
    /// From what is set on this socket, which has no link.
    Set(Socket<'a>),
    /// From this output.
    Output(Socket<'a>),
}

/// The search through the nodes of one material.
pub(super) struct Walk<'walk, 'a> {
    trees: &'walk mut Trees<'a>,
    /// The group nodes that were entered.
    groups: Vec<Node<'a>>,
    steps_left: usize,
}

impl<'walk, 'a> Walk<'walk, 'a> {
    pub(super) fn new(trees: &'walk mut Trees<'a>) -> Self {
        Self {
            trees,
            groups: Vec::new(),
            steps_left: MOST_STEPS,
        }
    }

    fn tree(&mut self, tree: Id<'a>) -> &Tree<'a> {
        let known = self.trees.entry(tree.key());
        known.or_insert_with(|| Tree::read(tree.data))
    }

    /// The output node that the viewport shows.
    pub(super) fn material_output(&mut self, tree: Id<'a>) -> Option<Node<'a>> {
        Some(Node {
            data: self.tree(tree).material_output?,
            tree,
            group: None,
            depth: 0,
        })
    }

    /// The inputs that the node's mode uses.
    pub(super) fn inputs(&mut self, node: Node<'a>) -> Vec<Socket<'a>> {
        let mut inputs = Vec::new();
        for data in node.data.list("inputs").take(self.steps_left) {
            self.steps_left -= 1;
            if !data.has_bits("flag", SOCK_UNAVAIL) {
                inputs.push(Socket { node, data });
            }
        }
        inputs
    }

    /// Nothing if the links lead nowhere, or too far.
    pub(super) fn source(&mut self, mut input: Socket<'a>) -> Option<Source<'a>> {
        let depth = input.node.depth + 1;
        if depth > MOST_DEPTH {
            return None;
        }
        loop {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let Some(mut output) = self.linked_to(input) else {
                return Some(Source::Set(input));
            };
            output.node.depth = depth;
            input = match output.node.kind() {
                _ if output.node.data.has_bits("flag", NODE_MUTED) => match self.bypass(output) {
                    Some(bypass) => bypass,
                    None => return Some(Source::Set(input)),
                },
                REROUTE => *self.inputs(output.node).first()?,
                GROUP => self.enter(output)?,
                GROUP_INPUT => self.twin(*self.groups.get(output.node.group?)?, output)?,
                _ => return Some(Source::Output(output)),
            };
        }
    }

    fn linked_to(&mut self, input: Socket<'a>) -> Option<Socket<'a>> {
        let links = &self.tree(input.node.tree).links;
        let link = links.get(&input.data.span().offset)?;
        let node = Node {
            data: link.follow("fromnode")?,
            ..input.node
        };
        let data = link.follow("fromsock")?;
        Some(Socket { node, data })
    }

    /// The input that a muted node hands on: the first linked one, of the output's type if any is.
    fn bypass(&mut self, output: Socket<'a>) -> Option<Socket<'a>> {
        let mut linked = self.inputs(output.node);
        linked.retain(|input| self.linked_to(*input).is_some());
        let alike = linked.iter().find(|input| input.kind() == output.kind());
        let convertible = || linked.iter().find(|input| input.value().is_some());
        alike.or_else(convertible).copied()
    }

    /// The socket inside a group that feeds an output of the group's node.
    fn enter(&mut self, output: Socket<'a>) -> Option<Socket<'a>> {
        let tree = output.node.id()?;
        let inner = Node {
            data: self.tree(tree).group_output?,
            tree,
            group: Some(self.groups.len()),
            depth: output.node.depth,
        };
        self.groups.push(output.node);
        self.twin(inner, output)
    }

    /// The input of `node` that stands for `output` on the other side of a group's border.
    fn twin(&mut self, node: Node<'a>, output: Socket<'a>) -> Option<Socket<'a>> {
        let identifier = output.identifier();
        let mut inputs = self.inputs(node).into_iter();
        inputs.find(|input| input.identifier() == identifier)
    }
}

/// The first of `inputs` with one of `names`. Nodes gain and reorder inputs from version to version.
pub(super) fn named<'a>(inputs: &[Socket<'a>], names: &[&str]) -> Option<Socket<'a>> {
    let mut inputs = inputs.iter().copied();
    inputs.find(|input| names.contains(&&*input.name()))
}
