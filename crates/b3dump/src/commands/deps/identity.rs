//! Telling whether two paths lead to one file.

use std::path::{Path, PathBuf};

use b3dump_audit::DependencyRecord;
use b3dump_io::paths;

use crate::context::Context;

/// A path that is the same for every name of a file. An archive counts as its members' folder.
pub(super) fn identity(context: &Context, path: &Path) -> PathBuf {
    let Some((archive, name)) = paths::split_member(path) else {
        return real_path(context, path);
    };
    // Members are looked up in any letter case.
    let name = name.to_ascii_lowercase();
    real_path(context, &archive).join(paths::from_bytes(&name))
}

fn real_path(context: &Context, path: &Path) -> PathBuf {
    match path.canonicalize() {
        Ok(real) => real,
        Err(_) => context.folders.absolute(path),
    }
}

/// Whether a file found for `needed` is `used`, is inside it, or is a folder that holds it.
pub(super) fn involves(context: &Context, needed: &DependencyRecord, used: &Path) -> bool {
    needed.files.iter().any(|file| {
        let file = identity(context, file);
        file.starts_with(used) || used.starts_with(&file)
    })
}

/// The file on disk that holds `file`: for a member, its archive.
pub(super) fn on_disk(file: &Path) -> PathBuf {
    match paths::split_member(file) {
        Some((archive, _)) => archive,
        None => file.to_owned(),
    }
}
