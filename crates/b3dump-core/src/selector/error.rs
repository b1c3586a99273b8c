//! Why a selector can't be read, or finds nothing.

use std::fmt;

use crate::limits::LimitExceeded;
use crate::spelling;
use crate::units::grouped;

/// Up to so many choices are all listed.
const FEW_CHOICES: usize = 12;
/// Of more than that, so many are offered.
const NEAREST_CHOICES: usize = 5;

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
                problem,
                wanted,
                choices,
            } => {
                f.write_str(problem)?;
                offer(f, wanted.as_deref(), choices)
            }
            Self::Limit(limit) => write!(f, "the search is {limit}"),
        }
    }
}

/// Writes what could have been asked for in place of `wanted`.
fn offer(f: &mut fmt::Formatter<'_>, wanted: Option<&str>, choices: &[String]) -> fmt::Result {
    let names = choices.iter().map(String::as_str);
    if let Some(wanted) = wanted
        && let Some(meant) = spelling::nearest(wanted, names.clone())
        && meant != wanted
    {
        write!(f, " (did you mean `{meant}`?)")?;
    }
    if choices.is_empty() {
        return Ok(());
    }
    if choices.len() <= FEW_CHOICES {
        return write!(f, "; it has {}", choices.join(", "));
    }
    let mut offered = match wanted {
        Some(wanted) => spelling::by_nearness(wanted, names),
        None => names.collect(),
    };
    offered.truncate(NEAREST_CHOICES);
    let others = grouped(choices.len() - offered.len());
    write!(f, "; it has {} and {others} more", offered.join(", "))
}

impl std::error::Error for SearchError {}
