//! From the paths that a user names to the inputs that they stand for.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs, io};

use b3dump_core::Arrange;
use b3dump_core::parallel;
use foldhash::HashSet;

use crate::archive::Archive;
use crate::folders::Folders;
use crate::input::{ArchiveFile, Input, Obstacle, Origin};
use crate::listing::{Entry, EntryKind, is_loop};
use crate::paths;

const SPECIAL: &str = "a pipe, a socket or a device, not a file";
const DANGLING: &str = "a link to nothing";
const NO_ARCHIVE: &str = "what comes before `!/` is no zip archive";
const NO_MEMBER: &str = "the archive has no such member; `b3dump info ARCHIVE` lists its assets";

/// Says what a [`Walk`] takes of what it comes upon.
pub trait Filter: fmt::Debug {
    /// Whether to take the file or the member at `path`, which lies under the named path `root`.
    fn takes(&self, path: &Path, root: &Path) -> bool;

    /// Whether to go into the folder or the pk3 file at `path`.
    fn enters(&self, path: &Path, root: &Path) -> bool;
}

/// Gathers inputs. Hidden files are taken and links are followed; `.git` is left out.
#[derive(Debug)]
pub struct Walk<'walk> {
    folders: &'walk Folders,
    filter: &'walk dyn Filter,
    inputs: Vec<Input>,
}

/// How the walk came to a path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reached {
    /// The user named it.
    Named,
    /// It lies in a folder or an archive.
    Found,
}

/// The way down through one named folder.
struct Descent<'root> {
    root: &'root Path,
    /// `root` with its links resolved.
    real_root: PathBuf,
    pending: Vec<Pending>,
    /// The real paths of the folders outside the root that links have led to.
    linked: HashSet<PathBuf>,
}

/// A folder yet to be listed.
struct Pending {
    path: PathBuf,
    /// `path` with its links resolved.
    real: PathBuf,
    /// The real paths of the folders that were left by a link on the way here.
    left_behind: Vec<PathBuf>,
}

impl Pending {
    /// Whether a walk of the real path `target` would come to this folder again.
    fn is_reached_from(&self, target: &Path) -> bool {
        self.real.starts_with(target)
            || self
                .left_behind
                .iter()
                .any(|folder| folder.starts_with(target))
    }
}

/// Whether `link` leads to a folder that it is in.
fn leads_above_itself(link: &Path) -> bool {
    if let Some(parent) = link.parent()
        && let Ok(folder) = fs::canonicalize(paths::or_current(parent))
        && let Ok(target) = fs::canonicalize(link)
    {
        return folder.starts_with(target);
    }
    false
}

/// Why there is nothing at `path`, given the system's `error`.
fn why_missing(path: &Path, error: io::Error) -> Obstacle {
    if !path.is_symlink() {
        error.into()
    } else if is_loop(&error) {
        Obstacle::Loop
    } else {
        // The system says "no such file", which is puzzling when the user can see the name.
        unreadable(DANGLING)
    }
}

fn unreadable(reason: impl Into<String>) -> Obstacle {
    Obstacle::Unreadable(reason.into())
}

impl<'walk> Walk<'walk> {
    /// A walk that has found nothing yet.
    pub fn new(folders: &'walk Folders, filter: &'walk dyn Filter) -> Self {
        Self {
            folders,
            filter,
            inputs: Vec::new(),
        }
    }

    /// Adds a file, a folder, an archive, `ARCHIVE!/MEMBER` or `-`.
    pub fn add(&mut self, path: &Path) {
        let limit = || Box::new(self.folders.limits.piped());
        if path == Path::new("-") {
            self.push(path, Reached::Named, Origin::Stdin(limit()));
            return;
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => self.add_folder(path),
            Ok(_) if paths::is_archive(path) => self.add_archive(path, path, Reached::Named),
            Ok(metadata) if metadata.is_file() => self.push(path, Reached::Named, Origin::File),
            Ok(_) => self.push(path, Reached::Named, Origin::Special(limit())),
            Err(error) => match paths::split_member(path) {
                Some((archive, name)) => self.add_named_member(path, archive, name),
                None => self.block(path, Reached::Named, why_missing(path, error)),
            },
        }
    }

    /// Like [`add`](Self::add), for a path from a list that another walk may have made: a loop or a
    /// pipe is reported as that walk would.
    pub fn add_listed(&mut self, path: &Path) {
        match fs::metadata(path) {
            Ok(target) if target.is_dir() && path.is_symlink() && leads_above_itself(path) => {
                self.block(path, Reached::Named, Obstacle::Loop);
            }
            Ok(target) if !target.is_dir() && !target.is_file() => {
                self.block(path, Reached::Named, unreadable(SPECIAL));
            }
            _ => self.add(path),
        }
    }

    /// The inputs in the order of their paths, each once.
    pub fn finish(mut self) -> Vec<Input> {
        // Of two with one path, the named one comes first, and so is the one that is kept.
        self.inputs.arrange_by(|a, b| {
            let by_path = paths::bytes(&a.path).cmp(paths::bytes(&b.path));
            by_path.then(b.is_named.cmp(&a.is_named))
        });
        self.inputs
            .dedup_by(|a, b| a.path.as_os_str() == b.path.as_os_str());
        self.inputs
    }

    fn push(&mut self, path: impl Into<PathBuf>, reached: Reached, origin: Origin) {
        self.inputs.push(Input {
            path: path.into(),
            is_named: reached == Reached::Named,
            origin,
        });
    }

    /// Adds an input that gives no bytes, so that it is reported in its turn.
    fn block(&mut self, path: &Path, reached: Reached, obstacle: Obstacle) {
        self.push(path, reached, Origin::Blocked(Box::new(obstacle)));
    }

    fn add_folder(&mut self, root: &Path) {
        let real_root = fs::canonicalize(root).unwrap_or_else(|_| root.to_owned());
        let first = Pending {
            path: root.to_owned(),
            real: real_root.clone(),
            left_behind: Vec::new(),
        };
        let mut descent = Descent {
            root,
            real_root,
            pending: vec![first],
            linked: HashSet::default(),
        };
        let folders = self.folders;
        while let Some(folder) = descent.pending.pop() {
            let listing = folders.list(&folder.path);
            if let Some(reason) = listing.error() {
                let reached = if folder.path == root {
                    Reached::Named
                } else {
                    Reached::Found
                };
                let obstacle = unreadable(format!("the folder can't be listed: {reason}"));
                self.block(&folder.path, reached, obstacle);
            }
            let already_pending = descent.pending.len();
            for entry in listing.entries() {
                let path = folder.path.join(&entry.name);
                match entry.kind {
                    EntryKind::Folder => self.add_subfolder(path, entry, &folder, &mut descent),
                    kind => self.add_found(path, kind, root),
                }
            }
            // Listing is most of a walk, and on a network most of that is waiting. So the new
            // folders are listed side by side now, and `folders` keeps the listings for their turn.
            let new = descent.pending.iter().skip(already_pending);
            parallel::map(new, |below| folders.list(&below.path));
        }
    }

    fn add_subfolder(
        &mut self,
        path: PathBuf,
        entry: &Entry,
        parent: &Pending,
        descent: &mut Descent<'_>,
    ) {
        if entry.name == ".git" || !self.filter.enters(&path, descent.root) {
            return;
        }
        if entry.is_link {
            self.follow_link(path, parent, descent);
            return;
        }
        descent.pending.push(Pending {
            path,
            real: parent.real.join(&entry.name),
            left_behind: parent.left_behind.clone(),
        });
    }

    /// Goes on through the link to a folder at `path`, unless that would walk a folder twice.
    fn follow_link(&mut self, path: PathBuf, parent: &Pending, descent: &mut Descent<'_>) {
        let real = match fs::canonicalize(&path) {
            Ok(real) => real,
            Err(error) => {
                self.block(&path, Reached::Found, error.into());
                return;
            }
        };
        if parent.is_reached_from(&real) {
            self.block(&path, Reached::Found, Obstacle::Loop);
            return;
        }
        // A folder under the root is walked under its own name, and any other by its first link.
        if real.starts_with(&descent.real_root) || !descent.linked.insert(real.clone()) {
            return;
        }
        let mut left_behind = parent.left_behind.clone();
        left_behind.push(parent.real.clone());
        descent.pending.push(Pending {
            path,
            real,
            left_behind,
        });
    }

    /// Adds an entry of a folder that is no folder itself, if the filter wants it.
    fn add_found(&mut self, path: PathBuf, kind: EntryKind, root: &Path) {
        // A loop may have been meant for a folder, so it counts wherever one would be entered.
        if kind == EntryKind::Loop && self.filter.enters(&path, root) {
            self.block(&path, Reached::Found, Obstacle::Loop);
            return;
        }
        // Games load packs as folders. A zip is opened only if the user names it.
        let is_archive = paths::is_pack(&path) && self.filter.enters(&path, root);
        if !is_archive && !self.filter.takes(&path, root) {
            return;
        }
        match kind {
            EntryKind::File if is_archive => self.add_archive(&path, root, Reached::Found),
            EntryKind::Special => self.block(&path, Reached::Found, unreadable(SPECIAL)),
            EntryKind::Dangling => self.block(&path, Reached::Found, unreadable(DANGLING)),
            _ => self.push(path, Reached::Found, Origin::File),
        }
    }

    fn add_archive(&mut self, path: &Path, root: &Path, reached: Reached) {
        match self.folders.archive(path) {
            Ok(Some(archive)) => {
                if let Some(damage) = &archive.damage {
                    let obstacle = Obstacle::DamagedArchive {
                        size: archive.size,
                        damage: damage.clone(),
                    };
                    self.block(path, reached, obstacle);
                }
                self.add_members(path, archive, b"", root);
            }
            // It is only named like an archive. Its content will say what it is.
            Ok(None) => self.push(path, reached, Origin::File),
            Err(reason) => self.block(path, reached, unreadable(reason)),
        }
    }

    /// Adds the members under `folder` of the archive at `path`.
    fn add_members(&mut self, path: &Path, archive: Arc<Archive>, folder: &[u8], root: &Path) {
        let file = ArchiveFile::new(path.to_owned(), archive);
        for found in file.archive.under(folder) {
            let member_path = paths::join_member(path, found.member.name());
            if self.filter.takes(&member_path, root) {
                let origin = Origin::Member {
                    file: Arc::clone(&file),
                    position: found.position,
                };
                self.push(member_path, Reached::Found, origin);
            }
        }
    }

    /// Adds `path`, which is `archive_path!/name`: one member, or a folder of them.
    fn add_named_member(&mut self, path: &Path, archive_path: PathBuf, name: &[u8]) {
        let archive = match self.folders.archive(&archive_path) {
            Ok(Some(archive)) => archive,
            Ok(None) => return self.block(path, Reached::Named, unreadable(NO_ARCHIVE)),
            Err(reason) => return self.block(path, Reached::Named, unreadable(reason)),
        };
        if let Some(position) = archive.position(name) {
            let file = ArchiveFile::new(archive_path, archive);
            self.push(path, Reached::Named, Origin::Member { file, position });
        } else if archive.under(name).next().is_some() {
            self.add_members(&archive_path, archive, name, path);
        } else {
            self.block(path, Reached::Named, unreadable(NO_MEMBER));
        }
    }
}
