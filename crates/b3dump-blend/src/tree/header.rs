//! The nodes of the file header and of a block header.

use b3dump_core::{Node, Role, Span, Value};

use crate::container::{Header, MAGIC, format_1, legacy};
use crate::data::Located;

pub(super) fn of_file<'file>(header: Header) -> Node<'file> {
    Node::new("header", "FileHeader", Span::new(0, header.length()))
        .with_fields(move || file_fields(header))
}

fn file_fields<'file>(header: Header) -> Vec<Node<'file>> {
    let magic = text("magic", Span::new(0, MAGIC.len()), "BLENDER");
    if header.is_legacy() {
        return vec![
            magic,
            text("pointer_size", legacy::POINTER_SIZE, header.pointer_size),
            text("endian", legacy::ENDIAN, header.endian.name()),
            text("version", legacy::VERSION, header.version),
        ];
    }
    vec![
        magic,
        text("length", format_1::LENGTH, header.length()).with_role(Role::Framing),
        text("pointer_size", format_1::POINTER_SIZE, header.pointer_size),
        text("file_format", format_1::FILE_FORMAT, header.file_format).with_role(Role::Transient),
        text("endian", format_1::ENDIAN, header.endian.name()),
        text("version", format_1::VERSION, header.version),
    ]
}

/// A field of the file header, which spells even its numbers in ASCII.
fn text<'file>(name: &'static str, span: Span, value: impl Into<Value<'file>>) -> Node<'file> {
    Node::new(name, "text", span).with_value(value)
}

/// It is called `bhead`, as Blender calls it, so that no SDNA field has the same name.
pub(super) fn of_block(located: Located<'_>) -> Node<'_> {
    let header = located.scope.header;
    let block = located.block;
    let span = Span::between(header.start_of(block), block.data.offset);
    let node = Node::new("bhead", "BHead", span).with_role(Role::Framing);
    node.with_fields(move || {
        let spans = header.fields_of(block);
        let mut fields = [
            Node::new("code", "char[4]", spans.code).with_value(block.code.text()),
            integer("len", spans.len).with_value(block.data.length),
            Node::new("old", "address", spans.old).with_value(Value::Address(block.address)),
            integer("sdna", spans.sdna).with_value(block.sdna.cast_signed()),
            integer("count", spans.count).with_value(block.count),
        ];
        // The layouts differ in their order. Every block comes by here, so this sorts in place.
        fields.sort_unstable_by_key(|field| field.span().offset);
        fields
    })
}

fn integer<'file>(name: &'static str, span: Span) -> Node<'file> {
    let is_wide = span.length == size_of::<i64>();
    Node::new(name, if is_wide { "int64_t" } else { "int" }, span)
}
