//! `b3dump PATH...`

use std::io::{self, Write};

use b3dump_audit::{Record, Status};
use b3dump_core::units::{counted, size};
use b3dump_core::{Section, Table};
use b3dump_io::IoMode;
use clap::Args;

use super::info;
use crate::args::refuse_mistyped_command;
use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::Outcome;
use crate::reading::{Verdict, for_each};
use crate::render::text::{BAD, DIM, Look, PATH, escaped};
use crate::render::{findings, sections};

/// Rows of a table or an outline, unless all are asked for.
const ROWS: usize = 24;

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
}

impl Arguments {
    pub(crate) fn is_used(&self) -> bool {
        let Paths {
            paths,
            files_from,
            null,
            glob,
        } = &self.paths;
        !paths.is_empty() || files_from.is_some() || *null || !glob.is_empty()
    }

    pub(crate) fn run(self, context: &Context) -> Outcome {
        self.paths
            .paths
            .iter()
            .take(1)
            .try_for_each(|first| refuse_mistyped_command(first))?;
        let inputs = self.paths.gather_some(context)?;
        if context.json {
            return info::print(context, &inputs);
        }
        let (look, rows) = (
            context.look,
            if context.look.all { usize::MAX } else { ROWS },
        );
        let mut examiner = context.examiner;
        // Reading pays only when the buffer is used again.
        if inputs.len() == 1 && examiner.io == IoMode::Auto {
            examiner.io = IoMode::Mmap;
        }
        for_each(context, &inputs, |input, admission, out| {
            let examined =
                examiner.open(input, admission, |document, _| document.overview(rows))?;
            let verdict = Verdict::of(input, &examined);
            let Ok(reading) = &examined.result else {
                return Some(verdict);
            };
            let is_last = inputs.last().is_some_and(|last| std::ptr::eq(last, input));
            _ = write(
                out,
                look,
                &Record::new(input.path(), &examined),
                &reading.value,
                rows,
            )
            .and_then(|()| if is_last { Ok(()) } else { writeln!(out) });
            Some(verdict.quiet())
        })
    }
}

fn write(
    out: &mut impl Write,
    look: Look,
    record: &Record,
    parts: &[Section],
    rows: usize,
) -> io::Result<()> {
    let description = escaped(record.description.as_deref().unwrap_or_default());
    write!(
        out,
        "{}: {description}, {}",
        look.paint(PATH, escaped(&record.path)),
        size(record.size.unwrap_or(0))
    )?;
    if record.status == Status::Damaged {
        write!(out, ", {}", look.paint(BAD, "damaged"))?;
    }
    writeln!(out)?;

    let counts = record
        .counts
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(name, count)| counted(*count, name).to_string());
    let counts = counts.collect::<Vec<_>>().join(", ").replace("sdna_", "");
    let mut facts: Vec<_> = parts
        .iter()
        .filter_map(|part| {
            if let Section::Facts(facts) = part {
                Some(facts.clone())
            } else {
                None
            }
        })
        .flatten()
        .collect();
    facts.extend((!counts.is_empty()).then_some(("holds", counts)));
    sections::facts(out, look, &facts)?;

    let needs = Table::section(
        "Dependencies",
        &["kind", "path"],
        rows,
        &record.dependencies,
        |needed| [needed.kind.to_string(), needed.path.clone()],
    );
    parts
        .iter()
        .chain([&needs])
        .try_for_each(|part| sections::write(out, look, part))?;
    if !record.findings().is_empty() {
        writeln!(
            out,
            "\n{} {}",
            look.heading("Findings"),
            look.paint(
                DIM,
                "(inside the file; `b3dump audit` also looks for its dependencies)"
            )
        )?;
        findings::write(out, look, record)?;
    }
    Ok(())
}
