//! Saying what a rescue saved, lost and mended.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::SCHEMA;
use b3dump_blend::rescue::{Account, Id};
use b3dump_core::units::{counted, grouped};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::donors::Backup;
use crate::context::Context;
use crate::render::json;
use crate::scenes::listed;
use crate::terminal::{GAP, Look, PATH, escaped};

/// Names in one list, without `--all`.
const USUAL_NAMES: usize = 5;
const LABEL_WIDTH: usize = "mended".len();
const TEXT_COLUMN: usize = GAP + LABEL_WIDTH + GAP;

pub(super) struct Summary {
    pub(super) path: PathBuf,
    pub(super) output: PathBuf,
    pub(super) donor: Option<PathBuf>,
    pub(super) length: usize,
    pub(super) whole_length: usize,
    pub(super) account: Account,
    pub(super) backup: Option<Backup>,
}

impl Summary {
    pub(super) fn print(&self, out: &mut impl Write, context: &Context) -> io::Result<()> {
        if context.json {
            return json::line(out, &self.record());
        }
        let look = context.look;
        let sdna = match &self.donor {
            Some(donor) => format!("the SDNA of {}", donor.display()),
            None => "its own SDNA".into(),
        };
        let title = format!("rescued from {}, with {sdna}", self.path.display());
        let title = escaped(&title).to_string();
        let output = escaped(&self.output.to_string_lossy()).to_string();
        let title = look.wrapped(&title, output.width() + ": ".len(), GAP);
        writeln!(out, "{}: {title}", look.paint(PATH, &output))?;

        let sections = [
            ("saved", vec![by_kind(&self.account.saved)]),
            ("lost", self.losses(look)),
            ("mended", self.mends(look)),
        ];
        for (mut label, lines) in sections {
            for line in lines {
                let heading = look.heading(format!("{label:LABEL_WIDTH$}"));
                let line = escaped(&line).to_string();
                let line = look.fitted(&line, TEXT_COLUMN, TEXT_COLUMN);
                writeln!(out, "  {heading}  {line}")?;
                label = "";
            }
        }
        Ok(())
    }

    fn losses(&self, look: Look) -> Vec<String> {
        let account = &self.account;
        let mut lines = Vec::new();
        if account.may_be_corrupt {
            lines.push("the compressed stream is broken, so what was saved may be wrong".into());
        }
        if account.has_every_id {
            lines.push("no ID: all come before the damage".into());
            return lines;
        }
        if let Some(cut) = &account.cut {
            lines.push(format!("{cut}, whose end is not in the file"));
        }
        lines.push(format!(
            "all from offset {} on, which the file has no list of",
            grouped(self.whole_length)
        ));
        if account.lost_window_layout {
            lines.push("the layout of the windows; Blender keeps the one that it has".into());
        }
        if !account.left_out.is_empty() {
            let names = names(&account.left_out, look);
            lines.push(format!("shape keys without their owner: {names}"));
        }
        let holders: Vec<_> = account
            .lost_pointers
            .iter()
            .map(|lost| &lost.holder)
            .collect();
        if !holders.is_empty() {
            let names = names(&holders, look);
            lines.push(format!("pointers lead nowhere in {names}"));
        }
        if let Some(Backup { path, ids }) = &self.backup
            && !ids.is_empty()
        {
            let path = path.display();
            let names = names(ids, look);
            lines.push(format!("{path} has these, for File > Append: {names}"));
        }
        lines
    }

    fn mends(&self, look: Look) -> Vec<String> {
        let account = &self.account;
        let mends = [
            ("given an empty mesh", &account.given_empty_mesh),
            ("put back in the scene", &account.put_in_scene),
            ("kept by a fake user", &account.given_fake_user),
        ];
        let mut lines = Vec::new();
        for (mend, ids) in mends {
            if !ids.is_empty() {
                lines.push(format!("{mend}: {}", names(ids, look)));
            }
        }
        lines
    }

    fn record(&self) -> Value {
        let account = &self.account;
        let mut lost_pointers = Vec::new();
        for lost in &account.lost_pointers {
            lost_pointers.push(json!({"holder": lost.holder.to_string(), "count": lost.count}));
        }
        let backup = self.backup.as_ref().map(
            |backup| json!({"path": backup.path.to_string_lossy(), "ids": selectors(&backup.ids)}),
        );
        let keys = json!({
            "output": self.output.to_string_lossy(),
            "output_bytes": json::path_bytes(&self.output),
            "donor": self.donor.as_deref().map(Path::to_string_lossy),
            "unpacked_size": self.length,
            "whole_size": self.whole_length,
            "has_every_id": account.has_every_id,
            "saved": selectors(&account.saved),
            "cut": account.cut.as_ref().map(Id::to_string),
            "left_out": selectors(&account.left_out),
            "lost_window_layout": account.lost_window_layout,
            "may_be_corrupt": account.may_be_corrupt,
            "lost_pointers": lost_pointers,
            "backup": backup,
            "given_empty_mesh": selectors(&account.given_empty_mesh),
            "put_in_scene": selectors(&account.put_in_scene),
            "given_fake_user": selectors(&account.given_fake_user),
        });
        record(&self.path, "rescued", keys)
    }
}

pub(super) fn print_not_needed(
    out: &mut impl Write,
    context: &Context,
    path: &Path,
) -> io::Result<()> {
    if context.json {
        return json::line(out, &record(path, "not-cut", Value::Null));
    }
    writeln!(
        out,
        "{}: not cut short, so nothing was written; `b3dump audit` looks for other faults",
        escaped(&path.to_string_lossy())
    )
}

/// The record of a file that can't be rescued.
pub(super) fn refusal(path: &Path, reason: &str) -> Value {
    record(path, "refused", json!({"error": reason}))
}

/// What every record has, and then those of `keys` that apply.
fn record(path: &Path, status: &str, keys: Value) -> Value {
    let mut record = json!({
        "schema": SCHEMA,
        "path": path.to_string_lossy(),
        "path_bytes": json::path_bytes(path),
        "status": status,
    });
    if let Value::Object(record) = &mut record {
        if let Value::Object(keys) = keys {
            record.extend(keys);
        }
        record.retain(|_, value| !value.is_null());
    }
    record
}

/// As in `2 meshes, 3 objects, 1 scene`.
fn by_kind(ids: &[Id]) -> String {
    let mut counts = BTreeMap::new();
    for id in ids {
        *counts.entry(id.kind()).or_insert(0) += 1;
    }
    let mut parts = Vec::new();
    for (kind, count) in counts {
        parts.push(counted(count, kind).to_string());
    }
    parts.join(", ")
}

fn selectors(ids: &[impl Display]) -> Vec<String> {
    ids.iter().map(ToString::to_string).collect()
}

fn names(ids: &[impl Display], look: Look) -> String {
    listed(&selectors(ids), look.at_most(USUAL_NAMES))
}
