//! `b3dump audit`

use std::io;
use std::path::Path;

use b3dump_audit::{
    Config, Examiner, Record, Resolver, Status, in_order, parse_blender_version, registry,
};
use b3dump_io::{Input, paths};
use clap::Args;
use indicatif::ProgressBar;

use super::judge::{Judge, JudgeFlags, Judged};
use super::tally::Tally;
use crate::context::Context;
use crate::inputs::{Paths, named_files};
use crate::outcome::{Exit, Outcome, complain, ignore_closed_pipe};
use crate::output::Output;
use crate::progress::{advance, progress_bar};
use crate::project::{PlaceFlags, ProjectFlags};
use crate::suggest::with_nearest_path;

/// Find what is broken, missing or unsafe in files and directories
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump audit assets/
  b3dump audit mymod/ --search-path baseq3/ --html report.html
  b3dump audit assets/ --write-baseline known.json
  b3dump audit assets/ --baseline known.json --sarif new.sarif

Exit status: 0 passed, 1 failed, 2 wrong usage or a bad path.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    judge: JudgeFlags,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
    /// Report .blend files that are too new for this Blender, such as 4.2
    #[arg(long, value_name = "VERSION", value_parser = parse_blender_version)]
    blender_version: Option<u32>,
}

/// What a thread hands over for one file.
enum Audited<'run> {
    /// It only shares an asset's extension.
    PassedOver(&'run Input),
    Judged {
        judged: Judged,
        /// Why a path on the command line can't be opened.
        complaint: Option<String>,
    },
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let config = project.config.as_ref();
        let examiner = self.examiner(context, config);
        let mut places = project.places(&self.places)?;
        let named = self.paths.named.iter().filter(|path| is_pack(path));
        places.named_packs = named.cloned().collect();
        let inputs = self.paths.gather(context, config)?;
        let mut resolver = Resolver::new(&context.folders, &examiner, places.clone());
        resolver.expect_inputs(inputs.len());
        if let Some(config) = config {
            resolver.use_budgets(config);
        }
        let judge = self.judge.prepare(context, config, &resolver)?;

        let mut read = named_files(&inputs);
        read.extend(self.paths.files_from.as_deref());
        let mut tally = Tally::new(&judge, &read, places)?;

        let mut out = context.output();
        let mut exit = Exit::Fine;
        let bar = progress_bar(inputs.len());
        let run = in_order(
            &inputs,
            &mut out,
            |input, admission, _| self.audit(&judge, input, resolver.examine(input, admission)),
            |audited, out| {
                if let Some(bar) = &bar {
                    advance(bar);
                }
                match audited {
                    Audited::PassedOver(input) => {
                        tally.pass_over(input.path());
                        Ok(())
                    }
                    Audited::Judged { judged, complaint } => {
                        if let Some(complaint) = complaint {
                            complain(complaint);
                            exit = Exit::Trouble;
                        }
                        add_under_bar(bar.as_ref(), context, &mut tally, judged, out)
                    }
                }
            },
        );
        if let Some(bar) = bar {
            bar.finish_and_clear();
        }
        let run = run.and_then(|()| add_needed_files(&judge, &inputs, &mut tally, &mut out));
        ignore_closed_pipe(run)?;
        Ok(tally.finish(&mut out)?.max(exit))
    }

    fn examiner(&self, context: &Context, config: Option<&Config>) -> Examiner {
        let mut examiner = context.examiner;
        let configured = config.and_then(|config| config.blender_version);
        examiner.options.blender_version = self.blender_version.or(configured);
        if self.judge.needs_every_finding() {
            examiner.options.findings_per_rule = usize::MAX;
        }
        examiner
    }

    fn audit<'run>(
        &self,
        judge: &Judge<'_>,
        input: &'run Input,
        record: Option<Record>,
    ) -> Audited<'run> {
        match record {
            Some(record) => Audited::Judged {
                complaint: self.complaint(input, &record),
                judged: judge.judge(record),
            },
            None => Audited::PassedOver(input),
        }
    }

    /// A path from a list may have vanished since, but one on the command line was mistyped.
    fn complaint(&self, input: &Input, record: &Record) -> Option<String> {
        let was_opened = record.size.is_some() || record.status != Status::Unreadable;
        if was_opened
            || record.is_over_a_limit()
            || !self.paths.named.iter().any(|path| path == input.path())
        {
            return None;
        }
        let reason = record.reason.as_deref().unwrap_or_default();
        let reason = with_nearest_path(reason, input.path());
        Some(format!("{}: {reason}", record.path))
    }
}

/// Whether `path` is called like an archive that some program mounts.
fn is_pack(path: &Path) -> bool {
    let programs = registry::programs().into_iter();
    let mut extensions = programs
        .filter_map(|program| program.packs)
        .flat_map(|packs| packs.archives);
    extensions.any(|extension| paths::has_extension(path, extension))
}

/// Adds a file to the tally. Text on the bar's terminal would run into it, so it is taken down.
fn add_under_bar(
    bar: Option<&ProgressBar>,
    context: &Context,
    tally: &mut Tally<'_>,
    judged: Judged,
    out: &mut Output,
) -> io::Result<()> {
    match bar {
        Some(bar) if !judged.text.is_empty() && context.look.is_terminal => {
            bar.suspend(|| tally.add(judged, out))
        }
        _ => tally.add(judged, out),
    }
}

/// Adds the faults of the files that the inputs load.
fn add_needed_files(
    judge: &Judge<'_>,
    inputs: &[Input],
    tally: &mut Tally<'_>,
    out: &mut Output,
) -> io::Result<()> {
    for record in judge.resolver.needed_files(inputs) {
        tally.add(judge.judge(record), out)?;
    }
    Ok(())
}
