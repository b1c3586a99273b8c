//! `b3dump diff`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::SCHEMA;
use b3dump_core::units::grouped;
use b3dump_core::{Change, ChangeKind, Document, Node, diff};
use clap::Args;
use serde::Serialize;

use crate::context::Context;
use crate::inputs::{single, with_bytes};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::render::text::{BAD, GOOD, Look, escaped};
use crate::render::{json, values};

/// JSON has the value of what was added or removed up to this many bytes, unless all is asked for.
const LARGEST_VALUE: usize = 256;

/// Compare two files by meaning
#[derive(Debug, Args)]
#[command(override_usage = "b3dump diff [OPTIONS] <OLD> <NEW>")]
#[command(after_help = "Examples:
  b3dump diff scene.blend1 scene.blend
  git config diff.b3dump.command 'b3dump diff --git'

Runtime and interface state is left out unless --all is given.
Exit status: 0 the same, 1 different, 2 could not compare.")]
pub(crate) struct Arguments {
    /// The old file and the new one
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Take the arguments that git gives an external diff, and always exit with 0
    #[arg(long)]
    git: bool,
}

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

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        match (self.git, self.files.as_slice()) {
            (false, [old, new]) => compare_files(context, old, new),
            (false, _) => Err(Stop::new("name two files: the old one and the new one")),
            (true, [name, old, _, _, new, ..]) => for_git(context, name, old, new),
            (true, _) => Ok(Exit::Fine),
        }
    }
}

/// Git gives up the whole diff if its driver fails, so nothing here does.
fn for_git(context: &Context, name: &Path, old: &Path, new: &Path) -> Outcome {
    let is_absent = |path: &Path| path == Path::new("/dev/null");
    let mut out = context.output();
    writeln!(
        out,
        "{}",
        context.look.heading(format_args!("diff --b3dump {}", escaped(&name.to_string_lossy())))
    )?;
    out.flush()?;
    if is_absent(old) || is_absent(new) {
        writeln!(out, "{}", if is_absent(old) { "new file" } else { "deleted file" })?;
    } else if compare_files(context, old, new).unwrap_or_else(Stop::report) == Exit::Fine {
        writeln!(out, "no difference in meaning")?;
    }
    out.flush()?;
    Ok(Exit::Fine)
}

fn compare_files(context: &Context, old: &Path, new: &Path) -> Outcome {
    let (old, new, mut differs) = (single(context, old)?, single(context, new)?, false);
    let read = with_bytes(context, &old, |before| {
        let old_document = before.format.open(before.bytes, before.options)?;
        let outcome = with_bytes(context, &new, |after| {
            let new_document = after.format.open(after.bytes, after.options)?;
            let outcome = match (before.format.name(), after.format.name()) {
                (one, other) if one != other => {
                    Err(Stop::new(format_args!("can't compare a {one} file with a {other} file")))
                }
                _ => compare(context, &*old_document, &*new_document, &mut differs),
            };
            Ok((after.complete(new_document.report()), outcome))
        });
        Ok((before.complete(old_document.report()), outcome))
    });
    // What is lost of a damaged file may differ or not.
    Ok(match read? {
        Exit::Fine if differs => Exit::Found,
        Exit::Fine => Exit::Fine,
        _ => Exit::Trouble,
    })
}

fn compare(context: &Context, old: &dyn Document, new: &dyn Document, differs: &mut bool) -> Outcome {
    let (mut out, mut written, look) = (context.output(), Ok(()), context.look);
    let compared = diff(old, new, look.all, &context.examiner.options.limits, |change| {
        *differs = true;
        if written.is_ok() {
            written = match context.json {
                true => json::line(&mut out, &record(&change, look.all)),
                false => write(&mut out, look, &change, [old.bytes(), new.bytes()]),
            };
        }
    });
    written.and_then(|()| out.flush())?;
    Ok(compared.map_or_else(
        |limit| {
            complain(format_args!("the comparison is {limit}"));
            Exit::Trouble
        },
        |()| Exit::Fine,
    ))
}

fn summary(kind: &ChangeKind) -> Option<String> {
    match kind {
        ChangeKind::Reordered => Some("the order differs".into()),
        ChangeKind::Bulk { plural, differing, old_count, new_count } => {
            let [differing_text, old, new, shared] =
                [*differing, *old_count, *new_count, *old_count.min(new_count)].map(grouped);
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

fn record<'change>(change: &'change Change<'_>, all: bool) -> ChangeRecord<'change> {
    let value = |node: &Option<Node<'_>>| match node {
        Some(node) if node.is_pointer() => node.follow().map(|target| target.path.to_string()).into(),
        Some(node)
            if all
                || node.span().length <= LARGEST_VALUE
                || node.value().is_some_and(|value| value.as_text().is_some()) =>
        {
            // Through text, so that a 32-bit float keeps its own digits.
            serde_json::to_vec(node).and_then(|text| serde_json::from_slice(&text)).unwrap_or_default()
        }
        Some(node) => node.type_name().into(),
        None => serde_json::Value::Null,
    };
    let [old, new] = match change.kind {
        ChangeKind::Bulk { old_count, new_count, .. } => {
            [old_count, new_count].map(|count| serde_json::json!({ "count": count }))
        }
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

fn write(
    out: &mut impl Write,
    look: Look,
    change: &Change<'_>,
    [old_bytes, new_bytes]: [&[u8]; 2],
) -> io::Result<()> {
    let shown = |node: &Option<Node<'_>>, bytes| match node.as_ref()? {
        pointer if pointer.is_pointer() => {
            Some(pointer.follow().map_or_else(|| "nothing".into(), |target| target.path.to_string()))
        }
        node => values::one_line(node, bytes, look.all),
    };
    let (path, old, new) =
        (change.path.without_whole(), shown(&change.old, old_bytes), shown(&change.new, new_bytes));
    let path = if path.is_empty() { "the file" } else { path };
    let after_colon = |value: Option<String>| value.map(|value| format!(": {value}")).unwrap_or_default();
    match (&change.kind, summary(&change.kind), old, new) {
        (ChangeKind::Added, _, _, new) => {
            writeln!(out, "{}", look.paint(GOOD, format_args!("+ {path}{}", after_colon(new))))
        }
        (ChangeKind::Removed, _, old, _) => {
            writeln!(out, "{}", look.paint(BAD, format_args!("- {path}{}", after_colon(old))))
        }
        (_, Some(summary), ..) => writeln!(out, "{path}: {}", escaped(&summary)),
        (_, _, Some(old), Some(new)) if old != new => {
            writeln!(out, "{path}: {} → {}", look.paint(BAD, old), look.paint(GOOD, new))
        }
        _ => writeln!(out, "{path}: differs"),
    }
}
