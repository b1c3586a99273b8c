//! Choosing the program to judge a file by: the one that the user names, or whose marks are there.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use b3dump_core::{Format, Mark, Packs, Program};
use b3dump_io::{EntryKind, Folders, Memo, paths};

use crate::resolve::{Finder, MapLocation, NamedPrograms};

/// A program, and why it is that one.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) program: &'static Program,
    pub(super) reason: Cow<'static, str>,
    /// The absolute path of what tells, if the program was not named.
    pub(super) mark: Option<PathBuf>,
}

pub(super) struct Programs {
    named: NamedPrograms,
    /// What the marks tell, for a format's files in a folder. The folder is spelt as it came.
    by_folder: Memo<(&'static str, PathBuf), Option<Choice>>,
    /// The mark of a program that a game folder or an archive has. The path is absolute.
    in_game: Memo<(&'static str, PathBuf), Option<PathBuf>>,
}

impl Programs {
    pub(super) fn new(named: NamedPrograms) -> Self {
        Self {
            named,
            by_folder: Memo::default(),
            in_game: Memo::default(),
        }
    }

    /// `None` leaves the choice to the format.
    pub(super) fn choose(
        &self,
        finder: &Finder<'_>,
        format: &dyn Format,
        file: &Path,
    ) -> Option<Choice> {
        let own = format.programs();
        if own.is_empty() {
            return None;
        }
        if let Some(choice) = self.named_for(finder.folders, &own, file) {
            return Some(choice);
        }
        if own.iter().all(|program| program.marks.is_empty()) {
            return None;
        }
        let key = (format.name(), file.parent()?.to_owned());
        let choice = self.by_folder.get(key, || self.detect(finder, &own, file));
        (*choice).clone()
    }

    /// A flag wins over an override, a later override over an earlier one, and any over `program`.
    fn named_for(&self, folders: &Folders, own: &[&Program], file: &Path) -> Option<Choice> {
        let among = |named: &[&'static Program], reason: &'static str| {
            let is_own = |program: &&&Program| own.iter().any(|own| own.name == program.name);
            Some(Choice {
                program: named.iter().rfind(is_own)?,
                reason: reason.into(),
                mark: None,
            })
        };
        if let Some(choice) = among(&self.named.by_flag, "named on the command line") {
            return Some(choice);
        }
        for overriding in self.named.overrides.iter().rev() {
            if let Some(choice) = among(&overriding.programs, "named by an override")
                && overriding.applies_to(folders, file)
            {
                return Some(choice);
            }
        }
        among(&self.named.by_config, "named in the config file")
    }

    fn detect(&self, finder: &Finder<'_>, own: &[&'static Program], file: &Path) -> Option<Choice> {
        for program in own {
            if let Some(mark) = self.find_mark(finder, program, file) {
                let shown = finder.tree.shown_path(&mark);
                return Some(Choice {
                    program,
                    reason: format!("there is `{}`", shown.display()).into(),
                    mark: Some(mark),
                });
            }
        }
        None
    }

    fn find_mark(
        &self,
        finder: &Finder<'_>,
        program: &'static Program,
        file: &Path,
    ) -> Option<PathBuf> {
        let folders = finder.folders;
        let absolute = folders.absolute(file);
        for folder in absolute.ancestors().skip(1) {
            for mark in program.marks {
                match mark {
                    Mark::Above(pattern) => {
                        if let Some(found) = find_loose(folders, folder, pattern) {
                            return Some(found);
                        }
                    }
                    Mark::Within(pattern) if is_called(folder, pattern) => {
                        return Some(folder.into());
                    }
                    _ => {}
                }
            }
        }

        let packs = program.packs?;
        if program.marks.is_empty() {
            return None;
        }
        // A mod has its base game's marks only by way of the search paths.
        let game_folder = MapLocation::of(folders, file).game_folder;
        for place in std::iter::once(&game_folder).chain(&finder.search_paths) {
            let place = folders.absolute(place);
            let found = self.in_game.get((program.name, place.clone()), || {
                find_in_game(folders, &place, program.marks, packs)
            });
            if found.is_some() {
                return (*found).clone();
            }
        }
        None
    }
}

/// The first of `marks` in a game folder or its packs, or in one archive.
fn find_in_game(folders: &Folders, place: &Path, marks: &[Mark], packs: &Packs) -> Option<PathBuf> {
    let has_extension_of = |path: &Path, extensions: &[&str]| {
        let mut extensions = extensions.iter();
        extensions.any(|extension| paths::has_extension(path, extension))
    };
    if place.is_file() {
        return find_packed(folders, place, marks);
    }
    if let Some(found) = find_unpacked(folders, place, marks) {
        return Some(found);
    }
    for entry in folders.list(place).entries() {
        let path = place.join(&entry.name);
        let found = match entry.kind {
            EntryKind::File if has_extension_of(&path, packs.archives) => {
                find_packed(folders, &path, marks)
            }
            EntryKind::Folder if has_extension_of(&path, packs.folders) => {
                find_unpacked(folders, &path, marks)
            }
            _ => None,
        };
        if found.is_some() {
            return found;
        }
    }
    None
}

fn find_unpacked(folders: &Folders, root: &Path, marks: &[Mark]) -> Option<PathBuf> {
    marks.iter().find_map(|mark| match mark {
        Mark::InGame { folder: "", name } => find_loose(folders, root, name),
        Mark::InGame { folder, name } => {
            let folder = folders.find(root, folder)?;
            find_loose(folders, &root.join(folder.name), name)
        }
        _ => None,
    })
}

fn find_packed(folders: &Folders, archive: &Path, marks: &[Mark]) -> Option<PathBuf> {
    for member in &folders.archive(archive).ok()??.members {
        let path = member.name();
        let (own_folder, own_name) = match memchr::memrchr(b'/', path) {
            Some(slash) => (path.get(..slash)?, path.get(slash + 1..)?),
            None => (&[][..], path),
        };
        for mark in marks {
            if let Mark::InGame { folder, name } = mark
                && own_folder.eq_ignore_ascii_case(folder.as_bytes())
                && fits(own_name, name)
            {
                return Some(paths::join_member(archive, path));
            }
        }
    }
    None
}

fn find_loose(folders: &Folders, folder: &Path, pattern: &str) -> Option<PathBuf> {
    let listing = folders.list(folder);
    let entry = if pattern.starts_with('*') {
        let mut entries = listing.entries().iter();
        entries.find(|entry| fits(entry.name.as_encoded_bytes(), pattern))?
    } else {
        // A folder may be called `deps` for any reason.
        listing
            .find(pattern)
            .filter(|entry| entry.kind == EntryKind::File)?
    };
    Some(folder.join(&entry.name))
}

/// An archive is listed as a folder whose name ends in `!`.
fn is_called(folder: &Path, pattern: &str) -> bool {
    let name = folder.file_name().unwrap_or_default().as_encoded_bytes();
    fits(name.strip_suffix(b"!").unwrap_or(name), pattern)
}

fn fits(name: &[u8], pattern: &str) -> bool {
    let Some(ending) = pattern.strip_prefix('*') else {
        return name.eq_ignore_ascii_case(pattern.as_bytes());
    };
    let start = name.len().saturating_sub(ending.len());
    name.get(start..)
        .is_some_and(|own| own.eq_ignore_ascii_case(ending.as_bytes()))
}
