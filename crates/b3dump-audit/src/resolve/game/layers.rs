//! The packs of one place, in the order that the engine searches them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{Arrange, Packs};
use b3dump_io::{EntryKind, Folders, Memo, paths};
use foldhash::HashMap;

use super::definitions::Definitions;
use super::loose::LooseIndex;
use super::pack::{Pack, PackFile, has_any_extension};
use crate::resolve::folder::Folder;

/// Where a member of an archive is.
#[derive(Clone, Copy)]
struct PackedFile {
    /// The archive's place among the packs.
    rank: usize,
    /// The member's place in the archive.
    position: usize,
}

/// The index of a game folder, a search path or a single pack. All who see the place share it.
#[derive(Default)]
pub(super) struct Layers {
    /// The one that wins comes first.
    pub(super) packs: Vec<Arc<Pack>>,
    /// The members of each name, by rank. Names are in lower case: in a pk3, case doesn't count.
    members: HashMap<Box<[u8]>, Vec<PackedFile>>,
    /// The folders among the packs, except the first pack.
    loose: LooseIndex,
    /// By the address of the engine's table of scripts.
    pub(super) definitions: Memo<usize, Definitions>,
}

impl Layers {
    /// One archive, or the loose files of one folder.
    pub(super) fn of_pack(folders: &Folders, path: &Path) -> Self {
        let mut layers = Self::default();
        layers.add(folders, path.to_owned(), path.is_file());
        layers
    }

    /// A game folder with its packs, or a single archive.
    pub(super) fn of_place(folders: &Folders, place: &Path, rules: &Packs) -> Self {
        // Loose files win over the packs beside them.
        let mut layers = Self::of_pack(folders, place);
        if place.is_file() {
            return layers;
        }
        let listing = folders.list(place);
        let mut packs = Vec::new();
        for entry in listing.entries() {
            let extensions = match entry.kind {
                EntryKind::Folder => rules.folders,
                EntryKind::File => rules.archives,
                _ => continue,
            };
            if has_any_extension(entry.name.as_ref(), extensions) {
                packs.push(entry);
            }
        }
        if rules.sorts_in_lower_case {
            packs.arrange_by_key(|entry| entry.name.to_ascii_lowercase());
        } else {
            packs.arrange_by_key(|entry| entry.name.to_ascii_uppercase());
        }
        // The last one wins.
        for entry in packs.into_iter().rev() {
            let is_archive = entry.kind == EntryKind::File;
            layers.add(folders, place.join(&entry.name), is_archive);
        }
        layers
    }

    /// Some of the packs of another place, in the same order.
    pub(super) fn of_packs(folders: &Folders, packs: &[Arc<Pack>]) -> Self {
        let mut layers = Self::default();
        for pack in packs {
            layers.add(folders, pack.path.clone(), pack.archive.is_some());
        }
        layers
    }

    fn add(&mut self, folders: &Folders, path: PathBuf, is_archive: bool) {
        let rank = self.packs.len();
        if !is_archive {
            if rank > 0 {
                self.loose.add(rank, path.clone());
            }
            self.packs.push(Arc::new(Pack::of_folder(folders, path)));
            return;
        }
        let Some(pack) = Pack::of_archive(folders, path) else {
            return;
        };
        let members = pack.archive.iter().flat_map(|archive| &archive.members);
        for (position, member) in members.enumerate() {
            let name = member.name().to_ascii_lowercase().into();
            // Most names are in one archive only.
            let copies = self.members.entry(name);
            let copies = copies.or_insert_with(|| Vec::with_capacity(1));
            copies.push(PackedFile { rank, position });
        }
        self.packs.push(Arc::new(pack));
    }

    /// Each pack's file called `name`, the winning one first.
    pub(super) fn copies(&self, folders: &Folders, name: &str) -> impl Iterator<Item = PackFile> {
        let packed = self.members.get(name.to_ascii_lowercase().as_bytes());
        let packed = packed.map_or(&[][..], Vec::as_slice);
        let mut start = 0;
        std::iter::from_fn(move || {
            loop {
                let member = packed.get(packed.partition_point(|member| member.rank < start));
                let loose = self.next_folder(folders, name, start);
                match (member, loose) {
                    (Some(member), _) if loose.is_none_or(|rank| member.rank < rank) => {
                        start = member.rank + 1;
                        return self.packed_file(*member);
                    }
                    (_, Some(rank)) => {
                        start = rank + 1;
                        if let Some(file) = self.loose_file(folders, rank, name) {
                            return Some(file);
                        }
                    }
                    (_, None) => return None,
                }
            }
        })
    }

    /// The rank of the first folder from `start` on that may have `name`.
    fn next_folder(&self, folders: &Folders, name: &str, start: usize) -> Option<usize> {
        if start == 0 && self.packs.first()?.archive.is_none() {
            return Some(0);
        }
        self.loose.next_with(folders, name, start)
    }

    fn packed_file(&self, packed: PackedFile) -> Option<PackFile> {
        let pack = self.packs.get(packed.rank)?;
        let member = pack.archive.as_ref()?.members.get(packed.position)?;
        Some(PackFile {
            pack: Arc::clone(pack),
            path: paths::join_member(&pack.path, member.name()),
            position: Some(packed.position),
            differs_in_case: false,
        })
    }

    fn loose_file(&self, folders: &Folders, rank: usize, name: &str) -> Option<PackFile> {
        let pack = self.packs.get(rank)?;
        let (folder, name) = name.rsplit_once('/').unwrap_or(("", name));
        let folder = Folder::find(folders, &pack.path, folder)?;
        let listing = folders.list(&folder.path);
        let entry = listing.find(name)?;
        (entry.kind == EntryKind::File).then(|| PackFile {
            pack: Arc::clone(pack),
            path: folder.path.join(&entry.name),
            position: None,
            differs_in_case: folder.differs_in_case || entry.name != name,
        })
    }
}
