//! One file for each subcommand.

pub(crate) mod at;
pub(crate) mod audit;
pub(crate) mod completions;
pub(crate) mod deps;
pub(crate) mod diff;
pub(crate) mod extract;
pub(crate) mod files;
pub(crate) mod get;
pub(crate) mod info;
mod judge;
pub(crate) mod overview;
pub(crate) mod preview;
pub(crate) mod report;
pub(crate) mod rules;
pub(crate) mod sdna;
mod tally;
pub(crate) mod tree;

use crate::args::Command;
use crate::context::Context;
use crate::outcome::{Outcome, Stop};

pub(crate) fn run(
    context: &Context,
    command: Option<Command>,
    overview: overview::Arguments,
) -> Outcome {
    let Some(command) = command else {
        return overview.run(context);
    };
    if overview.is_used() {
        return Err(Stop::new(
            "write the command first, then its paths and options",
        ));
    }
    match command {
        Command::Info(arguments) => arguments.run(context),
        Command::Tree(arguments) => arguments.run(context),
        Command::Get(arguments) => arguments.run(context),
        Command::Sdna(arguments) => arguments.run(context),
        Command::At(arguments) => arguments.run(context),
        Command::Diff(arguments) => arguments.run(context),
        Command::Extract(arguments) => arguments.run(context),
        Command::Preview(arguments) => arguments.run(context),
        Command::Audit(arguments) => arguments.run(context),
        Command::Deps(arguments) => arguments.run(context),
        Command::Files(arguments) => arguments.run(context),
        Command::Report(arguments) => arguments.run(context),
        Command::Rules(arguments) => arguments.run(context),
        Command::Completions(arguments) => arguments.run(context),
        Command::ManPages(arguments) => arguments.run(),
    }
}
