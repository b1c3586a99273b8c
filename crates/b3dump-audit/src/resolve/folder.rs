//! Finding a folder, and files in it, by names whose letter case may be wrong.
//!
//! Most assets are made on Windows, where case doesn't count. So a name is found in any case, and
//! the difference is noted.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use b3dump_core::{FilePattern, Frames, PathLookup, PathShape};
use b3dump_io::{EntryKind, Folders, paths};

use super::found::{Found, Lacking};
use super::sequence::{self, NumberedName, is_number};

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
        Self::reach(folders, start, relative).ok()
    }

    /// Like [`Self::find`]. An error has the system's reason, if that would not say what is there.
    pub(super) fn reach(
        folders: &'run Folders,
        start: &Path,
        relative: &str,
    ) -> Result<Self, Option<String>> {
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
            let entry = match folders.try_find(&path, name)? {
                Some(entry) if entry.kind == EntryKind::Folder => entry,
                Some(_) => return Err(folders.refusal(&path, name)),
                None => return Err(None),
            };
            differs_in_case |= entry.name != name;
            path.push(entry.name);
            if entry.is_link {
                path = folders.without_detour(path);
            }
        }
        Ok(Self {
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
            PathShape::Folder => self.add_itself(&lookup.contents, &mut found),
            PathShape::Sequence => self.add_frames(name, &lookup.frames, &mut found),
            PathShape::Tiles(tiles) => {
                // Two images may have the same path and tiles.
                for tile in BTreeSet::from_iter(tiles) {
                    if !self.add_file(tile, &mut found) && found.obstacle.is_none() {
                        found.lack(tile, "tiles");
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
        found.obstacle = match self.folders.try_find(&self.path, name) {
            Ok(Some(entry)) if entry.kind == EntryKind::File => {
                found.differs_in_case |= entry.name != name;
                found.files.push(self.path.join(entry.name));
                return true;
            }
            Ok(Some(entry)) if entry.kind == EntryKind::Special => {
                Some("it is no regular file".into())
            }
            Ok(Some(_)) => self.folders.refusal(&self.path, name),
            Ok(None) => None,
            Err(refusal) => Some(refusal),
        };
        false
    }

    /// Adds this folder, which must hold a file for each of `patterns`.
    fn add_itself(self, patterns: &[FilePattern], found: &mut Found) {
        let mut opened = Vec::new();
        for pattern in patterns {
            let files = self.matching(pattern);
            if files.is_empty() {
                found.lack(&format!("{}*{}", pattern.start, pattern.end), "bakes");
            }
            opened.extend(files);
        }
        if let Some(error) = self.folders.list(&self.path).error()
            && found.lacking.take().is_some()
        {
            found.obstacle = Some(error.into());
        }
        found.opened = Some(opened);
        // The current folder normalizes to an empty path, which can't be printed or opened.
        let is_current = self.path.as_os_str().is_empty();
        found
            .files
            .push(if is_current { ".".into() } else { self.path });
    }

    fn matching(&self, pattern: &FilePattern) -> Vec<PathBuf> {
        let start = pattern.start.as_str();
        let (inner, start) = start.rsplit_once('/').unwrap_or(("", start));
        let Some(folder) = Self::find(self.folders, &self.path, inner) else {
            return Vec::new();
        };
        let end = pattern.end.to_lowercase();
        let listing = self.folders.list(&folder.path);
        let mut files = Vec::new();
        for (lower_name, entry) in listing.starting_with(&start.to_lowercase()) {
            if entry.kind == EntryKind::File && lower_name.ends_with(&end) {
                files.push(folder.path.join(&entry.name));
            }
        }
        files
    }

    /// Adds the files whose names differ from `name` only in its last number.
    fn add_frames(&self, name: &str, used: &[Frames], found: &mut Found) {
        let listing = self.folders.list(&self.path);
        let numbered = NumberedName::parse(name).filter(|_| listing.error().is_none());
        let Some(numbered) = numbered else {
            // Without a number, the sequence is this one file. Without a listing, it is all we know.
            self.add_file(name, found);
            return;
        };

        let lower_before = numbered.before.to_lowercase();
        let lower_after = numbered.after.to_lowercase();
        let mut any_has_stored_case = false;
        let mut by_frame = BTreeMap::new();
        for (lower_name, entry) in listing.starting_with(&lower_before) {
            if entry.kind == EntryKind::File
                && let Some(rest) = lower_name.strip_prefix(&lower_before)
                && let Some(digits) = rest.strip_suffix(&lower_after)
                && is_number(digits)
            {
                any_has_stored_case |= starts_with(&entry.name, numbered.before);
                let file = self.path.join(&entry.name);
                if let Some(frame) = numbered.frame_of(digits) {
                    by_frame.insert(frame, file.clone());
                }
                found.files.push(file);
            }
        }
        if found.files.is_empty() {
            return;
        }
        found.differs_in_case |= !any_has_stored_case;
        if !used.is_empty() {
            let coverage = sequence::coverage(used, &by_frame);
            found.opened = Some(coverage.used_files);
            found.lacking = coverage.first_missing.map(|frame| Lacking {
                first: numbered.of_frame(frame),
                count: coverage.missing_count,
                noun: "frames",
            });
        }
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

fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _)) => stem,
        None => name,
    }
}

fn starts_with(name: &OsStr, start: &str) -> bool {
    name.to_string_lossy().starts_with(start)
}

fn is_image(lower_name: &str) -> bool {
    match lower_name.rsplit_once('.') {
        Some((_, extension)) => IMAGE_EXTENSIONS.contains(&extension),
        None => false,
    }
}
