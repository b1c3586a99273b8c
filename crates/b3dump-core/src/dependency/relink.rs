//! A copy of a file in which some dependencies lead elsewhere.

use std::{fmt, io};

use super::needed::Dependency;
use crate::span::Span;

/// Where one dependency is to lead in the copy.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Relink<'change> {
    /// One of the dependencies in the file's report.
    pub dependency: &'change Dependency,
    /// What the path of its lookup is to become: relative, with `/` separators and none of the
    /// format's own syntax.
    pub path: &'change str,
}

impl<'change> Relink<'change> {
    /// Makes `dependency` lead to `path`.
    pub const fn new(dependency: &'change Dependency, path: &'change str) -> Self {
        Self { dependency, path }
    }
}

/// Why no such copy was made.
#[derive(Debug)]
#[non_exhaustive]
pub enum RelinkError {
    /// The file can't hold a path, as when it is longer than its field.
    Refused {
        /// The field.
        span: Span,
        /// The cause, in a sentence that has the path.
        reason: String,
    },
    /// The copy could not be written.
    Write(io::Error),
}

impl RelinkError {
    /// The refusal of a path for the field at `span`.
    pub fn refused(span: Span, reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::Refused { span, reason }
    }
}

impl From<io::Error> for RelinkError {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

impl fmt::Display for RelinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused { reason, .. } => f.write_str(reason),
            Self::Write(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for RelinkError {}
