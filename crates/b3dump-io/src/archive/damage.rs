//! What can be wrong with an archive or with one of its members.

use b3dump_core::{Rule, Span};

/// Why part of an archive can't be had.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Damage {
    /// The kind of fault.
    pub rule: &'static Rule,
    /// Where it is: in the archive for the archive's own, and in the unpacked bytes for a member's.
    pub span: Span,
    /// What is wrong.
    pub message: String,
}

impl Damage {
    #[cold]
    pub(super) fn new(rule: &'static Rule, offset: usize, message: String) -> Self {
        Self {
            rule,
            span: Span::new(offset, 0),
            message,
        }
    }
}
