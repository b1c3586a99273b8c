//! Why an image file gives no pixels.

use std::fmt;

/// Why an image file gives no pixels, in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    cause: String,
    is_too_large: bool,
}

impl DecodeError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self {
            cause: cause.to_string(),
            is_too_large: false,
        }
    }

    pub(super) fn cut() -> Self {
        Self::new("it is cut short")
    }

    pub(super) fn unsupported(what: impl fmt::Display) -> Self {
        Self::new(format_args!("{what} is not supported"))
    }

    pub(super) fn too_large([width, height]: [usize; 2], most_pixels: usize) -> Self {
        Self {
            cause: format!("{width} × {height} is more than {most_pixels} pixels"),
            is_too_large: true,
        }
    }

    /// Whether it was the caller's limit on pixels that stopped it.
    pub fn is_too_large(&self) -> bool {
        self.is_too_large
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for DecodeError {}
