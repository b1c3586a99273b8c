//! What a mistyped path was meant to be.

use std::path::{Path, PathBuf};
use std::{fs, io};

use b3dump_core::spelling;
use b3dump_io::paths;

/// A long list of wrong paths must not read a huge folder once for each.
const NEIGHBOURS_COMPARED: usize = 2000;

/// Why `path` can't be read, and what was meant if it is mistyped.
pub(crate) fn with_nearest_path(reason: &str, path: &Path) -> String {
    match nearest_path(path) {
        Some(meant) => format!("{reason}; did you mean `{}`?", meant.display()),
        None => reason.into(),
    }
}

/// `path` with its first name that isn't there put right.
fn nearest_path(path: &Path) -> Option<PathBuf> {
    // Standard input and the members of an archive are not on disk, and no less there for that.
    if path == Path::new("-") || paths::split_member(path).is_some() {
        return None;
    }
    let wrong = path.ancestors().take_while(is_missing).last()?;
    let wrong_name = wrong.file_name()?.to_str()?;
    let neighbours = names_in(wrong.parent()?)?;
    let right_name = spelling::nearest(wrong_name, neighbours.iter().map(String::as_str))?;

    let mut meant = wrong.with_file_name(right_name);
    meant.extend(path.strip_prefix(wrong).ok()?);
    meant.exists().then_some(meant)
}

fn is_missing(path: &&Path) -> bool {
    let is_absent = |error: io::Error| error.kind() == io::ErrorKind::NotFound;
    path.file_name().is_some() && fs::symlink_metadata(path).is_err_and(is_absent)
}

fn names_in(folder: &Path) -> Option<Vec<String>> {
    // The parent of a bare name is the empty path, which can't be opened.
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?;
    let mut names = Vec::new();
    for entry in entries.take(NEIGHBOURS_COMPARED).flatten() {
        if let Ok(name) = entry.file_name().into_string() {
            names.push(name);
        }
    }
    Some(names)
}
