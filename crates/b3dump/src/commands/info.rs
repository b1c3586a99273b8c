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
use crate::terminal::{BAD, DIM, GAP, Look, escaped, padded};

/// Rows are printed as they come, so the columns can't wait for their widest cell.
const WIDEST_PATH: usize = 60;
/// The most of a terminal's width that the paths take.
const PATH_PERCENT: usize = 40;
const DESCRIPTION_WIDTH: usize = 22;
const SIZE_WIDTH: usize = 8;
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
    let look = context.look;
    let examiner = context.without_checks();
    let path_width = if context.json {
        0
    } else {
        path_width(look, inputs)
    };
    for_each(context, inputs, |input, admission, out| {
        let examined = examiner.inspect(input, admission)?;
        let record = Record::new(input.path(), &examined).without_findings();
        // The run reports a failure of the output itself.
        if context.json {
            _ = json::line(out, &record);
        } else {
            _ = write_row(out, look, &record, path_width);
        }
        Some(Verdict::of(input, &examined).quiet())
    })
}

fn path_width(look: Look, inputs: &[Input]) -> usize {
    let mut width = 0;
    for input in inputs {
        width = width.max(input.path().to_string_lossy().width());
    }
    if let Some(terminal_width) = look.width {
        width = width.min(terminal_width * PATH_PERCENT / 100);
    }
    width.min(WIDEST_PATH)
}

fn write_row(
    out: &mut impl Write,
    look: Look,
    record: &Record,
    path_width: usize,
) -> io::Result<()> {
    let path = escaped(&record.path).to_string();
    // A terminal would break a row that a long path pushes out, so that gets a line of its own.
    if look.width.is_some() && path.width() > path_width {
        write!(out, "{path}\n{:path_width$}", "")?;
    } else {
        write!(out, "{}", padded(&path, path_width))?;
    }
    let size = record.size.map(size).unwrap_or_default();
    write!(out, "  {size:>SIZE_WIDTH$}  ")?;

    let start = path_width + GAP + SIZE_WIDTH + GAP;
    if record.status == Status::Ok {
        write_contents(out, look, record, start)
    } else {
        write_fault(out, look, record, start)
    }
}

fn description(record: &Record) -> Option<&str> {
    record.description.as_deref().or(record.format.as_deref())
}

/// The rest of an intact file's row, from column `start`.
fn write_contents(
    out: &mut impl Write,
    look: Look,
    record: &Record,
    start: usize,
) -> io::Result<()> {
    let description = description(record).unwrap_or_default();
    let counts_start = start + description.width().max(DESCRIPTION_WIDTH) + GAP;
    let counts = main_counts(look, record, counts_start);
    if counts.is_empty() {
        return writeln!(out, "{}", look.wrapped(description, start, start));
    }
    let description = padded(description, DESCRIPTION_WIDTH);
    writeln!(out, "{description}  {}", look.paint(DIM, counts))
}

/// The rest of any other file's row, from column `start`.
fn write_fault(out: &mut impl Write, look: Look, record: &Record, start: usize) -> io::Result<()> {
    let status = record.status.name();
    let reason = escaped(record.reason.as_deref().unwrap_or_default());
    let reason = match description(record) {
        Some(description) => format!(" {description}: {reason}"),
        None => format!(" {reason}"),
    };
    let reason = look.wrapped(&reason, start + status.len() + ":".len(), start);
    writeln!(out, "{}:{reason}", look.paint(BAD, status))
}

/// The first counts, as far as they fit from column `start`.
fn main_counts(look: Look, record: &Record, start: usize) -> String {
    let mut counts = Vec::new();
    for (name, count) in record.counts.iter().take(look.at_most(COUNTS_SHOWN)) {
        counts.push(counted(*count, name).to_string());
    }
    if let Some(width) = look.width {
        let room = look.at_most(width.saturating_sub(start));
        while counts.join(", ").len() > room {
            counts.pop();
        }
    }
    counts.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(record: &str, width: Option<usize>) -> String {
        let look = Look {
            has_color: false,
            is_terminal: width.is_some(),
            width,
            all: false,
        };
        let mut out = Vec::new();
        let record = serde_json::from_str(record).unwrap();
        write_row(&mut out, look, &record, 12).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_row_fits_a_terminal_and_is_one_line_in_a_pipe() {
        let record = r#"{"schema": 1, "path": "maps/other/old.bsp", "size": 900,
            "status": "unsupported", "reason": "Quake 2 map (IBSP 38): not supported"}"#;
        assert_eq!(
            shown(record, None),
            "maps/other/old.bsp     900 B  unsupported: Quake 2 map (IBSP 38): not supported\n"
        );
        let lines = [
            "maps/other/old.bsp",
            "                 900 B  unsupported: Quake 2 map",
            "                        (IBSP 38): not supported",
        ];
        assert_eq!(shown(record, Some(50)).lines().collect::<Vec<_>>(), lines);
    }
}
