//! Field paths as a C programmer writes them.

mod parse;
mod search;

use std::fmt;
use std::ops::ControlFlow;

use crate::{LimitExceeded, Limits, Match, Node};

/// A parsed selector, such as `OB[Cube].data.totvert` or `..ANIM.frames`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    steps: Vec<Step>,
    keeps_arrays_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    at_any_depth: bool,
    /// `None` is `*`.
    name: Option<String>,
    /// The name as a number, if it is spelt `0x…`.
    id: Option<u32>,
    brackets: Vec<Bracket>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Bracket {
    Position(usize),
    Label(String),
    Whole,
}

impl Selector {
    /// Reads a selector.
    pub fn parse(text: &str) -> Result<Self, SelectorError> {
        Ok(Self {
            steps: parse::steps(text)?,
            keeps_arrays_whole: false,
        })
    }

    /// The same selector, but a last step that names an array yields the array and not each element.
    #[must_use]
    pub fn keeping_arrays_whole(self) -> Self {
        Self {
            keeps_arrays_whole: true,
            ..self
        }
    }

    /// Hands each match beneath `root` to `take`, until that breaks.
    pub fn search<'data>(
        &self,
        root: &Node<'data>,
        limits: &Limits,
        mut take: impl FnMut(Match<'data>) -> ControlFlow<()>,
    ) -> Result<(), SearchError> {
        search::run(self, root, limits, &mut take)
    }

    /// Every match beneath `root`, within the default limits.
    pub fn find_all<'data>(&self, root: &Node<'data>) -> Result<Vec<Match<'data>>, SearchError> {
        let mut matches = Vec::new();
        self.search(root, &Limits::default(), |found| {
            matches.push(found);
            ControlFlow::Continue(())
        })?;
        Ok(matches)
    }
}

/// Text that is not a selector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelectorError {
    column: usize,
    expected: &'static str,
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
            } if choices.is_empty() => f.write_str(problem),
            Self::NoMatch {
                problem, choices, ..
            } => write!(f, "{problem}; it has {}", choices.join(", ")),
            Self::Limit(limit) => write!(f, "the search is {limit}"),
        }
    }
}

impl std::error::Error for SearchError {}
