//! The end of an audit: what was read, what was found, and the verdict.

use std::io::{self, Write};

use b3dump_audit::Summary;
use b3dump_core::Severity;
use b3dump_core::units::{counted, grouped, size};

use super::sections::grid;
use super::text::{BAD, DIM, GOOD, Look};

/// `1 error, 2 warnings and 3 notes in 4 files`
pub(crate) fn totals(summary: &Summary) -> String {
    let counts = [
        (Severity::Error, "errors"),
        (Severity::Warning, "warnings"),
        (Severity::Note, "notes"),
    ];
    let [errors, warnings, notes] =
        counts.map(|(severity, noun)| counted(summary.count(severity), noun));
    let files = counted(summary.total.files, "files");
    if summary.rules.is_empty() {
        format!("no findings in {files}")
    } else {
        format!("{errors}, {warnings} and {notes} in {files}")
    }
}

pub(crate) fn write(
    out: &mut impl Write,
    look: Look,
    summary: &Summary,
    fail_on: Severity,
) -> io::Result<()> {
    if summary.total.files > 0 {
        writeln!(
            out,
            "{}",
            look.heading(format_args!(
                "Read {}, {}",
                counted(summary.total.files, "files"),
                size(summary.total.bytes)
            ))
        )?;
        let versions = summary.formats.iter().flat_map(|(format, versions)| {
            versions
                .iter()
                .map(move |(version, tally)| (format, version, tally))
        });
        let rows = versions.map(|(format, version, tally)| {
            vec![
                if version.is_empty() { format } else { version }.clone(),
                grouped(tally.files),
                size(tally.bytes),
            ]
        });
        grid(out, look, &["format", ">files", ">size"], rows)?;
        writeln!(out)?;
    }
    if !summary.rules.is_empty() {
        writeln!(
            out,
            "{} {}",
            look.heading("Findings"),
            look.paint(DIM, "(`b3dump rules NAME` explains one)")
        )?;
        let rules = summary.rules.iter().rev().flat_map(|(severity, rules)| {
            rules
                .iter()
                .map(move |(name, tally)| (severity, name, tally))
        });
        let rows = rules.map(|(severity, name, tally)| {
            vec![
                name.clone(),
                severity.to_string(),
                grouped(tally.findings),
                grouped(tally.files),
            ]
        });
        grid(
            out,
            look,
            &["rule", "severity", ">findings", ">files"],
            rows,
        )?;
        writeln!(out)?;
    }
    if summary.passed_over > 0 {
        writeln!(
            out,
            "Passed over {} with an asset's extension but other content.",
            counted(summary.passed_over, "files")
        )?;
    }
    if summary.baselined > 0 {
        writeln!(
            out,
            "The baseline accepts {}.",
            counted(summary.baselined, "findings")
        )?;
    }
    let verdict = if summary.fails(fail_on) {
        look.paint(BAD.bold(), "Failed")
    } else {
        look.paint(GOOD.bold(), "Passed")
    };
    writeln!(out, "{verdict}: {}.", totals(summary))
}
