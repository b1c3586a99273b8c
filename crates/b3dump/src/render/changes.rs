//! One difference between two files, as a line or as a record.

use std::io::{self, Write};

use b3dump_audit::SCHEMA;
use b3dump_core::units::{counted, grouped};
use b3dump_core::{Change, ChangeKind, Document, Node, Path, Role, Value};
use serde::Serialize;
use serde_json::json;

use super::{json, values};
use crate::terminal::{BAD, GOOD, HANGING_INDENT, Look, escaped};

/// A record has the value of a node of up to this many bytes, unless all is asked for.
const LARGEST_VALUE: usize = 256;
/// How many of the other places with the same change a line names.
const PLACES_SHOWN: usize = 4;
/// How many of the items that came, and of those that went, a line names.
const LABELS_SHOWN: usize = 24;

#[derive(Serialize)]
struct ChangeRecord<'change> {
    schema: u32,
    selector: &'change str,
    change: &'static str,
    old: serde_json::Value,
    new: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    renamed_from: Option<&'change str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    also_at: Vec<&'change str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<&'change [String]>,
}

pub(crate) fn write_record(out: &mut impl Write, change: &Change<'_>, all: bool) -> io::Result<()> {
    let [old, new] = json_sides(change, all);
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
        summary: summary(change),
        renamed_from: match &change.kind {
            ChangeKind::Renamed { old_path, .. } => Some(old_path.as_str()),
            _ => None,
        },
        line: change.line,
        also_at: change.also_at.iter().map(Path::as_str).collect(),
        fields: match &change.kind {
            ChangeKind::VersionFields { fields, .. } => Some(fields),
            _ => None,
        },
    };
    json::line(out, &record)
}

/// The `old` and the `new` of a record.
fn json_sides(change: &Change<'_>, all: bool) -> [serde_json::Value; 2] {
    let sides = [change.old.as_ref(), change.new.as_ref()];
    match &change.kind {
        ChangeKind::Bulk {
            old_count,
            new_count,
            ..
        } => [old_count, new_count].map(|count| json!({ "count": count })),
        ChangeKind::Renamed { .. } => sides.map(|node| node.and_then(Node::label).into()),
        ChangeKind::Exchanged { removed, added, .. } => [json!(removed), json!(added)],
        ChangeKind::More { .. } | ChangeKind::VersionFields { .. } => Default::default(),
        _ => sides.map(|node| json_value(node, all)),
    }
}

/// One side of a change. A large node has the name of its type for a value.
fn json_value(node: Option<&Node<'_>>, all: bool) -> serde_json::Value {
    let Some(node) = node else {
        return serde_json::Value::Null;
    };
    if node.is_pointer() {
        return target(node).into();
    }
    let count = node.elements().map_or(0, |elements| elements.count());
    let is_small = node.span().length <= LARGEST_VALUE && count <= LARGEST_VALUE;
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
    old_file: &dyn Document,
    new_file: &dyn Document,
) -> io::Result<()> {
    let place = place(change);
    let old = text_value(change.old.as_ref(), old_file, look.all);
    let new = text_value(change.new.as_ref(), new_file, look.all);
    let mut repeats = String::new();
    if !change.also_at.is_empty() {
        repeats = format!("; the same in {} (--all)", other_places(&change.also_at));
    }
    let mut write_signed = |style, text: String| {
        let text = look.paint(style, look.wrapped(&text, 0, HANGING_INDENT));
        writeln!(out, "{text}{repeats}")
    };
    if change.kind == ChangeKind::Added {
        let new = new.or_else(|| gist(change.new.as_ref()?, new_file));
        return write_signed(GOOD, signed('+', &place, new));
    }
    if change.kind == ChangeKind::Removed {
        let old = old.or_else(|| gist(change.old.as_ref()?, old_file));
        return write_signed(BAD, signed('-', &place, old));
    }
    let what = match (summary(change), old, new) {
        (Some(summary), ..) => escaped(&summary).to_string(),
        (None, Some(old), Some(new)) if old != new => {
            format!("{} → {}", look.paint(BAD, old), look.paint(GOOD, new))
        }
        // The values don't fit on a line, or differ only in what is cut off.
        _ => retyped(change).unwrap_or("differs".into()),
    };
    writeln!(out, "{place}: {what}{repeats}")
}

/// `int → float`, if a view has another type than it had.
fn retyped(change: &Change<'_>) -> Option<String> {
    let old = change.old.as_ref()?;
    let new = change.new.as_ref()?;
    let is_retyped = new.role() == Role::View && old.type_name() != new.type_name();
    is_retyped.then(|| {
        format!(
            "{} → {}",
            escaped(old.type_name()),
            escaped(new.type_name())
        )
    })
}

/// Where a change is: its selector, with the line of a text or what a field is called today.
fn place(change: &Change<'_>) -> String {
    let path = match &change.kind {
        ChangeKind::Renamed { old_path, .. } => old_path,
        _ => &change.path,
    };
    let path = match path.without_whole() {
        "" => "the file",
        path => path,
    };
    match (change.line, change.current_name) {
        (Some(line), _) => format!("{path}, line {line}"),
        (None, Some(name)) => format!("{path} ({name})"),
        (None, None) => path.to_owned(),
    }
}

/// `3 more places, in OB[a], OB[b]`, by the top-level things that hold them.
fn other_places(paths: &[Path]) -> String {
    let mut owners: Vec<_> = paths.iter().map(|path| owner(path.as_str())).collect();
    owners.dedup();
    let places = counted(paths.len(), "more places");
    format!("{places}, in {}", first_of(&owners, PLACES_SHOWN))
}

fn owner(path: &str) -> &str {
    let end = path.find("].").map_or(path.len(), |bracket| bracket + 1);
    path.get(..end).unwrap_or(path)
}

/// `a, b and 3 more`
fn first_of(words: &[impl AsRef<str>], most: usize) -> String {
    let shown: Vec<_> = words.iter().take(most).map(AsRef::as_ref).collect();
    match words.len() - shown.len() {
        0 => shown.join(", "),
        rest => format!("{} and {} more", shown.join(", "), grouped(rest)),
    }
}

/// One side of a change, if it fits on a line.
fn text_value(node: Option<&Node<'_>>, file: &dyn Document, all: bool) -> Option<String> {
    let node = node?;
    if !node.is_pointer() {
        return values::one_line(node, file, all);
    }
    let Some(target) = node.follow() else {
        return Some("nothing".into());
    };
    // A block's number tells a reader nothing, so what it holds is shown where that can be.
    values::named_target(&target)
        .or_else(|| values::one_line(&target.node, file, all))
        .or_else(|| gist(&target.node, file))
}

/// What an item of a list or an element of an array is, in short.
fn gist(node: &Node<'_>, file: &dyn Document) -> Option<String> {
    let is_item = node.name().is_empty() || node.role() == Role::Pointee;
    if !is_item {
        return None;
    }
    let type_name = escaped(node.type_name());
    match values::gist(node, file) {
        Some(gist) => Some(format!("{type_name} {gist}")),
        None => Some(type_name.to_string()),
    }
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
fn summary(change: &Change<'_>) -> Option<String> {
    match &change.kind {
        ChangeKind::Renamed { .. } => {
            let label = change.new.as_ref()?.label()?;
            Some(format!("renamed to \"{label}\""))
        }
        ChangeKind::More { plural, count, .. } => Some(format!(
            "{} more of its {plural} changed (--all)",
            grouped(*count)
        )),
        ChangeKind::Exchanged { removed, added, .. } => {
            let mut parts = Vec::new();
            for (verb, labels) in [("removed", removed), ("added", added)] {
                if !labels.is_empty() {
                    parts.push(format!("{verb} {}", first_of(labels, LABELS_SHOWN)));
                }
            }
            Some(parts.join("; "))
        }
        ChangeKind::VersionFields { fields, .. } => Some(format!(
            "left out {} that only one of the two versions has (--all)",
            counted(fields.len(), "fields")
        )),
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
