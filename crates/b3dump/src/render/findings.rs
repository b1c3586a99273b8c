//! One file's findings, with repeats folded.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use b3dump_audit::{FindingRecord, Record};
use b3dump_core::units::grouped;
use b3dump_core::{Arrange, Excerpt, Severity};

use crate::terminal::{DIM, GAP, Look, PATH, escaped};

/// Findings of one rule that are shown for a file, unless all are asked for.
pub(super) const SHOWN: usize = 3;
const NOTES_SHOWN: usize = 1;
/// Of an excerpt, and of the lines that a long message goes on in.
const INDENT: usize = 4;
/// The columns that an excerpt is fitted to: the least on a terminal, and those in a pipe.
const NARROWEST: usize = 40;
const WIDTH_OF_PIPE: usize = 1000;
/// The source line, and the carets under it.
const EXCERPT_LINES: usize = 2;

/// A file's findings of one rule.
struct OfRule<'record> {
    rule: &'record str,
    severity: Severity,
    findings: Vec<&'record FindingRecord>,
}

/// The file's path, and why it is in the audit if it was no input.
pub(crate) fn write_heading(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    write!(out, "{}", look.paint(PATH, escaped(&record.path)))?;
    let shown = if look.all { usize::MAX } else { 1 };
    let users: Vec<_> = record.needed_by.iter().take(shown).cloned().collect();
    if !users.is_empty() {
        let mut remark = format!("needed by {}", escaped(&users.join(", ")));
        if record.needed_by.len() > users.len() {
            remark += &format!(
                " and {} more",
                grouped(record.needed_by.len() - users.len())
            );
        }
        write!(out, " {}", look.paint(DIM, format_args!("({remark})")))?;
    }
    if let Some(winner) = &record.overridden_by {
        let remark = format_args!("(not loaded: {} overrides it)", escaped(winner));
        write!(out, " {}", look.paint(DIM, remark))?;
    } else if !record.is_loaded() {
        write!(out, " {}", look.paint(DIM, "(not loaded)"))?;
    }
    writeln!(out)
}

/// The worst come first, and those of one rule stay together.
pub(crate) fn write(out: &mut impl Write, look: Look, record: &Record) -> io::Result<()> {
    for group in by_rule(record) {
        // Past a number, a record only counts the findings of a rule.
        let only_counted = record.omitted.get(group.rule).copied().unwrap_or(0);
        write_of_rule(out, look, group.rule, &group.findings, only_counted)?;
    }
    Ok(())
}

/// The first few of one file's findings of `rule`, and how many more it has.
pub(super) fn write_of_rule(
    out: &mut impl Write,
    look: Look,
    rule: &str,
    findings: &[&FindingRecord],
    only_counted: usize,
) -> io::Result<()> {
    let shown = shown(findings, look);
    for finding in findings.iter().take(shown) {
        write_finding(out, look, finding)?;
    }
    let more = only_counted.saturating_add(findings.len() - shown);
    if more > 0 {
        let rule = escaped(rule);
        let remark = format_args!("… {} more of {rule} (--all)", grouped(more));
        writeln!(out, "  {}", look.paint(DIM, remark))?;
    }
    Ok(())
}

fn by_rule(record: &Record) -> Vec<OfRule<'_>> {
    let mut groups: Vec<OfRule<'_>> = Vec::new();
    for finding in record.findings() {
        match groups.iter_mut().find(|group| group.rule == finding.rule) {
            Some(group) => group.findings.push(finding),
            None => groups.push(OfRule {
                rule: &finding.rule,
                severity: finding.severity,
                findings: vec![finding],
            }),
        }
    }
    groups.arrange_by_key(|group| Reverse(group.severity));
    groups
}

/// How many of one rule's findings get a line of their own.
fn shown(findings: &[&FindingRecord], look: Look) -> usize {
    let most = match findings.first().map(|finding| finding.severity) {
        Some(Severity::Note) => NOTES_SHOWN,
        _ => SHOWN,
    };
    // A line that says "1 more" would save nothing.
    if look.all || findings.len() <= most + 1 {
        findings.len()
    } else {
        most
    }
}

/// An offset in a compressed file's unpacked stream says so, as a hex editor shows other bytes.
pub(crate) fn offset_text(offset: usize, is_unpacked: bool) -> String {
    let remark = if is_unpacked { " (unpacked)" } else { "" };
    format!("{offset:#x}{remark}")
}

/// `error[rule] at 3:14: message`, and the line of a text file that it is about.
pub(super) fn write_finding(
    out: &mut impl Write,
    look: Look,
    finding: &FindingRecord,
) -> io::Result<()> {
    let label = format!("[{}]{}:", escaped(&finding.rule), place(finding));
    let message = format!(" {}", escaped(&finding.message));
    let start = GAP + finding.severity.name().len() + label.len();
    let severity = look.severity(finding.severity);
    let label = look.paint(DIM, label);
    let message = look.wrapped(&message, start, INDENT);
    writeln!(out, "  {severity}{label}{message}")?;

    if let Some(excerpt) = &finding.excerpt
        && let Some(line) = finding.line
        && (finding.severity > Severity::Note || look.all)
    {
        write_excerpt(out, look, excerpt, line, finding.severity)?;
    }
    Ok(())
}

fn place(finding: &FindingRecord) -> String {
    if let Some(line) = finding.line
        && let Some(column) = finding.column
    {
        format!(" at {line}:{column}")
    } else if let Some(offset) = finding.offset {
        format!(" at {}", offset_text(offset, finding.unpacked))
    } else {
        String::new()
    }
}

fn write_excerpt(
    out: &mut impl Write,
    look: Look,
    excerpt: &Excerpt,
    line: usize,
    severity: Severity,
) -> io::Result<()> {
    // Escaping moves the fault, so it is measured in the escaped parts.
    let Excerpt { text, marked } = excerpt;
    let before = escaped_part(text, 0..marked.start);
    let fault = escaped_part(text, marked.clone());
    let after = escaped_part(text, marked.end..text.len());
    let source = format!("{before}{fault}{after}");
    let marked = before.len()..before.len() + fault.len();

    // A saved audit can hold any line number, and the library adds to it.
    let line = line.min(u32::MAX as usize);
    let snippet = Snippet::source(&source)
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(marked));
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning | Severity::Note => Level::WARNING,
    };
    let drawn = renderer(look).render(&[Group::with_level(level).element(snippet)]);
    // The first line is only a margin.
    for line in drawn.lines().skip(1).take(EXCERPT_LINES) {
        writeln!(out, "{:INDENT$}{line}", "")?;
    }
    Ok(())
}

fn escaped_part(text: &str, part: Range<usize>) -> String {
    escaped(text.get(part).unwrap_or_default()).to_string()
}

fn renderer(look: Look) -> Renderer {
    let renderer = if look.has_color {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    let width = look.width.unwrap_or(WIDTH_OF_PIPE).max(NARROWEST);
    renderer.term_width(width - INDENT)
}
