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
    let widths = inputs
        .iter()
        .filter(|_| !context.json)
        .map(|input| input.path().to_string_lossy().width());
    let widest = context
        .look
        .width
        .map_or(WIDEST_PATH, |width| WIDEST_PATH.min(width * 2 / 5));
    let (path_width, examiner) = (
        widths.max().unwrap_or(0).min(widest),
        context.without_checks(),
    );
    for_each(context, inputs, |input, admission, out| {
        let examined = examiner.inspect(input, admission)?;
        let record = Record::new(input.path(), &examined).without_findings();
        _ = if context.json {
            json::line(out, &record)
        } else {
            row(out, context.look, &record, path_width)
        };
        Some(Verdict::of(input, &examined).quiet())
    })
}

fn row(out: &mut impl Write, look: Look, record: &Record, path_width: usize) -> io::Result<()> {
    let (path, size) = (
        escaped(&record.path).to_string(),
        record.size.map(size).unwrap_or_default(),
    );
    // A terminal would break a row that a long path pushes out, so such a path gets a line of its own.
    if look.width.is_some() && path.width() > path_width {
        write!(out, "{path}\n{:path_width$}", "")?;
    } else {
        write!(out, "{}", padded(&path, path_width))?;
    }
    write!(out, "  {size:>SIZE_WIDTH$}  ")?;
    let start = path_width + SIZE_WIDTH + 4;
    let description = record.description.as_deref().or(record.format.as_deref());
    if record.status != Status::Ok {
        let status = record.status.name();
        let subject = description
            .map(|description| format!("{description}: "))
            .unwrap_or_default();
        let reason = format!(
            " {subject}{}",
            escaped(record.reason.as_deref().unwrap_or_default())
        );
        let reason = look.wrapped(&reason, start + status.len() + 1, start);
        return writeln!(out, "{}:{reason}", look.paint(BAD, status));
    }
    let description = description.unwrap_or_default();
    match counts(
        look,
        record,
        start + description.width().max(DESCRIPTION_WIDTH) + 2,
    ) {
        counts if counts.is_empty() => writeln!(out, "{}", look.wrapped(description, start, start)),
        counts => writeln!(
            out,
            "{}  {}",
            padded(description, DESCRIPTION_WIDTH),
            look.paint(DIM, counts)
        ),
    }
}

/// The main counts, as far as they fit from column `start`.
fn counts(look: Look, record: &Record, start: usize) -> String {
    let counts = record
        .counts
        .iter()
        .take(if look.all { usize::MAX } else { COUNTS_SHOWN });
    let mut counts: Vec<_> = counts
        .map(|(name, count)| counted(*count, name).to_string())
        .collect();
    let room = look
        .width
        .filter(|_| !look.all)
        .map_or(usize::MAX, |width| width.saturating_sub(start));
    while counts.join(", ").len() > room {
        counts.pop();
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
        row(&mut out, look, &serde_json::from_str(record).unwrap(), 12).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn a_row_fits_a_terminal_and_is_one_line_in_a_pipe() {
        let record = r#"{"schema": 1, "path": "maps/other/old.bsp", "size": 900, "status": "unsupported",
            "reason": "Quake 2 map (IBSP 38): not supported"}"#;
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
