//! Giving back the pages of a mapped file, so that it need not be resident all at once.

use b3dump_core::{Options, Span};

use crate::container::Pages;

/// Tells the caller that a stretch of `file` has been read, if it wants to know.
pub(crate) fn release_pages(options: &Options<'_>, file: &[u8], span: Span) {
    Pages::of(options).release(file, span);
}
