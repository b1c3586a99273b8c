//! The flags that all commands share, resolved once.

use std::io::{self, IsTerminal};

use b3dump_audit::Examiner;
use b3dump_core::Limits;
use b3dump_io::Folders;
use clap::ColorChoice;
use terminal_size::{Width, terminal_size_of};

use crate::flags::Global;
use crate::outcome::{Outcome, Stop};
use crate::output::Output;
use crate::terminal::Look;

pub(crate) struct Context {
    pub(crate) examiner: Examiner,
    pub(crate) folders: Folders,
    pub(crate) look: Look,
    pub(crate) json: bool,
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
            folders: Folders::new(examiner.io, examiner.options.limits),
            look: look(global),
            json: global.json,
        })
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

    pub(crate) fn output(&self) -> Output {
        Output::new(self.look.is_terminal)
    }
}

fn examiner(global: &Global) -> Examiner {
    let mut examiner = Examiner::default();
    examiner.format = global.format();
    examiner.io = global.io.into();
    examiner.options.encoding = global.encoding;
    examiner.options.limits = global.limits.resolve();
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
