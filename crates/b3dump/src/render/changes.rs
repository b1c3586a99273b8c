//! One difference between two files, as a line or as a record.

use std::io::{self, Write};

use b3dump_audit::SCHEMA;
use b3dump_core::units::grouped;
use b3dump_core::{Change, ChangeKind, Node};
use serde::Serialize;

use super::text::{BAD, GOOD, Look, escaped};
use super::values;

/// JSON has the value of what was added or removed up to this many bytes, unless all is asked for.
const LARGEST_VALUE: usize = 256;

#[derive(Serialize)]
pub(crate) struct ChangeRecord<'change> {
    schema: u32,
    selector: &'change str,
    change: &'static str,
    old: serde_json::Value,
    new: serde_json::Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
}

fn summary(kind: &ChangeKind) -> Option<String> {
    match kind {
        ChangeKind::Reordered => Some("the order differs".into()),
        ChangeKind::Bulk {
            plural,
            differing,
            old_count,
            new_count,
            ..
        } => {
            let [differing_text, old, new, shared] = [
                *differing,
                *old_count,
                *new_count,
                *old_count.min(new_count),
            ]
            .map(grouped);
            let verb = if *differing == 1 { "differs" } else { "differ" };
            Some(match (old_count == new_count, differing) {
                (true, _) => format!("{differing_text} of {old} {plural} {verb}"),
                (false, 0) => format!("{old} → {new} {plural}"),
                (false, _) => {
                    format!("{old} → {new} {plural}; {differing_text} of the first {shared} {verb}")
                }
            })
        }
        _ => None,
    }
}

pub(crate) fn record<'change>(change: &'change Change<'_>, all: bool) -> ChangeRecord<'change> {
    let value = |node: &Option<Node<'_>>| match node {
        Some(node) if node.is_pointer() => {
            node.follow().map(|target| target.path.to_string()).into()
        }
        Some(node)
            if all
                || node.span().length <= LARGEST_VALUE
                || node.value().is_some_and(|value| value.as_text().is_some()) =>
        {
            // Through text, so that a 32-bit float keeps its own digits.
            serde_json::to_vec(node)
                .and_then(|text| serde_json::from_slice(&text))
                .unwrap_or_default()
        }
        Some(node) => node.type_name().into(),
        None => serde_json::Value::Null,
    };
    let [old, new] = match change.kind {
        ChangeKind::Bulk {
            old_count,
            new_count,
            ..
        } => [old_count, new_count].map(|count| serde_json::json!({ "count": count })),
        _ => [&change.old, &change.new].map(value),
    };
    let kind = match change.kind {
        ChangeKind::Added => "added",
        ChangeKind::Removed => "removed",
        _ => "changed",
    };
    ChangeRecord {
        schema: SCHEMA,
        selector: change.path.as_str(),
        change: kind,
        old,
        new,
        summary: summary(&change.kind),
    }
}

pub(crate) fn write(
    out: &mut impl Write,
    look: Look,
    change: &Change<'_>,
    [old_bytes, new_bytes]: [&[u8]; 2],
) -> io::Result<()> {
    let shown = |node: &Option<Node<'_>>, bytes| match node.as_ref()? {
        pointer if pointer.is_pointer() => Some(
            pointer
                .follow()
                .map_or_else(|| "nothing".into(), |target| target.path.to_string()),
        ),
        node => values::one_line(node, bytes, look.all),
    };
    let (path, old, new) = (
        change.path.without_whole(),
        shown(&change.old, old_bytes),
        shown(&change.new, new_bytes),
    );
    let path = if path.is_empty() { "the file" } else { path };
    let after_colon =
        |value: Option<String>| value.map(|value| format!(": {value}")).unwrap_or_default();
    match (&change.kind, summary(&change.kind), old, new) {
        (ChangeKind::Added, _, _, new) => {
            writeln!(
                out,
                "{}",
                look.paint(GOOD, format_args!("+ {path}{}", after_colon(new)))
            )
        }
        (ChangeKind::Removed, _, old, _) => {
            writeln!(
                out,
                "{}",
                look.paint(BAD, format_args!("- {path}{}", after_colon(old)))
            )
        }
        (_, Some(summary), ..) => writeln!(out, "{path}: {}", escaped(&summary)),
        (_, _, Some(old), Some(new)) if old != new => {
            writeln!(
                out,
                "{path}: {} → {}",
                look.paint(BAD, old),
                look.paint(GOOD, new)
            )
        }
        _ => writeln!(out, "{path}: differs"),
    }
}
