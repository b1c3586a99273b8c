//! A copy of a file in which some dependencies lead elsewhere.

use std::{fmt, io};

use super::needed::Dependency;
use crate::encoding::Encoding;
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

    /// The way from `folder` to `target`. Both count from one folder, and have `..` only at their
    /// start. There is none if it would take the name of a folder above that one.
    pub fn way_between(folder: &str, target: &str) -> Option<String> {
        let is_step = |name: &&str| !matches!(*name, "" | ".");
        let mut folders = folder.split('/').filter(is_step).peekable();
        let mut names = target.split('/').filter(is_step).peekable();
        while folders.peek().is_some() && folders.peek() == names.peek() {
            folders.next();
            names.next();
        }
        let mut steps = Vec::new();
        for folder in folders {
            if folder == ".." {
                return None;
            }
            steps.push("..");
        }
        steps.extend(names);
        Some(steps.join("/"))
    }

    /// `name` as a binary file is to store it at `place`, in the encoding of the `old` name there.
    /// `fallback` is as for [`Encoding::decode_name`].
    pub fn encode_name(
        name: &str,
        old: &[u8],
        fallback: Option<Encoding>,
        place: Span,
    ) -> Result<Vec<u8>, RelinkError> {
        if name.is_empty() || name.contains(['\\', '\0']) {
            let reason = format!("{name:?} is empty, or has a backslash or a NUL in a name");
            return Err(RelinkError::refused(place, reason));
        }
        if name.is_ascii() || str::from_utf8(old).is_ok() {
            return Ok(name.into());
        }
        let encoding = fallback.unwrap_or_else(|| Encoding::guess(old));
        match encoding.encode(name) {
            Some(bytes) if Encoding::decode_name(&bytes, fallback) == name => Ok(bytes),
            _ => {
                let encoding = encoding.name();
                let reason = format!(
                    "\"{name}\" wouldn't read the same in {encoding}, which the name is in"
                );
                Err(RelinkError::refused(place, reason))
            }
        }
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
