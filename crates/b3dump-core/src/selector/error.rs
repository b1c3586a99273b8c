//! Why a selector can't be read, or finds nothing.

use std::fmt;

use crate::limits::LimitExceeded;

/// Text that is not a selector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelectorError {
    /// In characters, from 1.
    pub(super) column: usize,
    pub(super) expected: &'static str,
}

impl fmt::Display for SelectorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {} at character {}", self.expected, self.column)
    }
}

impl std::error::Error for SelectorError {}

/// Why a search gave nothing, or not everything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError {
    /// Nothing matched.
    #[non_exhaustive]
    NoMatch {
        /// Which step failed, and where.
        problem: String,
        /// The name or the label that was asked for there, if it was one.
        wanted: Option<String>,
        /// The names or labels that exist there.
        choices: Vec<String>,
    },
    /// The search was given up.
    Limit(LimitExceeded),
}

impl fmt::Display for SearchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoMatch {
                problem, choices, ..
            } => {
                f.write_str(problem)?;
                if !choices.is_empty() {
                    write!(f, "; it has {}", choices.join(", "))?;
                }
                Ok(())
            }
            Self::Limit(limit) => write!(f, "the search is {limit}"),
        }
    }
}

impl std::error::Error for SearchError {}
