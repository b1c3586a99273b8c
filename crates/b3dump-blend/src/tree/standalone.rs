//! The blocks that the SDNA doesn't describe: REND, TEST and DNA1 itself.

use b3dump_core::{Node, Span, Value};

use crate::container::Code;
use crate::data::Located;

const INT_SIZE: usize = size_of::<i32>();
const SDNA_MAGIC: &str = "SDNA";

pub(super) fn fields(head: Located<'_>) -> Vec<Node<'_>> {
    let known = match head.block.code {
        Code::REND => render_info(head),
        Code::TEST => thumbnail(head),
        Code::DNA1 => catalog(head),
        _ => None,
    };
    match known {
        Some(fields) => fields,
        None if head.data().is_empty() => Vec::new(),
        None => vec![bytes(head, "data", head.data_span())],
    }
}

/// The frame range and the name of a scene, for tools that can't read the SDNA.
fn render_info(head: Located<'_>) -> Option<Vec<Node<'_>>> {
    let first_frame = int_at(head, "sfra", head.block.data.offset)?;
    let last_frame = int_at(head, "efra", first_frame.span().end())?;
    // The name's array has grown over the versions, so it is all the rest.
    let span = rest_after(head, &last_frame);
    let name = head.scope.text(head.scope.slice(span));
    let scene = Node::new("scene", format!("char[{}]", span.length), span).with_value(name);
    Some(vec![first_frame, last_frame, scene])
}

fn thumbnail(head: Located<'_>) -> Option<Vec<Node<'_>>> {
    let width = int_at(head, "width", head.block.data.offset)?;
    let height = int_at(head, "height", width.span().end())?;
    let pixels = bytes(head, "pixels", rest_after(head, &height));
    Some(vec![width, height, pixels])
}

fn catalog(head: Located<'_>) -> Option<Vec<Node<'_>>> {
    // A damaged file may have a second DNA1 block, of which nothing is known.
    let schema = head.scope.file?.outline.schema.as_ref()?;
    if schema.span != head.block.data {
        return None;
    }
    let start = schema.span.offset;
    let magic = Node::new("magic", "char[4]", Span::new(start, SDNA_MAGIC.len()));
    let mut fields = vec![magic.with_value(SDNA_MAGIC)];
    for (name, part) in head.scope.sdna?.parts() {
        let span = Span::new(start + part.offset, part.length);
        fields.push(bytes(head, name, span));
    }
    Some(fields)
}

/// `None` if the block ends too early.
fn int_at<'file>(head: Located<'file>, name: &'static str, offset: usize) -> Option<Node<'file>> {
    let span = Span::new(offset, INT_SIZE);
    if !head.data_span().covers(span) {
        return None;
    }
    let value = head.scope.header.endian.signed(head.scope.slice(span));
    Some(Node::new(name, "int", span).with_value(value))
}

fn bytes<'file>(head: Located<'file>, name: &'static str, span: Span) -> Node<'file> {
    Node::new(name, "bytes", span).with_value(Value::Bytes(head.scope.slice(span)))
}

fn rest_after(head: Located<'_>, field: &Node<'_>) -> Span {
    Span::between(field.span().end(), head.data_span().end())
}
