//! `b3dump files`

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::{SCHEMA, in_order};
use b3dump_core::Value;
use b3dump_io::paths;
use clap::Args;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::project::ProjectFlags;
use crate::render::json;
use crate::render::text::escaped;

/// List the paths that an audit takes, to split among machines
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump files assets/ | split -l 1000 - part-
  b3dump audit --json --root assets/ --files-from part-aa > aa.jsonl

An archive is listed as one path, unless --glob picks among its members.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    project: ProjectFlags,
}

/// One line of a list that another program reads, so only a terminal gets it escaped.
pub(super) fn write_path(
    out: &mut impl Write,
    context: &Context,
    path: &Path,
    null: bool,
) -> io::Result<()> {
    let (text, bytes) = (path.to_string_lossy(), paths::bytes(path));
    if context.json {
        let mut record = serde_json::json!({"schema": SCHEMA, "path": text});
        if let (None, Some(record)) = (path.to_str(), record.as_object_mut()) {
            record.insert("path_bytes".into(), Value::Bytes(bytes).to_string().into());
        }
        json::line(out, &record)
    } else if null && !context.look.is_terminal {
        out.write_all(bytes).and_then(|()| out.write_all(b"\0"))
    } else if context.look.is_terminal || text.contains(b3dump_core::units::is_unprintable) {
        if !context.look.is_terminal {
            complain(format_args!(
                "{text}: a list of lines can't hold this name as it is; add -0"
            ));
        }
        writeln!(out, "{}", escaped(&text))
    } else {
        out.write_all(bytes).and_then(|()| out.write_all(b"\n"))
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.paths)?;
        let inputs = self.paths.gather(context, project.config.as_ref())?;
        let (mut out, mut last, mut exit) = (context.output(), None, Exit::Fine);
        in_order(
            &inputs,
            &mut out,
            |input, _, _| (!context.examiner.passes_over(input)).then_some(input),
            |input, out| {
                let Some(input) = input else { return Ok(()) };
                let is_whole_archive = !input.is_named() && self.paths.glob.is_empty();
                let path = input
                    .archive()
                    .filter(|_| is_whole_archive)
                    .unwrap_or(input.path());
                if input.is_named()
                    && input.archive().is_none()
                    && !input.is_stdin()
                    && let Err(error) = path.symlink_metadata()
                {
                    exit = Stop::reading(path, &error).report();
                } else if last.replace(path) != Some(path) {
                    write_path(out, context, path, self.paths.null)?;
                }
                Ok(())
            },
        )?;
        out.flush()?;
        Ok(exit)
    }
}
