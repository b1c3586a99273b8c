//! A node's value on one line.
//!
//! A `push_` function that gives `None` has found that the value doesn't fit. Its caller takes back
//! what it has appended.

use b3dump_core::units::{counted, shortened};
use b3dump_core::{Document, Elements, Match, Node, Role, Value};

use super::text::Text;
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
        .or_else(|| Text::of(|text| push_own(text, node, file, all)))
        .or_else(|| Text::of(|text| push_few_fields(text, node, file)))
}

/// A plain value or a short array of them.
pub(super) fn leaf(node: &Node<'_>, file: &dyn Document, all: bool) -> Option<String> {
    Text::of(|text| push_leaf(text, node, file, all))
}

pub(super) fn push_leaf(
    text: &mut Text,
    node: &Node<'_>,
    file: &dyn Document,
    all: bool,
) -> Option<()> {
    match node.elements() {
        Some(elements) => {
            push_short_array(text, elements, SHORT_ARRAY, file)?;
            if has_fields(node) { None } else { Some(()) }
        }
        None if node.has_children() => None,
        None => push_own(text, node, file, all),
    }
}

/// The value of a node that has one of its own, with its meaning or what it points at.
pub(super) fn push_own(
    text: &mut Text,
    node: &Node<'_>,
    file: &dyn Document,
    all: bool,
) -> Option<()> {
    let start = text.len();
    match node.value() {
        Some(Value::Text(value)) => {
            push_quoted(text, value, if all { usize::MAX } else { SHORT_TEXT })
        }
        Some(Value::Bytes(bytes)) => push_bytes(text, bytes),
        Some(Value::Address(0)) => text.push("null"),
        Some(value) => text.push_value(value),
        None if node.has_children() => return None,
        // Nothing is known of it but its bytes.
        None => push_bytes(text, file.bytes_at(node.span())),
    }
    text.mark_value(start, node);
    if let Some(meaning) = node.meaning() {
        text.push_display(format_args!(" ({meaning})"));
    }
    if let Some(target) = node.follow() {
        text.push(" → ");
        text.push(target.path.without_whole());
    }
    Some(())
}

/// `x=1 y=2`, if the node is a few plain fields.
pub(super) fn push_few_fields(text: &mut Text, node: &Node<'_>, file: &dyn Document) -> Option<()> {
    if node.elements().is_some() || node.value().is_some() {
        return None;
    }
    let start = text.len();
    let fields = node.fields().filter(|field| field.role() != Role::Framing);
    for (index, field) in fields.enumerate() {
        if index == FEW_FIELDS {
            return None;
        }
        if index > 0 {
            text.push(" ");
        }
        text.push_escaped(field.name());
        text.push("=");
        push_leaf(text, &field, file, false)?;
        if text.len() - start > SHORT_LINE {
            return None;
        }
    }
    if text.len() == start { None } else { Some(()) }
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
        Text::of(|text| {
            push_quoted(text, target.node.label()?, SHORT_TEXT);
            Some(())
        })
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

/// `value` in quotes, cut to `most` characters.
pub(super) fn push_quoted(text: &mut Text, value: &str, most: usize) {
    text.push("\"");
    if value.len() <= most {
        text.push_escaped(value);
    } else {
        text.push_escaped(&shortened(value, most).to_string());
    }
    text.push("\"");
}

fn push_bytes(text: &mut Text, bytes: &[u8]) {
    text.push_spaced_hex(bytes.get(..SHORT_BYTES).unwrap_or(bytes));
    if bytes.len() > SHORT_BYTES {
        text.push_display(format_args!(" … ({})", counted(bytes.len(), "bytes")));
    }
}

/// `[1, 2, 3]`, if the array holds at most `room` plain values in all.
fn push_short_array(
    text: &mut Text,
    elements: &Elements<'_>,
    room: usize,
    file: &dyn Document,
) -> Option<()> {
    if elements.stride().is_none() {
        text.mark_irregular();
    }
    // The rows of a matrix share the room.
    let room_for_each = room / elements.count().max(1);
    if room_for_each == 0 || elements.span().is_none() {
        return None;
    }
    text.push("[");
    for index in 0..elements.count() {
        let Some(element) = elements.get(index) else {
            break;
        };
        if index > 0 {
            text.push(", ");
        }
        match (element.value(), element.elements()) {
            (Some(Value::Bytes(_)), _) => return None,
            (Some(_), None) if !element.is_pointer() => push_own(text, &element, file, false)?,
            (None, Some(row)) if !has_fields(&element) => {
                push_short_array(text, row, room_for_each, file)?
            }
            _ => return None,
        }
    }
    text.push("]");
    Some(())
}
