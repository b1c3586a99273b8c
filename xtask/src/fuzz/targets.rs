//! Building the libFuzzer binaries, which then tell their targets.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result};

pub const BUILD: &str = "build --package b3dump-fuzz --features libfuzzer --bins";

const LEAN: &str = "lean";
const BINARIES: [&str; 2] = [LEAN, "thorough"];

pub struct Target {
    pub name: String,
    binary: &'static str,
    pub longest_seed: usize,
}

impl Target {
    pub fn is_lean(&self) -> bool {
        self.binary == LEAN
    }

    /// The folder with its seeds and the inputs found so far.
    pub fn corpus(&self) -> PathBuf {
        corpora().join(&self.name)
    }

    /// Runs it with the binaries of a build's folder.
    pub fn command(&self, folder: &Path) -> Command {
        let mut command = shell::command(folder.join(self.binary), "");
        command.env("B3DUMP_FUZZ_TARGET", &self.name);
        command
    }
}

/// Where cargo puts what the `fuzz` profile builds.
pub fn folder() -> PathBuf {
    shell::target().join("fuzz")
}

fn corpora() -> PathBuf {
    folder().join("corpus")
}

/// Builds the binaries and writes the seeds.
pub fn build() -> Result<Vec<Target>> {
    let wrapper = shell::root().join("crates/b3dump-fuzz/instrument");
    let mut build = shell::cargo(BUILD);
    build.args(["--profile", "fuzz"]);
    shell::run(build.env("RUSTC_WORKSPACE_WRAPPER", wrapper))?;

    let mut targets = Vec::new();
    for binary in BINARIES {
        let mut seeds = shell::command(folder().join(binary), "");
        seeds.env("B3DUMP_FUZZ_SEEDS", corpora());
        for line in shell::output(&mut seeds)?.lines() {
            let (name, length) = line.split_once(' ').ok_or("a target without seeds")?;
            targets.push(Target {
                name: name.to_owned(),
                binary,
                longest_seed: length.parse()?,
            });
        }
    }
    Ok(targets)
}
