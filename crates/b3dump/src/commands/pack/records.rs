//! A pack's plan as JSON Lines: its files, its remarks, and a summary.

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::SCHEMA;
use b3dump_audit::pack::{Entry, Remark, Source, Subject};
use serde_json::{Value, json};

use super::{Fate, Packed};
use crate::render::json::line;

pub(super) fn write(out: &mut impl Write, packed: &Packed<'_>) -> io::Result<()> {
    let plan = packed.plan;
    for entry in &plan.entries {
        line(out, &entry_record(packed, entry))?;
    }
    for remark in &plan.remarks {
        line(out, &remark_record(packed, remark))?;
    }
    let output = packed.arguments.output.as_deref();
    let summary = json!({
        "schema": SCHEMA,
        "type": "summary",
        "output": output.map(Path::to_string_lossy),
        "files": plan.entries.len(),
        "size": plan.size(),
        "whole": plan.is_whole(),
        "written": packed.fate == Fate::Written,
    });
    line(out, &summary)
}

fn text_of(packed: &Packed<'_>, path: &Path) -> String {
    packed.shown(path).to_string_lossy().into_owned()
}

fn entry_record(packed: &Packed<'_>, entry: &Entry) -> Value {
    let mut rewritten = Vec::new();
    if let Source::Relinked(relinked) = &entry.source {
        for new in &relinked.paths {
            rewritten.push(json!({"from": new.dependency.path, "to": new.path}));
        }
    }
    json!({
        "schema": SCHEMA,
        "type": "file",
        "name": entry.name,
        "path": entry.source.file().map(|file| text_of(packed, file)),
        "size": entry.size,
        "input": entry.is_input,
        "outside": entry.is_outside,
        "unknown": entry.is_unknown,
        "rewritten": rewritten,
    })
}

fn remark_record(packed: &Packed<'_>, remark: &Remark) -> Value {
    let namesakes = remark.namesakes.iter();
    json!({
        "schema": SCHEMA,
        "type": remark.cause.name(),
        "path": subject_of(packed, remark),
        "user": remark.user.as_ref().map(|user| text_of(packed, user)),
        "detail": remark.detail,
        "namesakes": Vec::from_iter(namesakes.map(|file| text_of(packed, file))),
    })
}

/// What a remark is about, as it is shown.
pub(super) fn subject_of(packed: &Packed<'_>, remark: &Remark) -> String {
    match &remark.subject {
        Subject::File(file) => text_of(packed, file),
        Subject::Stored(path) | Subject::Library(path) => path.clone(),
        _ => String::new(),
    }
}
