//! `b3dump diff`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use b3dump_core::{Change, DiffOptions, Document, diff};
use clap::Args;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain, ignore_closed_pipe};
use crate::reading::with_bytes;
use crate::render::changes;
use crate::terminal::escaped;

/// What git names for the side on which a file doesn't exist, on every system.
const GIT_NO_FILE: &str = "/dev/null";

/// Compare two files by meaning
#[derive(Debug, Args)]
#[command(override_usage = "b3dump diff [OPTIONS] <OLD> <NEW>")]
#[command(after_help = "Examples:
  b3dump diff scene.blend1 scene.blend
  git config diff.b3dump.command 'b3dump diff --git'

Runtime and interface state is left out unless --all is given.
Exit status: 0 the same, 1 different, 2 could not compare.")]
pub(crate) struct Arguments {
    /// The old file, then the new one
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Take the arguments that git gives an external diff, and always exit with 0
    #[arg(long)]
    git: bool,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        if self.git {
            return match self.files.as_slice() {
                [name, old, _old_hash, _old_mode, new, ..] => for_git(context, name, old, new),
                // For a path that is not merged yet, git gives only the name.
                _ => Ok(Exit::Fine),
            };
        }
        match self.files.as_slice() {
            [old, new] => compare_files(context, old, new),
            _ => Err(Stop::new("name two files: the old one and the new one")),
        }
    }
}

/// Git gives up the whole diff if its driver fails, so nothing here does.
fn for_git(context: &Context, name: &Path, old: &Path, new: &Path) -> Outcome {
    let mut out = context.output();
    let title = format!("diff --b3dump {}", escaped(&name.to_string_lossy()));
    writeln!(out, "{}", context.look.heading(title))?;
    // The comparison has an output of its own.
    out.flush()?;

    if old == Path::new(GIT_NO_FILE) {
        writeln!(out, "new file")?;
    } else if new == Path::new(GIT_NO_FILE) {
        writeln!(out, "deleted file")?;
    } else if compare_files(context, old, new).unwrap_or_else(Stop::report) == Exit::Fine {
        writeln!(out, "no difference in meaning")?;
    }
    out.flush()?;
    Ok(Exit::Fine)
}

fn compare_files(context: &Context, old_path: &Path, new_path: &Path) -> Outcome {
    let old_input = single(context, old_path)?;
    let new_input = single(context, new_path)?;
    let mut differs = false;
    // A document borrows its file's bytes, so the second file is opened within the first.
    let exit = with_bytes(context, &old_input, |old| {
        let old_document = old.format.open(old.bytes, old.options)?;
        let outcome = with_bytes(context, &new_input, |new| {
            let new_document = new.format.open(new.bytes, new.options)?;
            let old_format = old.format.name();
            let new_format = new.format.name();
            let outcome = if old_format == new_format {
                compare(context, &*old_document, &*new_document, &mut differs)
            } else {
                let old_path = old_input.path().display();
                let new_path = new_input.path().display();
                Err(Stop::new(format_args!(
                    "can't compare {old_path} ({old_format}) with {new_path} ({new_format}); \
                     name two files of one format"
                )))
            };
            Ok((new.complete(new_document.report()), outcome))
        });
        Ok((old.complete(old_document.report()), outcome))
    })?;
    // What is lost of a damaged file may differ or not, so there is no verdict.
    if exit != Exit::Fine {
        return Ok(Exit::Trouble);
    }
    Ok(Exit::found_if(differs))
}

/// Prints the changes, and sets `differs` if there is one. The outcome is whether all was compared.
fn compare(
    context: &Context,
    old: &dyn Document,
    new: &dyn Document,
    differs: &mut bool,
) -> Outcome {
    let mut options = DiffOptions::default();
    options.all = context.look.all;
    options.limits = *context.limits();

    let mut out = context.output();
    let mut written = Ok(());
    let compared = diff(old, new, &options, |change| {
        *differs = true;
        if written.is_ok() {
            written = write_change(&mut out, context, &change, old, new);
        }
    });
    ignore_closed_pipe(written.and_then(|()| out.flush()))?;

    if let Err(limit) = compared {
        complain(format_args!("the comparison is {limit}"));
        return Ok(Exit::Trouble);
    }
    Ok(Exit::Fine)
}

fn write_change(
    out: &mut impl Write,
    context: &Context,
    change: &Change<'_>,
    old: &dyn Document,
    new: &dyn Document,
) -> io::Result<()> {
    if context.json {
        changes::write_record(out, change, context.look.all)
    } else {
        changes::write_line(out, context.look, change, old.bytes(), new.bytes())
    }
}
