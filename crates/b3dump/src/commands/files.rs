//! `b3dump files`

use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::in_order;
use b3dump_io::Input;
use clap::Args;

use crate::context::Context;
use crate::inputs::{Paths, file_on_disk};
use crate::outcome::{Exit, Outcome, Stop, complain};
use crate::project::ProjectFlags;
use crate::render::path_list::write_path;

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

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let inputs = self.paths.gather(context, project.config.as_ref())?;
        let mut out = context.output();
        let mut last_listed = None;
        let mut exit = Exit::Fine;
        in_order(
            &inputs,
            &mut out,
            |input, _, _| (input, context.examiner.passes_over(input)),
            |(input, is_passed_over), out| {
                if is_passed_over {
                    // No part of a split audit sees this file, so only this command can name it.
                    if context.look.all {
                        complain(format_args!("passed over {}", input.path().display()));
                    }
                    return Ok(());
                }
                let path = self.listed_path(input);
                if let Err(error) = check_named_path(input) {
                    exit = Stop::reading(path, &error).report();
                } else if last_listed != Some(path) {
                    // The members of an archive follow one another, so it is listed once.
                    last_listed = Some(path);
                    write_path(out, context, path, self.paths.null)?;
                }
                Ok(())
            },
        )?;
        out.flush()?;
        Ok(exit)
    }

    /// The input's own path, or that of its archive if all of that is taken.
    fn listed_path<'input>(&self, input: &'input Input) -> &'input Path {
        let is_picked = input.is_named() || !self.paths.glob.is_empty();
        if is_picked {
            input.path()
        } else {
            file_on_disk(input)
        }
    }
}

/// Nothing else opens a file that is only listed, so a mistyped path would go unnoticed.
fn check_named_path(input: &Input) -> io::Result<()> {
    if input.is_named() && input.archive().is_none() && !input.is_stdin() {
        input.path().symlink_metadata()?;
    }
    Ok(())
}
