//! Other readers, each reading all the files in one process. One that can't be had is `None`.

use std::path::Path;

use super::Job;
use super::inputs::files;
use crate::shell;

/// Blender Asset Tracer.
pub fn bat(file: &Path) -> Option<Job> {
    // A pager of the same name is common, and has no such command.
    shell::works(shell::command("bat", "blocks").arg(b3dump_testdata::path("scene.blend")))
        .then(|| Job::new("bat", "list", [file]))
}

/// Tests the maps in every pk3 of the game.
pub fn unzip(game: &Path) -> Job {
    Job::new(
        "sh",
        "-c",
        [
            r#"unzip -tq "$0/*.pk3" '*.bsp'; [ $? -ne 127 ] || exit 2"#.as_ref(),
            game.as_os_str(),
        ],
    )
}

/// A C library, through its few lines in `benches/peers/`.
pub fn in_c(work: &Path, name: &str, library: &str, folder: &Path) -> Option<Job> {
    let program = work.join(format!("{name}-peer"));
    let mut compile = shell::command("cc", &format!("-O2 benches/peers/{name}.c {library} -o"));
    shell::works(compile.arg(&program)).then(|| Job::new(program, "", files(folder)))
}

/// The `bsp` crate, which is no dependency of the workspace.
pub fn bsp_crate(work: &Path, folder: &Path) -> Option<Job> {
    let package = work.join("bsp-peer");
    let manifest = "[package]\nname = \"bsp-peer\"\nedition = \"2024\"\n[dependencies]\nbsp = \"0.1\"\n[workspace]\n";
    shell::write(&package.join("Cargo.toml"), manifest).ok()?;
    if !package.join("src/main.rs").exists() {
        shell::write(
            &package.join("src/main.rs"),
            std::fs::read(shell::root().join("benches/peers/bsp.rs")).ok()?,
        )
        .ok()?;
    }
    let is_built =
        shell::works(shell::cargo("build --release --target-dir target").current_dir(&package));
    // It aborts on some maps, which are left out in its favour.
    let program = package.join("target/release/bsp-peer");
    let readable = files(folder)
        .into_iter()
        .filter(|map| shell::works(shell::command(&program, "").arg(map)));
    is_built.then(|| Job::new(&program, "", readable))
}
