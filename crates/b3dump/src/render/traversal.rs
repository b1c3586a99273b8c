//! What the two printers of a tree share: the order of a node's children, and why they stop early.

use std::io;
use std::ops::ControlFlow;

use b3dump_core::{Elements, LimitExceeded, Node, Role, SearchError};

/// Why a tree was not printed to its end.
pub(crate) enum Cut {
    /// The output failed. The run reports that itself.
    Output,
    Limit(LimitExceeded),
    /// The search for where to start failed.
    Search(SearchError),
}

impl Cut {
    /// What the user has yet to be told.
    pub(crate) fn problem(self) -> Option<String> {
        match self {
            Self::Output => None,
            Self::Limit(limit) => Some(format!("the rest of the tree is {limit}")),
            Self::Search(error) => Some(error.to_string()),
        }
    }
}

impl From<io::Error> for Cut {
    /// A page that is over the limit fails to be written.
    fn from(error: io::Error) -> Self {
        error.downcast().map_or(Self::Output, Self::Limit)
    }
}

impl From<LimitExceeded> for Cut {
    fn from(limit: LimitExceeded) -> Self {
        Self::Limit(limit)
    }
}

/// Whether a search goes on after printing one of its matches.
pub(crate) fn go_on_after(printed: &Result<(), Cut>) -> ControlFlow<()> {
    match printed {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    }
}

/// The elements that are stored in the node itself.
///
/// Those of a list that only gathers nodes from elsewhere are printed where they are stored.
pub(super) fn stored_elements<'node, 'data>(
    node: &'node Node<'data>,
) -> Option<&'node Elements<'data>> {
    // The elements of a view are printed nowhere else.
    let is_view = node.role() == Role::View;
    node.elements()
        .filter(|elements| is_view || elements.span().is_some())
}

/// Takes the elements that are `waiting` to be printed, if the file has them before `field`.
pub(super) fn take_if_before<'node, 'data>(
    waiting: &mut Option<&'node Elements<'data>>,
    field: &Node<'_>,
) -> Option<&'node Elements<'data>> {
    let span = waiting.as_ref()?.span()?;
    if span.offset < field.span().offset {
        waiting.take()
    } else {
        None
    }
}
