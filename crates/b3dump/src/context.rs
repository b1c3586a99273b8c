//! The flags that all commands share, resolved once.

use std::io::{self, IsTerminal};
use std::thread;

use b3dump_audit::{ChosenLimits, Config, Examiner};
use b3dump_core::Limits;
use b3dump_io::Folders;
use clap::ColorChoice;
use terminal_size::{Width, terminal_size_of};

use crate::flags::{Global, LIMIT_FLAGS};
use crate::outcome::{Outcome, Stop};
use crate::output::Output;
use crate::terminal::Look;

pub(crate) struct Context {
    pub(crate) examiner: Examiner,
    pub(crate) folders: Folders,
    pub(crate) look: Look,
    pub(crate) json: bool,
    /// What `-j` set.
    jobs: Option<usize>,
    /// What the `--max-*` flags set.
    flagged_limits: ChosenLimits,
}

impl Context {
    pub(crate) fn new(global: &Global) -> Outcome<Self> {
        // Without -j, threads are started when there is work for them.
        if let Some(jobs) = global.jobs
            && let Err(error) = b3dump_audit::use_threads(jobs.into())
        {
            return Err(Stop::new(format_args!(
                "can't start {jobs} threads: {error}; try fewer"
            )));
        }
        let examiner = examiner(global);
        Ok(Self {
            examiner,
            folders: Folders::new(examiner.io, examiner.options.limits)
                .with_encoding(examiner.options.encoding),
            look: look(global),
            json: global.json,
            jobs: global.jobs.map(usize::from),
            flagged_limits: global.limits.chosen(),
        })
    }

    /// The same with the limits of `config`, where no flag sets them. Its folders are not listed yet.
    pub(crate) fn with_config(&self, config: Option<&Config>) -> Self {
        let mut examiner = self.examiner;
        if let Some(config) = config {
            config.limits.apply(&mut examiner.options.limits);
            self.flagged_limits.apply(&mut examiner.options.limits);
        }
        Self {
            examiner,
            folders: Folders::new(examiner.io, examiner.options.limits)
                .with_encoding(examiner.options.encoding),
            look: self.look,
            json: self.json,
            jobs: self.jobs,
            flagged_limits: self.flagged_limits,
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.examiner.options.limits
    }

    /// For commands that show no findings but damage.
    pub(crate) fn without_checks(&self) -> Examiner {
        let mut examiner = self.examiner;
        examiner.options.checks = false;
        examiner
    }

    /// For commands that look at parts of a file, and show no findings but damage.
    pub(crate) fn for_browsing(&self) -> Examiner {
        in_bounded_memory(self.without_checks())
    }

    /// How many threads may work at once.
    pub(crate) fn threads(&self) -> usize {
        match self.jobs {
            Some(jobs) => jobs,
            None => thread::available_parallelism().map_or(1, usize::from),
        }
    }

    pub(crate) fn output(&self) -> Output {
        Output::new(self.look.is_terminal)
    }
}

/// The same, but a large file is not held in memory whole.
pub(crate) fn in_bounded_memory(mut examiner: Examiner) -> Examiner {
    examiner.options.spill = Some(b3dump_io::spill);
    examiner.options.release_pages = Some(b3dump_io::release_pages);
    examiner
}

fn examiner(global: &Global) -> Examiner {
    let mut examiner = Examiner::default();
    examiner.format = global.format();
    examiner.io = global.io.into();
    examiner.options.encoding = global.encoding;
    examiner.options.limits.settings = &LIMIT_FLAGS;
    examiner.options.rescue_command = Some("b3dump rescue");
    global.limits.chosen().apply(&mut examiner.options.limits);
    if global.all {
        examiner.options.findings_per_rule = usize::MAX;
    }
    examiner
}

fn look(global: &Global) -> Look {
    let stdout = io::stdout();
    let has_color = match global.color {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        // anstream knows NO_COLOR, CLICOLOR_FORCE and the terminals that have no colour.
        ColorChoice::Auto => anstream::AutoStream::choice(&stdout) != anstream::ColorChoice::Never,
    };
    Look {
        has_color,
        is_terminal: stdout.is_terminal(),
        width: terminal_size_of(&stdout).map(|(Width(columns), _)| columns.into()),
        all: global.all,
    }
}
