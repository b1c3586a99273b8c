//! One archive or folder of a game, and a file that it offers.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_io::{Archive, Folders, Member, paths};

/// The extensions of the archives that any engine mounts.
const ARCHIVES: [&str; 3] = ["pk3", "dpk", "pk2"];
/// The same for folders.
const FOLDERS: [&str; 2] = ["pk3dir", "dpkdir"];
/// A shorter name of a map starts too many words by chance.
const SHORTEST_TELLING_NAME: usize = 3;

/// An archive, a folder that is mounted like one, or the loose files of a game folder.
pub(super) struct Pack {
    pub(super) path: PathBuf,
    pub(super) absolute: PathBuf,
    pub(super) archive: Option<Arc<Archive>>,
    /// What the names of a game's numbered packs start with, if this is one of them.
    pub(super) family: Option<String>,
}

/// A file as one pack has it.
#[derive(Clone)]
pub(super) struct PackFile {
    pub(super) pack: Arc<Pack>,
    pub(super) path: PathBuf,
    /// Its place among the members, in an archive.
    pub(super) position: Option<usize>,
    pub(super) differs_in_case: bool,
}

impl Pack {
    pub(super) fn of_folder(folders: &Folders, path: PathBuf) -> Self {
        Self::new(folders, path, None)
    }

    /// An archive that can't be opened gets its finding when it is audited itself.
    pub(super) fn of_archive(folders: &Folders, path: PathBuf) -> Option<Self> {
        let archive = folders.archive(&path).ok()??;
        Some(Self::new(folders, path, Some(archive)))
    }

    fn new(folders: &Folders, path: PathBuf, archive: Option<Arc<Archive>>) -> Self {
        let absolute = folders.absolute(&path);
        let maps = match &archive {
            Some(archive) => packed_maps(archive),
            None => loose_maps(folders, &path),
        };
        Self {
            family: family(&absolute, &maps),
            path,
            absolute,
            archive,
        }
    }

    /// Whether these are the loose files of a game folder.
    pub(super) fn is_game_folder(&self) -> bool {
        self.archive.is_none() && !is_pack_folder(&self.absolute)
    }
}

impl PackFile {
    /// A file that can't be read is not known to differ.
    pub(super) fn differs_from(&self, other: &Self, folders: &Folders) -> bool {
        if let (Some(own), Some(other)) = (self.member(), other.member()) {
            return own.size() != other.size() || own.crc32() != other.crc32();
        }
        match (folders.load(&self.path), folders.load(&other.path)) {
            (Some(own), Some(other)) => own.bytes() != other.bytes(),
            _ => false,
        }
    }

    fn member(&self) -> Option<&Member> {
        self.pack.archive.as_ref()?.members.get(self.position?)
    }
}

pub(super) fn is_pack_archive(path: &Path) -> bool {
    has_any_extension(path, &ARCHIVES)
}

pub(super) fn is_pack_folder(path: &Path) -> bool {
    has_any_extension(path, &FOLDERS)
}

pub(super) fn has_any_extension(path: &Path, extensions: &[&str]) -> bool {
    let mut extensions = extensions.iter();
    extensions.any(|extension| paths::has_extension(path, extension))
}

/// The names of the files in an archive's `maps`, in lower case.
fn packed_maps(archive: &Archive) -> Vec<String> {
    let mut maps = Vec::new();
    for member in &archive.members {
        if let Some(name) = name_within(member, "maps/") {
            maps.push(String::from_utf8_lossy(name).to_lowercase());
        }
    }
    maps
}

fn loose_maps(folders: &Folders, root: &Path) -> Vec<String> {
    let mut maps = Vec::new();
    if let Some(folder) = folders.find(root, "maps") {
        for entry in folders.list(&root.join(folder.name)).entries() {
            maps.push(entry.name.to_string_lossy().to_lowercase());
        }
    }
    maps
}

/// What follows `folder`, which ends in `/`, in the name of a member that lies there.
pub(super) fn name_within<'name>(member: &'name Member, folder: &str) -> Option<&'name [u8]> {
    let (start, name) = member.name().split_at_checked(folder.len())?;
    start
        .eq_ignore_ascii_case(folder.as_bytes())
        .then_some(name)
}

/// A game numbers its packs, as in `pak0` and `pak6-patch088`, so their family is what comes before
/// the number. A mapper numbers releases too, but names them after the map: `castle_b2`.
fn family(pack: &Path, maps: &[String]) -> Option<String> {
    let name = pack.file_stem()?.to_string_lossy().to_lowercase();
    let start = name.split(|letter: char| letter.is_ascii_digit()).next()?;
    for map in maps.iter().filter(|name| name.ends_with(".bsp")) {
        let Some(map) = words(map).next() else {
            continue;
        };
        let is_telling = map.len() >= SHORTEST_TELLING_NAME;
        if words(start).any(|word| word == map || (is_telling && word.starts_with(map))) {
            return None;
        }
    }
    (!start.is_empty()).then(|| start.to_owned())
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    let parts = name.split(|letter: char| !letter.is_alphabetic());
    parts.filter(|part| !part.is_empty())
}
