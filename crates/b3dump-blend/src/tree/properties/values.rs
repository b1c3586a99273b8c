//! The node of one property. Its `type` says where in `data` the value is, and how to read it.

use b3dump_core::{Elements, Node, Role, Span, Value};

use super::nesting::Nesting;
use crate::data::{Instance, Scope};
use crate::tree::links::{Links, list_items};

// The values of `IDProperty.type`, and of an array's `subtype`.
const STRING: i64 = 0;
const INT: i64 = 1;
const FLOAT: i64 = 2;
const ARRAY: i64 = 5;
pub(super) const GROUP: i64 = 6;
const ID: i64 = 7;
const DOUBLE: i64 = 8;
pub(super) const LIST: i64 = 9;
const BOOL: i64 = 10;
/// The `subtype` of a string that is bytes.
const BYTES: i64 = 1;

/// A type of number.
#[derive(Clone, Copy)]
enum Number {
    Int,
    Float,
    Double,
    Bool,
}

impl Number {
    fn of(kind: i64) -> Option<Self> {
        match kind {
            INT => Some(Self::Int),
            FLOAT => Some(Self::Float),
            DOUBLE => Some(Self::Double),
            BOOL => Some(Self::Bool),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Double => "double",
            Self::Bool => "bool",
        }
    }

    /// The bytes that one takes in an array.
    fn size(self) -> usize {
        match self {
            Self::Int | Self::Float => size_of::<i32>(),
            Self::Double => size_of::<f64>(),
            Self::Bool => size_of::<u8>(),
        }
    }

    fn node(self, scope: Scope<'_>, span: Span) -> Node<'_> {
        let stored = scope.slice(span);
        let endian = scope.header.endian;
        let value = match self {
            Self::Int => Value::Int(endian.signed(stored)),
            Self::Float => Value::Float(endian.float(stored)),
            Self::Double => Value::Double(f64::from_bits(endian.unsigned(stored))),
            Self::Bool => Value::Bool(endian.unsigned(stored) != 0),
        };
        Node::new("", self.name(), span).with_value(value)
    }
}

/// The properties in a group.
pub(super) fn members<L: Links>(group: Instance<'_>, nesting: Nesting) -> Elements<'_> {
    let first = group.address("data.group.first");
    list_items(group.scope, first, move |item| match item.instance() {
        Some(member) => node::<L>(member, nesting.enter(group, member)),
        None => L::list_item(item),
    })
}

/// Without a `nesting`, the property is not opened.
fn node<L: Links>(property: Instance<'_>, nesting: Option<Nesting>) -> Node<'_> {
    let node = nesting.and_then(|nesting| typed::<L>(property, nesting));
    let node = node.unwrap_or_else(|| L::as_stored(property));
    node.with_label(property.short_text("name").unwrap_or_default())
        .with_role(Role::View)
        .keeping_type()
}

/// Nothing if the type is unknown, or the property is damaged.
fn typed<L: Links>(property: Instance<'_>, nesting: Nesting) -> Option<Node<'_>> {
    let holder = |type_name| Node::new("", type_name, property.span()).holding_pointers(true);
    match property.int("type")? {
        STRING => string(property),
        ARRAY => array(property),
        GROUP => Some(
            holder("group")
                .unordered()
                .with_elements(members::<L>(property, nesting)),
        ),
        LIST => Some(holder("list").with_elements(list::<L>(property, nesting)?)),
        ID => Some(id::<L>(property)),
        kind => Some(number(property, Number::of(kind)?)),
    }
}

fn number(property: Instance<'_>, kind: Number) -> Node<'_> {
    let mut span = property.span_of("data.val");
    // A double runs on into `val2`, and every other number takes all of `val`.
    span.length = kind.size().max(size_of::<i32>());
    let node = kind.node(property.scope, span);
    match chosen_item(property, &node) {
        Some(identifier) => Node::new("", "enum", span).with_value(identifier),
        None => node,
    }
}

/// An enum is an int with items among its settings.
fn chosen_item(property: Instance<'_>, number: &Node<'_>) -> Option<String> {
    /// More than any menu has.
    const MOST_ITEMS: usize = 4096;
    let chosen = number.value()?.as_int()?;
    let mut items = property.array("ui_data.enum_items").take(MOST_ITEMS);
    let item = items.find(|item| item.int("value") == Some(chosen))?;
    Some(item.short_text("identifier")?.into())
}

/// Where the block behind `data.pointer` is. An empty string or array has none.
fn content_span(property: Instance<'_>) -> Span {
    match property.scope.resolve(property.address("data.pointer")) {
        Some(block) => block.data_span(),
        None => Span::new(property.span().offset, 0),
    }
}

fn length(property: Instance<'_>) -> Option<usize> {
    property.int("len")?.try_into().ok()
}

fn string(property: Instance<'_>) -> Option<Node<'_>> {
    let scope = property.scope;
    let mut span = content_span(property);
    if property.int("subtype") == Some(BYTES) {
        span.length = span.length.min(length(property)?);
        return Some(Node::new("", "bytes", span).with_value(Value::Bytes(scope.slice(span))));
    }
    Some(Node::new("", "string", span).with_value(scope.text(scope.slice(span))))
}

fn array(property: Instance<'_>) -> Option<Node<'_>> {
    let kind = Number::of(property.int("subtype")?)?;
    let size = kind.size();
    let content = content_span(property);
    let count = length(property)?.min(content.length / size);
    let span = Span::new(content.offset, count * size);
    let elements = Elements::new(count, span, move |index| {
        Some(kind.node(property.scope, Span::new(span.offset + index * size, size)))
    });
    Some(Node::new("", format!("{}[]", kind.name()), span).with_elements(elements))
}

fn list<L: Links>(property: Instance<'_>, nesting: Nesting) -> Option<Elements<'_>> {
    let (stored, _) = property.array("data.pointer").size_hint();
    let count = length(property)?.min(stored);
    Some(Elements::elsewhere(count, move |index| {
        let item = property.follow("data.pointer")?.neighbour(index);
        Some(node::<L>(item, nesting.enter(property, item)))
    }))
}

fn id<L: Links>(property: Instance<'_>) -> Node<'_> {
    let address = property.address("data.pointer");
    Node::new("", "ID*", property.span_of("data.pointer"))
        .with_value(Value::Address(address))
        .with_target(move || L::target(property.scope.resolve(address)?))
}
