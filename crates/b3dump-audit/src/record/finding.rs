//! What a record says of one fault.

use std::borrow::Cow;

use b3dump_core::{Excerpt, Finding, Position, Rule, Severity, Span};
use serde::{Deserialize, Serialize};

use super::dependency::DependencyName;
use super::fields::{excerpt, severity};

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
    /// What was measured, if it is about a budget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub figure: Option<usize>,
    /// The dependency that it is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dependency: Option<DependencyName>,
    /// The offending line, in a text file.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "excerpt")]
    pub excerpt: Option<Excerpt>,
    /// `Some(false)` if it is in a file, or a part of one, that its program never loads.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub loaded: Option<bool>,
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
            figure: None,
            dependency: None,
            excerpt: None,
            loaded: None,
        }
    }

    /// Whether it is in something that its program loads, as far as is known.
    pub fn is_loaded(&self) -> bool {
        self.loaded != Some(false)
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
