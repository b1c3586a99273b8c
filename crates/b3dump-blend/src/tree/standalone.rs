//! The blocks that the SDNA doesn't describe: REND, TEST and DNA1 itself.

use b3dump_core::{Node, Reader, Span, Value};

use crate::Code;
use crate::group::Located;

pub(super) fn fields(head: Located<'_>) -> Vec<Node<'_>> {
    let (scope, data, start) = (head.scope, head.data(), head.block.data.offset);
    let mut reader = Reader::new(data);
    let pair = reader.read::<[[u8; 4]; 2]>();
    let ints = |names: [&'static str; 2]| {
        let int = move |(index, (name, stored)): (usize, (_, &[u8; 4]))| {
            Node::new(name, "int", Span::new(start + 4 * index, 4))
                .with_value(scope.header.endian.signed(stored))
        };
        names
            .into_iter()
            .zip(pair.into_iter().flatten())
            .enumerate()
            .map(int)
    };
    let (rest, rest_span) = (reader.rest(), Span::new(start + 8, reader.rest().len()));
    let schema = scope
        .file
        .and_then(|blend| blend.walked.schema.as_ref())
        .filter(|schema| schema.span == head.block.data);

    match (head.block.code, scope.sdna) {
        (Code::REND, _) if pair.is_some() => {
            let scene = Node::new("scene", format!("char[{}]", rest.len()), rest_span)
                .with_value(scope.text(rest));
            ints(["sfra", "efra"]).chain([scene]).collect()
        }
        (Code::TEST, _) if pair.is_some() => ints(["width", "height"])
            .chain([Node::new("pixels", "bytes", rest_span).with_value(Value::Bytes(rest))])
            .collect(),
        (Code::DNA1, Some(sdna)) if schema.is_some() => {
            let part = |name, span: Span, type_name| {
                Node::new(name, type_name, Span::new(start + span.offset, span.length))
            };
            let tables = sdna.parts().map(|(name, span)| {
                part(name, span, "bytes").with_value(Value::Bytes(span.slice(data)))
            });
            [part("magic", Span::new(0, 4), "char[4]").with_value("SDNA")]
                .into_iter()
                .chain(tables)
                .collect()
        }
        _ if data.is_empty() => Vec::new(),
        _ => vec![
            Node::new("data", "bytes", Span::new(start, data.len())).with_value(Value::Bytes(data)),
        ],
    }
}
