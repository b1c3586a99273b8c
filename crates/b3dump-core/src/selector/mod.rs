//! Field paths as a C programmer writes them.

mod error;
mod miss;
mod parse;
mod search;
mod step;

use std::ops::ControlFlow;

pub use error::{SearchError, SelectorError};
use search::Search;
use step::Step;

use crate::limits::Limits;
use crate::tree::{Match, Node};

/// A parsed selector, such as `OB[Cube].data.totvert` or `..ANIM.frames`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    steps: Vec<Step>,
    keeps_arrays_whole: bool,
}

impl Selector {
    /// Reads a selector.
    pub fn parse(text: &str) -> Result<Self, SelectorError> {
        Ok(Self {
            steps: parse::steps(text)?,
            keeps_arrays_whole: false,
        })
    }

    /// The same selector, but a last step that names an array yields the array and not each
    /// element.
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
        let budget = limits.work_budget(root.span().length);
        Search::new(&self.steps, self.keeps_arrays_whole, budget, &mut take).run(root)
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
