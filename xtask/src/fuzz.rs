//! `cargo xtask fuzz`

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{self, Result};

/// The variable that tells the one fuzz binary which target to run.
const TARGET_VARIABLE: &str = "B3DUMP_FUZZ_TARGET";

/// Debug assertions bring the overflow checks.
const FUZZ_RUN: &str = "fuzz run --fuzz-dir crates/b3dump-fuzz --sanitizer none --release \
    --debug-assertions --features libfuzzer --codegen-units 4";

const LIBFUZZER_FLAGS: [&str; 5] = [
    "-timeout=5",
    "-rss_limit_mb=1024",
    "-malloc_limit_mb=256",
    "-max_len=16384",
    "-print_final_stats=1",
];

/// The crates whose coverage is printed, without their `b3dump-`.
const COVERED_CRATES: [&str; 6] = ["blend", "3ds", "blitz3d", "bsp", "openbve", "core"];

#[derive(clap::Args)]
pub struct Arguments {
    /// A format, or sdna, containers, shaders, media, selectors or diff; without one, each in turn
    target: Option<String>,
    /// How long to run each target
    #[arg(long, default_value_t = 60)]
    seconds: u32,
    /// Don't fuzz, but print the line coverage of what was found so far. Needs llvm-profdata and
    /// llvm-cov
    #[arg(long)]
    coverage: bool,
}

impl Arguments {
    pub fn run(self) -> Result {
        if !shell::works(&mut shell::cargo("fuzz --version")) {
            return Err("cargo-fuzz is missing; run `cargo install cargo-fuzz`".into());
        }
        let mut targets = write_seeds()?;
        if let Some(name) = self.target {
            if !targets.contains(&name) {
                let known = targets.join(", ");
                return Err(format!("there is no target `{name}`; there are {known}").into());
            }
            targets = vec![name];
        }
        if self.coverage {
            return print_coverage(&targets);
        }
        for target in &targets {
            fuzz(target, self.seconds)?;
        }
        Ok(())
    }
}

/// A folder for each target, with its seeds and the inputs found so far.
fn corpus() -> PathBuf {
    shell::target().join("fuzz/corpus")
}

/// Writes the seeds, and returns the names of all targets.
fn write_seeds() -> Result<Vec<String>> {
    let mut seeds = shell::cargo("run --quiet --package b3dump-fuzz --example seeds --");
    shell::run(seeds.arg(corpus()))?;

    let mut names = Vec::new();
    for folder in fs::read_dir(corpus())? {
        names.push(folder?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    Ok(names)
}

fn fuzz(target: &str, seconds: u32) -> Result {
    let crashes = shell::root()
        .join("crates/b3dump-fuzz/crashes")
        .join(target);
    fs::create_dir_all(&crashes)?;

    let mut fuzz = shell::cargo(FUZZ_RUN);
    fuzz.env(TARGET_VARIABLE, target);
    // LTO would only slow the build, and the backtrace of a crash needs the symbols.
    fuzz.env("CARGO_PROFILE_RELEASE_LTO", "off");
    fuzz.env("CARGO_PROFILE_RELEASE_STRIP", "none");
    fuzz.arg("--target-dir").arg(shell::target().join("fuzz"));
    fuzz.arg("fuzz").arg(corpus().join(target));
    fuzz.arg("--").args(LIBFUZZER_FLAGS);
    fuzz.arg(format!("-max_total_time={seconds}"));
    fuzz.arg(format!("-artifact_prefix={}/", crashes.display()));
    shell::run(&mut fuzz)
}

/// Runs the corpus through an instrumented build, and prints how much of each crate it reached.
fn print_coverage(targets: &[String]) -> Result {
    let folder = shell::target().join("fuzz/coverage");
    let mut build = shell::cargo("build --package b3dump-fuzz --features libfuzzer --target-dir");
    build.arg(&folder);
    build.env("RUSTFLAGS", "-C instrument-coverage");
    // Build scripts are instrumented too, and would leave their profiles in the source tree.
    build.env("LLVM_PROFILE_FILE", folder.join("build.profraw"));
    shell::run(&mut build)?;

    let binary = folder.join("debug/fuzz");
    let merged = folder.join("all.profdata");
    let mut merge = shell::command("llvm-profdata", "merge -sparse -o");
    merge.arg(&merged);
    for target in targets {
        let profile = folder.join(format!("{target}.profraw"));
        replay(&binary, target, &profile)?;
        merge.arg(profile);
    }
    shell::run(&mut merge)?;

    for name in COVERED_CRATES {
        let sources = Path::new("crates").join(format!("b3dump-{name}"));
        let mut export = shell::command("llvm-cov", "export --format=lcov --summary-only");
        export.arg("--instr-profile").arg(&merged);
        export.arg(&binary).arg(sources);
        let lcov = shell::output(&mut export)?;
        let lines_hit = lcov_total(&lcov, "LH:");
        let lines_found = lcov_total(&lcov, "LF:");
        let percent = 100.0 * lines_hit / lines_found;
        println!("b3dump-{name}: {percent:.1}% of {lines_found} lines");
    }
    Ok(())
}

/// Runs each input of a target once, and leaves the counts in `profile`.
fn replay(binary: &Path, target: &str, profile: &Path) -> Result {
    let inputs = corpus().join(target);
    let mut replay = shell::command(binary, "");
    // Thousands of whole paths might not fit on a command line.
    replay.current_dir(&inputs);
    for input in fs::read_dir(&inputs)? {
        replay.arg(input?.file_name());
    }
    replay.env(TARGET_VARIABLE, target);
    replay.env("LLVM_PROFILE_FILE", profile);
    if !shell::works(&mut replay) {
        return Err(format!("an input of {target} fails; fuzz it to see which").into());
    }
    Ok(())
}

/// The sum of one count over all the source files of an lcov report.
fn lcov_total(lcov: &str, key: &str) -> f64 {
    let mut total = 0.0;
    for line in lcov.lines() {
        if let Some(count) = line.strip_prefix(key) {
            total += count.parse().unwrap_or(0.0);
        }
    }
    total
}
