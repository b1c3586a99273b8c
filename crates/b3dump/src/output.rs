//! Standard output, buffered.

use std::io::{self, BufWriter, Stdout, Write};
use std::time::{Duration, Instant};

const BUFFER_SIZE: usize = 64 << 10;
/// A reader at the end of a pipe gets finished files about this often.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

/// It must be flushed at the end, so that a full disk is noticed.
pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    is_terminal: bool,
    last_flush: Option<Instant>,
}

impl Output {
    pub(crate) fn new(is_terminal: bool) -> Self {
        Self {
            writer: BufWriter::with_capacity(BUFFER_SIZE, io::stdout()),
            is_terminal,
            last_flush: None,
        }
    }

    /// Marks the end of one file's output, which is a good place to flush.
    pub(crate) fn end_file(&mut self) -> io::Result<()> {
        if self.writer.buffer().is_empty() || !self.is_flush_due() {
            return Ok(());
        }
        self.last_flush = Some(Instant::now());
        self.writer.flush()
    }

    /// A person sees each file at once. For a pipe, a system call a file would slow the run.
    fn is_flush_due(&self) -> bool {
        match self.last_flush {
            Some(last) if !self.is_terminal => last.elapsed() > FLUSH_INTERVAL,
            _ => true,
        }
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
