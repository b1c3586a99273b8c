//! What one file needs: as a list, as JSON Lines, or as the edges of a graph.

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::{DependencyRecord, Record, SCHEMA};
use b3dump_core::DependencyKind;
use b3dump_io::paths;
use serde::Serialize;

use super::json;
use crate::terminal::{BAD, DIM, Look, PATH, escaped};

/// What comes before and after the edges of all files.
pub(crate) const GRAPH_START: &str = "digraph dependencies {\n  rankdir=LR;\n  node [shape=box];\n";
pub(crate) const GRAPH_END: &str = "}\n";

/// That of the longest kind of dependency.
const KIND_WIDTH: usize = 7;

#[derive(Serialize)]
struct Line<'record> {
    schema: u32,
    path: &'record str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<&'record str>,
    dependency: &'record DependencyRecord,
}

pub(crate) fn write_records(out: &mut impl Write, record: &Record) -> io::Result<()> {
    for dependency in &record.dependencies {
        let line = Line {
            schema: SCHEMA,
            path: &record.path,
            path_bytes: record.path_bytes.as_deref(),
            dependency,
        };
        json::line(out, &line)?;
    }
    Ok(())
}

pub(crate) fn write_list(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    writeln!(out, "{}", look.paint(PATH, escaped(&record.path)))?;
    for needed in &record.dependencies {
        let path = escaped(&needed.path);
        write!(out, "  {:<KIND_WIDTH$}  {path}", needed.kind)?;
        write_where_found(out, look, needed)?;
        // One dependency can stand for several files, as a shader does for its images.
        if needed.missing && !needed.files.is_empty() {
            write!(out, "  {}", look.paint(BAD, "partly missing"))?;
        }
        if let Some(reason) = &needed.unreadable {
            let remark = format_args!("can't be read: {}", escaped(reason));
            write!(out, "  {}", look.paint(BAD, remark))?;
        }
        if let Some(via) = &needed.via {
            let remark = format_args!("(via {})", escaped(via));
            write!(out, "  {}", look.paint(DIM, remark))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_where_found(
    out: &mut impl Write,
    look: Look,
    needed: &DependencyRecord,
) -> io::Result<()> {
    match needed.resolved.as_deref().unwrap_or_default() {
        [] if needed.unreadable.is_some() => Ok(()),
        [] if needed.optional => {
            write!(out, "  {}", look.paint(DIM, "not there, and not required"))
        }
        [] => write!(out, "  {}", look.paint(BAD, "missing")),
        [first, rest @ ..] if !rest.is_empty() && !look.all => {
            write!(out, " → {} and {} more", escaped(first), rest.len())
        }
        all => write!(out, " → {}", escaped(&all.join(", "))),
    }
}

/// One file's part of a graph for Graphviz.
pub(crate) fn write_edges(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let own_path = paths::normalized(Path::new(&record.path));
    let own_path = own_path.to_string_lossy();
    for needed in &record.dependencies {
        // What a library or a shader needs hangs from that, and not from the file.
        let user = quoted(needed.via.as_deref().unwrap_or(&own_path));
        let name = quoted(&needed.path);
        let found = needed.resolved.as_deref().unwrap_or_default();
        let has_own_box = has_own_box(needed, record);

        if has_own_box || found.is_empty() {
            writeln!(out, "  {user} -> {name};")?;
        }
        if found.is_empty() && !needed.optional {
            writeln!(out, "  {name} [color=red, style=dashed];")?;
        }
        let from = if has_own_box { name } else { user };
        for file in found {
            writeln!(out, "  {from} -> {};", quoted(file))?;
        }
    }
    Ok(())
}

/// Whether a dependency is drawn under its own name, between its user and the files found for it.
///
/// A shader is no file, and what a model needs hangs from the model's name as it is written.
fn has_own_box(needed: &DependencyRecord, record: &Record) -> bool {
    if needed.kind == DependencyKind::Model.name() {
        let mut others = record.dependencies.iter();
        return others.any(|other| other.via.as_ref() == Some(&needed.path));
    }
    needed.kind == DependencyKind::Shader.name()
}

/// A name as a string of Graphviz's language.
fn quoted(name: &str) -> String {
    let name = escaped(name).to_string();
    let name = name.replace('\\', r"\\").replace('"', r#"\""#);
    format!("\"{name}\"")
}
