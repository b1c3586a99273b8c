//! The flags that all commands share, resolved once.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use b3dump_audit::Examiner;
use b3dump_core::LimitSettings;
use b3dump_io::{Folders, IoMode};
use clap::ColorChoice;

use crate::args::{Global, Io};
use crate::outcome::{Outcome, Stop};
use crate::render::text::Look;

const OUTPUT_BUFFER: usize = 64 << 10;
/// A reader at the end of a pipe gets finished files about this often.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

const LIMIT_FLAGS: LimitSettings = {
    let mut flags = LimitSettings::NONE;
    flags.unpacked_size = Some("--max-unpacked");
    flags.unpack_ratio = Some("--max-ratio");
    flags.archive_members = Some("--max-members");
    flags.work = Some("--max-work");
    flags.generated_vertices = Some("--max-vertices");
    flags.geometry = Some("--max-geometry");
    flags
};

pub(crate) struct Context {
    pub(crate) examiner: Examiner,
    pub(crate) folders: Folders,
    pub(crate) look: Look,
    pub(crate) json: bool,
}

impl Context {
    pub(crate) fn new(global: Global) -> Outcome<Self> {
        // Without -j, threads are started when there is work for them.
        if let Some(jobs) = global.jobs {
            b3dump_audit::use_threads(jobs.into()).map_err(|error| {
                Stop::new(format_args!(
                    "can't start {jobs} threads: {error}; try fewer"
                ))
            })?;
        }
        let mut examiner = Examiner::default();
        examiner.format = global.format();
        examiner.io = match global.io {
            Io::Auto => IoMode::Auto,
            Io::Mmap => IoMode::Mmap,
            Io::Read => IoMode::Read,
        };
        examiner.options.encoding = global.encoding;
        if global.all {
            examiner.options.findings_per_rule = usize::MAX;
        }
        let (limits, flags) = (&mut examiner.options.limits, &global.limits);
        limits.settings = &LIMIT_FLAGS;
        limits.unpacked_size = flags
            .max_unpacked
            .map_or(limits.unpacked_size, |bytes| bytes as u64);
        limits.unpack_ratio = flags.max_ratio.unwrap_or(limits.unpack_ratio);
        limits.archive_members = flags.max_members.unwrap_or(limits.archive_members);
        limits.work = flags.max_work.unwrap_or(limits.work);
        limits.generated_vertices = flags.max_vertices.unwrap_or(limits.generated_vertices);
        limits.geometry = flags.max_geometry.unwrap_or(limits.geometry);

        let has_color = match global.color {
            ColorChoice::Auto => {
                anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
            }
            choice => choice == ColorChoice::Always,
        };
        let width =
            terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        let look = Look {
            has_color,
            width,
            all: global.all,
            is_terminal: io::stdout().is_terminal(),
        };
        Ok(Self {
            folders: Folders::new(examiner.io, examiner.options.limits),
            examiner,
            look,
            json: global.json,
        })
    }

    /// For commands that show no findings but damage.
    pub(crate) fn without_checks(&self) -> Examiner {
        let mut examiner = self.examiner;
        examiner.options.checks = false;
        examiner
    }

    pub(crate) fn output(&self) -> Output {
        Output {
            writer: BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout()),
            is_terminal: self.look.is_terminal,
            flushed: None,
        }
    }
}

/// Standard output. It must be flushed at the end, so that a full disk is noticed.
pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    is_terminal: bool,
    flushed: Option<Instant>,
}

impl Output {
    /// Marks the end of one file's output.
    pub(crate) fn pause(&mut self) -> io::Result<()> {
        let is_due = || {
            self.is_terminal
                || self
                    .flushed
                    .is_none_or(|flushed| flushed.elapsed() > FLUSH_INTERVAL)
        };
        if self.writer.buffer().is_empty() || !is_due() {
            return Ok(());
        }
        self.flushed = Some(Instant::now());
        self.writer.flush()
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
