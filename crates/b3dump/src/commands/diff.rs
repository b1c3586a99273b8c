//! `b3dump diff`

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::Opened;
use b3dump_core::{Change, DiffOptions, Document, Unsupported, diff};
use clap::Args;

use crate::context::Context;
use crate::donor::DonorFlag;
use crate::git::{Pair, Side};
use crate::inputs::single;
use crate::outcome::{Exit, Outcome, Stop, complain, ignore_closed_pipe};
use crate::reading::with_bytes;
use crate::render::changes;
use crate::terminal::escaped;

/// How much of a link's target is shown. A path is no longer than this.
const LONGEST_LINK: u64 = 4096;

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
    #[command(flatten)]
    donor: DonorFlag,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        if self.git {
            return for_git(context, &self.files);
        }
        match self.files.as_slice() {
            [old, new] => compare_files(context, old, new),
            _ => Err(Stop::new("name two files: the old one and the new one")),
        }
    }
}

/// Git gives up the whole diff if its driver fails, so nothing here does.
fn for_git(context: &Context, words: &[PathBuf]) -> Outcome {
    let mut out = context.output();
    if let Some(pair) = Pair::parse(words) {
        write_title(&mut out, context, pair.name, pair.new_name)?;
        write_pair(&mut out, context, &pair)?;
    } else if let [name] = words {
        write_title(&mut out, context, name, None)?;
        writeln!(out, "unmerged")?;
    }
    out.flush()?;
    Ok(Exit::Fine)
}

fn write_title(
    out: &mut impl Write,
    context: &Context,
    name: &Path,
    new_name: Option<&Path>,
) -> io::Result<()> {
    let mut title = format!("diff --b3dump {}", name.display());
    if let Some(new_name) = new_name {
        title += &format!(" → {}", new_name.display());
    }
    writeln!(out, "{}", context.look.heading(escaped(&title)))
}

fn write_pair(out: &mut impl Write, context: &Context, pair: &Pair<'_>) -> io::Result<()> {
    for header in &pair.headers {
        writeln!(out, "{}", escaped(header))?;
    }
    let Some(old) = &pair.old else {
        writeln!(out, "new file")?;
        return write_link(out, "new", pair.new.as_ref());
    };
    let Some(new) = &pair.new else {
        writeln!(out, "deleted file")?;
        return write_link(out, "old", Some(old));
    };
    if old.mode != new.mode {
        writeln!(out, "old mode {}", escaped(&old.mode.to_string_lossy()))?;
        writeln!(out, "new mode {}", escaped(&new.mode.to_string_lossy()))?;
    }
    if old.is_link() || new.is_link() {
        write_link(out, "old", Some(old))?;
        return write_link(out, "new", Some(new));
    }

    // The comparison has an output of its own.
    out.flush()?;
    match compare_files(context, &old.file, &new.file).unwrap_or_else(Stop::report) {
        Exit::Fine => writeln!(out, "no difference in meaning"),
        Exit::Found => Ok(()),
        // The cause went to standard error, which a saved or paged diff may not show.
        Exit::Trouble => writeln!(out, "could not be compared in full"),
    }
}

/// Says where a side leads, if it is a link. `age` is `old` or `new`.
fn write_link(out: &mut impl Write, age: &str, side: Option<&Side<'_>>) -> io::Result<()> {
    let Some(side) = side.filter(|side| side.is_link()) else {
        return Ok(());
    };
    match link_target(&side.file) {
        Ok(target) => writeln!(out, "{age} link to {}", escaped(target.trim_end())),
        Err(error) => {
            Stop::reading(&side.file, &error).report();
            writeln!(out, "{age} link")
        }
    }
}

/// Git writes a link's target into a plain file.
fn link_target(file: &Path) -> io::Result<String> {
    let mut target = Vec::new();
    File::open(file)?
        .take(LONGEST_LINK)
        .read_to_end(&mut target)?;
    Ok(String::from_utf8_lossy(&target).into_owned())
}

fn compare_files(context: &Context, old_path: &Path, new_path: &Path) -> Outcome {
    let old_input = single(context, old_path)?;
    let new_input = single(context, new_path)?;
    let mut differs = false;
    // A document borrows its file's bytes, so the second file is opened within the first.
    let exit = with_bytes(context, &old_input, |old| {
        let old_document = open(old)?;
        let outcome = with_bytes(context, &new_input, |new| {
            let new_document = open(new)?;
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

/// Opens a file so that it doesn't stay resident: most of a large one is only passed over.
fn open(file: Opened<'_>) -> Result<Box<dyn Document + '_>, Unsupported> {
    let mut options = *file.options;
    // All of it is compared, for which memory is quicker than a temporary file.
    options.spill = None;
    file.format.open(file.bytes, &options)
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
        changes::write_line(out, context.look, change, old, new)
    }
}
