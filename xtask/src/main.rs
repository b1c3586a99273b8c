//! The project's own chores.

mod bench;
mod ci;
mod dist;
mod fuzz;
mod semver;
mod shell;
mod testdata;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check that CI runs
    Ci(ci::Arguments),
    /// Compare the public API with that of the last release
    Semver,
    /// Make the files in testdata/ again
    Testdata(testdata::Arguments),
    /// Time audits against `cat` and against other readers
    Bench(bench::Arguments),
    /// Run libFuzzer on some targets, or on all
    Fuzz(fuzz::Arguments),
    /// Build the release archive, with manual pages and completions
    Dist,
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Ci(arguments) => arguments.run(),
        Task::Semver => semver::check(),
        Task::Testdata(arguments) => arguments.run(),
        Task::Bench(arguments) => arguments.run(),
        Task::Fuzz(arguments) => arguments.run(),
        Task::Dist => dist::run(),
    };
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error}");
            ExitCode::FAILURE
        }
    }
}
