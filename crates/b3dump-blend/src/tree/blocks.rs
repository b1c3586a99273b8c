//! The node of one block: its header, then its structs or what its pointer says it holds.

use b3dump_core::{Elements, Node, Role, Span, Value};

use super::fields::{self, Slot};
use super::shapes::{self, ShapeView};
use super::standalone;
use crate::group::Located;
use crate::sdna::Kind;
use crate::{Code, Instance};

/// The node of a block that belongs to an ID.
pub(super) fn node(located: Located<'_>) -> Node<'_> {
    let Located { scope, block, .. } = located;
    let data = Span::new(block.data.offset, located.data().len());
    let span = Span::between(scope.header.start_of(block), data.end());
    let role = if block.code == Code::DATA {
        Role::Pointee
    } else {
        Role::Content
    };
    let node = |type_name: std::borrow::Cow<'static, str>| {
        Node::new(block.code.text(), type_name, span).with_role(role)
    };

    let Some((shape, count)) = shapes::of(located) else {
        let value =
            fields::looks_like_string(located.data()).then(|| scope.text(located.data()).into());
        return with_value(
            node("bytes".into()),
            located,
            value.unwrap_or(Value::Bytes(located.data())),
        );
    };
    if let (Some(layout), 1) = (shape.layout(scope), count) {
        let instance = Instance::new(scope, layout, data.offset);
        let label = if role == Role::Pointee {
            fields::label(instance)
        } else {
            located.id_name()
        };
        return Node::new(block.code.text(), layout.name(), span)
            .with_role(role)
            .with_label(label.unwrap_or_default())
            .holding_pointers(true)
            .with_fields(move || [header(located)].into_iter().chain(fields::of(instance)));
    }
    if shape.ty.kind == Kind::Char && shape.pointer_depth == 0 {
        let value = fields::is_text(located.data()).then(|| scope.text(located.data()).into());
        return with_value(
            node(format!("char[{count}]").into()),
            located,
            value.unwrap_or(Value::Bytes(located.data())),
        );
    }
    let stars = "*".repeat(shape.pointer_depth);
    let row = shape
        .row
        .first()
        .map(|length| format!("[{length}]"))
        .unwrap_or_default();
    node(format!("{}{stars}[{count}]{row}", shape.ty.name).into())
        .holding_pointers(true)
        .with_fields(move || [header(located)])
        .with_elements(elements(located, shape, count))
}

fn with_value<'file>(
    node: Node<'file>,
    located: Located<'file>,
    value: Value<'file>,
) -> Node<'file> {
    node.with_value(value.clone()).with_fields(move || {
        let data = Span::new(located.block.data.offset, located.data().len());
        [
            header(located),
            Node::new("data", "bytes", data)
                .with_value(value.clone())
                .with_role(Role::Framing),
        ]
    })
}

fn elements<'file>(
    located: Located<'file>,
    shape: ShapeView<'file>,
    count: usize,
) -> Elements<'file> {
    let (scope, start, stride) = (
        located.scope,
        located.block.data.offset,
        shape.size(located.scope),
    );
    let plural = shape.plural;
    let elements = Elements::new(count, Span::new(start, count * stride), move |index| {
        let slot = Slot {
            scope,
            ty: shape.ty,
            pointer_depth: shape.pointer_depth,
            dimensions: shape.row,
            is_name: false,
        };
        Some(slot.node("", None, Span::new(start + index * stride, stride)))
    });
    plural.into_iter().fold(elements, Elements::called)
}

/// The fields of the block that starts a group. They stand beside the group's other blocks.
pub(super) fn head_fields(head: Located<'_>) -> impl Iterator<Item = Node<'_>> {
    let instance = head.instance();
    let own = if instance.is_none() {
        standalone::fields(head)
    } else {
        Vec::new()
    };
    [header(head)]
        .into_iter()
        .chain(own)
        .chain(instance.into_iter().flat_map(fields::of))
}

/// Called as Blender calls it, so that no SDNA field has the same name.
fn header(Located { scope, block, .. }: Located<'_>) -> Node<'_> {
    let start = scope.header.start_of(block);
    let node = Node::new("bhead", "BHead", Span::between(start, block.data.offset))
        .with_role(Role::Framing);
    node.with_fields(move || {
        let spans = scope.header.block_fields(start);
        let integer = |span: Span| if span.length == 8 { "int64_t" } else { "int" };
        let mut fields = [
            Node::new("code", "char[4]", Span::new(start, 4)).with_value(block.code.text()),
            Node::new("len", integer(spans.len), spans.len).with_value(block.data.length),
            Node::new("old", "address", spans.old).with_value(Value::Address(block.address)),
            Node::new("sdna", "int", spans.sdna).with_value(block.sdna.cast_signed()),
            Node::new("count", integer(spans.count), spans.count).with_value(block.count),
        ];
        fields.sort_by_key(|field| field.span().offset);
        fields
    })
}
