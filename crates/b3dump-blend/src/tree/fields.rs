//! The nodes of a struct's fields: numbers, text, arrays, pointers and lists.

use std::borrow::Cow;
use std::iter::once_with;

use b3dump_core::{Elements, Node, Span, Storage, Value};

use super::links::{Links, list_items};
use super::{labels, meanings, renames, text, transient, views};
use crate::container::Endian;
use crate::data::{Instance, Member, Scope, path_fields};
use crate::sdna::{Kind, Struct, Type, bracketed};

/// A `char` array of up to this length is a colour, flags or padding, unless it is called a name.
const LONGEST_FLAG_ARRAY: usize = 4;

/// What some bytes are declared to hold.
#[derive(Clone, Copy)]
pub(super) struct Slot<'file> {
    pub(super) scope: Scope<'file>,
    pub(super) ty: &'file Type,
    pub(super) pointer_depth: usize,
    pub(super) dimensions: &'file [usize],
    /// Whether a `char` array is text whatever it holds.
    pub(super) is_name: bool,
}

/// The fields of a struct, and then its views.
pub(super) fn of<L: Links>(instance: Instance<'_>) -> impl Iterator<Item = Node<'_>> {
    let members = instance.members();
    let stored = members.map(move |member| member_node::<L>(instance, member));
    stored.chain(once_with(move || views::of::<L>(instance)).flatten())
}

fn member_node<'file, L: Links>(owner: Instance<'file>, member: Member<'file>) -> Node<'file> {
    let field = member.field;
    let name = field.name();
    let struct_name = owner.layout().name();
    let is_path = field.ty.kind == Kind::Char && path_fields::of(struct_name).contains(&name);
    let slot = Slot {
        scope: member.scope,
        ty: &field.ty,
        pointer_depth: field.declarator.pointer_depth,
        dimensions: field.dimensions(),
        is_name: is_path || text::is_text_field(field),
    };
    let node = Node::new(name, field.shown_type(), member.span);
    let mut node = slot.fill::<L>(node).holding_file_path(is_path);
    if let Some(meaning) = meanings::of(owner, name) {
        node = node.with_meaning(meaning);
    }
    if let Some(current_name) = renames::current_name(struct_name, name) {
        node = node.also_called(current_name);
    }
    if views::stand_for(owner, name) {
        node = node.behind_view();
    }
    if views::is_unordered(struct_name, name) {
        node = node.unordered();
    }
    transient::mark(node, owner, field)
}

impl<'file> Slot<'file> {
    /// The node of an element of an array, which has no name.
    pub(super) fn element<L: Links>(self, span: Span) -> Node<'file> {
        self.fill::<L>(Node::new("", self.type_name(), span))
    }

    fn type_name(self) -> Cow<'file, str> {
        if self.pointer_depth == 0 && self.dimensions.is_empty() {
            return Cow::Borrowed(&self.ty.name);
        }
        let stars = "*".repeat(self.pointer_depth);
        let dimensions = bracketed(self.dimensions);
        format!("{}{stars}{dimensions}", self.ty.name).into()
    }

    fn layout(self) -> Option<&'file Struct> {
        match self.ty.kind {
            Kind::Struct(index) => self.scope.sdna?.structs().get(index),
            _ => None,
        }
    }

    /// Gives `node` the value or the children that its bytes hold.
    fn fill<L: Links>(self, node: Node<'file>) -> Node<'file> {
        let scope = self.scope;
        let span = node.span();
        let stored = scope.slice(span);
        if span.length == 0 {
            return node.with_value(Value::Bytes(stored));
        }
        if self.holds_text(span, stored) {
            return node.with_value(scope.text(stored));
        }
        if let [count, dimensions @ ..] = self.dimensions {
            let element = Self { dimensions, ..self };
            return element.fill_array::<L>(node, *count);
        }
        if self.pointer_depth > 0 {
            let address = scope.pointer_at(span.offset);
            return node
                .with_value(Value::Address(address))
                .with_target(move || L::target(scope.resolve(address)?));
        }
        if let Some(layout) = self.layout() {
            return fill_struct::<L>(node, Instance::new(scope, layout, span.offset));
        }
        let number = self.ty.kind.number(stored, scope.header.endian);
        let node = node.with_value(number.unwrap_or(Value::Bytes(stored)));
        match self.storage(stored.len()) {
            Some(storage) => node.stored_as(storage),
            None => node,
        }
    }

    /// How a number of `width` bytes is stored, if the tree has a name for that.
    fn storage(self, width: usize) -> Option<Storage> {
        if self.scope.header.endian != Endian::Little {
            return None;
        }
        match (self.ty.kind, width) {
            (Kind::Signed, 1..=8) => Some(Storage::Signed),
            (Kind::Char | Kind::Unsigned, 1..=8) => Some(Storage::Unsigned),
            (Kind::Float, 4 | 8) => Some(Storage::Float),
            _ => None,
        }
    }

    fn holds_text(self, span: Span, stored: &[u8]) -> bool {
        let is_char_array =
            self.dimensions.len() == 1 && self.ty.kind == Kind::Char && self.pointer_depth == 0;
        if !is_char_array {
            return false;
        }
        self.is_name || (span.length > LONGEST_FLAG_ARRAY && text::is_text(stored))
    }

    /// Divides `node` into `count` elements of this slot.
    fn fill_array<L: Links>(self, node: Node<'file>, count: usize) -> Node<'file> {
        let span = node.span();
        let stride = span.length / count.max(1);
        let mut elements = Elements::new(count, span, move |index| {
            Some(self.element::<L>(Span::new(span.offset + index * stride, stride)))
        });
        // The same field of another struct may be text, and so no array at all.
        let may_be_text = self.ty.kind == Kind::Char && span.length > LONGEST_FLAG_ARRAY;
        if !may_be_text {
            elements = elements.with_stride(stride);
        }
        let holds_pointers =
            self.pointer_depth > 0 || self.layout().is_some_and(|layout| layout.holds_pointers);
        node.holding_pointers(holds_pointers)
            .with_elements(elements)
    }
}

fn fill_struct<'file, L: Links>(node: Node<'file>, instance: Instance<'file>) -> Node<'file> {
    let layout = instance.layout();
    let node = node
        .holding_pointers(layout.holds_pointers)
        .with_fields(move || of::<L>(instance));
    if layout.name() == "ListBase" {
        // A `ListBase` starts with `first`.
        let first = instance.scope.pointer_at(instance.span().offset);
        node.with_elements(list_items(instance.scope, first, L::list_item))
    } else if node.name().is_empty() {
        // An element has no name, so a label tells it from the others.
        node.with_label(labels::of(instance).unwrap_or_default())
    } else {
        node
    }
}
