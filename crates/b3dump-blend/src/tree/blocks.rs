//! The node of one block: its header, then its structs or what its pointer says it holds.

use std::borrow::Cow;
use std::iter::once;

use b3dump_core::{Elements, Node, Role, Span, Value};

use super::fields::{self, Slot};
use super::inference::{self, Contents};
use super::links::Links;
use super::{header, labels, standalone, text};
use crate::container::Code;
use crate::data::{Instance, Located};
use crate::sdna::{Kind, Struct, bracketed};

/// The fields of the block that starts a group. They stand beside the group's other blocks.
pub(super) fn head_fields<L: Links>(head: Located<'_>) -> impl Iterator<Item = Node<'_>> {
    let instance = head.instance();
    let untyped = match instance {
        Some(_) => Vec::new(),
        None => standalone::fields(head),
    };
    let typed = instance.into_iter().flat_map(fields::of::<L>);
    once(header::of_block(head)).chain(untyped).chain(typed)
}

/// The node of a block that belongs to an ID.
pub(super) fn node<L: Links>(located: Located<'_>) -> Node<'_> {
    let Some(contents) = inference::contents(located) else {
        let is_text = text::is_one_string(located.data());
        return bytes_node(located, "bytes".into(), is_text);
    };
    let Contents { shape, count } = contents;
    if count == 1
        && let Some(layout) = shape.layout(located.scope.sdna)
    {
        return struct_node::<L>(located, layout);
    }
    if shape.ty.kind == Kind::Char && shape.pointer_depth == 0 {
        let is_text = text::is_text(located.data());
        return bytes_node(located, format!("char[{count}]").into(), is_text);
    }
    array_node::<L>(located, contents)
}

/// A node that covers the block and its header, with nothing in it yet.
fn empty_node<'file>(located: Located<'file>, type_name: Cow<'file, str>) -> Node<'file> {
    let start = located.scope.header.start_of(located.block);
    let span = Span::between(start, located.data_span().end());
    let role = match located.block.code {
        Code::DATA => Role::Pointee,
        _ => Role::Content,
    };
    Node::new(located.block.code.text(), type_name, span).with_role(role)
}

/// A block whose data is one value.
fn bytes_node<'file>(
    located: Located<'file>,
    type_name: Cow<'file, str>,
    is_text: bool,
) -> Node<'file> {
    let value = if is_text {
        located.scope.text(located.data()).into()
    } else {
        Value::Bytes(located.data())
    };
    let node = empty_node(located, type_name).with_value(value.clone());
    // The value is there again as a field, so that each byte of the block belongs to one.
    node.with_fields(move || {
        let data = Node::new("data", "bytes", located.data_span())
            .with_value(value.clone())
            .with_role(Role::Framing);
        [header::of_block(located), data]
    })
}

/// A block that holds a single struct.
fn struct_node<'file, L: Links>(located: Located<'file>, layout: &'file Struct) -> Node<'file> {
    let instance = Instance::new(located.scope, layout, located.block.data.offset);
    let label = match located.block.code {
        Code::DATA => labels::of(instance),
        _ => located.id_name(),
    };
    empty_node(located, layout.name().into())
        .with_label(label.unwrap_or_default())
        .holding_pointers(true)
        .with_fields(move || once(header::of_block(located)).chain(fields::of::<L>(instance)))
}

/// A block of several structs, or of numbers or pointers.
fn array_node<'file, L: Links>(located: Located<'file>, contents: Contents<'file>) -> Node<'file> {
    let Contents { shape, count } = contents;
    let scope = located.scope;
    let start = located.block.data.offset;
    let stride = shape.stride(scope.header.pointer_size);
    let slot = Slot {
        scope,
        ty: shape.ty,
        pointer_depth: shape.pointer_depth,
        dimensions: shape.row,
        is_name: false,
    };
    let make = move |index| Some(slot.element::<L>(Span::new(start + index * stride, stride)));
    let mut elements =
        Elements::new(count, Span::new(start, count * stride), make).with_stride(stride);
    if let Some(plural) = shape.plural {
        elements = elements.called(plural);
    }

    let stars = "*".repeat(shape.pointer_depth);
    let row = bracketed(shape.row);
    let type_name = format!("{}{stars}[{count}]{row}", shape.ty.name);
    empty_node(located, type_name.into())
        .holding_pointers(true)
        .with_fields(move || [header::of_block(located)])
        .with_elements(elements)
}
