//! The `b3dump` command.
//!
//! Imports point down this list:
//!
//! - `args` parses the command line, and hands over to one of the `commands`.
//! - `batch`, `donor`, `inputs`, `project`, `reading`, `writing`, `scenes`, `file_names`, `progress` and
//!   `git` are steps that commands share.
//! - `render` and `picture` turn results into text, JSON and other files.
//! - `context` holds the shared `flags`, resolved once.
//! - `outcome`, `output`, `suggest` and `terminal` are how anything is said to the user.

mod args;
mod batch;
mod commands;
mod context;
mod donor;
mod file_names;
mod flags;
mod git;
mod inputs;
mod listed;
mod outcome;
mod output;
mod picture;
mod progress;
mod project;
mod reading;
mod render;
mod scenes;
mod suggest;
mod terminal;
mod writing;

use std::panic::{self, PanicHookInfo};
use std::process::ExitCode;

use b3dump_core::memory;

use crate::args::Cli;
use crate::outcome::{Stop, complain};

fn main() -> ExitCode {
    // A panic on one file becomes that file's finding and the run goes on, so one line is enough.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        panic::set_hook(Box::new(report_panic));
    }
    // Each file has a guard of its own. This one is for what is made of all files together.
    let outcome = match memory::guard(|| Cli::from_process().and_then(Cli::run)) {
        Ok(outcome) => outcome,
        Err(refusal) => Err(Stop::OutOfMemory(refusal)),
    };
    outcome.unwrap_or_else(Stop::report).into()
}

fn report_panic(panic: &PanicHookInfo<'_>) {
    complain(format_args!("internal error: {panic}"));
}
