//! `b3dump audit`

use std::io::{self, IsTerminal};
use std::time::Duration;

use b3dump_audit::{Resolver, Status, in_order, parse_blender_version};
use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::judge::JudgeFlags;
use super::tally::Tally;
use crate::context::Context;
use crate::inputs::{Paths, named_files};
use crate::outcome::{Exit, Outcome, complain, unless_unread};
use crate::project::{PlaceFlags, ProjectFlags};
use crate::suggest::with_nearest_path;

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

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

fn progress_bar(files: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} files, {eta} left");
    let bar = ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden());
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&self.paths.paths)?;
        let (config, mut examiner) = (project.config.as_ref(), context.examiner);
        examiner.options.blender_version = self
            .blender_version
            .or(config.and_then(|config| config.blender_version));
        if self.judge.needs_every_finding() {
            examiner.options.findings_per_rule = usize::MAX;
        }
        let resolver = Resolver::new(&context.folders, &examiner, project.places(&self.places)?);
        let judge = self.judge.prepare(context, config, &resolver)?;
        let inputs = self.paths.gather(context, config)?;
        let mut tally = Tally::new(
            &judge,
            named_files(&inputs)
                .chain(self.paths.files_from.as_deref())
                .collect(),
        )?;

        let (mut out, mut exit) = (context.output(), Exit::Fine);
        let bar = io::stderr()
            .is_terminal()
            .then(|| progress_bar(inputs.len()));
        let run = in_order(
            &inputs,
            &mut out,
            |input, admission, _| {
                let record = resolver.examine(input, admission);
                // A path from a list may have vanished since; one on the command line was mistyped.
                let refused = record
                    .as_ref()
                    .filter(|record| record.size.is_none() && record.status == Status::Unreadable);
                let refused =
                    refused.filter(|_| self.paths.paths.iter().any(|path| path == input.path()));
                let complaint = refused.map(|record| {
                    let reason = record.reason.as_deref().unwrap_or_default();
                    format!(
                        "{}: {}",
                        record.path,
                        with_nearest_path(reason, input.path())
                    )
                });
                (record.map(|record| judge.judge(record)), complaint)
            },
            |(judged, complaint), out| {
                if let Some(complaint) = complaint {
                    complain(complaint);
                    exit = Exit::Trouble;
                }
                let Some(bar) = &bar else {
                    return tally.add(judged, out);
                };
                if bar.is_hidden() && bar.elapsed() > PATIENCE {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.inc(1);
                match context.look.is_terminal
                    && judged
                        .as_ref()
                        .is_some_and(|judged| !judged.text.is_empty())
                {
                    true => bar.suspend(|| tally.add(judged, out)),
                    false => tally.add(judged, out),
                }
            },
        );
        bar.iter().for_each(ProgressBar::finish_and_clear);
        unless_unread(run)?;
        Ok(tally.finish(&mut out)?.max(exit))
    }
}
