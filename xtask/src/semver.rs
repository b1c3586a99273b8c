//! `cargo xtask semver`: a program that was written against a release must still build.

use std::fs;
use std::path::PathBuf;

use crate::shell::{self, Result, cargo, run};

/// The last release.
const RELEASED_COMMIT: &str = "1f09869d91223ea952c98b82e46e4444f266c193";

/// The crates that had a library in that release.
const RELEASED_CRATES: [&str; 8] = [
    "b3dump-3ds",
    "b3dump-audit",
    "b3dump-blend",
    "b3dump-blitz3d",
    "b3dump-bsp",
    "b3dump-core",
    "b3dump-io",
    "b3dump-openbve",
];

pub fn check() -> Result {
    let released = unpack_release()?;
    // Without a release type, a higher version number would excuse any break.
    let mut check = cargo("semver-checks --release-type minor --all-features --baseline-root");
    check.arg(released);
    // The tool builds each crate in a folder of its own, which would check each dependency 16 times.
    check.env(
        "CARGO_BUILD_BUILD_DIR",
        shell::target().join("semver-build"),
    );
    for name in RELEASED_CRATES {
        check.args(["--package", name]);
    }
    run(&mut check)
}

/// Writes the released source under `target`, and returns its folder.
fn unpack_release() -> Result<PathBuf> {
    let folder = shell::target().join("released").join(RELEASED_COMMIT);
    let archive = folder.with_extension("tar");
    fs::create_dir_all(&folder)?;
    run(shell::command("git", "archive --output")
        .arg(&archive)
        .arg(RELEASED_COMMIT))?;
    run(shell::command("tar", "-xf")
        .arg(&archive)
        .arg("-C")
        .arg(&folder))?;
    Ok(folder)
}
