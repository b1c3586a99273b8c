//! An audit as one page.
//!
//! What came from files is JSON in it, which the script only ever shows as text. The types at the
//! top of `script/audit.js` describe that JSON.

mod picture_flags;
mod pictures;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::Path;

use b3dump_audit::{DependencyRecord, FindingRecord, Record, Summary, registry};
use b3dump_core::{Arrange, Severity};
use b3dump_io::paths;
use serde_json::{Map, Value, json};

pub(crate) use self::picture_flags::PictureFlags;
pub(crate) use self::pictures::Pictures;
use super::causes::Causes;
use super::findings::offset_text;
use super::{digest, json, summary};
use crate::context::Context;
use crate::terminal::escaped;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = concat!(
    include_str!("style/base.css"),
    include_str!("style/summary.css"),
    include_str!("style/gallery.css"),
    include_str!("style/table.css"),
    include_str!("style/details.css"),
);
/// Each part uses only those before it.
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("script/elements.js"),
    include_str!("script/text.js"),
    include_str!("script/audit.js"),
    include_str!("script/pictures.js"),
    include_str!("script/summary.js"),
    include_str!("script/details.js"),
    include_str!("script/table.js"),
    include_str!("script/gallery.js"),
    include_str!("script/viewer.js"),
    include_str!("script/selection.js"),
    include_str!("script/listing.js"),
    include_str!("script/start.js"),
);
/// Of the causes that several files share, how many of one rule are listed.
const CAUSES_OF_RULE: usize = 20;
/// Stands on both sides of a slot's name in the template.
const SLOT_MARK: &str = "%%";

pub(crate) struct Page {
    /// JSON objects with commas between them. As text they take far less memory than as values.
    files: Vec<u8>,
    file_count: usize,
    pictures: Pictures,
}

impl Page {
    pub(crate) fn new(pictures: Pictures) -> Self {
        Self {
            files: Vec::new(),
            file_count: 0,
            pictures,
        }
    }

    pub(crate) fn add(&mut self, record: &Record) {
        if self.file_count > 0 {
            self.files.extend_from_slice(b",\n");
        }
        // Writing to memory can't fail.
        _ = json::for_page(&mut self.files, &asset(record));
        self.pictures.add(self.file_count, record);
        self.file_count += 1;
    }

    pub(crate) fn write(
        self,
        out: &mut (impl Write + Send),
        context: &Context,
        totals: &Summary,
        causes: &Causes,
        fail_on: Severity,
    ) -> io::Result<()> {
        let overview = json!({
            "empty": totals.total.files == 0,
            "failed": totals.fails(fail_on),
            "totals": summary::totals(totals),
            "formats": format_bars(totals),
            "versions": version_bars(totals),
            "rules": rule_bars(totals),
            "causes": shared_causes(causes),
            "advice": advice(),
        });
        for piece in TEMPLATE.split(SLOT_MARK) {
            match piece {
                "style" => out.write_all(STYLE.as_bytes())?,
                "script" => out.write_all(SCRIPT.as_bytes())?,
                "programs" => out.write_all(versioned_programs().as_bytes())?,
                "overview" => json::for_page(out, &overview)?,
                "files" => out.write_all(&self.files)?,
                "pictures" => self.pictures.write(out, context)?,
                markup => out.write_all(markup.as_bytes())?,
            }
        }
        Ok(())
    }
}

/// A browser hides control characters and obeys those that reorder text, so they are spelt out.
fn visible(text: &str) -> String {
    escaped(text).to_string()
}

fn asset(record: &Record) -> Value {
    // The script finds a file's users by its path, so that is spelt as a dependency's is.
    let path = paths::normalized(Path::new(&record.path));
    let counts = record.counts.iter().filter(|(_, count)| *count > 0);
    // Audits that older releases saved lack this count.
    let triangles = record.counts.iter().find(|(name, _)| name == "triangles");
    let family = record.format.as_deref().unwrap_or(record.status.name());
    json!({
        "path": visible(&path.to_string_lossy()),
        "family": visible(family),
        "format": visible(record.description.as_deref().unwrap_or(record.status.name())),
        "triangles": triangles.map(|(_, count)| count),
        "size": record.size.unwrap_or(0),
        "counts": counts.collect::<Vec<_>>(),
        "findings": record.findings().iter().map(finding).collect::<Vec<_>>(),
        "omitted": record.omitted,
        "needs": record.dependencies.iter().map(need).collect::<Vec<_>>(),
    })
}

fn finding(finding: &FindingRecord) -> Value {
    let place = if let Some(line) = finding.line {
        format!("line {line}")
    } else if let Some(offset) = finding.offset {
        offset_text(offset, finding.unpacked)
    } else {
        String::new()
    };
    let message = visible(&finding.message);
    json!([finding.severity.name(), finding.rule, place, message])
}

fn need(needed: &DependencyRecord) -> Value {
    let found = needed.resolved.as_deref().unwrap_or_default();
    let found: Vec<_> = found.iter().map(|file| visible(file)).collect();
    let is_missing = needed.missing && !needed.optional;
    json!([needed.kind, visible(&needed.path), found, is_missing])
}

/// The errors and warnings that several files share, the worst first.
fn shared_causes(causes: &Causes) -> Vec<Value> {
    let mut shared = Vec::new();
    for of_kind in causes.kinds.values() {
        for cause in of_kind.by_reach().into_iter().take(CAUSES_OF_RULE) {
            if cause.file_count > 1
                && let Some(first) = cause.examples.first()
                && first.severity > Severity::Note
                && let Some(file) = causes.files.get(cause.file)
            {
                let places = format!("{}; {}", visible(&file.path), digest::elsewhere(cause));
                shared.push(json!([
                    first.severity.name(),
                    first.rule,
                    places,
                    visible(&first.message)
                ]));
            }
        }
    }
    shared
}

/// The bytes of each format.
fn format_bars(totals: &Summary) -> Vec<Value> {
    let mut bars = Vec::new();
    for (format, versions) in &totals.formats {
        // A saved audit can hold any size, and a sum of floats doesn't overflow.
        let bytes: f64 = versions.values().map(|tally| tally.bytes as f64).sum();
        bars.push(json!([format, bytes]));
    }
    bars
}

/// The files of each release, for the formats whose releases people keep track of.
fn version_bars(totals: &Summary) -> Vec<Value> {
    let mut bars = Vec::new();
    for (name, versions) in &totals.formats {
        let program = registry::format(name).and_then(|format| format.versioned_by());
        if program.is_none() {
            continue;
        }
        for (version, tally) in versions {
            if !version.is_empty() {
                bars.push(json!([version, tally.files]));
            }
        }
    }
    bars
}

/// The programs in the heading of the chart of versions.
fn versioned_programs() -> String {
    let programs: Vec<_> = registry::FORMATS
        .iter()
        .filter_map(|format| format.versioned_by())
        .collect();
    programs.join(" and ")
}

/// The findings of each rule: errors first, and then the most frequent.
fn rule_bars(totals: &Summary) -> Vec<Value> {
    let mut bars = Vec::new();
    for (severity, rules) in totals.rules.iter().rev() {
        let mut rules = Vec::from_iter(rules);
        rules.arrange_by_key(|(_, tally)| Reverse(tally.findings));
        for (name, tally) in rules {
            bars.push(json!([name, tally.findings, severity.name()]));
        }
    }
    bars
}

/// What to do about each rule.
fn advice() -> Map<String, Value> {
    let mut advice = Map::new();
    for (rule, _) in registry::rules() {
        advice.insert(rule.name.into(), rule.fix.into());
    }
    advice
}
