//! An archive that a game mounts.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::Packs;
use b3dump_io::{Archive, Folders, Loaded, Member, paths};

/// The engine starts maps only from here.
pub(super) const MAPS_FOLDER: &str = "maps/";

#[derive(Clone)]
pub(super) struct Pack {
    pub(super) path: PathBuf,
    pub(super) archive: Arc<Archive>,
}

/// A member, with its name in lower case: inside a pack, case doesn't count.
pub(super) struct PackedFile<'pack> {
    pub(super) member: &'pack Member,
    pub(super) name: String,
}

impl Pack {
    /// The pack that `file` is a member of. A plain zip is none, as the game doesn't mount it.
    pub(super) fn holding(folders: &Folders, file: &Path, rules: &Packs) -> Option<Self> {
        let (path, _) = paths::split_member(file)?;
        let mut mounted = rules.archives.iter();
        if !mounted.any(|extension| paths::has_extension(&path, extension)) {
            return None;
        }
        let archive = folders.archive(&path).ok()??;
        Some(Self { path, archive })
    }

    /// The member at the path `file`, if it is one of this pack's.
    pub(super) fn member_at(&self, file: &Path) -> Option<&Member> {
        let inside = paths::bytes(file).strip_prefix(paths::bytes(&self.path))?;
        let name = inside.strip_prefix(paths::MEMBER_SEPARATOR.as_bytes())?;
        self.archive.members.get(self.archive.position(name)?)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = PackedFile<'_>> {
        self.archive.members.iter().map(PackedFile::new)
    }

    pub(super) fn maps(&self) -> impl Iterator<Item = PackedFile<'_>> {
        self.files().filter(PackedFile::is_map)
    }

    pub(super) fn path_of(&self, file: &PackedFile<'_>) -> PathBuf {
        paths::join_member(&self.path, file.member.name())
    }

    /// The bytes of `file`, if all of them can be had.
    pub(super) fn load(&self, folders: &Folders, file: &PackedFile<'_>) -> Option<Loaded> {
        let loaded = folders.load(&self.path_of(file))?;
        loaded.damage().is_none().then_some(loaded)
    }
}

impl<'pack> PackedFile<'pack> {
    pub(super) fn new(member: &'pack Member) -> Self {
        let name = String::from_utf8_lossy(member.name()).to_ascii_lowercase();
        Self { member, name }
    }

    /// Its name as the pack spells it.
    pub(super) fn shown(&self) -> String {
        String::from_utf8_lossy(self.member.name()).into_owned()
    }

    pub(super) fn stem(&self) -> &str {
        split_extension(&self.name).0
    }

    pub(super) fn extension(&self) -> &str {
        split_extension(&self.name).1
    }

    /// macOS adds a `._` twin of each file to a zip, which holds only attributes.
    pub(super) fn is_map(&self) -> bool {
        self.extension() == "bsp" && !last_part(&self.name).starts_with("._")
    }
}

/// What is before and after the last dot, unless that is in a folder's name.
pub(super) fn split_extension(name: &str) -> (&str, &str) {
    match name.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains('/') => (stem, extension),
        _ => (name, ""),
    }
}

pub(super) fn last_part(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
