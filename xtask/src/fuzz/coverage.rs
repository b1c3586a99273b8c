//! How much of our code the inputs reach.

use std::fs;
use std::path::Path;

use super::targets::{self, BUILD, Target};
use crate::shell::{self, Result};

/// The crates whose coverage is printed, without their `b3dump-`.
const COVERED_CRATES: [&str; 8] = [
    "blend", "3ds", "blitz3d", "bsp", "openbve", "media", "scene", "core",
];

/// Runs the corpus through an instrumented build, and prints how much of each crate it reached.
pub fn print(targets: &[Target]) -> Result {
    let folder = targets::folder().join("coverage");
    let mut build = shell::cargo(BUILD);
    build.arg("--target-dir").arg(&folder);
    build.env("RUSTFLAGS", "-C instrument-coverage");
    // Build scripts are instrumented too, and would leave their profiles in the source tree.
    build.env("LLVM_PROFILE_FILE", folder.join("build.profraw"));
    shell::run(&mut build)?;

    let binaries = folder.join("debug");
    let merged = folder.join("all.profdata");
    let mut merge = shell::command("llvm-profdata", "merge -sparse -o");
    merge.arg(&merged);
    for target in targets {
        let profile = folder.join(format!("{}.profraw", target.name));
        replay(&binaries, target, &profile)?;
        merge.arg(profile);
    }
    shell::run(&mut merge)?;

    for name in COVERED_CRATES {
        let sources = Path::new("crates").join(format!("b3dump-{name}"));
        let mut export = shell::command("llvm-cov", "export --format=lcov --summary-only");
        export.arg("--instr-profile").arg(&merged);
        // This binary has all the code that the other has.
        export.arg(binaries.join("thorough")).arg(sources);
        let lcov = shell::output(&mut export)?;
        let lines_hit = lcov_total(&lcov, "LH:");
        let lines_found = lcov_total(&lcov, "LF:");
        let percent = 100.0 * lines_hit / lines_found;
        println!("b3dump-{name}: {percent:.1}% of {lines_found} lines");
    }
    Ok(())
}

/// Runs each input of a target once, and leaves the counts in `profile`.
fn replay(binaries: &Path, target: &Target, profile: &Path) -> Result {
    let inputs = target.corpus();
    let mut replay = target.command(binaries);
    // Thousands of whole paths might not fit on a command line.
    replay.current_dir(&inputs);
    for input in fs::read_dir(&inputs)? {
        replay.arg(input?.file_name());
    }
    replay.env("LLVM_PROFILE_FILE", profile);
    if !shell::works(&mut replay) {
        let name = &target.name;
        return Err(format!("an input of {name} fails; fuzz it to see which").into());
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
