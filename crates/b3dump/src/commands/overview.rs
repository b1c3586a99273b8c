//! `b3dump PATH...`

use std::io::{self, Write};
use std::ptr;

use b3dump_audit::{Record, Status};
use b3dump_core::units::{counted, size};
use b3dump_core::{Section, Table};
use b3dump_io::IoMode;
use clap::Args;

use super::info;
use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::Outcome;
use crate::reading::{Verdict, for_each};
use crate::render::{findings, sections};
use crate::terminal::{BAD, DIM, Look, PATH, escaped};

/// Rows of a table or an outline, unless all are asked for.
const ROWS: usize = 24;

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub(crate) paths: Paths,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        let inputs = self.paths.gather_some(context)?;
        if context.json {
            return info::print(context, &inputs);
        }
        let look = context.look;
        let rows = look.at_most(ROWS);
        let mut examiner = context.examiner;
        // Reading beats mapping only when the buffer is used again for the next file.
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
            let record = Record::new(input.path(), &examined);
            let is_last = matches!(inputs.last(), Some(last) if ptr::eq(last, input));
            // The run reports a failure of the output itself.
            if write(out, look, &record, &reading.value).is_ok() && !is_last {
                _ = writeln!(out);
            }
            Some(verdict.quiet())
        })
    }
}

/// `parts` is what the file's format has to say about it.
fn write(out: &mut impl Write, look: Look, record: &Record, parts: &[Section]) -> io::Result<()> {
    write_title(out, look, record)?;
    sections::facts(out, look, &facts(record, parts))?;
    for part in parts {
        sections::write(out, look, part)?;
    }
    let needs = Table::section(
        "Dependencies",
        &["kind", "path"],
        look.at_most(ROWS),
        &record.dependencies,
        |needed| [needed.kind.to_string(), needed.path.clone()],
    );
    sections::write(out, look, &needs)?;

    if !record.findings().is_empty() {
        let title = look.heading("Findings");
        let hint = "(inside the file; `b3dump audit` also looks for its dependencies)";
        writeln!(out, "\n{title} {}", look.paint(DIM, hint))?;
        findings::write(out, look, record)?;
    }
    Ok(())
}

fn write_title(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    let path = look.paint(PATH, escaped(&record.path));
    let description = escaped(record.description.as_deref().unwrap_or_default());
    let size = size(record.size.unwrap_or(0));
    write!(out, "{path}: {description}, {size}")?;
    if record.status == Status::Damaged {
        write!(out, ", {}", look.paint(BAD, "damaged"))?;
    }
    writeln!(out)
}

/// The facts of all parts in one list, so that they line up, and then the counts.
fn facts(record: &Record, parts: &[Section]) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    for part in parts {
        if let Section::Facts(own) = part {
            facts.extend_from_slice(own);
        }
    }
    let mut counts = Vec::new();
    for (key, count) in &record.counts {
        if *count > 0 {
            counts.push(counted(*count, noun(key)).to_string());
        }
    }
    if !counts.is_empty() {
        facts.push(("holds", counts.join(", ")));
    }
    facts
}

/// A count's JSON key may have several words. The last one says what is counted.
fn noun(key: &str) -> &str {
    key.rsplit('_').next().unwrap_or(key)
}
