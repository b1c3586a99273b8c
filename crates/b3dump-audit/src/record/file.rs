//! The record of one file: making it from a report, and reading a saved one.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use b3dump_core::{Bounds, DependencyKind, Finding, Report, Rule, Value};
use b3dump_io::paths;
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::dependency::DependencyRecord;
use super::fields::{entries, null_or_value};
use super::finding::FindingRecord;
use crate::examine::Examined;
use crate::failure::{Failure, Status};
use crate::figures::SceneFigures;
use crate::rules::reading::MANGLED_LINE_ENDINGS;
use crate::settings::SettingsError;

/// The version of the JSON records. Keys may be added without a new one.
pub const SCHEMA: u32 = 1;

/// Everything that `info` and `audit` say of one file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// See [`SCHEMA`].
    pub schema: u32,
    /// The path, lossy if it isn't UTF-8.
    pub path: String,
    /// The path in hex, if it isn't UTF-8.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub path_bytes: Option<String>,
    /// In bytes, if it could be read.
    pub size: Option<usize>,
    /// The format's name; `pk3` for what is lost to a damaged archive.
    pub format: Option<Cow<'static, str>>,
    /// How far it could be read.
    pub status: Status,
    /// Why the status is not `ok`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The format and version as people say them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(default, with = "entries")]
    properties: Vec<(Cow<'static, str>, serde_json::Value)>,
    /// How many of each thing.
    #[serde(default, with = "entries")]
    pub counts: Vec<(Cow<'static, str>, usize)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[serde(deserialize_with = "null_or_value")]
    bounds: Option<serde_json::Value>,
    /// The figures of what it shows, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scene: Option<Box<SceneFigures>>,
    /// The files that it needs.
    #[serde(default)]
    pub dependencies: Vec<DependencyRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) findings: Option<Vec<FindingRecord>>,
    /// How many more findings each rule has.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub omitted: BTreeMap<Cow<'static, str>, usize>,
    /// How many findings a baseline took out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baselined: Option<usize>,
    /// The files that load it, if it is not an input itself. Such a record is about only what
    /// they load of it.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub needed_by: BTreeSet<String>,
    /// The program whose rules were applied, if the format has several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<Cow<'static, str>>,
    /// Why it was that one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program_reason: Option<Cow<'static, str>>,
    /// `Some(false)` if its program never loads it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub loaded: Option<bool>,
    /// The file that its program loads in its place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overridden_by: Option<String>,
}

impl Record {
    /// Whether one of its dependencies is a library.
    pub fn has_library(&self) -> bool {
        let library = DependencyKind::Library.name();
        let mut all = self.dependencies.iter();
        all.any(|needed| needed.kind == library)
    }

    /// The record of one input, with the findings that are inside it. Dependencies are not looked
    /// for.
    pub fn new<T>(path: &Path, examined: &Examined<T>) -> Self {
        let mut record = Self::blank(path, examined.size);
        match &examined.result {
            Ok(reading) => record.fill_from_report(reading.format.name(), &reading.report),
            Err(failure) => record.fill_from_failure(failure),
        }
        record
    }

    fn blank(path: &Path, size: Option<usize>) -> Self {
        let mut record = Self {
            schema: SCHEMA,
            path: path.to_string_lossy().into_owned(),
            size,
            ..Self::default()
        };
        if path.to_str().is_none() {
            // JSON can't hold such a name, so its exact bytes go beside it.
            record.path_bytes = Some(Value::Bytes(paths::bytes(path)).to_string());
        }
        record
    }

    /// The record of a needed file that is of no use. Without a size, it could not be opened.
    pub(crate) fn of_unusable(
        path: &Path,
        size: Option<usize>,
        rule: &'static Rule,
        reason: String,
    ) -> Self {
        let status = match size {
            Some(_) => Status::Unsupported,
            None => Status::Unreadable,
        };
        let mut record = Self::blank(path, size);
        record.fill_from_failure(&Failure::new(status, rule, reason));
        record
    }

    /// The record of a needed file that is no asset itself.
    pub(crate) fn of_needed(
        path: &Path,
        format: &'static str,
        findings: Vec<FindingRecord>,
    ) -> Self {
        Self {
            format: Some(format.into()),
            findings: Some(findings),
            ..Self::blank(path, None)
        }
    }

    /// Whether its program ever loads it, as far as is known.
    pub fn is_loaded(&self) -> bool {
        self.loaded != Some(false)
    }

    pub(crate) fn mark_not_loaded(&mut self) {
        self.loaded = Some(false);
        for finding in self.findings.iter_mut().flatten() {
            finding.loaded = Some(false);
        }
    }

    /// Drops the findings that only matter to what is never loaded.
    pub fn keep_loaded_findings(&mut self) {
        if !self.is_loaded() {
            self.omitted.clear();
        }
        if let Some(findings) = &mut self.findings {
            findings.retain(FindingRecord::is_loaded);
        }
    }

    fn fill_from_failure(&mut self, failure: &Failure) {
        // A damaged asset still has a report. Only a damaged archive ends as a failure.
        if failure.status == Status::Damaged {
            self.format = Some("pk3".into());
        }
        self.status = failure.status;
        self.reason = Some(failure.reason.clone());
        let finding = FindingRecord::new(failure.rule, failure.span, None, failure.reason.clone());
        self.findings = Some(vec![finding]);
    }

    fn fill_from_report(&mut self, format: &'static str, report: &Report) {
        let findings = report.findings.as_slice();
        self.format = Some(format.into());
        if report.findings.has_damage() {
            self.status = Status::Damaged;
        }
        self.reason = cause_of_damage(findings).map(|cause| cause.message.clone());
        self.description = Some(report.description.clone());
        self.properties = report
            .properties
            .iter()
            .map(|(name, value)| ((*name).into(), property_value(value)))
            .collect();
        self.counts = report
            .counts
            .iter()
            .map(|(name, count)| ((*name).into(), *count))
            .collect();
        self.bounds = report.bounds.map(bounds_value);
        self.dependencies = report.dependencies.iter().map(Into::into).collect();

        let mut records = Vec::with_capacity(findings.len());
        for finding in findings {
            records.push(FindingRecord {
                unpacked: report.is_unpacked,
                ..FindingRecord::from(finding)
            });
        }
        self.findings = Some(records);
        for (rule, count) in report.findings.omitted() {
            self.omitted.insert(rule.name.into(), count);
        }
    }

    /// Reads one line of a saved audit.
    pub fn parse(line: &[u8]) -> Result<Self, SettingsError> {
        let record: Self = serde_json::from_slice(line).map_err(not_a_record)?;
        if record.schema != SCHEMA {
            return Err(SettingsError::new(format!(
                "the record has schema {}, and this b3dump reads {SCHEMA}; upgrade it",
                record.schema
            )));
        }
        if record.findings.is_none() {
            return Err(SettingsError::new(
                "the record has no `findings`; save `audit --json`, not `info --json`",
            ));
        }
        Ok(record)
    }

    /// The count of that name.
    pub fn count(&self, name: &str) -> Option<usize> {
        let (_, count) = self.counts.iter().find(|(known, _)| known == name)?;
        Some(*count)
    }

    /// The findings, if the record has any.
    pub fn findings(&self) -> &[FindingRecord] {
        self.findings.as_deref().unwrap_or_default()
    }

    /// Whether a limit, or the memory that was left, kept some of the file from being read.
    pub fn is_over_a_limit(&self) -> bool {
        let mut findings = self.findings().iter();
        findings.any(|finding| finding.rule == b3dump_core::rules::LIMIT_EXCEEDED.name)
    }

    /// The record as `info` prints it.
    #[must_use]
    pub fn without_findings(self) -> Self {
        Self {
            findings: None,
            omitted: BTreeMap::new(),
            ..self
        }
    }

    /// Keeps the first `most` findings of each rule, and counts the rest as omitted.
    pub fn keep_findings(&mut self, most: usize) {
        let Some(findings) = &mut self.findings else {
            return;
        };
        if findings.len() <= most {
            return;
        }
        let mut seen = HashMap::<_, usize>::default();
        findings.retain(|finding| {
            let count = seen.entry(finding.rule.clone()).or_default();
            *count += 1;
            if *count > most {
                *self.omitted.entry(finding.rule.clone()).or_default() += 1;
            }
            *count <= most
        });
    }

    /// The path with its exact bytes.
    pub fn exact_path(&self) -> PathBuf {
        match self.path_bytes.as_deref().and_then(decode_hex) {
            Some(bytes) => paths::from_bytes(&bytes),
            None => self.path.clone().into(),
        }
    }
}

/// The finding that best says why part of a file could not be read.
fn cause_of_damage(findings: &[Finding]) -> Option<&Finding> {
    // A conversion of line endings is reported last, but it explains all the other damage.
    findings
        .iter()
        .find(|finding| finding.rule == &MANGLED_LINE_ENDINGS)
        .or_else(|| findings.iter().find(|finding| finding.rule.is_damage))
}

fn bounds_value(bounds: Option<Bounds>) -> serde_json::Value {
    match bounds {
        Some(bounds) => serde_json::json!({ "min": bounds.min, "max": bounds.max }),
        None => serde_json::Value::Null,
    }
}

fn property_value(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Float(number) if number.is_finite() => {
            // Widening directly would print 0.1 as 0.10000000149011612, so go through text.
            number.to_string().parse::<f64>().unwrap_or_default().into()
        }
        Value::List(items) => items.iter().map(property_value).collect(),
        Value::Map(entries) => entries
            .iter()
            .map(|(key, value)| (*key, property_value(value)))
            .collect(),
        _ => serde_json::to_value(value).unwrap_or_default(),
    }
}

fn not_a_record(error: serde_json::Error) -> SettingsError {
    // The parser was given one line, so the line number in its message would mislead.
    let message = error.to_string();
    let problem = message.split(" at line ").next().unwrap_or_default();
    SettingsError::new(format!(
        "not a record of `b3dump audit --json`: {problem} at column {}",
        error.column()
    ))
}

fn decode_hex(hex: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for pair in hex.as_bytes().chunks(2) {
        let digits = str::from_utf8(pair).ok()?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
    }
    Some(bytes)
}
