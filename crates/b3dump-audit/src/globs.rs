//! Patterns for paths, which work as those of `.gitignore` do.
//!
//! A pattern without a `/` matches a name at any depth. One that matches a folder or an archive
//! matches all that is in it. Letter case never counts.

use std::path::Path;

use b3dump_io::paths;
use globset::{Glob, GlobBuilder, GlobSet};

use crate::settings::SettingsError;

/// The set that matches what any of `patterns` matches.
pub(crate) fn compile<'text>(
    patterns: impl IntoIterator<Item = &'text str>,
) -> Result<GlobSet, SettingsError> {
    let mut set = GlobSet::builder();
    for written in patterns {
        let itself = from_root(written);
        let in_folder = format!("{itself}/**");
        let in_archive = format!("{itself}!/**");
        for pattern in [in_folder, in_archive, itself] {
            set.add(glob(&pattern, written)?);
        }
    }
    set.build()
        .map_err(|error| SettingsError::new(error.to_string()))
}

/// The pattern as one for a whole path from the root.
fn from_root(written: &str) -> String {
    // People on Windows write `\`, and a shell's completion ends a folder with a separator.
    let pattern = written.replace('\\', "/");
    let pattern = pattern.trim_end_matches('/');
    if pattern.contains('/') {
        let relative = pattern.trim_start_matches("./").trim_start_matches('/');
        relative.to_owned()
    } else {
        format!("**/{pattern}")
    }
}

/// Compiles `pattern`. An error quotes it as it was `written`.
fn glob(pattern: &str, written: &str) -> Result<Glob, SettingsError> {
    let glob = GlobBuilder::new(pattern)
        .literal_separator(true)
        .case_insensitive(true)
        .build();
    glob.map_err(|error| {
        let problem = error.kind();
        SettingsError::new(format!("the glob `{written}` is not valid: {problem}"))
    })
}

/// Whether `set` matches the path from the walk's `root`, from within its archive, or as it is
/// printed. A user may have any of the three in mind.
pub(crate) fn matches(set: &GlobSet, path: &Path, root: &Path) -> bool {
    if set.is_empty() {
        return false;
    }
    if let Ok(inner) = path.strip_prefix(root)
        && set.is_match(inner)
    {
        return true;
    }
    if let Some(text) = path.to_str()
        && let Some((_, member)) = text.split_once(paths::MEMBER_SEPARATOR)
        && set.is_match(member)
    {
        return true;
    }
    set.is_match(paths::normalized(path))
}
