//! Groups of identical files: as a list with a total, or as JSON Lines.

use std::borrow::Cow;
use std::io::{self, Write};

use b3dump_audit::{Duplicate, DuplicateGroup, Duplicates, SCHEMA};
use b3dump_core::Value;
use b3dump_core::units::{self, counted, grouped};
use serde::Serialize;

use super::json;
use crate::terminal::{DIM, Look, PATH, escaped};

/// How many files of one group are shown without `--all`.
const USUAL_FILES: usize = 20;

#[derive(Serialize)]
struct GroupRecord<'found> {
    schema: u32,
    size: u64,
    wasted: u64,
    sha256: String,
    files: Vec<FileRecord<'found>>,
}

#[derive(Serialize)]
struct FileRecord<'found> {
    path: Cow<'found, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<Value<'found>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    packed: Option<&'found str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    compressed: bool,
}

pub(crate) fn write_records(out: &mut impl Write, found: &Duplicates) -> io::Result<()> {
    for group in &found.groups {
        let record = GroupRecord {
            schema: SCHEMA,
            size: group.size,
            wasted: group.wasted(),
            sha256: group.sha256.map(|byte| format!("{byte:02x}")).concat(),
            files: group.files.iter().map(file_record).collect(),
        };
        json::line(out, &record)?;
    }
    Ok(())
}

fn file_record(file: &Duplicate) -> FileRecord<'_> {
    FileRecord {
        path: file.path.to_string_lossy(),
        path_bytes: json::path_bytes(&file.path),
        packed: file.packed.as_deref(),
        compressed: file.is_compressed,
    }
}

pub(crate) fn write_list(out: &mut impl Write, look: Look, found: &Duplicates) -> io::Result<()> {
    let files = counted(found.files, "files");
    if found.groups.is_empty() {
        return writeln!(out, "No duplicates among {files}.");
    }
    let mut wasted = 0_u64;
    let mut is_any_compressed = false;
    for group in &found.groups {
        write_group(out, look, group)?;
        wasted = wasted.saturating_add(group.wasted());
        is_any_compressed |= group.files.iter().any(|file| file.is_compressed);
    }
    let wasted = size(wasted);
    let groups = counted(found.groups.len(), "groups");
    let remark = if is_any_compressed {
        " before compression"
    } else {
        ""
    };
    writeln!(out, "{wasted} wasted{remark} in {groups}, among {files}.")?;
    let caution = "Each copy may be needed under its own name.";
    writeln!(out, "{}", look.paint(DIM, caution))
}

fn write_group(out: &mut impl Write, look: Look, group: &DuplicateGroup) -> io::Result<()> {
    let wasted = format!("{} wasted", size(group.wasted()));
    let copies = counted(group.files.len(), "copies");
    writeln!(
        out,
        "{}: {copies} of {}",
        look.paint(PATH, wasted),
        size(group.size)
    )?;

    let shown = look.at_most(USUAL_FILES);
    for file in group.files.iter().take(shown) {
        write!(out, "  {}", escaped(&file.path.to_string_lossy()))?;
        if let Some(name) = &file.packed {
            write!(out, "  {} {}", look.paint(DIM, "packed as"), escaped(name))?;
        }
        writeln!(out)?;
    }
    if group.files.len() > shown {
        let more = grouped(group.files.len() - shown);
        let remark = format_args!("… and {more} more; --all lists them");
        writeln!(out, "  {}", look.paint(DIM, remark))?;
    }
    writeln!(out)
}

fn size(bytes: u64) -> String {
    units::size(usize::try_from(bytes).unwrap_or(usize::MAX))
}
