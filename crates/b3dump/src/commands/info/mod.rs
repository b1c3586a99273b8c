//! `b3dump info`

mod order;
mod rows;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ptr;

use b3dump_audit::{Admission, Record, SceneFigures, SceneFinder, in_order};
use b3dump_core::Arrange;
use b3dump_io::Input;
use clap::Args;

use self::order::SortKey;
use self::rows::Rows;
use crate::context::Context;
use crate::donor::DonorFlag;
use crate::inputs::Paths;
use crate::outcome::{Exit, Outcome};
use crate::project::{PlaceFlags, ProjectFlags};
use crate::reading::{Verdict, for_each, nothing_read};
use crate::render::{figures, json};

/// Print one row for each file: its size, its triangles, its format and its main counts
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump info assets/
  b3dump info assets/ --sort triangles | head
  b3dump info --scene hero.blend
  b3dump info --json pak0.pk3 | jq .counts.faces

The options for the project are for --scene.")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
    /// Put the largest first: by size, triangles or any other count
    #[arg(long, value_name = "KEY")]
    sort: Option<String>,
    /// Add what each file shows: triangles, instances, dimensions, materials and textures
    #[arg(long)]
    scene: bool,
    #[command(flatten)]
    donor: DonorFlag,
    #[command(flatten)]
    project: ProjectFlags,
    #[command(flatten)]
    places: PlaceFlags,
}

/// What the threads of a run share.
struct Run<'run> {
    context: &'run Context,
    inputs: &'run [Input],
    rows: Rows<'run>,
    /// Only if scenes are asked for.
    finder: Option<SceneFinder<'run>>,
}

/// A file that waits for its place in the order.
struct Waiting<'run> {
    figure: Option<usize>,
    input: &'run Input,
    text: Vec<u8>,
    verdict: Verdict,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let context = &self.donor.apply(context)?;
        let key = match &self.sort {
            Some(name) => Some(SortKey::new(name, self.scene)?),
            None => None,
        };
        if !self.scene {
            let inputs = self.paths.gather_some(context)?;
            return Run::new(context, &inputs, key.as_ref(), None).print();
        }
        let project = self.project.open(&self.paths.named)?;
        let context = &context.with_config(project.config.as_ref());
        let places = project.places(&self.places)?;
        let inputs = self.paths.gather_some(context)?;
        let finder = SceneFinder::new(&context.folders, &context.without_checks(), places);
        Run::new(context, &inputs, key.as_ref(), Some(finder)).print()
    }
}

pub(super) fn print(context: &Context, inputs: &[Input]) -> Outcome {
    Run::new(context, inputs, None, None).print()
}

impl<'run> Run<'run> {
    fn new(
        context: &'run Context,
        inputs: &'run [Input],
        key: Option<&'run SortKey>,
        finder: Option<SceneFinder<'run>>,
    ) -> Self {
        // JSON has no columns to measure.
        let measured = if context.json { &[] } else { inputs };
        Self {
            context,
            inputs,
            rows: Rows::new(context.look, measured, key),
            finder,
        }
    }

    fn print(&self) -> Outcome {
        if let Some(key) = self.rows.key {
            return self.print_sorted(key);
        }
        for_each(self.context, self.inputs, |input, admission, out| {
            let (record, verdict) = self.read(input, admission)?;
            // The run reports a failure of the output itself.
            _ = self.write(out, input, &record);
            let is_last = matches!(self.inputs.last(), Some(last) if ptr::eq(last, input));
            if self.has_details(input) && !is_last {
                _ = writeln!(out);
            }
            Some(verdict)
        })
    }

    fn print_sorted(&self, key: &SortKey) -> Outcome {
        let mut all = Vec::new();
        let mut names = BTreeSet::new();
        let mut out = self.context.output();
        in_order(
            self.inputs,
            &mut out,
            |input, admission, _| {
                let (record, verdict) = self.read(input, admission)?;
                let mut text = Vec::new();
                // Writing to memory can't fail.
                _ = self.write(&mut text, input, &record);
                let figure = key.figure(&record);
                Some((
                    Waiting {
                        figure,
                        input,
                        text,
                        verdict,
                    },
                    record.counts,
                ))
            },
            |read, _| {
                if let Some((waiting, counts)) = read {
                    all.push(waiting);
                    names.extend(counts.into_iter().map(|(name, _)| name));
                }
                Ok(())
            },
        )?;
        if all.is_empty() {
            return Ok(nothing_read(self.inputs));
        }
        key.check(&names)?;

        all.arrange_by_key(|waiting| (Reverse(waiting.figure), waiting.input.path().as_os_str()));
        let mut exit = Exit::Fine;
        let mut needs_gap = false;
        for waiting in all {
            if needs_gap {
                writeln!(out)?;
            }
            needs_gap = self.has_details(waiting.input);
            out.write_all(&waiting.text)?;
            exit = exit.max(waiting.verdict.exit());
            waiting.verdict.complain_after(&mut out);
        }
        out.flush()?;
        Ok(exit)
    }

    /// Gives nothing for a file that a walk passes over.
    fn read(&self, input: &Input, admission: &Admission<'_>) -> Option<(Record, Verdict)> {
        let Some(finder) = &self.finder else {
            let examined = self.context.without_checks().inspect(input, admission)?;
            let record = Record::new(input.path(), &examined).without_findings();
            return Some((record, Verdict::of(input, &examined).quiet()));
        };
        let examined = finder.open(input, admission, |document, _, files| {
            Some(SceneFigures::of(&document.scene(files)?))
        })?;
        let mut record = Record::new(input.path(), &examined).without_findings();
        let mut verdict = Verdict::of(input, &examined).quiet();
        if let Ok(reading) = examined.result
            && let Some(scene) = reading.value
        {
            if let Some(limit) = &scene.cut_short {
                let problem = format_args!("only part of the scene is counted: it is {limit}");
                verdict.add(input, Exit::Found, problem);
            }
            record.scene = Some(Box::new(scene));
        }
        Some((record, verdict))
    }

    /// Whether tables follow the file's row. They would bury the rows of a whole folder.
    fn has_details(&self, input: &Input) -> bool {
        let is_wanted = input.is_named() || self.context.look.all;
        self.finder.is_some() && !self.context.json && is_wanted
    }

    fn write(&self, out: &mut impl Write, input: &Input, record: &Record) -> io::Result<()> {
        if self.context.json {
            return json::line(out, record);
        }
        self.rows.write(out, record)?;
        match &record.scene {
            Some(scene) if self.has_details(input) => {
                figures::write_scene(out, self.context.look, scene)
            }
            _ => Ok(()),
        }
    }
}
