//! `cargo xtask fuzz`

use std::path::{Path, PathBuf};

use b3dump_fuzz::{TARGETS, Target};
use clap::builder::PossibleValuesParser;

use crate::shell::{self, Result};

const LIMITS: &str = "-timeout=5 -rss_limit_mb=1024 -malloc_limit_mb=256 -max_len=16384 -print_final_stats=1";

#[derive(clap::Args)]
pub struct Arguments {
    /// Without one, each in turn
    #[arg(value_parser = PossibleValuesParser::new(TARGETS.iter().map(|target| target.name)))]
    target: Option<String>,
    /// How long to run each target
    #[arg(long, default_value_t = 60)]
    seconds: u32,
    /// Don't fuzz, but print the line coverage of what was found so far. Needs llvm-profdata and llvm-cov
    #[arg(long)]
    coverage: bool,
}

/// The inputs found so far, with the seeds among them.
fn corpus(target: &Target) -> Result<PathBuf> {
    let folder = shell::target().join("fuzz/corpus").join(target.name);
    for (index, seed) in (target.seeds)().iter().enumerate() {
        shell::write(&folder.join(format!("seed-{index}")), seed)?;
    }
    Ok(folder)
}

impl Arguments {
    pub fn run(self) -> Result {
        if !shell::works(&mut shell::cargo("fuzz --version")) {
            return Err("cargo-fuzz is missing; run `cargo install cargo-fuzz`".into());
        }
        let targets =
            TARGETS.iter().filter(|target| self.target.as_ref().is_none_or(|name| name == target.name));
        if self.coverage {
            return coverage(targets);
        }
        for target in targets {
            let crashes = shell::root().join("crates/b3dump-fuzz/crashes").join(target.name);
            std::fs::create_dir_all(&crashes)?;
            // Debug assertions bring the overflow checks. The release profile's LTO would only slow the build.
            let mut fuzz = shell::cargo(
                "fuzz run --fuzz-dir crates/b3dump-fuzz --sanitizer none --release --debug-assertions --features libfuzzer --codegen-units 4",
            );
            fuzz.env("B3DUMP_FUZZ_TARGET", target.name)
                .env("CARGO_PROFILE_RELEASE_LTO", "off")
                .env("CARGO_PROFILE_RELEASE_STRIP", "none");
            fuzz.arg("--target-dir")
                .arg(shell::target().join("fuzz"))
                .arg("fuzz")
                .arg(corpus(target)?)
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

fn coverage<'all>(targets: impl Iterator<Item = &'all Target>) -> Result {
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
        let (profile, inputs) =
            (folder.join(format!("{}.profraw", target.name)), std::fs::read_dir(corpus(target)?)?);
        let mut replay = shell::command(&binary, "");
        replay.args(inputs.flatten().map(|input| input.file_name())).current_dir(corpus(target)?);
        if !shell::works(replay.env("B3DUMP_FUZZ_TARGET", target.name).env("LLVM_PROFILE_FILE", &profile)) {
            return Err(format!("an input of {} fails; fuzz it to see which", target.name).into());
        }
        merge.arg(profile);
    }
    shell::run(&mut merge)?;
    for name in ["blend", "3ds", "blitz3d", "bsp", "openbve", "core"] {
        let mut report = shell::command("llvm-cov", "export --format=lcov --summary-only --instr-profile");
        let report = shell::output(
            report.arg(&merged).arg(&binary).arg(Path::new("crates").join(format!("b3dump-{name}"))),
        )?;
        let sum = |key: &str| {
            report.lines().filter_map(|line| line.strip_prefix(key)?.parse::<f64>().ok()).sum::<f64>()
        };
        println!("b3dump-{name}: {:.1}% of {} lines", 100.0 * sum("LH:") / sum("LF:"), sum("LF:"));
    }
    Ok(())
}
