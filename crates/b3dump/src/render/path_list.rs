//! Lists of paths for another program to read.

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::SCHEMA;
use b3dump_core::Value;
use b3dump_core::units::is_unprintable;
use b3dump_io::paths;
use serde::Serialize;

use super::json;
use crate::context::Context;
use crate::outcome::complain;
use crate::terminal::escaped;

#[derive(Serialize)]
struct PathRecord<'path> {
    schema: u32,
    path: &'path str,
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<Value<'path>>,
}

/// One entry of a list. A program needs the exact bytes, so it is escaped only where it must be.
pub(crate) fn write_path(
    out: &mut impl Write,
    context: &Context,
    path: &Path,
    ends_in_nul: bool,
) -> io::Result<()> {
    let text = path.to_string_lossy();
    if context.json {
        let record = PathRecord {
            schema: SCHEMA,
            path: &text,
            path_bytes: json::path_bytes(path),
        };
        return json::line(out, &record);
    }
    if context.look.is_terminal {
        return writeln!(out, "{}", escaped(&text));
    }
    // A line break in a name would make two entries of it.
    if !ends_in_nul && text.contains(is_unprintable) {
        complain(format_args!(
            "{text}: a list of lines can't hold this name as it is; add -0"
        ));
        return writeln!(out, "{}", escaped(&text));
    }
    out.write_all(paths::bytes(path))?;
    out.write_all(if ends_in_nul { b"\0" } else { b"\n" })
}
