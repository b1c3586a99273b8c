//! `b3dump report`

use std::collections::BTreeMap;
use std::path::PathBuf;

use b3dump_audit::{Record, Resolver, decode_text, in_order};
use b3dump_core::units::counted;
use b3dump_io::paths;
use clap::Args;

use super::judge::JudgeFlags;
use super::tally::Tally;
use crate::context::Context;
use crate::inputs::read_named;
use crate::outcome::{Exit, Outcome, Stop, complain, unless_unread};
use crate::project::ProjectFlags;

/// Merge saved audits into one result
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump report results/*.jsonl --html report.html

Of two records for one path, the later counts.
Exit status: 0 passed, 1 failed, 2 some results could not be read.")]
pub(crate) struct Arguments {
    /// What `b3dump audit --json` printed; - is standard input
    #[arg(value_name = "RESULTS.jsonl", required = true)]
    results: Vec<PathBuf>,
    #[command(flatten)]
    judge: JudgeFlags,
    #[command(flatten)]
    project: ProjectFlags,
}

/// Each path's line, which takes less memory than its record.
type Lines = BTreeMap<Vec<u8>, Box<[u8]>>;

/// Keeps the sound lines even if some are not.
fn load(path: &std::path::Path, lines: &mut Lines) -> Outcome<()> {
    let (contents, mut bad) = (read_named(path)?, Vec::new());
    let text = decode_text(&contents);
    for (index, line) in text
        .split(|byte| *byte == b'\n')
        .enumerate()
        .filter(|(_, line)| !line.trim_ascii().is_empty())
    {
        match Record::parse(line) {
            Ok(record) => {
                _ = lines.insert(paths::bytes(&record.exact_path()).to_vec(), line.into())
            }
            Err(problem) => bad.push((index + 1, bad.is_empty().then_some(problem))),
        }
    }
    let [(line, Some(problem)), rest @ ..] = bad.as_slice() else {
        return Ok(());
    };
    let more = if rest.is_empty() {
        String::new()
    } else {
        format!(" (and {})", counted(rest.len(), "more lines"))
    };
    Err(Stop::new(format_args!(
        "{}:{line}: {problem}{more}",
        path.display()
    )))
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&[])?;
        let resolver = Resolver::new(&context.folders, &context.examiner, project.bare_places());
        let judge = self
            .judge
            .prepare(context, project.config.as_ref(), &resolver)?;
        let mut tally = Tally::new(&judge, self.results.iter().map(PathBuf::as_path).collect())?;

        let mut lines = Lines::new();
        let failures = self
            .results
            .iter()
            .filter_map(|path| load(path, &mut lines).err());
        let exit = failures.map(Stop::report).max().unwrap_or_default();
        let (lines, mut out) = (lines.into_values().collect::<Vec<_>>(), context.output());
        unless_unread(in_order(
            &lines,
            &mut out,
            |line, _, _| Record::parse(line).ok().map(|record| judge.judge(record)),
            |judged, out| tally.add(judged, out),
        ))?;
        let verdict = tally.finish(&mut out)?;
        if exit != Exit::Fine {
            complain(
                "the result is not whole; run the audits whose output is missing or cut again",
            );
        }
        Ok(verdict.max(exit))
    }
}
