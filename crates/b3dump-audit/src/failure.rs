//! How far a file could be read, and what stopped the reading.

use b3dump_core::{Rule, Span, Unsupported};
use b3dump_io::Damage;
use serde::{Deserialize, Serialize};

use crate::rules::reading::{UNREADABLE, UNSUPPORTED_FORMAT};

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

/// Why an input has no report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// Never [`Status::Ok`].
    pub status: Status,
    /// The finding that an audit makes of it.
    pub rule: &'static Rule,
    /// Where the fault is, if it has a place.
    pub span: Option<Span>,
    /// The cause, in a sentence.
    pub reason: String,
}

impl Failure {
    /// Whether the system refused to give the bytes at all.
    pub fn is_refusal(&self) -> bool {
        self.rule == &UNREADABLE
    }

    pub(crate) fn new(status: Status, rule: &'static Rule, reason: impl Into<String>) -> Self {
        Self {
            status,
            rule,
            span: None,
            reason: reason.into(),
        }
    }

    pub(crate) fn unreadable(rule: &'static Rule, reason: impl Into<String>) -> Self {
        Self::new(Status::Unreadable, rule, reason)
    }

    pub(crate) fn damaged(damage: &Damage) -> Self {
        Self {
            span: Some(damage.span),
            ..Self::new(Status::Damaged, damage.rule, &damage.message)
        }
    }
}

impl From<Unsupported> for Failure {
    fn from(reason: Unsupported) -> Self {
        Self::new(Status::Unsupported, &UNSUPPORTED_FORMAT, reason.to_string())
    }
}
