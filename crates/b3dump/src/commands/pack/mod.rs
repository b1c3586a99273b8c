//! `b3dump pack`

mod advice;
mod meter;
mod records;
mod target;
mod text;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use b3dump_audit::pack::{PackOptions, Plan, Planner};
use b3dump_io::{Input, PackOutput, paths};
use clap::Args;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome, Stop, complain, ignore_closed_pipe};
use crate::progress::{advance, progress_bar};
use crate::project::{PlaceFlags, ProjectFlags};
use meter::Meter;
use target::Target;

/// Copy files with all that they load into a folder, a .zip or a .pk3
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump pack shot.blend -o shot.zip
  b3dump pack shots/ --root . --dry-run
  b3dump pack old.blend -o mended --root . --find-missing

Exit status: 0 the pack is whole, 1 it lacks something (also with --allow-missing), 2 wrong usage or a bad path.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// The folder, .zip or .pk3 to write
    #[arg(short, long, value_name = "OUT", required_unless_present = "dry_run")]
    output: Option<PathBuf>,
    /// Show the plan and its size, and write nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Overwrite an archive, or the files in a folder that the pack has too
    #[arg(long)]
    force: bool,
    /// Write the pack even if files are missing, unreadable or withheld
    #[arg(long)]
    allow_missing: bool,
    /// Take a lost file's namesake in the tree, where there is exactly one
    #[arg(long)]
    find_missing: bool,
    /// Take files from outside the tree even if they are no image, sound, font, movie or asset
    #[arg(long)]
    allow_unknown: bool,
    /// Leave out what a library needs only for data that is not linked
    #[arg(long)]
    linked_only: bool,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
}

/// What became of a plan.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Written,
    /// It was only to be shown.
    Shown,
    Refused,
}

/// A plan and its fate, to be printed.
struct Packed<'run> {
    plan: &'run Plan,
    fate: Fate,
    arguments: &'run Arguments,
    /// The absolute path of the current folder.
    current: PathBuf,
}

impl Packed<'_> {
    /// The absolute `path`, from the current folder if it is under that.
    fn shown<'path>(&self, path: &'path Path) -> &'path Path {
        match path.strip_prefix(&self.current) {
            Ok(inner) if !inner.as_os_str().is_empty() => inner,
            _ => path,
        }
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let places = project.places(&self.places)?;
        let mut inputs = self.paths.gather(context, project.config.as_ref())?;
        check_inputs(context, &inputs)?;

        let options = self.options();
        let mut target = None;
        if let Some(path) = &self.output {
            let target = target.insert(Target::new(context, path, &options, &mut inputs)?);
            target.check_search_paths(context, &places.search_paths)?;
        }
        let examiner = context.without_checks();
        let planner = Planner::new(&context.folders, &examiner, &options);
        let plan = with_progress(inputs.len(), |step| planner.plan(&inputs, places, step));
        if plan.entries.is_empty() && plan.is_whole() {
            return Err(Stop::new(
                "found no asset to pack; a file that you name is taken whatever it is",
            ));
        }

        let fate = self.fate_of(&plan);
        if let Some(target) = &target {
            target.check(&plan, self.force)?;
            if fate == Fate::Written {
                let written = self.write(&planner, &plan, target.path);
                written.map_err(|error| Stop::writing(target.path, &error))?;
            }
        }
        self.report(context, &plan, fate)?;
        Ok(Exit::found_if(!plan.is_whole()))
    }

    fn options(&self) -> PackOptions {
        let mut options = PackOptions::default();
        options.find_missing = self.find_missing;
        options.allow_unknown = self.allow_unknown;
        options.linked_only = self.linked_only;
        options.ignores_case = self.output.as_deref().is_some_and(paths::is_pack);
        // An output that is not there yet holds nothing that could be mistaken for an input.
        options.output = self
            .output
            .as_ref()
            .and_then(|path| path.canonicalize().ok());
        options
    }

    fn fate_of(&self, plan: &Plan) -> Fate {
        let is_acceptable = plan.is_whole() || self.allow_missing;
        if !is_acceptable || !plan.can_be_written() {
            Fate::Refused
        } else if self.dry_run {
            Fate::Shown
        } else {
            Fate::Written
        }
    }

    fn write(&self, planner: &Planner<'_>, plan: &Plan, path: &Path) -> io::Result<()> {
        let mut output = PackOutput::create(path, self.force)?;
        let meter = Meter::new(plan.size());
        let mut done = 0;
        for entry in &plan.entries {
            output.add(&entry.name, &mut |out| {
                planner.copy(entry, &mut meter.counting(out))
            })?;
            // A copy with new paths differs a little from the size of its source.
            done += entry.size;
            meter.set(done);
        }
        output.finish()
    }

    fn report(&self, context: &Context, plan: &Plan, fate: Fate) -> io::Result<()> {
        let packed = Packed {
            plan,
            fate,
            arguments: self,
            current: context.folders.absolute(Path::new("")),
        };
        let mut out = context.output();
        let printed = if context.json {
            records::write(&mut out, &packed)
        } else {
            text::write(&mut out, context.look, &packed)
        };
        ignore_closed_pipe(printed.and_then(|()| out.flush()))?;
        // On a terminal, the gaps stand just above.
        let are_gaps_shown = !context.json && io::stdout().is_terminal();
        if !are_gaps_shown && let Some(gap) = advice::first_gap(&packed) {
            complain(gap);
        }
        for remedy in advice::remedies(&packed) {
            complain(remedy);
        }
        Ok(())
    }
}

/// Refuses what can't be packed at all: standard input, and a named path that is not there.
fn check_inputs(context: &Context, inputs: &[Input]) -> Outcome<()> {
    for input in inputs.iter().filter(|input| input.is_named()) {
        if input.is_stdin() {
            return Err(Stop::new(
                "standard input has no folder to find its files in; name a file",
            ));
        }
        let path = input.path();
        if context.folders.input(path).archive().is_none()
            && let Err(error) = path.metadata()
        {
            return Err(Stop::reading(path, &error));
        }
    }
    Ok(())
}

/// Runs `work`, which takes a step for each of so many `files`.
fn with_progress<T>(files: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let bar = progress_bar(files);
    let result = work(&|| {
        if let Some(bar) = &bar {
            advance(bar);
        }
    });
    if let Some(bar) = &bar {
        bar.finish_and_clear();
    }
    result
}
