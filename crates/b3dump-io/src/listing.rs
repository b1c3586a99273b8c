//! The names in one folder, on disk or in an archive.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::OnceLock;
use std::{fs, io};

use crate::archive::Archive;
use crate::paths;

/// What a name in a folder stands for, after links are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryKind {
    /// A regular file.
    File,
    /// A folder.
    Folder,
    /// A pipe, a socket or a device.
    Special,
    /// A link to nothing.
    Dangling,
    /// A link that leads back to itself.
    Loop,
}

/// One name in a folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name.
    pub name: OsString,
    /// What it stands for.
    pub kind: EntryKind,
    /// Whether it is a symbolic link.
    pub is_link: bool,
}

/// The names in one folder.
#[derive(Debug, Default)]
pub struct Listing {
    entries: Vec<Entry>,
    error: Option<String>,
    /// Sorted, and made only once a name is looked for in another letter case.
    folded: OnceLock<Vec<FoldedName>>,
}

/// An entry's name in lower case.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct FoldedName {
    name: Box<str>,
    /// Where the entry is in the listing.
    position: usize,
}

impl EntryKind {
    pub(crate) fn of(file_type: fs::FileType) -> Self {
        if file_type.is_file() {
            Self::File
        } else if file_type.is_dir() {
            Self::Folder
        } else {
            Self::Special
        }
    }
}

/// Whether a link could not be followed because it leads back to itself.
#[cfg(unix)]
pub(crate) fn is_loop(error: &io::Error) -> bool {
    error.raw_os_error() == Some(libc::ELOOP)
}

/// Stable Rust has no error kind for a loop, so any link whose target isn't missing counts as one.
#[cfg(not(unix))]
pub(crate) fn is_loop(error: &io::Error) -> bool {
    error.kind() != io::ErrorKind::NotFound
}

/// Fills `entries` as it goes, so that the names before an error are kept.
fn read_folder(folder: &Path, entries: &mut Vec<Entry>) -> io::Result<()> {
    for found in fs::read_dir(paths::or_current(folder))? {
        entries.push(entry_of(&found?));
    }
    Ok(())
}

fn entry_of(found: &fs::DirEntry) -> Entry {
    // The type mostly comes with the name, so only a link costs another system call.
    let mut file_type = found.file_type();
    let is_link = file_type.as_ref().is_ok_and(fs::FileType::is_symlink);
    if is_link {
        file_type = fs::metadata(found.path()).map(|target| target.file_type());
    }
    let kind = match file_type {
        Ok(file_type) => EntryKind::of(file_type),
        Err(error) if is_loop(&error) => EntryKind::Loop,
        Err(_) => EntryKind::Dangling,
    };
    Entry {
        name: found.file_name(),
        kind,
        is_link,
    }
}

impl Listing {
    pub(crate) fn of_folder(folder: &Path) -> Self {
        let mut entries = Vec::new();
        let error = read_folder(folder, &mut entries).err();
        Self::new(entries, error.as_ref().map(paths::reason))
    }

    /// An archive need not list its folders, so they are taken from the names of the members.
    pub(crate) fn of_archive_folder(archive: &Archive, folder: &[u8]) -> Self {
        let mut entries = Vec::new();
        for member in archive.under(folder) {
            let mut parts = member.inner_name.split(|byte| *byte == b'/');
            let name = parts.next().unwrap_or_default();
            // No real folder has these, and `..` would lead out of the archive.
            if matches!(name, b"" | b"." | b"..") {
                continue;
            }
            let kind = match parts.next() {
                Some(_) => EntryKind::Folder,
                None => EntryKind::File,
            };
            entries.push(Entry {
                name: paths::from_bytes(name).into(),
                kind,
                is_link: false,
            });
        }
        Self::new(entries, None)
    }

    fn new(mut entries: Vec<Entry>, error: Option<String>) -> Self {
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        // A folder of an archive comes once for each member in it.
        entries.dedup_by(|a, b| a.name == b.name);
        Self {
            entries,
            error,
            folded: OnceLock::new(),
        }
    }

    /// The names, in byte order.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Why the folder could not be listed, or not to its end.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// The entry of that name: exact if there is one, else in any letter case.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        if let Some(entry) = self.exact(OsStr::new(name)) {
            return Some(entry);
        }
        // A name sorts before all the longer ones that start with it.
        let wanted = paths::lower_case(name);
        let first = self.folded_from(&wanted).first()?;
        if *first.name != *wanted {
            return None;
        }
        self.entries.get(first.position)
    }

    pub(crate) fn exact(&self, name: &OsStr) -> Option<&Entry> {
        let position = self
            .entries
            .binary_search_by(|entry| entry.name.as_os_str().cmp(name));
        self.entries.get(position.ok()?)
    }

    /// The entries whose names in lower case start with `prefix`, each with that form of its name.
    pub fn starting_with<'own>(
        &'own self,
        prefix: &str,
    ) -> impl Iterator<Item = (&'own str, &'own Entry)> + use<'own> {
        // In sorted order, the names with one prefix stand together.
        let rest = self.folded_from(prefix);
        let count = rest.partition_point(|folded| folded.name.starts_with(prefix));
        rest.iter()
            .take(count)
            .filter_map(|folded| Some((&*folded.name, self.entries.get(folded.position)?)))
    }

    /// The names in lower case that don't sort before `start`.
    fn folded_from(&self, start: &str) -> &[FoldedName] {
        let all = self.folded.get_or_init(|| self.fold_names());
        let first = all.partition_point(|folded| *folded.name < *start);
        let (_, rest) = all.split_at(first);
        rest
    }

    fn fold_names(&self) -> Vec<FoldedName> {
        let mut names = Vec::with_capacity(self.entries.len());
        for (position, entry) in self.entries.iter().enumerate() {
            let name = entry.name.to_string_lossy().to_lowercase().into();
            names.push(FoldedName { name, position });
        }
        names.sort_unstable();
        names
    }
}
