//! `b3dump info`

use std::io::{self, Write};

use b3dump_audit::{Record, Status};
use b3dump_core::units::{counted, size};
use b3dump_io::Input;
use clap::Args;
use unicode_width::UnicodeWidthStr;

use crate::context::Context;
use crate::inputs::Paths;
use crate::outcome::Outcome;
use crate::reading::{Verdict, for_each};
use crate::render::json;
use crate::render::text::{BAD, DIM, Look, escaped, padded};

/// Rows are printed as they come, so the columns can't wait for their widest cell.
const WIDEST_PATH: usize = 60;
const DESCRIPTION_WIDTH: usize = 22;
/// The size, the description and the gaps round them.
const FIXED_WIDTH: usize = 8 + DESCRIPTION_WIDTH + 6;
const COUNTS_SHOWN: usize = 3;

/// Print one row for each file: its format, its size and its main counts
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  b3dump info assets/
  b3dump info --json pak0.pk3 | jq .counts.faces")]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: Paths,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        print(context, &self.paths.gather_some(context)?)
    }
}

pub(super) fn print(context: &Context, inputs: &[Input]) -> Outcome {
    let widths = inputs.iter().filter(|_| !context.json).map(|input| input.path().to_string_lossy().width());
    let widest = context.look.width.map_or(WIDEST_PATH, |width| WIDEST_PATH.min(width * 2 / 5));
    let (path_width, examiner) = (widths.max().unwrap_or(0).min(widest), context.without_checks());
    for_each(context, inputs, |input, admission, out| {
        let examined = examiner.inspect(input, admission)?;
        let record = Record::new(input.path(), &examined).without_findings();
        _ = if context.json { json::line(out, &record) } else { row(out, context.look, &record, path_width) };
        Some(Verdict::of(input, &examined).quiet())
    })
}

fn row(out: &mut impl Write, look: Look, record: &Record, path_width: usize) -> io::Result<()> {
    let description = record.description.as_deref().or(record.format.as_deref()).unwrap_or("-");
    let (path, size) = (escaped(&record.path).to_string(), record.size.map(size).unwrap_or_default());
    write!(out, "{}  {size:>8}  {}  ", padded(&path, path_width), padded(description, DESCRIPTION_WIDTH))?;
    let start =
        path.width().max(path_width) + FIXED_WIDTH + description.width().saturating_sub(DESCRIPTION_WIDTH);
    if record.status != Status::Ok {
        let (status, reason) = (record.status.name(), escaped(record.reason.as_deref().unwrap_or_default()));
        let reason = format!(": {reason}");
        return writeln!(
            out,
            "{}{}",
            look.paint(BAD, status),
            look.wrapped(&reason, start + status.len(), 4)
        );
    }
    let counts = record.counts.iter().take(if look.all { usize::MAX } else { COUNTS_SHOWN });
    let mut counts: Vec<_> = counts.map(|(name, count)| counted(*count, name).to_string()).collect();
    while !look.all
        && !counts.is_empty()
        && look.width.is_some_and(|width| start + counts.join(", ").len() > width)
    {
        counts.pop();
    }
    writeln!(out, "{}", look.paint(DIM, counts.join(", ")))
}
