//! `b3dump completions`, and the manual pages, both from the definition of the command line.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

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
    pub(crate) fn run(self, context: &Context, mut definition: Command) -> Outcome {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "b3dump", &mut script);

        let mut out = context.output();
        out.write_all(&script)?;
        out.flush()?;
        Ok(Exit::Fine)
    }
}

impl ManPages {
    pub(crate) fn run(self, definition: Command) -> Outcome {
        let failed = |error| Stop::writing(&self.directory, &error);
        fs::create_dir_all(&self.directory).map_err(failed)?;
        clap_mangen::generate_to(definition, &self.directory).map_err(failed)?;
        Ok(Exit::Fine)
    }
}
