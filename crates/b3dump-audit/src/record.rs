//! One file's results, as they are printed in JSON and read back.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use b3dump_core::{
    Bounds, Dependency, Excerpt, Finding, Position, Report, Rule, Severity, Span, Value,
};
use b3dump_io::paths;
use serde::{Deserialize, Serialize};

use crate::record_fields::{entries, excerpt, severity};
use crate::{Examined, Failure, SettingsError};

/// The version of the JSON records. Keys may be added without a new one.
pub const SCHEMA: u32 = 1;

/// How far a file could be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// All of it. It may still have findings.
    #[default]
    Ok,
    /// Part of it.
    Damaged,
    /// Its bytes, but they are of no format that b3dump reads.
    Unsupported,
    /// Not even its bytes.
    Unreadable,
}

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
    bounds: Option<serde_json::Value>,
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
}

/// A dependency's path as stored, and what it is used as.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DependencyName {
    /// The path as stored.
    pub path: String,
    /// The [name of its kind](b3dump_core::DependencyKind::name).
    pub kind: Cow<'static, str>,
}

/// A file that another one needs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DependencyRecord {
    /// The path as stored.
    pub path: String,
    /// The [name of its kind](b3dump_core::DependencyKind::name).
    pub kind: Cow<'static, str>,
    /// The files that were found for it, if it was looked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolved: Option<Vec<String>>,
    /// Whether it was looked for, and it or part of it is not there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub missing: bool,
    /// Whether all is well without it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub optional: bool,
    /// The shader, the model or the library that names it, if the file doesn't itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<String>,
    /// The files that were found, with their exact names.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
    /// Files that were probably meant, although the owning program wouldn't find them.
    #[serde(skip)]
    pub near_misses: Vec<PathBuf>,
}

/// One fault.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FindingRecord {
    /// The rule's name.
    pub rule: Cow<'static, str>,
    /// The rule's severity, or the one that the project gave it.
    #[serde(with = "severity")]
    pub severity: Severity,
    /// What was expected and what was found. It may quote the file.
    pub message: String,
    /// Where the offending bytes start, unless it is about the whole file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub offset: Option<usize>,
    /// How many they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub length: Option<usize>,
    /// Whether the file is compressed, so that the offset counts in the unpacked stream.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unpacked: bool,
    /// In a text file, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// In characters, from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// What it is about, in terms that stay the same when the file is saved again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    /// The dependency that it is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dependency: Option<DependencyName>,
    /// The offending line, in a text file.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "excerpt")]
    pub excerpt: Option<Excerpt>,
}

impl Status {
    /// As JSON has it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Damaged => "damaged",
            Self::Unsupported => "unsupported",
            Self::Unreadable => "unreadable",
        }
    }
}

impl FindingRecord {
    pub(crate) fn new(
        rule: &'static Rule,
        span: Option<Span>,
        position: Option<Position>,
        message: String,
    ) -> Self {
        Self {
            rule: rule.name.into(),
            severity: rule.severity,
            message,
            offset: span.map(|span| span.offset),
            length: span.map(|span| span.length),
            unpacked: false,
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            subject: None,
            dependency: None,
            excerpt: None,
        }
    }
}

impl From<&Finding> for FindingRecord {
    fn from(finding: &Finding) -> Self {
        let plain = Self::new(
            finding.rule,
            Some(finding.span),
            finding.position,
            finding.message.clone(),
        );
        Self {
            subject: finding.subject.clone(),
            excerpt: finding.excerpt.clone(),
            ..plain
        }
    }
}

impl From<&Dependency> for DependencyRecord {
    fn from(dependency: &Dependency) -> Self {
        let (resolved, missing, via, files, near_misses) = Default::default();
        let (path, kind, optional) = (
            dependency.path.clone(),
            dependency.kind.name().into(),
            dependency.optional,
        );
        Self {
            path,
            kind,
            resolved,
            missing,
            optional,
            via,
            files,
            near_misses,
        }
    }
}

fn bounds_value(bounds: Option<Bounds>) -> serde_json::Value {
    bounds.map_or_else(
        Default::default,
        |bounds| serde_json::json!({ "min": bounds.min, "max": bounds.max }),
    )
}

/// Through text, so that a 32-bit float keeps its own digits.
fn property_value(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Float(number) if number.is_finite() => {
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

impl Record {
    /// The record of one input, with the findings that are inside it. Dependencies are not looked for.
    pub fn new<T>(path: &Path, examined: &Examined<T>) -> Self {
        let mut record = Self {
            schema: SCHEMA,
            path: path.to_string_lossy().into_owned(),
            path_bytes: path
                .to_str()
                .is_none()
                .then(|| Value::Bytes(paths::bytes(path)).to_string()),
            size: examined.size,
            ..Self::default()
        };
        match &examined.result {
            Ok(reading) => record.fill(reading.format.name(), &reading.report),
            Err(Failure {
                status,
                rule,
                span,
                reason,
            }) => {
                record.format = (*status == Status::Damaged).then_some("pk3".into());
                (record.status, record.reason) = (*status, Some(reason.clone()));
                record.findings = Some(vec![FindingRecord::new(rule, *span, None, reason.clone())]);
            }
        }
        record
    }

    fn fill(&mut self, format: &'static str, report: &Report) {
        let findings = report.findings.as_slice();
        // What a container or a conversion did is reported last, and is the cause of the rest.
        let is_cause = |finding: &&Finding| finding.rule == &crate::failure::MANGLED_LINE_ENDINGS;
        let damage = findings
            .iter()
            .find(is_cause)
            .or_else(|| findings.iter().find(|finding| finding.rule.is_damage));
        self.format = Some(format.into());
        self.status = if report.findings.has_damage() {
            Status::Damaged
        } else {
            Status::Ok
        };
        self.reason = damage.map(|finding| finding.message.clone());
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
        let record = |finding| FindingRecord {
            unpacked: report.is_unpacked,
            ..FindingRecord::from(finding)
        };
        self.findings = Some(findings.iter().map(record).collect());
        self.omitted = report
            .findings
            .omitted()
            .map(|(rule, count)| (rule.name.into(), count))
            .collect();
    }

    /// Reads one line of a saved audit.
    pub fn parse(line: &[u8]) -> Result<Self, SettingsError> {
        let record: Self = serde_json::from_slice(line).map_err(|error| {
            let problem = error.to_string();
            let problem = problem.split(" at line ").next().unwrap_or_default();
            SettingsError::new(format!(
                "not a record of `b3dump audit --json`: {problem} at column {}",
                error.column()
            ))
        })?;
        match (record.schema, &record.findings) {
            (SCHEMA, Some(_)) => Ok(record),
            (SCHEMA, None) => Err(SettingsError::new(
                "the record has no `findings`; save `audit --json`, not `info --json`",
            )),
            (other, _) => Err(SettingsError::new(format!(
                "the record has schema {other}, and this b3dump reads {SCHEMA}; upgrade it"
            ))),
        }
    }

    /// The findings, if the record has any.
    pub fn findings(&self) -> &[FindingRecord] {
        self.findings.as_deref().unwrap_or_default()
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

    /// The path with its exact bytes.
    pub fn exact_path(&self) -> PathBuf {
        let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        let bytes = self.path_bytes.as_ref().and_then(|hex| {
            hex.as_bytes()
                .chunks(2)
                .map(byte)
                .collect::<Option<Vec<_>>>()
        });
        bytes.map_or_else(
            || self.path.clone().into(),
            |bytes| paths::from_bytes(&bytes),
        )
    }
}
