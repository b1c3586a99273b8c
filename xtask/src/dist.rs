//! `cargo xtask dist`

use std::env::consts::{ARCH, OS};
use std::fs;

use crate::shell::{self, Result};

const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "b3dump.bash"),
    ("elvish", "b3dump.elv"),
    ("fish", "b3dump.fish"),
    ("powershell", "_b3dump.ps1"),
    ("zsh", "_b3dump"),
];

pub fn run() -> Result {
    let (binary, dist) = (shell::release_binary()?, shell::target().join("dist"));
    let name = format!("b3dump-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let (folder, archive) = (dist.join(&name), dist.join(format!("{name}.tar.gz")));
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(folder.join("docs"))?;
    fs::copy(
        &binary,
        folder.join(binary.file_name().ok_or("a binary without a name")?),
    )?;
    for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(shell::root().join(file), folder.join(file))?;
    }
    for page in fs::read_dir(shell::root().join("docs"))? {
        let page = page?;
        fs::copy(page.path(), folder.join("docs").join(page.file_name()))?;
    }
    shell::run(shell::command(&binary, "man-pages").arg(folder.join("man")))?;
    for (kind, file) in COMPLETIONS {
        shell::write(
            &folder.join("completions").join(file),
            shell::output(shell::command(&binary, "completions").arg(kind))?,
        )?;
    }
    shell::run(
        shell::command("tar", "-czf")
            .arg(&archive)
            .arg("-C")
            .arg(&dist)
            .arg(&name),
    )?;
    println!("{}", archive.display());
    Ok(())
}
