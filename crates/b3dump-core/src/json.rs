//! Values and nodes as serde data.

use foldhash::HashMap;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::tree::{Elements, Node, Role};
use crate::value::Value;

/// The string for a float that JSON has no number for.
fn non_finite_name(number: f64) -> &'static str {
    match number {
        f64::INFINITY => "Infinity",
        f64::NEG_INFINITY => "-Infinity",
        _ => "NaN",
    }
}

/// Addresses and bytes are hex strings; NaN and infinities are strings too.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(switch) => serializer.serialize_bool(*switch),
            Self::Int(number) => serializer.serialize_i64(*number),
            Self::UInt(number) => serializer.serialize_u64(*number),
            Self::Float(number) if number.is_finite() => serializer.serialize_f32(*number),
            Self::Double(number) if number.is_finite() => serializer.serialize_f64(*number),
            Self::Float(number) => serializer.serialize_str(non_finite_name(f64::from(*number))),
            Self::Double(number) => serializer.serialize_str(non_finite_name(*number)),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Address(_) | Self::Bytes(_) => serializer.collect_str(self),
            Self::List(items) => serializer.collect_seq(items),
            Self::Map(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
        }
    }
}

impl Serialize for Elements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A node is its value, its elements, or an object of its fields, in which those that share a name
/// are an array. Framing and gaps are left out, and pointers are not followed.
impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(value) = self.value() {
            return value.serialize(serializer);
        }
        let groups = fields_by_name(self);
        // The items of a linked list lie elsewhere, so they count as pointers and are left out.
        let is_view = self.role() == Role::View;
        let elements = self
            .elements()
            .filter(|elements| is_view || elements.span().is_some());
        if let Some(elements) = elements
            && groups.is_empty()
        {
            // Items without an order are known only by their labels.
            if self.is_unordered {
                let items = elements.iter();
                return serializer
                    .collect_map(items.map(|item| (item.label.clone().unwrap_or_default(), item)));
            }
            return elements.serialize(serializer);
        }

        let mut object = serializer.serialize_map(None)?;
        if let Some(elements) = elements {
            object.serialize_entry("elements", elements)?;
        }
        for group in &groups {
            let Some(first) = group.first() else {
                continue;
            };
            // Pointees are an array even if there is only one, just as paths number them.
            if group.len() == 1 && first.role() != Role::Pointee {
                object.serialize_entry(first.name(), first)?;
            } else {
                object.serialize_entry(first.name(), group)?;
            }
        }
        object.end()
    }
}

/// The fields to show, in a group for each name, in the order that the names first occur.
fn fields_by_name<'data>(node: &Node<'data>) -> Vec<Vec<Node<'data>>> {
    let mut groups: Vec<Vec<Node<'data>>> = Vec::new();
    let mut group_of_name = HashMap::default();
    for field in node.fields() {
        if field.role().is_framing_or_gap() {
            continue;
        }
        let index = *group_of_name
            .entry(field.name.clone())
            .or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) => group.push(field),
            None => groups.push(vec![field]),
        }
    }
    groups
}
