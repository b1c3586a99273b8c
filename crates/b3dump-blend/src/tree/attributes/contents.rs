//! Sorting what is stored into attributes, weights and the rest.

use b3dump_core::{Arrange, Match, Node, Span, Value};
use foldhash::HashSet;

use super::array::{Array, Rows};
use super::attribute::Attribute;
use super::faces::Quads;
use super::layers::{self, Content, Layer};
use super::structs::Structs;
use super::weights;
use crate::data::{Instance, Located};

/// Makes the node that a pointer to a block leads to.
pub(in crate::tree) type Target = for<'file> fn(Located<'file>) -> Option<Match<'file>>;

/// The `CustomDataLayer.type` of normals, which follow from the positions.
const CD_NORMAL: i64 = 8;

pub(super) struct Contents<'file> {
    owner: Instance<'file>,
    target: Target,
    pub(super) quads: Quads,
    pub(super) attributes: Vec<Attribute<'file>>,
    pub(super) weights: Option<Node<'file>>,
    pub(super) others: Vec<Node<'file>>,
}

impl<'file> Contents<'file> {
    pub(super) fn new(owner: Instance<'file>, layers: &[Layer<'file>], target: Target) -> Self {
        let mut contents = Self {
            owner,
            target,
            quads: Quads::new(owner, layers).unwrap_or_default(),
            attributes: Vec::new(),
            weights: None,
            others: Vec::new(),
        };
        // Where a file has an attribute both as values and in structs, Blender takes the values.
        for layer in layers {
            contents.add_values(layer);
        }
        let attributes = contents.attributes.iter();
        let taken: HashSet<_> = attributes.map(|known| known.name.clone()).collect();
        for layer in layers {
            contents.add_structs(layer, |name| taken.contains(name));
        }
        for store in layers::stores(owner.layout().name()) {
            let holder = owner.follow(store.layers);
            if let Some(block) = holder.and_then(|holder| holder.own_block("external")) {
                contents.add_block(format!("{}.external", store.layers), block);
            }
        }
        contents.sort();
        contents
    }

    /// Each version stores attributes in another order. That of UV maps, and of colours of one
    /// type, is the user's.
    fn sort(&mut self) {
        self.attributes.arrange_by_key(|attribute| {
            let is_builtin = attribute.is_optional || attribute.name.starts_with('.');
            (
                attribute.domain,
                attribute.name != "position",
                is_builtin.then(|| attribute.name.clone()),
                attribute.array.data_type.name,
            )
        });
    }

    fn add_values(&mut self, layer: &Layer<'file>) {
        let count = layers::count(self.owner, layer.domain);
        let array = match layer.content {
            Content::Values(data_type) => Array::plain(layer.block, data_type, Rows::Each(count)),
            Content::Single(data_type) => Array::plain(layer.block, data_type, Rows::Single(count)),
            Content::Unknown(CD_NORMAL) | Content::Structs(_) => return,
            Content::Unknown(number) => return self.add_unknown(layer, &format!("type{number}")),
        };
        let attribute = Attribute::new(layer.name.clone(), layer.domain, array, layer);
        self.attributes.push(attribute);
    }

    fn add_structs(&mut self, layer: &Layer<'file>, is_taken: impl Fn(&str) -> bool) {
        let Content::Structs(name) = layer.content else {
            return;
        };
        if name == "MDeformVert" {
            match weights::node(self.owner, layer) {
                Some(node) if self.weights.is_none() => self.weights = Some(node),
                _ => self.add_unknown(layer, name),
            }
            return;
        }
        let Some(layout) = layer.block.layout_as(name) else {
            return self.add_unknown(layer, name);
        };
        let structs = Structs {
            layer,
            layout,
            count: layers::count(self.owner, layer.domain),
            quads: &self.quads,
        };
        for attribute in structs.attributes() {
            if !is_taken(&attribute.name) {
                self.attributes.push(attribute);
            } else if !attribute.is_optional && !attribute.is_selection() {
                self.others.push(attribute.node());
            }
        }
        for mut leftover in structs.leftovers() {
            leftover.is_optional = true;
            self.others.push(leftover.node());
        }
    }

    /// Adds a layer as it is stored, under the name of its struct or else `fallback`.
    fn add_unknown(&mut self, layer: &Layer<'file>, fallback: &str) {
        let layout = layer.block.scope.struct_of(layer.block.block);
        let kind = layout.map_or(fallback, |layout| layout.name());
        let label = match layer.name.as_ref() {
            "" => format!("{}.{kind}", layer.domain.plural()),
            name => format!("{}.{kind}/{name}", layer.domain.plural()),
        };
        self.add_block(label, layer.block);
    }

    fn add_block(&mut self, label: String, block: Located<'file>) {
        let target = self.target;
        let node = Node::new("", "void*", Span::new(block.data_span().offset, 0))
            .with_label(label)
            .with_value(Value::Address(block.block.address))
            .with_target(move || target(block));
        self.others.push(node);
    }
}
