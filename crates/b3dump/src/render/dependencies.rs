//! What one file needs: as a list, as JSON Lines, or as the edges of a graph.

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::{DependencyRecord, Record, SCHEMA};
use b3dump_io::paths;
use serde::Serialize;

use super::json;
use super::text::{BAD, DIM, Look, PATH, escaped};

#[derive(Serialize)]
struct Line<'record> {
    schema: u32,
    path: &'record str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<&'record str>,
    dependency: &'record DependencyRecord,
}

pub(crate) fn write_records(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let (path, path_bytes) = (record.path.as_str(), record.path_bytes.as_deref());
    record.dependencies.iter().try_for_each(|dependency| {
        json::line(
            out,
            &Line {
                schema: SCHEMA,
                path,
                path_bytes,
                dependency,
            },
        )
    })
}

pub(crate) fn write_list(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    writeln!(out, "{}", look.paint(PATH, escaped(&record.path)))?;
    for needed in &record.dependencies {
        write!(out, "  {:<7}  {}", needed.kind, escaped(&needed.path))?;
        match needed.resolved.as_deref().unwrap_or_default() {
            [] if needed.optional => {
                write!(out, "  {}", look.paint(DIM, "not there, and not required"))?
            }
            [] => write!(out, "  {}", look.paint(BAD, "missing"))?,
            [first, rest @ ..] if !rest.is_empty() && !look.all => {
                write!(out, " → {} and {} more", escaped(first), rest.len())?
            }
            all => write!(out, " → {}", escaped(&all.join(", ")))?,
        }
        if needed.missing && !needed.files.is_empty() {
            write!(out, "  {}", look.paint(BAD, "partly missing"))?;
        }
        if let Some(via) = &needed.via {
            write!(
                out,
                "  {}",
                look.paint(DIM, format_args!("(via {})", escaped(via)))
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// What a library or a shader needs hangs from that, and not from the file.
pub(crate) fn write_edges(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let quoted = |name: &str| {
        format!(
            "\"{}\"",
            escaped(name)
                .to_string()
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
        )
    };
    let own = paths::normalized(Path::new(&record.path));
    for needed in &record.dependencies {
        let from = quoted(needed.via.as_deref().unwrap_or(&own.to_string_lossy()));
        let is_named_by_path = needed.kind == "shader"
            || needed.kind == "model"
                && record
                    .dependencies
                    .iter()
                    .any(|other| other.via.as_ref() == Some(&needed.path));
        let found = needed.resolved.as_deref().unwrap_or_default();
        if is_named_by_path || found.is_empty() {
            writeln!(out, "  {from} -> {};", quoted(&needed.path))?;
        }
        if found.is_empty() && !needed.optional {
            writeln!(out, "  {} [color=red, style=dashed];", quoted(&needed.path))?;
        }
        let from = if is_named_by_path {
            quoted(&needed.path)
        } else {
            from
        };
        found
            .iter()
            .try_for_each(|file| writeln!(out, "  {from} -> {};", quoted(file)))?;
    }
    Ok(())
}
