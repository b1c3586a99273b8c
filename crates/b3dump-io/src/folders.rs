//! What is in each folder and each archive, listed once for a whole run.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};
use std::{fs, io};

use b3dump_core::Limits;
use foldhash::HashMap;

use crate::{Archive, Contents, IoMode, Memo, paths};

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
    /// The names in lower case, sorted, with their positions.
    folded: OnceLock<Vec<(Box<str>, usize)>>,
}

/// `Ok(None)` is a file that is no archive.
type Listed = Result<Option<Arc<Archive>>, String>;

/// The listings of folders and archives. An archive's folders are listed too, as `ARCHIVE!/FOLDER`.
#[derive(Debug)]
pub struct Folders {
    pub(crate) mode: IoMode,
    limits: Limits,
    current: PathBuf,
    listings: Memo<OsString, Listing>,
    /// The same listings by the paths that they were asked for with, which spares making each absolute again.
    by_spelling: RwLock<HashMap<OsString, Arc<Listing>>>,
    archives: Memo<OsString, Listed>,
}

impl Folders {
    /// Nothing listed yet.
    pub fn new(mode: IoMode, limits: Limits) -> Self {
        let current = std::env::current_dir().unwrap_or_default();
        Self {
            mode,
            limits,
            current,
            listings: Memo::default(),
            by_spelling: RwLock::default(),
            archives: Memo::default(),
        }
    }

    /// `path` from the root, without following links.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        paths::normalized(&self.current.join(path))
    }

    /// The names in `folder`. One that can't be listed has none, and an [error](Listing::error).
    pub fn list(&self, folder: &Path) -> Arc<Listing> {
        let known = self
            .by_spelling
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(folder.as_os_str())
            .cloned();
        known.unwrap_or_else(|| {
            let listing = self.list_once(folder);
            self.by_spelling
                .write()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(folder.into(), Arc::clone(&listing));
            listing
        })
    }

    fn list_once(&self, folder: &Path) -> Arc<Listing> {
        self.listings.get(self.absolute(folder).into(), || {
            let mut listing = Listing::default();
            match paths::split_member(folder).filter(|_| !folder.is_dir()) {
                Some((archive, inner)) => listing.entries = self.in_archive(&archive, inner),
                None => {
                    listing.error = read_folder(folder, &mut listing.entries)
                        .err()
                        .as_ref()
                        .map(paths::reason)
                }
            }
            listing.entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
            listing.entries.dedup_by(|a, b| a.name == b.name);
            listing
        })
    }

    /// The members of the archive at `path`; `None` if it is something else; or why it can't be read.
    pub fn archive(&self, path: &Path) -> Result<Option<Arc<Archive>>, String> {
        let listed = self.archives.get(self.absolute(path).into(), || {
            let contents =
                Contents::open(path, self.mode).map_err(|error| paths::reason(&error))?;
            let archive = Archive::list(&contents, &self.limits);
            if contents.has_changed() {
                Err("it changed while it was being read".into())
            } else {
                Ok(archive.map(Arc::new))
            }
        });
        (*listed).clone()
    }

    fn in_archive(&self, archive: &Path, folder: &[u8]) -> Vec<Entry> {
        let Ok(Some(archive)) = self.archive(archive) else {
            return Vec::new();
        };
        let entries = archive.under(folder).filter_map(|(_, _, inner)| {
            let mut parts = inner.split(|byte| *byte == b'/');
            let name = paths::from_bytes(
                parts
                    .next()
                    .filter(|name| !matches!(*name, b"" | b"." | b".."))?,
            )
            .into();
            Some(Entry {
                name,
                kind: if parts.next().is_some() {
                    EntryKind::Folder
                } else {
                    EntryKind::File
                },
                is_link: false,
            })
        });
        entries.collect()
    }

    /// What `folder` has under `name`, in that letter case if possible, and the name that it really has.
    pub fn find(&self, folder: &Path, name: &str) -> Option<Entry> {
        let listing = self.list(folder);
        if listing.error.is_none() {
            return listing.find(name).cloned();
        }
        // A folder may be entered without being listed.
        let kind = kind_of(fs::metadata(folder.join(name)).ok()?.file_type());
        Some(Entry {
            name: name.into(),
            kind,
            is_link: false,
        })
    }
}

fn kind_of(file_type: fs::FileType) -> EntryKind {
    match (file_type.is_file(), file_type.is_dir()) {
        (true, _) => EntryKind::File,
        (_, true) => EntryKind::Folder,
        _ => EntryKind::Special,
    }
}

pub(crate) fn is_loop(error: &io::Error) -> bool {
    #[cfg(unix)]
    return error.raw_os_error() == Some(libc::ELOOP);
    #[cfg(not(unix))]
    return error.kind() != io::ErrorKind::NotFound;
}

fn read_folder(folder: &Path, entries: &mut Vec<Entry>) -> io::Result<()> {
    for entry in fs::read_dir(if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    })? {
        let entry = entry?;
        let is_link = entry.file_type().is_ok_and(|own| own.is_symlink());
        let kind = match if is_link {
            fs::metadata(entry.path()).map(|target| target.file_type())
        } else {
            entry.file_type()
        } {
            Ok(file_type) => kind_of(file_type),
            Err(error) if is_loop(&error) => EntryKind::Loop,
            Err(_) => EntryKind::Dangling,
        };
        entries.push(Entry {
            name: entry.file_name(),
            kind,
            is_link,
        });
    }
    Ok(())
}

impl Listing {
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
        match self
            .entries
            .binary_search_by(|entry| entry.name.as_os_str().cmp(OsStr::new(name)))
        {
            Ok(exact) => self.entries.get(exact),
            Err(_) => {
                let name = name.to_lowercase();
                self.starting_with(&name)
                    .next()
                    .filter(|(folded, _)| *folded == name)
                    .map(|(_, entry)| entry)
            }
        }
    }

    /// The entries whose names start with `prefix` in lower case, each with that form of its name.
    pub fn starting_with<'own>(
        &'own self,
        prefix: &str,
    ) -> impl Iterator<Item = (&'own str, &'own Entry)> + use<'own> {
        let folded = self.folded.get_or_init(|| {
            let names = self
                .entries
                .iter()
                .map(|entry| entry.name.to_string_lossy().to_lowercase().into());
            let mut folded: Vec<_> = names.zip(0..).collect();
            folded.sort_unstable();
            folded
        });
        let (_, rest) = folded.split_at(folded.partition_point(|(name, _)| **name < *prefix));
        let (matching, _) =
            rest.split_at(rest.partition_point(|(name, _)| name.starts_with(prefix)));
        matching
            .iter()
            .filter_map(|(name, position)| Some((&**name, self.entries.get(*position)?)))
    }
}
