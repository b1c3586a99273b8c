//! The `b3dump` command.

mod args;
mod commands;
mod context;
mod inputs;
mod outcome;
mod picture;
mod project;
mod reading;
mod render;
mod suggest;
mod writing;

use std::process::ExitCode;

use crate::args::Cli;
use crate::context::Context;
use crate::outcome::Stop;

fn main() -> ExitCode {
    // A panic on one file becomes that file's finding, which has the message.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|panic| {
            outcome::complain(format_args!("internal error: {panic}"))
        }));
    }
    let outcome = Cli::from_process().and_then(
        |Cli {
             command,
             overview,
             global,
         }| { commands::run(&Context::new(global)?, command, overview) },
    );
    outcome.unwrap_or_else(Stop::report).into()
}
