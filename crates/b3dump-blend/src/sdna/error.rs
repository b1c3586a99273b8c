//! What can be wrong with a DNA1 block.

use std::fmt;

use b3dump_core::{LimitExceeded, Span};

/// Why a DNA1 block can't be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SdnaError {
    /// From the start of the block's data.
    pub(crate) span: Span,
    pub(crate) message: String,
    /// Whether it is over one of our limits, and may be valid all the same.
    pub(crate) is_limit: bool,
}

impl SdnaError {
    #[cold]
    pub(super) fn invalid(span: Span, message: impl fmt::Display) -> Self {
        Self {
            span,
            message: message.to_string(),
            is_limit: false,
        }
    }

    #[cold]
    pub(super) fn refused(span: Span, what: &str, limit: LimitExceeded) -> Self {
        Self {
            span,
            message: format!("{what} is {limit}"),
            is_limit: true,
        }
    }
}

impl fmt::Display for SdnaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SdnaError {}
