//! One difference between two files, as a line or as a record.

use std::io::{self, Write};

use b3dump_audit::SCHEMA;
use b3dump_core::units::grouped;
use b3dump_core::{Change, ChangeKind, Node, Value};
use serde::Serialize;
use serde_json::json;

use super::{json, values};
use crate::terminal::{BAD, GOOD, Look, escaped};

/// A record has the value of a node of up to this many bytes, unless all is asked for.
const LARGEST_VALUE: usize = 256;

#[derive(Serialize)]
struct ChangeRecord<'change> {
    schema: u32,
    selector: &'change str,
    change: &'static str,
    old: serde_json::Value,
    new: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
}

pub(crate) fn write_record(out: &mut impl Write, change: &Change<'_>, all: bool) -> io::Result<()> {
    let old;
    let new;
    if let ChangeKind::Bulk {
        old_count,
        new_count,
        ..
    } = change.kind
    {
        old = json!({ "count": old_count });
        new = json!({ "count": new_count });
    } else {
        old = json_value(change.old.as_ref(), all);
        new = json_value(change.new.as_ref(), all);
    }
    let record = ChangeRecord {
        schema: SCHEMA,
        selector: change.path.as_str(),
        change: match change.kind {
            ChangeKind::Added => "added",
            ChangeKind::Removed => "removed",
            _ => "changed",
        },
        old,
        new,
        summary: summary(&change.kind),
    };
    json::line(out, &record)
}

/// One side of a change. A large node has the name of its type for a value.
fn json_value(node: Option<&Node<'_>>, all: bool) -> serde_json::Value {
    let Some(node) = node else {
        return serde_json::Value::Null;
    };
    if node.is_pointer() {
        return target(node).into();
    }
    let is_small = node.span().length <= LARGEST_VALUE;
    let is_text = node.value().and_then(Value::as_text).is_some();
    if !(all || is_small || is_text) {
        return node.type_name().into();
    }
    // It goes through text, so that a 32-bit float keeps its own digits.
    match serde_json::to_vec(node) {
        Ok(text) => serde_json::from_slice(&text).unwrap_or_default(),
        Err(_) => serde_json::Value::Null,
    }
}

pub(crate) fn write_line(
    out: &mut impl Write,
    look: Look,
    change: &Change<'_>,
    old_file: &[u8],
    new_file: &[u8],
) -> io::Result<()> {
    let path = match change.path.without_whole() {
        "" => "the file",
        path => path,
    };
    let old = text_value(change.old.as_ref(), old_file, look.all);
    let new = text_value(change.new.as_ref(), new_file, look.all);
    if change.kind == ChangeKind::Added {
        return writeln!(out, "{}", look.paint(GOOD, signed('+', path, new)));
    }
    if change.kind == ChangeKind::Removed {
        return writeln!(out, "{}", look.paint(BAD, signed('-', path, old)));
    }
    if let Some(summary) = summary(&change.kind) {
        return writeln!(out, "{path}: {}", escaped(&summary));
    }
    match (old, new) {
        (Some(old), Some(new)) if old != new => {
            let old = look.paint(BAD, old);
            let new = look.paint(GOOD, new);
            writeln!(out, "{path}: {old} → {new}")
        }
        // The values don't fit on a line, or differ only in what is cut off.
        _ => writeln!(out, "{path}: differs"),
    }
}

/// One side of a change, if it fits on a line.
fn text_value(node: Option<&Node<'_>>, file: &[u8], all: bool) -> Option<String> {
    let node = node?;
    if node.is_pointer() {
        return Some(target(node).unwrap_or("nothing".into()));
    }
    values::one_line(node, file, all)
}

/// What a pointer points at. Its address differs from one save to the next, and means nothing.
fn target(pointer: &Node<'_>) -> Option<String> {
    Some(pointer.follow()?.path.to_string())
}

/// `+ path: value`
fn signed(sign: char, path: &str, value: Option<String>) -> String {
    match value {
        Some(value) => format!("{sign} {path}: {value}"),
        None => format!("{sign} {path}"),
    }
}

/// A change in words, if it is not that of one value.
fn summary(kind: &ChangeKind) -> Option<String> {
    match kind {
        ChangeKind::Reordered => Some("the order differs".into()),
        ChangeKind::Bulk {
            plural,
            differing,
            old_count,
            new_count,
            ..
        } => Some(bulk_summary(plural, *differing, *old_count, *new_count)),
        _ => None,
    }
}

fn bulk_summary(plural: &str, differing: usize, old_count: usize, new_count: usize) -> String {
    let old = grouped(old_count);
    let new = grouped(new_count);
    let some = grouped(differing);
    let verb = if differing == 1 { "differs" } else { "differ" };
    if old_count == new_count {
        format!("{some} of {old} {plural} {verb}")
    } else if differing == 0 {
        format!("{old} → {new} {plural}")
    } else {
        let shared = grouped(old_count.min(new_count));
        format!("{old} → {new} {plural}; {some} of the first {shared} {verb}")
    }
}
