//! What is in each folder and each archive, listed once for a whole run.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use b3dump_core::{Encoding, Limits, memory};
use foldhash::HashMap;

use crate::archive::Archive;
use crate::contents::{Contents, IoMode};
use crate::listing::{Entry, EntryKind, Listing, is_loop};
use crate::memo::Memo;
use crate::paths;
use crate::real::RealFolders;

/// `Ok(None)` is a file that is no archive, and `Err` says why a file can't be read.
type ListedArchive = Result<Option<Arc<Archive>>, String>;

/// The listings of folders and archives.
///
/// An archive's folders are listed too, as `ARCHIVE!/FOLDER`.
#[derive(Debug)]
pub struct Folders {
    pub(crate) mode: IoMode,
    pub(crate) limits: Limits,
    encoding: Option<Encoding>,
    current: PathBuf,
    /// By absolute path.
    listings: Memo<OsString, Listing>,
    /// The same listings by the paths as they were asked for, which spares making each absolute.
    by_spelling: RwLock<HashMap<OsString, Arc<Listing>>>,
    /// By absolute path.
    archives: Memo<OsString, ListedArchive>,
    pub(crate) real_folders: RealFolders,
}

impl Folders {
    /// Nothing listed yet.
    pub fn new(mode: IoMode, limits: Limits) -> Self {
        Self {
            mode,
            limits,
            encoding: None,
            current: std::env::current_dir().unwrap_or_default(),
            listings: Memo::default(),
            by_spelling: RwLock::default(),
            archives: Memo::default(),
            real_folders: Memo::default(),
        }
    }

    /// Says how the names in archives that aren't UTF-8 are encoded. Otherwise that is guessed.
    #[must_use]
    pub fn with_encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// `path` from the root, without following links.
    pub fn absolute(&self, path: &Path) -> PathBuf {
        let length = self.current.as_os_str().len() + 1 + path.as_os_str().len();
        let mut whole = PathBuf::with_capacity(length);
        whole.push(&self.current);
        whole.push(path);
        if paths::is_normalized(&whole) {
            return whole;
        }
        paths::normalized(&whole)
    }

    /// The names in `folder`. One that can't be listed has none, and an [error](Listing::error).
    pub fn list(&self, folder: &Path) -> Arc<Listing> {
        if let Some(listing) = self.listed_as(folder) {
            return listing;
        }
        let key = self.absolute(folder).into();
        let listing = self.listings.get(key, || self.read_listing(folder));
        self.by_spelling
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(folder.into(), Arc::clone(&listing));
        listing
    }

    /// The listing of a folder that was asked for with this very spelling before.
    fn listed_as(&self, folder: &Path) -> Option<Arc<Listing>> {
        let known = self
            .by_spelling
            .read()
            .unwrap_or_else(PoisonError::into_inner);
        known.get(folder.as_os_str()).cloned()
    }

    fn read_listing(&self, folder: &Path) -> Listing {
        // A real folder goes first, even if its path reads like one in an archive.
        if let Some((archive, inner)) = paths::split_member(folder)
            && !folder.is_dir()
        {
            return match self.archive(&archive) {
                Ok(Some(archive)) => Listing::of_archive_folder(&archive, inner),
                Ok(None) | Err(_) => Listing::default(),
            };
        }
        Listing::of_folder(folder)
    }

    /// The members of the archive at `path`, or `None` if it is something else.
    ///
    /// The error says why the file can't be read.
    pub fn archive(&self, path: &Path) -> Result<Option<Arc<Archive>>, String> {
        let key = self.absolute(path).into();
        let listed = self.archives.get(key, || self.read_archive(path));
        (*listed).clone()
    }

    fn read_archive(&self, path: &Path) -> ListedArchive {
        let contents = Contents::open_within(path, self.mode, self.limits.piped())
            .map_err(|error| paths::reason(&error))?;
        let archive = memory::guard(|| Archive::list_in(&contents, &self.limits, self.encoding))
            .map_err(|refusal| refusal.to_string())?;
        if contents.has_changed() {
            return Err("it changed while it was being read".into());
        }
        Ok(archive.map(Arc::new))
    }

    /// What `folder` has under `name`: in that letter case if possible, else in any.
    pub fn find(&self, folder: &Path, name: &str) -> Option<Entry> {
        self.try_find(folder, name).ok()?
    }

    /// Like [`find`](Self::find). The error is the [refusal](Self::refusal) that hides the name.
    pub fn try_find(&self, folder: &Path, name: &str) -> Result<Option<Entry>, String> {
        let listing = self.list(folder);
        if listing.error().is_none() {
            return Ok(listing.find(name).cloned());
        }
        // Permissions may forbid listing a folder, and still allow opening a file in it.
        let Ok(metadata) = fs::metadata(folder.join(name)) else {
            return self.refusal(folder, name).map_or(Ok(None), Err);
        };
        Ok(Some(Entry {
            name: name.into(),
            kind: EntryKind::of(metadata.file_type()),
            is_link: false,
        }))
    }

    /// Why the system won't say whether `folder` has `name`, such as "permission denied".
    ///
    /// `None` if it is there, or simply absent. A name that a whole listing lacks costs no system
    /// call.
    pub fn refusal(&self, folder: &Path, name: &str) -> Option<String> {
        let listing = self.list(folder);
        let path = match listing.find(name) {
            // The folder may be one that can be listed but not entered, or this a link into one.
            Some(entry) => folder.join(&entry.name),
            None if listing.error().is_some() => folder.join(name),
            None => return None,
        };
        let error = fs::metadata(path).err()?;
        let is_absent = matches!(
            error.kind(),
            ErrorKind::NotFound
                | ErrorKind::NotADirectory
                | ErrorKind::InvalidFilename
                | ErrorKind::InvalidInput
        );
        let leads_nowhere = error.kind() != ErrorKind::PermissionDenied && is_loop(&error);
        (!is_absent && !leads_nowhere).then(|| paths::reason(&error))
    }
}
