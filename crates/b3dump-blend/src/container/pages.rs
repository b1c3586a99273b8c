//! Giving back the pages of a mapped file, so that it need not be resident all at once.

use b3dump_core::parallel::PART_SIZE;
use b3dump_core::{Options, Span};

/// A multiple of any page size. The system also maps this much around each byte that is read.
const ALIGNMENT: usize = 64 << 10;

/// The caller's way to give pages back, if it has one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pages(Option<fn(&[u8])>);

impl Pages {
    pub(crate) fn of(options: &Options<'_>) -> Self {
        Self(options.release_pages)
    }

    /// Tells the caller that a stretch of `file` has been read. A small file is not worth it.
    pub(crate) fn release(self, file: &[u8], span: Span) {
        if let Some(release) = self.0
            && file.len() > PART_SIZE
        {
            let start = span.offset - span.offset % ALIGNMENT;
            release(Span::between(start, span.end()).slice(file));
        }
    }

    pub(crate) fn release_all(self, file: &[u8]) {
        self.release(file, Span::new(0, file.len()));
    }
}
