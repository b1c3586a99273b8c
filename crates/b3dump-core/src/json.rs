//! Values and nodes as serde data.

use foldhash::HashMap;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{Elements, Node, Role, Value};

/// JSON has no numbers for these.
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

/// A node is its value, its elements, or an object of its fields, in which those that share a name are an
/// array. Framing and gaps are left out, and pointers are not followed.
impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(value) = self.value() {
            return value.serialize(serializer);
        }
        let mut groups: Vec<Vec<Self>> = Vec::new();
        let mut group_of = HashMap::default();
        for field in self
            .fields()
            .filter(|field| !matches!(field.role(), Role::Framing | Role::Gap))
        {
            let index = *group_of.entry(field.name.clone()).or_insert(groups.len());
            match groups.get_mut(index) {
                Some(group) => group.push(field),
                None => groups.push(vec![field]),
            }
        }
        let elements = self.elements().filter(|elements| elements.span().is_some());
        if let (Some(elements), true) = (elements, groups.is_empty()) {
            return elements.serialize(serializer);
        }
        let mut object = serializer.serialize_map(None)?;
        if let Some(elements) = elements {
            object.serialize_entry("elements", elements)?;
        }
        for group in &groups {
            match group.as_slice() {
                [field] if field.role() != Role::Pointee => {
                    object.serialize_entry(field.name(), field)?
                }
                [first, ..] => object.serialize_entry(first.name(), group)?,
                [] => {}
            }
        }
        object.end()
    }
}
