//! The folders and archives of a game, in the order that the engine searches them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::Scripts;
use b3dump_io::{Archive, EntryKind, Folders, Listing, paths};
use foldhash::{HashMap, HashSet};

use crate::resolve::folder::Folder;
use crate::resolve::found::Found;

/// One place of the search order.
enum Layer {
    Loose(PathBuf),
    Packed(PathBuf, Arc<Archive>),
}

/// Where a member of an archive is.
#[derive(Clone, Copy)]
struct PackedFile {
    /// The archive's place among the layers.
    rank: usize,
    /// The member's place in the archive.
    position: usize,
}

/// One folder of the game, as one loose layer has it.
struct LooseFolder<'run> {
    /// The layer's place among the layers.
    rank: usize,
    folder: Folder<'run>,
    listing: Arc<Listing>,
}

/// A game's file system.
#[derive(Default)]
pub(super) struct Layers {
    /// The one that wins comes first.
    layers: Vec<Layer>,
    /// The winning member of each name, in lower case: inside a pk3, case doesn't count.
    members: HashMap<Box<[u8]>, PackedFile>,
}

impl Layers {
    /// Adds a game folder with its archives, or a single archive, behind all that is there.
    pub(super) fn add(&mut self, folders: &Folders, place: &Path) {
        if place.is_file() {
            self.add_archive(folders, place.to_owned());
            return;
        }
        // Loose files win over the archives beside them.
        self.layers.push(Layer::Loose(place.to_owned()));

        let listing = folders.list(place);
        let mut packs = Vec::new();
        for entry in listing.entries() {
            let extension = match entry.kind {
                EntryKind::Folder => "pk3dir",
                EntryKind::File => "pk3",
                _ => continue,
            };
            if paths::has_extension(entry.name.as_ref(), extension) {
                packs.push(entry);
            }
        }
        // The engine sorts in upper case, which puts `_` after the letters. The last one wins.
        packs.sort_by_cached_key(|entry| entry.name.to_ascii_uppercase());
        for entry in packs.into_iter().rev() {
            let path = place.join(&entry.name);
            if entry.kind == EntryKind::Folder {
                self.layers.push(Layer::Loose(path));
            } else {
                self.add_archive(folders, path);
            }
        }
    }

    fn add_archive(&mut self, folders: &Folders, path: PathBuf) {
        // An archive that can't be opened gets its finding when it is audited itself.
        let Ok(Some(archive)) = folders.archive(&path) else {
            return;
        };
        let rank = self.layers.len();
        for (position, member) in archive.members.iter().enumerate() {
            let name = member.name().to_ascii_lowercase().into();
            self.members
                .entry(name)
                .or_insert(PackedFile { rank, position });
        }
        self.layers.push(Layer::Packed(path, archive));
    }

    /// The first of `names` that the engine would find in `folder`.
    pub(super) fn first_file(
        &self,
        folders: &Folders,
        folder: &str,
        names: impl IntoIterator<Item = String>,
    ) -> Option<Found> {
        let loose_folders = self.loose_folders(folders, folder);
        for name in names {
            let packed = self.packed_file(folder, &name);
            // A loose file counts only if its layer comes before the archive that has the name.
            let packed_rank = packed.map_or(usize::MAX, |packed| packed.rank);
            for loose in &loose_folders {
                if loose.rank < packed_rank
                    && let Some(found) = loose.file(&name)
                {
                    return Some(found);
                }
            }
            if let Some(packed) = packed {
                return Some(Found {
                    files: vec![self.path_of(packed)?],
                    ..Found::default()
                });
            }
        }
        None
    }

    /// The folder called `name` in each loose layer that has one.
    fn loose_folders<'run>(&self, folders: &'run Folders, name: &str) -> Vec<LooseFolder<'run>> {
        let mut loose_folders = Vec::new();
        for (rank, layer) in self.layers.iter().enumerate() {
            if let Layer::Loose(root) = layer
                && let Some(folder) = Folder::find(folders, root, name)
            {
                let listing = folders.list(&folder.path);
                loose_folders.push(LooseFolder {
                    rank,
                    folder,
                    listing,
                });
            }
        }
        loose_folders
    }

    fn packed_file(&self, folder: &str, name: &str) -> Option<PackedFile> {
        let path = if folder.is_empty() {
            name.to_ascii_lowercase()
        } else {
            format!("{folder}/{name}").to_ascii_lowercase()
        };
        self.members.get(path.as_bytes()).copied()
    }

    fn path_of(&self, packed: PackedFile) -> Option<PathBuf> {
        let Layer::Packed(path, archive) = self.layers.get(packed.rank)? else {
            return None;
        };
        let member = archive.members.get(packed.position)?;
        Some(paths::join_member(path, member.name()))
    }

    /// The scripts in the order that the engine lists them, each name once.
    pub(super) fn script_files(&self, folders: &Folders, scripts: &Scripts) -> Vec<PathBuf> {
        let mut list = ScriptList {
            scripts,
            names: HashSet::default(),
            files: Vec::new(),
        };
        for layer in &self.layers {
            match layer {
                Layer::Loose(root) => list.add_loose(folders, root),
                Layer::Packed(path, archive) => list.add_packed(path, archive),
            }
        }
        list.files
    }
}

impl LooseFolder<'_> {
    fn file(&self, name: &str) -> Option<Found> {
        let entry = self.listing.find(name)?;
        if entry.kind != EntryKind::File {
            return None;
        }
        Some(Found {
            files: vec![self.folder.path.join(&entry.name)],
            differs_in_case: self.folder.differs_in_case || entry.name != name,
            ..Found::default()
        })
    }
}

/// The scripts of the layers so far.
struct ScriptList<'list> {
    scripts: &'list Scripts,
    /// In lower case.
    names: HashSet<Vec<u8>>,
    files: Vec<PathBuf>,
}

impl ScriptList<'_> {
    fn add_loose(&mut self, folders: &Folders, root: &Path) {
        let Some(folder) = Folder::find(folders, root, self.scripts.folder) else {
            return;
        };
        for entry in folders.list(&folder.path).entries() {
            if entry.kind == EntryKind::File && self.admit(entry.name.as_encoded_bytes()) {
                self.files.push(folder.path.join(&entry.name));
            }
        }
    }

    fn add_packed(&mut self, path: &Path, archive: &Archive) {
        let prefix = format!("{}/", self.scripts.folder);
        let mut inside = Vec::new();
        for member in &archive.members {
            if let Some((start, name)) = member.name().split_at_checked(prefix.len())
                && start.eq_ignore_ascii_case(prefix.as_bytes())
            {
                inside.push((member, name));
            }
        }
        // The engine lists members in the order that they are stored in.
        inside.sort_by_key(|(member, _)| member.offset());
        for (member, name) in inside {
            if self.admit(name) {
                self.files.push(paths::join_member(path, member.name()));
            }
        }
    }

    /// Notes a file's name, and tells whether it is a script that no earlier one hides.
    fn admit(&mut self, name: &[u8]) -> bool {
        let is_script = paths::has_extension(&paths::from_bytes(name), self.scripts.extension);
        is_script && self.names.insert(name.to_ascii_lowercase())
    }
}
