//! One file's findings, with repeats folded.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use b3dump_audit::{FindingRecord, Record};
use b3dump_core::units::grouped;
use b3dump_core::{Excerpt, Severity};

use super::text::{DIM, Look, escaped};

/// Findings of one rule that are shown for a file, unless all are asked for.
const SHOWN: usize = 3;
const NOTES_SHOWN: usize = 1;
const INDENT: usize = 4;

/// The worst come first, and those of one rule stay together.
pub(crate) fn write(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    let mut groups: Vec<Vec<&FindingRecord>> = Vec::new();
    for finding in record.findings() {
        match groups.iter_mut().find(|group| {
            group
                .first()
                .is_some_and(|first| first.rule == finding.rule)
        }) {
            Some(group) => group.push(finding),
            None => groups.push(vec![finding]),
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.first().map(|first| first.severity)));
    for group in &groups {
        let Some(first) = group.first() else { continue };
        let most = if first.severity == Severity::Note {
            NOTES_SHOWN
        } else {
            SHOWN
        };
        // A line that says "1 more" would save nothing.
        let shown = if look.all || group.len() <= most + 1 {
            group.len()
        } else {
            most
        };
        group
            .iter()
            .take(shown)
            .try_for_each(|finding| one(out, look, finding))?;
        let more = record
            .omitted
            .get(&first.rule)
            .copied()
            .unwrap_or(0)
            .saturating_add(group.len() - shown);
        if more > 0 {
            writeln!(
                out,
                "  {}",
                look.paint(
                    DIM,
                    format_args!(
                        "… {} more of {} (--all)",
                        grouped(more),
                        escaped(&first.rule)
                    )
                )
            )?;
        }
    }
    Ok(())
}

/// A hex editor shows other bytes at an offset of the unpacked stream.
pub(crate) fn offset_text(offset: usize, is_unpacked: bool) -> String {
    format!(
        "{offset:#x}{}",
        if is_unpacked { " (unpacked)" } else { "" }
    )
}

fn one(out: &mut impl Write, look: Look, finding: &FindingRecord) -> io::Result<()> {
    let place = match (finding.line, finding.column, finding.offset) {
        (Some(line), Some(column), _) => format!(" at {line}:{column}"),
        (_, _, Some(offset)) => format!(" at {}", offset_text(offset, finding.unpacked)),
        _ => String::new(),
    };
    let label = format!("[{}]{place}:", escaped(&finding.rule));
    let (message, start) = (
        format!(" {}", escaped(&finding.message)),
        2 + finding.severity.name().len() + label.len(),
    );
    writeln!(
        out,
        "  {}{}{}",
        look.severity(finding.severity),
        look.paint(DIM, label),
        look.wrapped(&message, start, INDENT)
    )?;
    match (&finding.excerpt, finding.line) {
        (Some(excerpt), Some(line)) if finding.severity > Severity::Note || look.all => {
            underline(out, look, excerpt, line, finding.severity)
        }
        _ => Ok(()),
    }
}

fn underline(
    out: &mut impl Write,
    look: Look,
    Excerpt { text, marked }: &Excerpt,
    line: usize,
    severity: Severity,
) -> io::Result<()> {
    let parts = [0..marked.start, marked.clone(), marked.end..text.len()];
    let [before, fault, after] =
        parts.map(|part| escaped(text.get(part).unwrap_or_default()).to_string());
    let (source, level) = (
        format!("{before}{fault}{after}"),
        if severity == Severity::Error {
            Level::ERROR
        } else {
            Level::WARNING
        },
    );
    let snippet = Snippet::source(&source)
        .line_start(line.min(u32::MAX as usize))
        .annotation(AnnotationKind::Primary.span(before.len()..before.len() + fault.len()));
    let renderer = if look.has_color {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let drawn = renderer
        .term_width(look.width.map_or(1000, |width| width.max(40)) - INDENT)
        .render(&[Group::with_level(level).element(snippet)]);
    // The first line is only a margin.
    drawn
        .lines()
        .skip(1)
        .take(2)
        .try_for_each(|line| writeln!(out, "{:INDENT$}{line}", ""))
}
