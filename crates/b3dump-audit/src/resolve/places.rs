//! The places that a user adds to the search for dependencies.

use std::path::{Path, PathBuf};

use b3dump_core::{Arrange, Program};

use crate::overrides::Override;

/// Where dependencies may be, besides where their files say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Places {
    /// The folders that make up the audited tree. Without any, no path counts as leaving it.
    pub tree: Vec<PathBuf>,
    /// More folders to look in, such as the base game.
    pub search_paths: Vec<PathBuf>,
    /// Other machines' paths.
    pub path_maps: Vec<PathMap>,
    /// Whether a map's files are looked for only in its own pack and in the search paths.
    pub alone: bool,
    /// The packs that the user asks about by name. They get notes on what they hold in vain.
    pub named_packs: Vec<PathBuf>,
    /// The programs whose ways of looking count.
    pub programs: NamedPrograms,
}

/// The programs that the user names. Each counts for the formats that it loads, and for the others
/// a program is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NamedPrograms {
    /// These win over all others.
    pub by_flag: Vec<&'static Program>,
    /// These count for their own files.
    pub overrides: Vec<Override>,
    /// These count for the rest.
    pub by_config: Vec<&'static Program>,
}

/// The start of a path on another machine, and the folder here that it stands for.
#[derive(Clone, Debug)]
pub struct PathMap {
    from: String,
    to: PathBuf,
}

impl PathMap {
    /// `from` may have either separator and any letter case.
    pub fn new(from: &str, to: PathBuf) -> Self {
        Self {
            from: from.replace('\\', "/").trim_end_matches('/').to_owned(),
            to,
        }
    }

    /// The folder here.
    pub fn folder(&self) -> &Path {
        &self.to
    }

    /// What is left of `path` after the start that this maps.
    pub(super) fn rest<'path>(&self, path: &'path str) -> Option<&'path str> {
        let (start, rest) = path.split_at_checked(self.from.len())?;
        // `C:/art` must not map `C:/artwork`.
        let ends_between_names = rest.is_empty() || rest.starts_with('/');
        if ends_between_names && start.to_lowercase() == self.from.to_lowercase() {
            Some(rest)
        } else {
            None
        }
    }
}

/// Puts longer starts first, so that the first map that fits a path is the most specific.
pub(super) fn sort_longest_first(maps: &mut [PathMap]) {
    maps.arrange_by_key(|map| std::cmp::Reverse(map.from.len()));
}
