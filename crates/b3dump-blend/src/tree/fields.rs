//! The nodes of a struct's fields: numbers, text, arrays, pointers and lists.

use std::borrow::Cow;
use std::cell::Cell;

use b3dump_core::{Elements, Match, Node, Role, Span, Value};

use super::{labels, text, transient};
use crate::data::{Instance, Located, Member, Scope};
use crate::sdna::{Kind, Struct, Type, bracketed};

/// A `char` array of up to this length is a colour, flags or padding, unless it is called a name.
const LONGEST_FLAG_ARRAY: usize = 4;

/// Makes the nodes that pointers and lists lead to. Those are blocks, which are made of fields in
/// turn, so the code that knows blocks passes this in.
pub(super) trait Links: 'static {
    fn list_item(located: Located<'_>) -> Node<'_>;

    /// The node that a pointer to `located` leads to, and where that is in the tree.
    fn target(located: Located<'_>) -> Option<Match<'_>>;
}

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

pub(super) fn of<L: Links>(instance: Instance<'_>) -> impl Iterator<Item = Node<'_>> {
    let owner = instance.layout();
    let members = instance.members();
    members.map(move |member| member_node::<L>(owner, member))
}

fn member_node<'file, L: Links>(owner: &Struct, member: Member<'file>) -> Node<'file> {
    let field = member.field;
    let is_path = text::is_path_field(field);
    let slot = Slot {
        scope: member.scope,
        ty: &field.ty,
        pointer_depth: field.declarator.pointer_depth,
        dimensions: field.dimensions(),
        is_name: is_path || text::is_name_field(field),
    };
    let node = Node::new(field.name(), field.shown_type(), member.span);
    let node = slot.fill::<L>(node).holding_file_path(is_path);
    if transient::is_transient(owner, field.name()) {
        node.with_role(Role::Transient)
    } else {
        node
    }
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
        node.with_value(number.unwrap_or(Value::Bytes(stored)))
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
        let elements = Elements::new(count, span, move |index| {
            Some(self.element::<L>(Span::new(span.offset + index * stride, stride)))
        });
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
        node.with_elements(list_items::<L>(instance.scope, first))
    } else if node.name().is_empty() {
        // An element has no name, so a label tells it from the others.
        node.with_label(labels::of(instance).unwrap_or_default())
    } else {
        node
    }
}

/// An item of a list.
#[derive(Clone, Copy)]
struct ListCursor {
    position: usize,
    /// The index of its block in the group.
    block: Option<usize>,
}

/// The items of the list that starts at the address `first`.
fn list_items<L: Links>(scope: Scope<'_>, first: u64) -> Elements<'_> {
    let count = scope.chain_at(first).map_or(0, |chain| chain.length);
    let start = ListCursor {
        position: 0,
        block: scope.group.find(first),
    };
    // Items are mostly asked for in order, so each search goes on from the last.
    let last_asked = Cell::new(start);
    Elements::elsewhere(count, move |wanted| {
        let mut cursor = last_asked.get();
        if cursor.position > wanted {
            cursor = start;
        }
        while cursor.position < wanted {
            cursor.block = scope.chains().get(cursor.block?)?.next;
            cursor.position += 1;
        }
        last_asked.set(cursor);
        scope.block(cursor.block?).map(L::list_item)
    })
}
