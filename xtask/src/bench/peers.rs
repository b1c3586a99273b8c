//! Other readers, each reading all the files in one process. One that can't be had is `None`.

use std::fs;
use std::path::{Path, PathBuf};

use super::inputs::files;
use super::measure::Job;
use crate::shell;

const BSP_PEER_MANIFEST: &str = r#"[package]
name = "bsp-peer"
edition = "2024"
[dependencies]
bsp = "0.1"
[workspace]
"#;

/// Blender Asset Tracer.
pub fn bat(file: &Path) -> Option<Job> {
    // A pager of the same name is common, and has no such command.
    let mut blocks = shell::command("bat", "blocks");
    if !shell::works(blocks.arg(b3dump_testdata::path("scene.blend"))) {
        return None;
    }
    Some(Job::new("bat", "list", [file]))
}

/// Blender's glTF exporter, through the `bpy` module.
pub fn blender_export(file: &Path, output: &Path) -> Job {
    python("blender_export.py", [file, output])
}

/// f3d, through its Python module, drawing a picture of `side` pixels.
pub fn f3d_draw(file: &Path, output: &Path, side: &str) -> Job {
    python("f3d_draw.py", [file, output]).with(side)
}

/// A script in `benches/peers/`.
fn python<const N: usize>(script: &str, arguments: [&Path; N]) -> Job {
    // Python exits with 1 for a missing module, which would count as a run that worked.
    let mut job = Job::new("sh", "-c", [r#"python3 "$0" "$@" || exit 2"#]);
    job = job.with(shell::root().join("benches/peers").join(script));
    for argument in arguments {
        job = job.with(argument);
    }
    job
}

/// Tests the maps in every pk3 of the game.
pub fn unzip(game: &Path) -> Job {
    // unzip fails for an archive without maps, so only the shell's "not found" counts as failure.
    let script = r#"unzip -tq "$0/*.pk3" '*.bsp'; [ $? -ne 127 ] || exit 2"#;
    Job::new("sh", "-c", [script.as_ref(), game.as_os_str()])
}

/// A C library, through its few lines in `benches/peers/`.
pub fn c_library(work: &Path, name: &str, link_flag: &str, folder: &Path) -> Option<Job> {
    let program = work.join(format!("{name}-peer"));
    let mut compile = shell::command("cc", &format!("-O2 benches/peers/{name}.c {link_flag} -o"));
    if !shell::works(compile.arg(&program)) {
        return None;
    }
    Some(Job::new(program, "", files(folder)))
}

/// The `bsp` crate.
pub fn bsp_crate(work: &Path, folder: &Path) -> Option<Job> {
    let program = build_bsp_peer(&work.join("bsp-peer"))?;
    // It aborts on some maps, which are left out in its favour.
    let mut maps = files(folder);
    maps.retain(|map| shell::works(shell::command(&program, "").arg(map)));
    Some(Job::new(program, "", maps))
}

/// Builds it as a package of its own, so that the workspace need not depend on the crate.
fn build_bsp_peer(package: &Path) -> Option<PathBuf> {
    shell::write(&package.join("Cargo.toml"), BSP_PEER_MANIFEST).ok()?;
    // Writing the source again would have cargo build it again.
    let main = package.join("src/main.rs");
    if !main.exists() {
        let source = fs::read(shell::root().join("benches/peers/bsp.rs")).ok()?;
        shell::write(&main, source).ok()?;
    }
    let mut build = shell::cargo("build --release --target-dir target");
    if !shell::works(build.current_dir(package)) {
        return None;
    }
    Some(package.join("target/release/bsp-peer"))
}
