//! Running other programs.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies in the workspace")
}

/// Where cargo builds.
pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// `program` with the words of `arguments`, in the workspace.
pub fn command(program: impl AsRef<OsStr>, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command
        .args(arguments.split_whitespace())
        .current_dir(root());
    command
}

pub fn cargo(arguments: &str) -> Command {
    command(
        std::env::var_os("CARGO").unwrap_or("cargo".into()),
        arguments,
    )
}

pub fn run(command: &mut Command) -> Result {
    let status = command
        .status()
        .map_err(|error| format!("can't start {:?}: {error}", command.get_program()))?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed: {status}").into())
    }
}

/// What the command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("can't start {:?}: {error}", command.get_program()))?;
    if output.status.success() {
        Ok(String::from_utf8(output.stdout)?)
    } else {
        Err(format!("{command:?} failed: {}", output.status).into())
    }
}

/// Whether the command starts and succeeds.
pub fn works(command: &mut Command) -> bool {
    command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
        .is_ok_and(|status| status.success())
}

/// Builds the command as `cargo install` does, and returns its path.
pub fn release_binary() -> Result<PathBuf> {
    binary("release")
}

/// Builds the command with one of the workspace's profiles, and returns its path.
pub fn binary(profile: &str) -> Result<PathBuf> {
    run(cargo("build --locked --package b3dump --profile").arg(profile))?;
    let name = format!("b3dump{}", std::env::consts::EXE_SUFFIX);
    Ok(target().join(profile).join(name))
}

/// Writes a file, and makes its folder first.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result {
    std::fs::create_dir_all(path.parent().ok_or("a path without a folder")?)?;
    Ok(std::fs::write(path, bytes)?)
}
