//! `b3dump diff`

use std::io::Write;
use std::path::{Path, PathBuf};

use b3dump_core::{DiffOptions, Document, diff};
use clap::Args;

use crate::context::Context;
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain, unless_unread};
use crate::reading::with_bytes;
use crate::render::text::escaped;
use crate::render::{changes, json};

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
        context.look.heading(format_args!(
            "diff --b3dump {}",
            escaped(&name.to_string_lossy())
        ))
    )?;
    out.flush()?;
    if is_absent(old) || is_absent(new) {
        writeln!(
            out,
            "{}",
            if is_absent(old) {
                "new file"
            } else {
                "deleted file"
            }
        )?;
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
                (one, other) if one != other => Err(Stop::new(format_args!(
                    "can't compare {} ({one}) with {} ({other}); name two files of one format",
                    old.path().display(),
                    new.path().display()
                ))),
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

fn compare(
    context: &Context,
    old: &dyn Document,
    new: &dyn Document,
    differs: &mut bool,
) -> Outcome {
    let (mut out, mut written, look) = (context.output(), Ok(()), context.look);
    let mut options = DiffOptions::default();
    (options.all, options.limits) = (look.all, context.examiner.options.limits);
    let compared = diff(old, new, &options, |change| {
        *differs = true;
        if written.is_ok() {
            written = match context.json {
                true => json::line(&mut out, &changes::record(&change, look.all)),
                false => changes::write(&mut out, look, &change, [old.bytes(), new.bytes()]),
            };
        }
    });
    unless_unread(written.and_then(|()| out.flush()))?;
    Ok(compared.map_or_else(
        |limit| {
            complain(format_args!("the comparison is {limit}"));
            Exit::Trouble
        },
        |()| Exit::Fine,
    ))
}
