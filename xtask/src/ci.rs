//! `cargo xtask ci`

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::semver;
use crate::shell::{self, Result, cargo, run};

/// The whole workspace, and then the builds that leave out a default feature.
const LINTED: [&str; 3] = [
    "--workspace --all-targets --all-features",
    "--package b3dump --no-default-features",
    "--package b3dump-blend --no-default-features",
];

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder with the reference corpus and `bin/conform`; without it, conformance is not checked
    #[arg(long, value_name = "DIR")]
    reference: Option<PathBuf>,
    /// OpenArena's `baseoa` folder, whose maps are checked against the reference values too
    #[arg(long, value_name = "DIR", requires = "reference")]
    openarena: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result {
        run(&mut cargo("fmt --all --check"))?;
        for selection in LINTED {
            let clippy = format!("clippy --locked {selection} -- -D warnings");
            run(&mut cargo(&clippy))?;
        }
        run(cargo("doc --locked --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings"))?;
        run(&mut cargo("test --workspace"))?;
        // These need Chromium, GNU parallel and Python's `duckdb`.
        run(&mut cargo(
            "test --workspace --test cli -- --ignored with_tools",
        ))?;
        semver::check()?;

        match &self.reference {
            Some(reference) => self.check_conformance(reference),
            None => Ok(()),
        }
    }

    fn check_conformance(&self, reference: &Path) -> Result {
        let binary = shell::release_binary()?;
        for mode in ["", "--audit"] {
            run(&mut conform(reference, &binary, mode))?;
            if let Some(game) = &self.openarena {
                let expected = reference.join("corpus/expected-openarena.jsonl");
                let mut command = conform(reference, &binary, mode);
                command.arg("--root").arg(game);
                command.arg("--expected").arg(expected);
                run(&mut command)?;
            }
        }
        Ok(())
    }
}

fn conform(reference: &Path, binary: &Path, mode: &str) -> Command {
    let mut command = shell::command("python3", "");
    command.arg(reference.join("bin/conform"));
    command.arg(binary);
    command.args(mode.split_whitespace());
    command
}
