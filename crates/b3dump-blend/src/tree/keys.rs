//! The keys of an F-curve, each known by its frame.

use b3dump_core::{Elements, Node, Role, Span, Value};

use super::meanings;
use crate::data::Instance;

/// The types of handle that Blender places itself: auto, vector and auto clamped.
const PLACED_HANDLES: [i64; 3] = [1, 2, 4];
const FLOAT_SIZE: usize = size_of::<f32>();
// Where the three points of a key start among the floats of `BezTriple.vec`.
const LEFT_HANDLE: usize = 0;
const FRAME: usize = 3;
const VALUE: usize = 4;
const RIGHT_HANDLE: usize = 6;

/// The stored name of each setting of a key, and its name in Blender's Python API.
const SETTINGS: [(&str, &str); 8] = [
    ("ipo", "interpolation"),
    ("easing", "easing"),
    ("h1", "handle_left_type"),
    ("h2", "handle_right_type"),
    ("hide", "type"),
    ("back", "back"),
    ("amplitude", "amplitude"),
    ("period", "period"),
];

/// The view `keys` of an `FCurve`.
pub(super) fn view(curve: Instance<'_>) -> Node<'_> {
    let (count, _) = curve.array("bezt").size_hint();
    let first = curve.follow("bezt");
    let elements = Elements::elsewhere(count, move |index| Some(key_node(first?.neighbour(index))));
    Node::new("keys", "keys", curve.span_of("bezt"))
        .with_role(Role::View)
        .holding_pointers(true)
        .with_elements(elements.called("keys"))
}

fn key_node(key: Instance<'_>) -> Node<'_> {
    Node::new("", "key", key.span())
        .with_label(format!("frame {}", float_at(key, FRAME)))
        .with_role(Role::View)
        .with_fields(move || key_fields(key))
}

fn key_fields(key: Instance<'_>) -> Vec<Node<'_>> {
    let mut fields = vec![
        number(key, "frame", FRAME),
        number(key, "value", VALUE),
        handle(key, "handle_left", LEFT_HANDLE, "h1"),
        handle(key, "handle_right", RIGHT_HANDLE, "h2"),
    ];
    for (stored, name) in SETTINGS {
        let Some(field) = key.layout().field(stored) else {
            continue;
        };
        let span = key.span_of(stored);
        let Some(value) = field
            .ty
            .kind
            .number(key.scope.slice(span), key.scope.header.endian)
        else {
            continue;
        };
        let node = Node::new(name, field.type_name(), span).with_value(value);
        let meaning = match stored {
            "hide" => Some(meanings::of_key_type()),
            _ => meanings::of(key, stored),
        };
        fields.push(match meaning {
            Some(meaning) => node.with_meaning(meaning),
            None => node,
        });
    }
    fields
}

fn number<'file>(key: Instance<'file>, name: &'static str, index: usize) -> Node<'file> {
    Node::new(name, "float", span_of(key, index, 1)).with_value(float_at(key, index))
}

fn handle<'file>(
    key: Instance<'file>,
    name: &'static str,
    index: usize,
    type_field: &str,
) -> Node<'file> {
    let point = Value::List(vec![float_at(key, index), float_at(key, index + 1)]);
    let node = Node::new(name, "float[2]", span_of(key, index, 2)).with_value(point);
    match key.int(type_field) {
        Some(kind) if PLACED_HANDLES.contains(&kind) => node.with_role(Role::Transient),
        _ => node,
    }
}

fn span_of(key: Instance<'_>, index: usize, floats: usize) -> Span {
    let start = key.span_of("vec").offset;
    Span::new(start + index * FLOAT_SIZE, floats * FLOAT_SIZE)
}

fn float_at(key: Instance<'_>, index: usize) -> Value<'static> {
    let stored = key.scope.slice(span_of(key, index, 1));
    Value::Float(key.scope.header.endian.float(stored))
}
