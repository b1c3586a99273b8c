//! Writing the copy.

use std::io::{self, Write};
use std::sync::Arc;

use b3dump_core::{Options, Span};

use super::account::Account;
use super::mend::Plan;
use super::splices::Head;
use crate::container::{Compression, Header, Stream, Whole, Window, packed};
use crate::data::release_pages;
use crate::sdna::Sdna;

/// How much of the stream is held at once.
const STEP: usize = 1 << 20;

/// A copy that is worked out, and can be written.
#[derive(Debug)]
pub struct Rescue<'data> {
    pub(super) stored: &'data [u8],
    pub(super) options: Options<'static>,
    pub(super) header: Header,
    /// Where the whole part of the stream ends.
    pub(super) end: usize,
    pub(super) plan: Plan,
    pub(super) sdna: Arc<Sdna>,
}

impl Rescue<'_> {
    /// What the copy has and lacks.
    pub const fn account(&self) -> &Account {
        &self.plan.account
    }

    /// Writes the copy, compressed if the cut file is.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let compression = Compression::of(self.stored);
        if compression == Compression::None {
            return self.write_from(&mut Whole::intact(self.stored).window(0), out);
        }
        packed::write(compression, out, &mut |stream| {
            let mut write = |window: &mut dyn Window| self.write_from(window, stream);
            packed::read_again(self.stored, &self.options.limits, &mut write)
        })
    }

    fn write_from(&self, window: &mut dyn Window, out: &mut dyn Write) -> io::Result<()> {
        let mut offset = 0;
        for splice in &self.plan.splices {
            // Only the pointers of a forged file could make two splices overlap.
            if splice.span.offset < offset || splice.span.end() > self.end {
                continue;
            }
            self.copy(window, Span::between(offset, splice.span.offset), out)?;
            out.write_all(&splice.bytes)?;
            offset = splice.span.end();
        }
        self.copy(window, Span::between(offset, self.end), out)?;

        let sdna = self.sdna.stored();
        out.write_all(&Head::DNA1.bytes(self.header, sdna.len()))?;
        out.write_all(sdna)?;
        out.write_all(&Head::ENDB.bytes(self.header, 0))
    }

    fn copy(&self, window: &mut dyn Window, span: Span, out: &mut dyn Write) -> io::Result<()> {
        for start in (span.offset..span.end()).step_by(STEP) {
            let step = Span::between(start, span.end().min(start + STEP));
            let Some(bytes) = window.fill(start, step.end()).get(..step.length) else {
                return Err(io::Error::other("the input could not be read again"));
            };
            out.write_all(bytes)?;
            release_pages(&self.options, self.stored, step);
        }
        Ok(())
    }
}
