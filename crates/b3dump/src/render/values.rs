//! A node's value on one line.

use std::fmt::Write;

use b3dump_core::units::{counted, shortened};
use b3dump_core::{Document, Elements, Match, Node, Role, Value};

use super::hex;
use crate::terminal::escaped;

/// Numbers of an array that fit on a line: a 4 by 4 matrix.
pub(super) const SHORT_ARRAY: usize = 16;
/// Characters of a text that are shown, unless all are asked for.
const SHORT_TEXT: usize = 120;
/// Bytes that fit on a line in hex.
const SHORT_BYTES: usize = 12;
/// The most fields that are joined into one line, and the longest that it may get.
const FEW_FIELDS: usize = 8;
const SHORT_LINE: usize = 72;

/// Whatever of a node fits on one line, if all of it does.
pub(crate) fn one_line(node: &Node<'_>, file: &dyn Document, all: bool) -> Option<String> {
    leaf(node, file, all)
        .or_else(|| own(node, file, all))
        .or_else(|| few_fields(node, file))
}

/// A plain value or a short array of them.
pub(super) fn leaf(node: &Node<'_>, file: &dyn Document, all: bool) -> Option<String> {
    match node.elements() {
        Some(elements) => {
            let array = short_array(elements, SHORT_ARRAY, file)?;
            if has_fields(node) { None } else { Some(array) }
        }
        None if node.has_children() => None,
        None => own(node, file, all),
    }
}

/// The value of a node that has one of its own, with its meaning or what it points at.
pub(super) fn own(node: &Node<'_>, file: &dyn Document, all: bool) -> Option<String> {
    let mut line = match node.value() {
        Some(Value::Text(text)) => quoted(text, all),
        Some(Value::Bytes(bytes)) => bytes_line(bytes),
        Some(Value::Address(0)) => "null".into(),
        Some(value) => value.to_string(),
        None if node.has_children() => return None,
        // Nothing is known of it but its bytes.
        None => bytes_line(file.bytes_at(node.span())),
    };
    if let Some(meaning) = node.meaning() {
        _ = write!(line, " ({meaning})");
    }
    if let Some(target) = node.follow() {
        _ = write!(line, " → {}", target.path.without_whole());
    }
    Some(line)
}

/// `x=1 y=2`, if the node is a few plain fields.
pub(super) fn few_fields(node: &Node<'_>, file: &dyn Document) -> Option<String> {
    if node.elements().is_some() || node.value().is_some() {
        return None;
    }
    let mut line = String::new();
    let fields = node.fields().filter(|field| field.role() != Role::Framing);
    for (index, field) in fields.enumerate() {
        if index == FEW_FIELDS {
            return None;
        }
        let value = leaf(&field, file, false)?;
        if index > 0 {
            line.push(' ');
        }
        _ = write!(line, "{}={value}", escaped(field.name()));
        if line.len() > SHORT_LINE {
            return None;
        }
    }
    if line.is_empty() { None } else { Some(line) }
}

/// The first plain fields that are not zero, to tell what a record too long for a line is about.
pub(super) fn gist(node: &Node<'_>, file: &dyn Document) -> Option<String> {
    let mut parts = Vec::new();
    let mut length = 0;
    for field in node.fields() {
        let is_content = matches!(field.role(), Role::Content | Role::View);
        let is_label = field.value().and_then(Value::as_text) == node.label();
        let is_zero = file.bytes_at(field.span()).iter().all(|byte| *byte == 0);
        if !is_content || is_zero || (is_label && node.label().is_some()) {
            continue;
        }
        let value = match field.follow() {
            Some(target) if is_named_after(node, &target.node) => None,
            Some(target) => named_target(&target),
            None if field.is_pointer() => None,
            None => leaf(&field, file, false),
        };
        let Some(value) = value else { continue };
        if length > SHORT_LINE {
            parts.push("…".to_owned());
            break;
        }
        let name = field.current_name().unwrap_or(field.name());
        let part = format!("{}={value}", escaped(name));
        length += part.len();
        parts.push(part);
    }
    (!parts.is_empty()).then(|| parts.join(" "))
}

/// Whether `node` goes by the name of `target`, as a link goes by those of its ends.
fn is_named_after(node: &Node<'_>, target: &Node<'_>) -> bool {
    let (Some(label), Some(name)) = (node.label(), target.label()) else {
        return false;
    };
    // `Bone.001` has a name of its own, which only happens to hold that of its parent.
    let is_own_name = |field: Node<'_>| field.value().and_then(Value::as_text) == Some(label);
    target.role() == Role::Pointee && label.contains(name) && !node.fields().any(is_own_name)
}

/// The selector of a pointer's target, or its label if it is one of an ID's numbered blocks.
pub(super) fn named_target(target: &Match<'_>) -> Option<String> {
    if target.node.role() == Role::Pointee {
        Some(quoted(target.node.label()?, false))
    } else {
        Some(target.path.to_string())
    }
}

/// Bytes that don't fit on a line. With `--all` they follow it, and are never held as text.
pub(super) fn long_bytes<'node>(
    node: &'node Node<'_>,
    file: &'node dyn Document,
) -> Option<&'node [u8]> {
    let bytes = match node.value() {
        Some(Value::Bytes(bytes)) => bytes,
        None if !node.has_children() => file.bytes_at(node.span()),
        _ => return None,
    };
    (bytes.len() > SHORT_BYTES).then_some(bytes)
}

pub(super) fn are_numbers(elements: &Elements<'_>) -> bool {
    // Scalar elements are all of one type, so the first one tells.
    if elements.are_scalars()
        && let Some(first) = elements.get(0)
        && let Some(value) = first.value()
    {
        return value.as_float().is_some();
    }
    false
}

fn has_fields(node: &Node<'_>) -> bool {
    node.fields().next().is_some()
}

fn quoted(text: &str, all: bool) -> String {
    let most = if all { usize::MAX } else { SHORT_TEXT };
    let shown = shortened(text, most).to_string();
    format!("\"{}\"", escaped(&shown))
}

fn bytes_line(bytes: &[u8]) -> String {
    match bytes.split_at_checked(SHORT_BYTES) {
        Some((start, rest)) if !rest.is_empty() => {
            let size = counted(bytes.len(), "bytes");
            format!("{} … ({size})", hex::spaced(start))
        }
        _ => hex::spaced(bytes).to_string(),
    }
}

/// `[1, 2, 3]`, if the array holds at most `room` plain values in all.
fn short_array(elements: &Elements<'_>, room: usize, file: &dyn Document) -> Option<String> {
    // The rows of a matrix share the room.
    let room_for_each = room / elements.count().max(1);
    if room_for_each == 0 || elements.span().is_none() {
        return None;
    }
    let mut items = Vec::new();
    for element in elements.iter() {
        let item = match (element.value(), element.elements()) {
            (Some(Value::Bytes(_)), _) => return None,
            (Some(_), None) if !element.is_pointer() => own(&element, file, false)?,
            (None, Some(row)) if !has_fields(&element) => short_array(row, room_for_each, file)?,
            _ => return None,
        };
        items.push(item);
    }
    Some(format!("[{}]", items.join(", ")))
}
