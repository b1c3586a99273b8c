//! `b3dump completions`, and the manual pages, both from the definition of the command line.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::args::Cli;
use crate::context::Context;
use crate::outcome::{Exit, Outcome, Stop};

/// Print a completion script for a shell
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump completions fish > ~/.config/fish/completions/b3dump.fish")]
pub(crate) struct Arguments {
    /// The shell
    shell: Shell,
}

/// Write the manual pages, for a package
#[derive(Debug, Args)]
#[command(after_help = "Example:
  b3dump man-pages man/man1/")]
pub(crate) struct ManPages {
    /// The directory to write into
    directory: PathBuf,
}

impl Arguments {
    pub(crate) fn run(self, context: &Context) -> Outcome {
        // The generator panics if a write fails, so it writes to memory.
        let (mut script, mut out) = (Vec::new(), context.output());
        clap_complete::generate(self.shell, &mut Cli::command(), "b3dump", &mut script);
        out.write_all(&script).and_then(|()| out.flush())?;
        Ok(Exit::Fine)
    }
}

impl ManPages {
    pub(crate) fn run(self) -> Outcome {
        let written = std::fs::create_dir_all(&self.directory)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &self.directory));
        written
            .map(|()| Exit::Fine)
            .map_err(|error| Stop::writing(&self.directory, &error))
    }
}
