//! `cargo xtask dist`

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::Path;

use crate::shell::{self, Result};

/// Each shell, and what it expects its file of completions to be called.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "b3dump.bash"),
    ("elvish", "b3dump.elv"),
    ("fish", "b3dump.fish"),
    ("powershell", "_b3dump.ps1"),
    ("zsh", "_b3dump"),
];

/// The files of `xtask/desktop`, and the folder of `share` that a desktop looks for each in.
const DESKTOP_FILES: [(&str, &str); 2] = [
    ("b3dump.thumbnailer", "thumbnailers"),
    ("b3dump.xml", "mime/packages"),
];

pub fn run() -> Result {
    let binary = shell::binary("dist")?;
    let name = format!("b3dump-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let archives = shell::target().join("archives");
    let folder = archives.join(&name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;

    let binary_name = binary.file_name().ok_or("a binary without a name")?;
    fs::copy(&binary, folder.join(binary_name))?;
    copy_documents(&folder)?;
    shell::run(shell::command(&binary, "man-pages").arg(folder.join("man")))?;
    for (kind, file) in COMPLETIONS {
        let script = shell::output(shell::command(&binary, "completions").arg(kind))?;
        shell::write(&folder.join("completions").join(file), script)?;
    }
    for (file, place) in DESKTOP_FILES {
        let text = fs::read(shell::root().join("xtask/desktop").join(file))?;
        shell::write(&folder.join("share").join(place).join(file), text)?;
    }

    let archive = archives.join(format!("{name}.tar.gz"));
    let mut tar = shell::command("tar", "-czf");
    tar.arg(&archive).arg("-C").arg(&archives).arg(&name);
    shell::run(&mut tar)?;
    println!("{}", archive.display());
    Ok(())
}

fn copy_documents(folder: &Path) -> Result {
    for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
        fs::copy(shell::root().join(file), folder.join(file))?;
    }
    let docs = folder.join("docs");
    fs::create_dir(&docs)?;
    for page in fs::read_dir(shell::root().join("docs"))? {
        let page = page?;
        fs::copy(page.path(), docs.join(page.file_name()))?;
    }
    Ok(())
}
