//! The progress of writing a pack. It counts bytes, as one file may be most of them.

use std::io::{self, Write};

use indicatif::ProgressBar;

use crate::progress::{advance_by, bytes_bar};

/// A mapped file comes in one write, which is cut into steps of this many bytes.
const LONGEST_STEP: usize = 1 << 20;

/// It shows nothing unless standard error is a terminal and the run is long.
pub(super) struct Meter(Option<ProgressBar>);

struct Counting<'run> {
    out: &'run mut dyn Write,
    bar: Option<&'run ProgressBar>,
}

impl Meter {
    pub(super) fn new(bytes: u64) -> Self {
        Self(bytes_bar(bytes))
    }

    /// A writer to `out` that moves the bar.
    pub(super) fn counting<'run>(&'run self, out: &'run mut dyn Write) -> impl Write {
        let bar = self.0.as_ref();
        Counting { out, bar }
    }

    pub(super) fn set(&self, bytes: u64) {
        if let Some(bar) = &self.0 {
            bar.set_position(bytes);
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

impl Write for Counting<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The steps are the same without a bar, so that a terminal can't change what is deflated.
        let step = bytes.get(..LONGEST_STEP).unwrap_or(bytes);
        let written = self.out.write(step)?;
        if let Some(bar) = self.bar {
            advance_by(bar, written as u64);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
