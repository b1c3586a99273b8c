//! `b3dump report`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_audit::{Record, Resolver, Status, decode_text, in_order};
use b3dump_core::units::counted;
use b3dump_io::{Folders, paths};
use clap::Args;
use foldhash::HashMap;

use super::judge::JudgeFlags;
use super::tally::Tally;
use crate::context::Context;
use crate::inputs::read_named;
use crate::outcome::{Exit, Outcome, Stop, complain, ignore_closed_pipe};
use crate::project::{PlaceFlags, ProjectFlags};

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

/// The records of the saved audits, by the bytes of their paths.
#[derive(Default)]
struct Saved {
    inputs: BTreeMap<Vec<u8>, SavedInput>,
    /// The files that inputs load. Each audit may know of other parts of one.
    needed: BTreeMap<Vec<u8>, Record>,
}

struct SavedInput {
    /// It takes less memory than its record.
    line: Box<[u8]>,
    /// Whether it could be read as an asset, even a damaged one.
    is_asset: bool,
}

impl Saved {
    fn add(&mut self, record: Record, line: &[u8]) {
        let key = paths::bytes(&record.exact_path()).to_vec();
        if !record.is_only_needed() {
            let input = SavedInput {
                line: line.into(),
                is_asset: record.description.is_some(),
            };
            self.inputs.insert(key, input);
        } else if let Some(known) = self.needed.get_mut(&key) {
            known.merge(record);
        } else {
            self.needed.insert(key, record);
        }
    }

    /// Takes out the needed files, less those that another audit had as an input.
    fn take_needed(&mut self, folders: &Folders) -> Vec<Record> {
        let absolute = |path: &[u8]| folders.absolute(&paths::from_bytes(path));
        let mut needed = std::mem::take(&mut self.needed);
        if needed.is_empty() {
            return Vec::new();
        }
        let mut inputs = HashMap::default();
        for (path, input) in &self.inputs {
            inputs.insert(absolute(path), input);
        }
        needed.retain(|path, record| match inputs.get(&absolute(path)) {
            // As in one run: what is no asset by itself may still be an image to its user.
            Some(input) => !input.is_asset && record.status == Status::Ok,
            None => true,
        });
        needed.into_values().collect()
    }
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let project = self.project.open(&[])?;
        let context = &context.with_config(project.config.as_ref());
        let config = project.config.as_ref();
        let resolver = Resolver::new(&context.folders, &context.examiner, project.bare_places());
        let judge = self.judge.prepare(context, config, &resolver)?;
        let results: Vec<_> = self.results.iter().map(PathBuf::as_path).collect();
        // Only pictures need the config file's search paths, and a missing one gets a warning.
        let places = match self.judge.html {
            Some(_) => project.places(&PlaceFlags::default())?,
            None => project.bare_places(),
        };
        let mut tally = Tally::new(&judge, &results, places)?;

        let mut saved = Saved::default();
        let mut exit = Exit::Fine;
        for path in results {
            if let Err(stop) = load(context, path, &mut saved) {
                exit = exit.max(stop.report());
            }
        }

        let needed = saved.take_needed(&context.folders);
        let inputs: Vec<_> = saved.inputs.into_values().collect();
        let mut out = context.output();
        let run = in_order(
            &inputs,
            &mut out,
            |input, _, _| {
                let record = Record::parse(&input.line).ok()?;
                Some(judge.judge(record))
            },
            |judged, out| match judged {
                Some(judged) => tally.add(judged, out),
                None => Ok(()),
            },
        );
        let run = run.and_then(|()| {
            let mut needed = needed.into_iter();
            needed.try_for_each(|record| tally.add(judge.judge(record), &mut out))
        });
        ignore_closed_pipe(run)?;
        let verdict = tally.finish(&mut out)?;
        if exit != Exit::Fine {
            complain(
                "the result is not whole; run the audits whose output is missing or cut again",
            );
        }
        Ok(verdict.max(exit))
    }
}

/// Adds the lines of one saved audit. The valid ones are kept even if some are not.
fn load(context: &Context, path: &Path, saved: &mut Saved) -> Outcome<()> {
    let contents = read_named(context, path)?;
    // PowerShell's `>` saves a program's output as UTF-16.
    let text = decode_text(&contents);
    let mut first_problem = None;
    let mut more_problems = 0;
    for (index, line) in text.split(|byte| *byte == b'\n').enumerate() {
        if line.trim_ascii().is_empty() {
            continue;
        }
        match Record::parse(line) {
            Ok(record) => saved.add(record, line),
            Err(_) if first_problem.is_some() => more_problems += 1,
            Err(problem) => {
                first_problem = Some(format!("{}:{}: {problem}", path.display(), index + 1));
            }
        }
    }

    let Some(mut message) = first_problem else {
        return Ok(());
    };
    if more_problems > 0 {
        message += &format!(" (and {})", counted(more_problems, "more lines"));
    }
    Err(Stop::new(message))
}
