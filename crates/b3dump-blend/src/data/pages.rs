//! Giving back the pages of a mapped file, so that it need not be resident all at once.

use b3dump_core::{Options, Span};

/// A multiple of any page size. The system also maps this much around each byte that is read.
const ALIGNMENT: usize = 64 << 10;

/// Tells the caller that a stretch of `file` has been read, if it wants to know.
pub(crate) fn release_pages(options: &Options<'_>, file: &[u8], span: Span) {
    if let Some(release) = options.release_pages {
        let start = span.offset - span.offset % ALIGNMENT;
        release(Span::between(start, span.end()).slice(file));
    }
}
