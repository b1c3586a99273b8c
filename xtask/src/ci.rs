//! `cargo xtask ci`

use std::path::PathBuf;

use crate::shell::{self, Result, cargo, run};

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
        run(&mut cargo(
            "clippy --locked --workspace --all-targets --all-features -- -D warnings",
        ))?;
        run(&mut cargo(
            "clippy --locked --package b3dump-blend --no-default-features -- -D warnings",
        ))?;
        run(cargo("doc --locked --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings"))?;
        run(&mut cargo("test --workspace"))?;
        // These need Chromium, GNU parallel and Python's `duckdb`.
        run(&mut cargo(
            "test --workspace --test with_tools -- --ignored",
        ))?;

        let Some(reference) = self.reference else {
            return Ok(());
        };
        let binary = shell::release_binary()?;
        for mode in ["", "--audit"] {
            let conform = || {
                let mut conform = shell::command("python3", "");
                conform
                    .arg(reference.join("bin/conform"))
                    .arg(&binary)
                    .args(mode.split_whitespace());
                conform
            };
            run(&mut conform())?;
            if let Some(game) = &self.openarena {
                run(conform()
                    .arg("--root")
                    .arg(game)
                    .arg("--expected")
                    .arg(reference.join("corpus/expected-openarena.jsonl")))?;
            }
        }
        Ok(())
    }
}
