//! The end of an audit: what was read, what was found, and the verdict.

use std::io::{self, Write};
use std::path::PathBuf;

use b3dump_audit::Summary;
use b3dump_core::Severity;
use b3dump_core::units::{counted, grouped, size};

use super::sections::grid;
use crate::terminal::{BAD, DIM, GAP, GOOD, Look, escaped};

/// `1 error, 2 warnings and 3 notes in 4 files`
pub(super) fn totals(summary: &Summary) -> String {
    let files = counted(summary.total.files + summary.needed, "files");
    if summary.rules.is_empty() {
        return format!("no findings in {files}");
    }
    let errors = counted(summary.count(Severity::Error), "errors");
    let warnings = counted(summary.count(Severity::Warning), "warnings");
    let notes = counted(summary.count(Severity::Note), "notes");
    format!("{errors}, {warnings} and {notes} in {files}")
}

pub(crate) fn write(
    out: &mut impl Write,
    look: Look,
    summary: &Summary,
    passed_over: &[PathBuf],
    fail_on: Severity,
) -> io::Result<()> {
    if summary.total.files > 0 {
        write_formats(out, look, summary)?;
    }
    if !summary.rules.is_empty() {
        write_rules(out, look, summary)?;
    }
    let is_empty = summary.total.files == 0 && summary.rules.is_empty();
    if !passed_over.is_empty() {
        // An audit of nothing must not seem to have passed, even to a search of its output.
        let verb = if is_empty { "Left out" } else { "Passed over" };
        write_passed_over(out, look, verb, passed_over)?;
    }
    if summary.not_loaded.findings > 0 {
        let findings = counted(summary.not_loaded.findings, "findings");
        let files = counted(summary.not_loaded.files, "files");
        writeln!(
            out,
            "Never loaded: {files}, with {findings} (--loaded-only leaves those out)."
        )?;
    }
    if summary.baselined > 0 {
        let findings = counted(summary.baselined, "findings");
        writeln!(out, "The baseline accepts {findings}.")?;
    }
    if is_empty {
        let verdict = look.paint(BAD.bold(), "Nothing to audit");
        return writeln!(out, "{verdict}: no asset was read.");
    }
    let verdict = if summary.fails(fail_on) {
        look.paint(BAD.bold(), "Failed")
    } else {
        look.paint(GOOD.bold(), "Passed")
    };
    writeln!(out, "{verdict}: {}.", totals(summary))
}

fn write_passed_over(
    out: &mut impl Write,
    look: Look,
    verb: &str,
    paths: &[PathBuf],
) -> io::Result<()> {
    let files = counted(paths.len(), "files");
    write!(
        out,
        "{verb} {files} with an asset's extension but other content"
    )?;
    if !look.all {
        return writeln!(out, ".");
    }
    writeln!(out, ":")?;
    for path in paths {
        writeln!(out, "  {}", escaped(&path.to_string_lossy()))?;
    }
    Ok(())
}

fn write_formats(out: &mut impl Write, look: Look, summary: &Summary) -> io::Result<()> {
    let files = counted(summary.total.files, "files");
    let title = format!("Read {files}, {}", size(summary.total.bytes));
    writeln!(out, "{}", look.heading(title))?;

    let mut rows = Vec::new();
    for (format, versions) in &summary.formats {
        for (version, tally) in versions {
            // A file that could not be read has no version.
            let name = if version.is_empty() { format } else { version };
            rows.push(vec![name.clone(), grouped(tally.files), size(tally.bytes)]);
        }
    }
    grid(out, look, &["format", ">files", ">size"], rows)?;
    for (program, tally) in &summary.programs {
        let files = counted(tally.files, "files");
        let line = format!(
            "Judged {files} by {}: {}.",
            escaped(program),
            escaped(&tally.reason)
        );
        writeln!(out, "{}", look.wrapped(&line, 0, GAP))?;
    }
    writeln!(out)
}

fn write_rules(out: &mut impl Write, look: Look, summary: &Summary) -> io::Result<()> {
    let hint = look.paint(DIM, "(`b3dump rules NAME` explains one)");
    writeln!(out, "{} {hint}", look.heading("Findings"))?;

    let mut rows = Vec::new();
    // Errors come first.
    for (severity, rules) in summary.rules.iter().rev() {
        for (name, tally) in rules {
            rows.push(vec![
                name.clone(),
                severity.to_string(),
                grouped(tally.findings),
                grouped(tally.files),
            ]);
        }
    }
    let columns = ["rule", "severity", ">findings", ">files"];
    grid(out, look, &columns, rows)?;
    writeln!(out)
}
