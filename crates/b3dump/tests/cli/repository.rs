//! The repository's own pages, for the tests that hold the command to them.

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) fn path(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    root.join(name)
}

pub(crate) fn read(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Whether the tests are to write the files that they otherwise compare with.
pub(crate) fn is_updating() -> bool {
    std::env::var_os("B3DUMP_UPDATE").is_some()
}

/// The code of each fenced block of a page that is in `language`.
pub(crate) fn code_blocks(page: &str, language: &str) -> Vec<String> {
    let first_line = format!("{language}\n");
    let mut blocks = Vec::new();
    // Every second piece between fences is inside a block.
    for block in read(page).split("```").skip(1).step_by(2) {
        if let Some(code) = block.strip_prefix(&first_line) {
            blocks.push(code.to_owned());
        }
    }
    blocks
}

/// The first block of a page in `docs/` that is in `language` and holds `words`.
#[cfg(unix)]
pub(crate) fn recipe(page: &str, language: &str, words: &str) -> String {
    for block in code_blocks(&format!("docs/{page}"), language) {
        if block.contains(words) {
            return block;
        }
    }
    panic!("{page} has no recipe with {words}")
}
