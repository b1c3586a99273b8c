//! What a mistyped word or path was meant to be.

use std::fs;
use std::path::{Path, PathBuf};

/// A long list of wrong paths must not read a huge folder once for each.
const NEIGHBOURS_COMPARED: usize = 2000;

/// The one of `names` that `word` is a slip of the hand away from.
pub(crate) fn nearest<'name>(
    word: &str,
    names: impl Iterator<Item = &'name str>,
) -> Option<&'name str> {
    let distances = names.map(|name| {
        (
            strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase()),
            name,
        )
    });
    distances
        .min()
        .filter(|(distance, _)| *distance <= 1 + word.len() / 6)
        .map(|(_, name)| name)
}

/// Why `path` can't be read, and what was meant if it is mistyped.
pub(crate) fn with_nearest_path(reason: &str, path: &Path) -> String {
    nearest_path(path).map_or_else(
        || reason.into(),
        |meant| format!("{reason}; did you mean `{}`?", meant.display()),
    )
}

/// `path` with its first name that isn't there put right.
fn nearest_path(path: &Path) -> Option<PathBuf> {
    let is_missing =
        |part: &&Path| part.file_name().is_some() && fs::symlink_metadata(part).is_err();
    let wrong = path.ancestors().take_while(is_missing).last()?;
    let entries = fs::read_dir(Path::new(".").join(wrong.parent()?))
        .ok()?
        .take(NEIGHBOURS_COMPARED);
    let names: Vec<_> = entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .collect();
    let mut meant = wrong.with_file_name(nearest(
        wrong.file_name()?.to_str()?,
        names.iter().map(String::as_str),
    )?);
    meant.extend(path.strip_prefix(wrong).ok()?);
    meant.exists().then_some(meant)
}
