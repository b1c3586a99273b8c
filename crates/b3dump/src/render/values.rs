//! A node's value on one line.

use std::fmt::Write;

use b3dump_core::units::{counted, grouped, shortened};
use b3dump_core::{Elements, Node, Role, Value};

use super::hex;
use super::text::escaped;

/// Numbers of an array that fit on a line: a 4 by 4 matrix.
pub(crate) const SHORT_ARRAY: usize = 16;
const SHORT_TEXT: usize = 120;
const SHORT_BYTES: usize = 12;
const FEW_FIELDS: usize = 8;
const SHORT_LINE: usize = 72;

/// Bytes that don't fit on a line. With `--all` they follow it, and are never held as text.
pub(crate) fn long_bytes<'node>(node: &'node Node<'_>, file: &'node [u8]) -> Option<&'node [u8]> {
    let bytes = match node.value() {
        Some(Value::Bytes(bytes)) => bytes,
        None if !node.has_children() => node.span().slice(file),
        _ => return None,
    };
    (bytes.len() > SHORT_BYTES).then_some(bytes)
}

fn bytes_line(bytes: &[u8]) -> String {
    match bytes.split_at_checked(SHORT_BYTES) {
        Some((start, [_, ..])) => {
            format!(
                "{} … ({})",
                hex::spaced(start),
                counted(bytes.len(), "bytes")
            )
        }
        _ => hex::spaced(bytes).to_string(),
    }
}

/// The value of a node that has one of its own, with its meaning or what it points at.
pub(crate) fn own(node: &Node<'_>, file: &[u8], all: bool) -> Option<String> {
    let mut line = match node.value() {
        Some(Value::Text(text)) => format!(
            "\"{}\"",
            escaped(&shortened(text, if all { usize::MAX } else { SHORT_TEXT }).to_string())
        ),
        Some(Value::Bytes(bytes)) => bytes_line(bytes),
        Some(Value::Address(0)) => "null".into(),
        Some(value) => value.to_string(),
        None if node.has_children() => return None,
        None => bytes_line(node.span().slice(file)),
    };
    if let Some(meaning) = node.meaning() {
        _ = write!(line, " ({meaning})");
    }
    if let Some(target) = node.follow() {
        _ = write!(line, " → {}", target.path.without_whole());
    }
    Some(line)
}

pub(crate) fn are_numbers(elements: &Elements<'_>) -> bool {
    elements.are_scalars()
        && elements
            .get(0)
            .and_then(|first| first.value()?.as_float())
            .is_some()
}

/// `[1, 2, 3]`, if the array holds at most `room` plain values in all.
fn short_array(elements: &Elements<'_>, room: usize, file: &[u8]) -> Option<String> {
    let room = room
        .checked_div(elements.count().max(1))
        .filter(|room| *room > 0 && elements.span().is_some())?;
    let items = elements
        .iter()
        .map(|element| match (element.value(), element.elements()) {
            (Some(Value::Bytes(_)), _) => None,
            (Some(_), None) if !element.is_pointer() => own(&element, file, false),
            (None, Some(inner)) if element.fields().next().is_none() => {
                short_array(inner, room, file)
            }
            _ => None,
        });
    Some(format!(
        "[{}]",
        items.collect::<Option<Vec<_>>>()?.join(", ")
    ))
}

/// A plain value or a short array of them.
pub(crate) fn leaf(node: &Node<'_>, file: &[u8], all: bool) -> Option<String> {
    match node.elements() {
        None if node.has_children() => None,
        None => own(node, file, all),
        Some(elements) => {
            short_array(elements, SHORT_ARRAY, file).filter(|_| node.fields().next().is_none())
        }
    }
}

/// `x=1 y=2`, if the node is a few plain fields.
pub(crate) fn few_fields(node: &Node<'_>, file: &[u8]) -> Option<String> {
    if node.elements().is_some() || node.value().is_some() {
        return None;
    }
    let mut line = String::new();
    for (index, field) in node
        .fields()
        .filter(|field| field.role() != Role::Framing)
        .enumerate()
    {
        let value = leaf(&field, file, false).filter(|_| index < FEW_FIELDS)?;
        _ = write!(
            line,
            "{}{}={value}",
            if index == 0 { "" } else { " " },
            escaped(field.name())
        );
        if line.len() > SHORT_LINE {
            return None;
        }
    }
    Some(line).filter(|line| !line.is_empty())
}

/// Whatever of a node fits on one line, if all of it does.
pub(crate) fn one_line(node: &Node<'_>, file: &[u8], all: bool) -> Option<String> {
    leaf(node, file, all)
        .or_else(|| own(node, file, all))
        .or_else(|| few_fields(node, file))
}

pub(crate) fn more(count: usize, what: &str) -> String {
    format!("… {} more{what} (--all)", grouped(count))
}
