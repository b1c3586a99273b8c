//! `cargo xtask bench`: whole processes, timed in turn with a warm cache and with a cold one.

mod cold;
mod comparison;
mod inputs;
mod measure;
mod pairs;
mod peers;
mod scaling;
mod threads;

use std::path::PathBuf;

use crate::shell::{self, Result};

#[derive(clap::Args)]
pub struct Arguments {
    /// Only the rows whose names hold this
    filter: Option<String>,
    #[command(flatten)]
    real_files: inputs::RealFiles,
    /// Time this b3dump, and don't build one
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Timed runs of each program. The median is reported
    #[arg(long, default_value_t = 15)]
    runs: usize,
}

impl Arguments {
    pub fn run(self) -> Result {
        let binary = match self.binary {
            Some(binary) => binary,
            None => shell::release_binary()?,
        };
        let work = shell::target().join("bench");
        let inputs = inputs::prepare(&self.real_files, &work)?;
        // Every name holds the empty text.
        let filter = self.filter.unwrap_or_default();

        comparison::run(&binary, &work, &inputs, &filter, self.runs)?;
        let scenes = self.real_files.scenes.as_deref();
        comparison::run_diffs(&binary, &work, scenes, &filter, self.runs)?;
        if "threads".contains(&filter) {
            threads::run(&binary, &work, &inputs, self.runs)?;
        }
        if "scaling".contains(&filter) {
            scaling::run(&binary, &work, self.runs)?;
        }
        Ok(())
    }
}
