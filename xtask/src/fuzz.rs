//! `cargo xtask fuzz`

use std::path::{Path, PathBuf};

use crate::shell::{self, Result};

const LIMITS: &str =
    "-timeout=5 -rss_limit_mb=1024 -malloc_limit_mb=256 -max_len=16384 -print_final_stats=1";

#[derive(clap::Args)]
pub struct Arguments {
    /// A format, or sdna, containers, shaders, selectors or diff; without one, each in turn
    target: Option<String>,
    /// How long to run each target
    #[arg(long, default_value_t = 60)]
    seconds: u32,
    /// Don't fuzz, but print the line coverage of what was found so far. Needs llvm-profdata and llvm-cov
    #[arg(long)]
    coverage: bool,
}

/// A folder for each target, with its seeds and the inputs found so far.
fn corpus() -> PathBuf {
    shell::target().join("fuzz/corpus")
}

/// Writes the seeds, and returns the names of all targets.
fn seed() -> Result<Vec<String>> {
    shell::run(shell::cargo("run --quiet --package b3dump-fuzz --example seeds --").arg(corpus()))?;
    let mut names: Vec<_> = std::fs::read_dir(corpus())?
        .flatten()
        .filter_map(|folder| folder.file_name().into_string().ok())
        .collect();
    names.sort();
    Ok(names)
}

impl Arguments {
    pub fn run(self) -> Result {
        if !shell::works(&mut shell::cargo("fuzz --version")) {
            return Err("cargo-fuzz is missing; run `cargo install cargo-fuzz`".into());
        }
        let mut targets = seed()?;
        if let Some(name) = self.target {
            if !targets.contains(&name) {
                return Err(format!(
                    "there is no target `{name}`; there are {}",
                    targets.join(", ")
                )
                .into());
            }
            targets = vec![name];
        }
        if self.coverage {
            return coverage(&targets);
        }
        for target in &targets {
            let crashes = shell::root()
                .join("crates/b3dump-fuzz/crashes")
                .join(target);
            std::fs::create_dir_all(&crashes)?;
            // Debug assertions bring the overflow checks. The release profile's LTO would only slow the build.
            let mut fuzz = shell::cargo(
                "fuzz run --fuzz-dir crates/b3dump-fuzz --sanitizer none --release --debug-assertions --features libfuzzer --codegen-units 4",
            );
            fuzz.env("B3DUMP_FUZZ_TARGET", target)
                .env("CARGO_PROFILE_RELEASE_LTO", "off")
                .env("CARGO_PROFILE_RELEASE_STRIP", "none");
            fuzz.arg("--target-dir")
                .arg(shell::target().join("fuzz"))
                .arg("fuzz")
                .arg(corpus().join(target))
                .arg("--")
                .args(LIMITS.split(' '));
            shell::run(
                fuzz.arg(format!("-max_total_time={}", self.seconds))
                    .arg(format!("-artifact_prefix={}/", crashes.display())),
            )?;
        }
        Ok(())
    }
}

fn coverage(targets: &[String]) -> Result {
    let folder = shell::target().join("fuzz/coverage");
    let mut build = shell::cargo("build --package b3dump-fuzz --features libfuzzer --target-dir");
    shell::run(
        build
            .arg(&folder)
            .env("RUSTFLAGS", "-C instrument-coverage")
            .env("LLVM_PROFILE_FILE", folder.join("build.profraw")),
    )?;
    let (binary, merged) = (folder.join("debug/fuzz"), folder.join("all.profdata"));
    let mut merge = shell::command("llvm-profdata", "merge -sparse -o");
    merge.arg(&merged);
    for target in targets {
        let (profile, inputs) = (
            folder.join(format!("{target}.profraw")),
            std::fs::read_dir(corpus().join(target))?,
        );
        let mut replay = shell::command(&binary, "");
        replay
            .args(inputs.flatten().map(|input| input.file_name()))
            .current_dir(corpus().join(target));
        if !shell::works(
            replay
                .env("B3DUMP_FUZZ_TARGET", target)
                .env("LLVM_PROFILE_FILE", &profile),
        ) {
            return Err(format!("an input of {target} fails; fuzz it to see which").into());
        }
        merge.arg(profile);
    }
    shell::run(&mut merge)?;
    for name in ["blend", "3ds", "blitz3d", "bsp", "openbve", "core"] {
        let mut report = shell::command(
            "llvm-cov",
            "export --format=lcov --summary-only --instr-profile",
        );
        let report = shell::output(
            report
                .arg(&merged)
                .arg(&binary)
                .arg(Path::new("crates").join(format!("b3dump-{name}"))),
        )?;
        let sum = |key: &str| {
            report
                .lines()
                .filter_map(|line| line.strip_prefix(key)?.parse::<f64>().ok())
                .sum::<f64>()
        };
        println!(
            "b3dump-{name}: {:.1}% of {} lines",
            100.0 * sum("LH:") / sum("LF:"),
            sum("LF:")
        );
    }
    Ok(())
}
