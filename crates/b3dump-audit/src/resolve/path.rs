//! Dependencies that are stored as paths.

use std::path::{Path, PathBuf};

use b3dump_core::{PathLookup, PathShape};
use b3dump_io::{EntryKind, Folders, Listing, paths};

use super::{Found, Resolver};

/// 3D Studio's fields for names hold this many bytes or more.
const SHORTEST_CUT_NAME: usize = 12;
const MOST_NEAR_MISSES: usize = 8;
const IMAGE_EXTENSIONS: [&str; 10] = [
    "bmp", "cel", "dds", "gif", "jpeg", "jpg", "png", "tga", "tif", "tiff",
];

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

fn split_name(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or((
        "",
        path.get(2..).filter(|_| has_drive(path)).unwrap_or(path),
    ))
}

/// The folder that `parts` lead to from `start`, and whether the letter case of any had to be changed.
pub(super) fn descend(folders: &Folders, start: &Path, parts: &str) -> Option<(PathBuf, bool)> {
    // `a/..` needs no folder `a`.
    let (mut climbs, mut names) = (0, Vec::new());
    for part in parts.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if part != ".." {
            names.push(part);
        } else if names.pop().is_none() {
            climbs += 1;
        }
    }
    let mut folder = start.to_owned();
    if climbs > 0 {
        folder = paths::normalized(&folder.join("../".repeat(climbs)));
    }
    let mut differs_in_case = false;
    for name in names {
        let entry = folders
            .find(&folder, name)
            .filter(|entry| entry.kind == EntryKind::Folder)?;
        differs_in_case |= entry.name != name;
        folder.push(entry.name);
    }
    Some((folder, differs_in_case))
}

impl Resolver<'_> {
    pub(super) fn by_path(&self, own_folder: &Path, lookup: &PathLookup) -> Found {
        let (path, name) = (lookup.path.as_str(), split_name(&lookup.path).1);
        let mapped = self
            .path_maps
            .iter()
            .find_map(|map| Some((map.to.as_path(), map.rest(path)?)));
        let (is_absolute, is_on_network) = (
            path.starts_with('/') || has_drive(path),
            path.starts_with("//"),
        );
        // A path on the network is never touched: opening one can send the user's credentials to its host.
        let stored = match path.split_at_checked(if has_drive(path) { 3 } else { 1 }) {
            _ if !is_absolute => Some((own_folder, path)),
            Some((root, rest))
                if !is_on_network && !lookup.by_base_name && Path::new(root).is_absolute() =>
            {
                Some((Path::new(root), rest))
            }
            _ => None,
        };
        let by_name = lookup.by_base_name.then_some((own_folder, name));
        let own = [by_name, stored.filter(|stored| Some(*stored) != by_name)];
        let searched = self.search_paths.iter().flat_map(|folder| {
            [
                (!is_absolute).then_some((folder.as_path(), path)),
                Some((folder, name)),
            ]
        });
        let places = [mapped].into_iter().chain(own).chain(searched).flatten();

        let mut found = Found::default();
        let mut is_found_as_stored = true;
        for place in places {
            let mut here = self.look_in(place, lookup);
            if !here.files.is_empty() {
                (found, is_found_as_stored) = (here, Some(place) == stored);
                break;
            }
            found.near_misses.append(&mut here.near_misses);
        }
        found.is_absolute = is_absolute && mapped.is_none();
        found.is_on_network = is_on_network && mapped.is_none();
        found.leaves_tree = is_found_as_stored
            && !is_absolute
            && path.contains("..")
            && self.tree.is_left(self.folders, own_folder, path);
        found
    }

    fn look_in(&self, (start, path): (&Path, &str), lookup: &PathLookup) -> Found {
        let (parts, name) = if lookup.shape == PathShape::Folder {
            (path, "")
        } else {
            path.rsplit_once('/').unwrap_or(("", path))
        };
        let Some((folder, differs_in_case)) = descend(self.folders, start, parts) else {
            return Found::default();
        };
        let mut found = Found {
            differs_in_case,
            ..Found::default()
        };
        let mut take = |name: &str| {
            let entry = self
                .folders
                .find(&folder, name)
                .filter(|entry| entry.kind == EntryKind::File)?;
            found.differs_in_case |= entry.name != name;
            found.files.push(folder.join(entry.name));
            Some(())
        };
        match &lookup.shape {
            PathShape::Folder => found.files.push(if folder.as_os_str().is_empty() {
                ".".into()
            } else {
                folder
            }),
            PathShape::Tiles(tiles) => {
                found.lacking = tiles
                    .iter()
                    .filter(|tile| take(tile).is_none())
                    .cloned()
                    .collect()
            }
            PathShape::Sequence => {
                let (frames, start) = frames(&self.folders.list(&folder), name);
                found.differs_in_case |= !frames.is_empty()
                    && !frames
                        .iter()
                        .any(|frame| frame.to_string_lossy().starts_with(start));
                found.files = frames.iter().map(|frame| folder.join(frame)).collect();
            }
            _ if take(name).is_some() || !lookup.by_base_name => {}
            _ => {
                found.near_misses =
                    near_misses(&self.folders.list(&folder), name, lookup.may_be_cut)
                        .map(|near| folder.join(near))
                        .collect()
            }
        }
        found
    }
}

/// The files whose names differ from `name` only in its last number, and what comes before that number.
fn frames<'name>(listing: &Listing, name: &'name str) -> (Vec<PathBuf>, &'name str) {
    let is_digit = |character: char| character.is_ascii_digit();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let Some((numbered, ending)) = stem
        .rfind(is_digit)
        .and_then(|last| name.split_at_checked(last + 1))
    else {
        return (
            listing
                .find(name)
                .map(|entry| entry.name.clone().into())
                .into_iter()
                .collect(),
            name,
        );
    };
    let start = numbered.trim_end_matches(is_digit);
    let (folded_start, ending) = (start.to_lowercase(), ending.to_lowercase());
    let frames = listing
        .starting_with(&folded_start)
        .filter(|(folded, entry)| {
            let number = folded
                .strip_prefix(&folded_start)
                .and_then(|rest| rest.strip_suffix(&ending));
            entry.kind == EntryKind::File
                && number.is_some_and(|number| !number.is_empty() && number.chars().all(is_digit))
        });
    (
        frames.map(|(_, entry)| entry.name.clone().into()).collect(),
        start,
    )
}

/// Images with the same stem, and files whose name starts with one that may have been cut.
fn near_misses<'own>(
    listing: &'own Listing,
    name: &str,
    may_be_cut: bool,
) -> impl Iterator<Item = &'own std::ffi::OsStr> {
    let name = name.to_lowercase();
    let stem = format!(
        "{}.",
        name.rsplit_once('.').map_or(&*name, |(stem, _)| stem)
    );
    let is_image = |folded: &str| {
        folded
            .rsplit_once('.')
            .is_some_and(|(_, extension)| IMAGE_EXTENSIONS.contains(&extension))
    };
    let cut = listing
        .starting_with(&name)
        .take(if may_be_cut && name.len() >= SHORTEST_CUT_NAME {
            MOST_NEAR_MISSES
        } else {
            0
        });
    let renamed = listing
        .starting_with(&stem)
        .take(MOST_NEAR_MISSES)
        .filter(move |(folded, _)| is_image(folded));
    cut.chain(renamed)
        .filter(|(_, entry)| entry.kind == EntryKind::File)
        .map(|(_, entry)| entry.name.as_os_str())
}
