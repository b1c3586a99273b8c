//! Finding a folder, and files in it, by names whose letter case may be wrong.
//!
//! Most assets are made on Windows, where case doesn't count. So a name is found in any case, and
//! the difference is noted.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use b3dump_core::{PathLookup, PathShape};
use b3dump_io::{EntryKind, Folders, paths};

use super::found::Found;

/// 3D Studio's fields for names hold this many bytes or more.
const SHORTEST_CUT_NAME: usize = 12;
/// How many names are looked at for each kind of near miss.
const MOST_NEAR_MISSES: usize = 8;
const IMAGE_EXTENSIONS: [&str; 10] = [
    "bmp", "cel", "dds", "gif", "jpeg", "jpg", "png", "tga", "tif", "tiff",
];

/// A folder that a stored path leads to.
pub(super) struct Folder<'run> {
    folders: &'run Folders,
    /// As it is spelt on disk.
    pub(super) path: PathBuf,
    /// Whether the stored path spells any of its names otherwise.
    pub(super) differs_in_case: bool,
}

impl<'run> Folder<'run> {
    /// The folder that `relative`, which has `/` separators, leads to from `start`.
    pub(super) fn find(folders: &'run Folders, start: &Path, relative: &str) -> Option<Self> {
        // `..` is worked out in the text, so `a/..` needs no folder `a`.
        let mut levels_up = 0;
        let mut names = Vec::new();
        for part in relative.split('/') {
            match part {
                "" | "." => {}
                ".." if names.is_empty() => levels_up += 1,
                ".." => _ = names.pop(),
                name => names.push(name),
            }
        }

        let mut path = start.to_owned();
        if levels_up > 0 {
            path = paths::normalized(&path.join("../".repeat(levels_up)));
        }
        let mut differs_in_case = false;
        for name in names {
            let entry = folders.find(&path, name)?;
            if entry.kind != EntryKind::Folder {
                return None;
            }
            differs_in_case |= entry.name != name;
            path.push(entry.name);
        }
        Some(Self {
            folders,
            path,
            differs_in_case,
        })
    }

    /// The files in this folder that `lookup` asks for. `name` is the last part of its path.
    pub(super) fn look_for(self, name: &str, lookup: &PathLookup) -> Found {
        let mut found = Found {
            differs_in_case: self.differs_in_case,
            ..Found::default()
        };
        match &lookup.shape {
            // The current folder normalizes to an empty path, which can't be printed or opened.
            PathShape::Folder if self.path.as_os_str().is_empty() => found.files.push(".".into()),
            PathShape::Folder => found.files.push(self.path),
            PathShape::Sequence => self.add_frames(name, &mut found),
            PathShape::Tiles(tiles) => {
                for tile in tiles {
                    if !self.add_file(tile, &mut found) {
                        found.missing_tiles.push(tile.clone());
                    }
                }
            }
            _ => {
                let is_there = self.add_file(name, &mut found);
                if !is_there && lookup.by_base_name {
                    found.near_misses = self.near_misses(name, lookup.may_be_cut);
                }
            }
        }
        found
    }

    /// Adds the file called `name`, and tells whether there is one.
    fn add_file(&self, name: &str, found: &mut Found) -> bool {
        match self.folders.find(&self.path, name) {
            Some(entry) if entry.kind == EntryKind::File => {
                found.differs_in_case |= entry.name != name;
                found.files.push(self.path.join(entry.name));
                true
            }
            _ => false,
        }
    }

    /// Adds the files whose names differ from `name` only in its last number.
    fn add_frames(&self, name: &str, found: &mut Found) {
        let listing = self.folders.list(&self.path);
        let Some((before, after)) = around_last_number(name) else {
            // Without a number, the sequence is this one file.
            if let Some(entry) = listing.find(name) {
                found.differs_in_case |= !starts_with(&entry.name, name);
                found.files.push(self.path.join(&entry.name));
            }
            return;
        };

        let lower_before = before.to_lowercase();
        let lower_after = after.to_lowercase();
        let mut any_has_stored_case = false;
        for (lower_name, entry) in listing.starting_with(&lower_before) {
            if entry.kind == EntryKind::File
                && let Some(rest) = lower_name.strip_prefix(&lower_before)
                && let Some(number) = rest.strip_suffix(&lower_after)
                && is_number(number)
            {
                any_has_stored_case = any_has_stored_case || starts_with(&entry.name, before);
                found.files.push(self.path.join(&entry.name));
            }
        }
        found.differs_in_case |= !found.files.is_empty() && !any_has_stored_case;
    }

    /// The files that were probably meant by `name`, which is not there.
    fn near_misses(&self, name: &str, may_be_cut: bool) -> Vec<PathBuf> {
        let listing = self.folders.list(&self.path);
        let name = name.to_lowercase();
        let mut near_misses = Vec::new();

        // Old exporters cut a long name to fit its field, often in the middle of the extension.
        if may_be_cut && name.len() >= SHORTEST_CUT_NAME {
            for (_, entry) in listing.starting_with(&name).take(MOST_NEAR_MISSES) {
                if entry.kind == EntryKind::File {
                    near_misses.push(self.path.join(&entry.name));
                }
            }
        }
        // Textures get converted to another format, while the model keeps the old name.
        let stem_and_dot = format!("{}.", stem(&name));
        for (lower_name, entry) in listing.starting_with(&stem_and_dot).take(MOST_NEAR_MISSES) {
            if entry.kind == EntryKind::File && is_image(lower_name) {
                near_misses.push(self.path.join(&entry.name));
            }
        }
        near_misses
    }
}

/// What comes before and after a frame's number: `take2_0001.jp2` gives `take2_` and `.jp2`.
fn around_last_number(name: &str) -> Option<(&str, &str)> {
    let last_digit = stem(name).rfind(is_digit)?;
    let (numbered, after) = name.split_at_checked(last_digit + 1)?;
    Some((numbered.trim_end_matches(is_digit), after))
}

fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => name,
    }
}

fn starts_with(name: &OsStr, start: &str) -> bool {
    name.to_string_lossy().starts_with(start)
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_digit)
}

fn is_image(lower_name: &str) -> bool {
    match lower_name.rsplit_once('.') {
        Some((_, extension)) => IMAGE_EXTENSIONS.contains(&extension),
        None => false,
    }
}
