//! The weights of each vertex, by the names of their groups.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell, RefMut};
use std::rc::Rc;

use b3dump_core::{Arrange, Elements, Node, Span, Value};

use super::array::push_value;
use super::layers::{self, Layer};
use super::types::Encoding;
use crate::data::{Instance, Scope, WeightFields};

const TYPE: &str = "MDeformVert";

struct Weights<'file> {
    owner: Instance<'file>,
    /// The `MDeformVert`s.
    vertices: Span,
    fields: WeightFields,
    names: OnceCell<Vec<Cow<'file, str>>>,
    /// The block of the vertex that was last read.
    last_block: Cell<usize>,
    /// Saves an allocation for each vertex. Whoever fills it drains it.
    buffer: RefCell<Vec<Weight<'file>>>,
}

/// One vertex's weight in one group.
struct Weight<'file> {
    group: Cow<'file, str>,
    span: Span,
}

pub(super) fn node<'file>(owner: Instance<'file>, layer: &Layer<'file>) -> Option<Node<'file>> {
    let fields = WeightFields::new(layer.block)?;
    let stored = layer.block.data_span();
    let count = layers::count(owner, layer.domain).min(stored.length / fields.vertex_size);
    let span = Span::new(stored.offset, count * fields.vertex_size);
    let weights = Rc::new(Weights {
        owner,
        vertices: span,
        fields,
        names: OnceCell::new(),
        last_block: Cell::new(layer.block.index),
        buffer: RefCell::default(),
    });
    let for_nodes = Rc::clone(&weights);
    let elements = Elements::new(count, span, move |index| Some(for_nodes.vertex_node(index)))
        .called(layer.domain.plural())
        .with_content(move |index, content| weights.push_content(index, content));

    let nowhere = Span::new(span.offset, 0);
    let without_any = Elements::new(count, nowhere, move |_| Some(list(nowhere, Vec::new())))
        .called(layer.domain.plural())
        .with_content(|_, _| {});
    let node = Node::new("weights", format!("{TYPE}[{count}]"), span);
    let node = node.holding_pointers(true).with_elements(elements);
    Some(node.with_default_elements(without_any))
}

fn list<'file>(span: Span, weights: Vec<Node<'file>>) -> Node<'file> {
    let elements = Elements::elsewhere(weights.len(), move |index| weights.get(index).cloned());
    Node::new("", TYPE, span)
        .holding_pointers(true)
        .with_elements(elements)
}

impl<'file> Weights<'file> {
    const fn scope(&self) -> &Scope<'file> {
        &self.owner.scope
    }

    const fn vertex_span(&self, index: usize) -> Span {
        let size = self.fields.vertex_size;
        Span::new(self.vertices.offset + index * size, size)
    }

    fn vertex_node(&self, index: usize) -> Node<'file> {
        let mut nodes = Vec::new();
        for Weight { group, span } in self.sorted(index).drain(..) {
            let node = Node::new("", "float", span).with_label(group);
            nodes.push(node.with_value(Encoding::Float.read(self.scope(), span)));
        }
        list(self.vertex_span(index), nodes)
    }

    fn push_content(&self, index: usize, content: &mut Vec<u8>) {
        for Weight { group, span } in self.sorted(index).drain(..) {
            push_value(content, &Value::Text(group));
            push_value(content, &Encoding::Float.read(self.scope(), span));
        }
    }

    /// The stored order is that in which the vertex joined its groups, and means nothing.
    fn sorted(&self, index: usize) -> RefMut<'_, Vec<Weight<'file>>> {
        let mut weights = self.buffer.borrow_mut();
        weights.extend(self.of_vertex(index));
        weights.arrange_by(|one, other| one.group.cmp(&other.group));
        weights
    }

    fn of_vertex(&self, index: usize) -> impl Iterator<Item = Weight<'file>> {
        let scope = self.scope();
        let fields = &self.fields;
        let endian = scope.header.endian;
        let vertex = scope.slice(self.vertex_span(index));
        let block = self.block_at(endian.unsigned(fields.weights.slice(vertex)));
        let block = block.unwrap_or_default();
        let claimed = endian.signed(fields.weight_count.slice(vertex));
        let stored = scope.slice(block).chunks_exact(fields.weight_size);
        let entries = stored.take(usize::try_from(claimed).unwrap_or(0));
        entries.enumerate().map(move |(position, entry)| {
            let start = block.offset + position * fields.weight_size;
            Weight {
                group: self.name(endian.unsigned(fields.group.slice(entry)) as usize),
                span: Span::new(start + fields.weight.offset, fields.weight.length),
            }
        })
    }

    /// Blender writes the blocks in the order of the vertices, which mostly saves a search.
    fn block_at(&self, address: u64) -> Option<Span> {
        if address == 0 {
            return None;
        }
        let group = self.scope().group;
        let next = self.last_block.get() + 1;
        let index = match group.blocks.get(next) {
            Some(block) if block.address == address => next,
            _ => group.find(address)?,
        };
        self.last_block.set(index);
        Some(group.blocks.get(index)?.data)
    }

    /// Deleting a group from one object leaves its weights on a mesh that is shared.
    fn name(&self, group: usize) -> Cow<'file, str> {
        match self.names.get_or_init(|| names(self.owner)).get(group) {
            Some(name) => name.clone(),
            None => format!("#{group}").into(),
        }
    }
}

fn names(owner: Instance<'_>) -> Vec<Cow<'_, str>> {
    let groups = match owner.layout().field("vertex_group_names") {
        Some(_) => Some(owner.list("vertex_group_names")),
        // Before 3.0, each object had its own names for them.
        None => first_user(owner).map(|object| object.list("defbase")),
    };
    let mut names = Vec::new();
    for group in groups.into_iter().flatten() {
        names.push(group.short_text("name").unwrap_or_default());
    }
    names
}

/// The first object with vertex groups whose data is `mesh`.
fn first_user(mesh: Instance<'_>) -> Option<Instance<'_>> {
    let file = mesh.scope.file?;
    let users = file.users_with_groups.get_or_init(|| {
        let mut users = foldhash::HashMap::default();
        for (index, entry) in file.entries().iter().enumerate() {
            if entry.head.code.text() == "OB"
                && let Some(object) = file.instance_of(entry)
                && object.has_pointer("defbase.first")
            {
                users.entry(object.address("data")).or_insert(index);
            }
        }
        users
    });
    let index = users.get(&mesh.scope.head()?.block.address)?;
    file.instance_of(file.entries().get(*index)?)
}
