//! Which files a walk takes.

use std::path::{Path, PathBuf};

use b3dump_io::{Filter, Folders, paths};
use globset::{GlobBuilder, GlobSet};

use crate::{Config, SettingsError, registry};

/// The files with an asset's extension, narrowed by globs and by a project's excludes.
#[derive(Debug)]
pub struct Selection<'run> {
    folders: &'run Folders,
    wanted: GlobSet,
    unwanted: GlobSet,
    excluded: GlobSet,
    project: PathBuf,
}

/// As in `.gitignore`: a pattern without a `/` fits a name at any depth, and one that fits a folder fits all in it.
pub(crate) fn glob_set<'text>(
    patterns: impl IntoIterator<Item = &'text str>,
) -> Result<GlobSet, SettingsError> {
    let mut set = GlobSet::builder();
    for written in patterns {
        let pattern = written.replace('\\', "/");
        let pattern = pattern.trim_end_matches('/');
        let anchored = if pattern.contains('/') {
            pattern
                .trim_start_matches("./")
                .trim_start_matches('/')
                .into()
        } else {
            format!("**/{pattern}")
        };
        for form in [
            format!("{anchored}/**"),
            format!("{anchored}!/**"),
            anchored,
        ] {
            let glob = GlobBuilder::new(&form)
                .literal_separator(true)
                .case_insensitive(true)
                .build();
            set.add(glob.map_err(|error| {
                SettingsError::new(format!(
                    "the glob `{written}` is not valid: {}",
                    error.kind()
                ))
            })?);
        }
    }
    set.build()
        .map_err(|error| SettingsError::new(error.to_string()))
}

/// Tries the path from the walk's root, from within its archive, and as it is printed.
fn fits(set: &GlobSet, path: &Path, root: &Path) -> bool {
    let in_archive = || {
        path.to_str()
            .and_then(|path| path.split_once(paths::MEMBER_SEPARATOR))
            .is_some_and(|(_, name)| set.is_match(name))
    };
    !set.is_empty()
        && (path
            .strip_prefix(root)
            .is_ok_and(|inner| set.is_match(inner))
            || in_archive()
            || set.is_match(paths::normalized(path)))
}

impl<'run> Selection<'run> {
    /// With any of `globs`, only what fits one is taken; one that starts with `!` leaves out what fits it.
    pub fn new(
        folders: &'run Folders,
        globs: &[String],
        config: Option<&Config>,
    ) -> Result<Self, SettingsError> {
        Ok(Self {
            folders,
            wanted: glob_set(
                globs
                    .iter()
                    .map(String::as_str)
                    .filter(|glob| !glob.starts_with('!')),
            )?,
            unwanted: glob_set(globs.iter().filter_map(|glob| glob.strip_prefix('!')))?,
            excluded: glob_set(
                config
                    .iter()
                    .flat_map(|config| &config.exclude)
                    .map(String::as_str),
            )?,
            project: config
                .map(|config| folders.absolute(&config.root))
                .unwrap_or_default(),
        })
    }

    /// Whether the globs and excludes let a file through, whatever its extension.
    pub fn allows(&self, path: &Path, root: &Path) -> bool {
        (self.wanted.is_empty() || fits(&self.wanted, path, root)) && self.enters(path, root)
    }
}

impl Filter for Selection<'_> {
    fn takes(&self, path: &Path, root: &Path) -> bool {
        let extension = path.extension().and_then(|extension| extension.to_str());
        extension
            .is_some_and(|extension| registry::claim(&extension.to_ascii_lowercase()).is_some())
            && self.allows(path, root)
    }

    fn enters(&self, path: &Path, root: &Path) -> bool {
        let is_excluded = || {
            self.folders
                .absolute(path)
                .strip_prefix(&self.project)
                .is_ok_and(|inner| self.excluded.is_match(inner))
        };
        !fits(&self.unwanted, path, root) && (self.excluded.is_empty() || !is_excluded())
    }
}
