//! From the paths that a user names to the inputs that they stand for.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use b3dump_core::parallel;
use foldhash::HashSet;

use crate::input::Origin;
use crate::{Archive, EntryKind, Folders, Input, Obstacle, paths};

const SPECIAL: &str = "a pipe, a socket or a device, not a file";
const DANGLING: &str = "a link to nothing";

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

/// A folder yet to be listed, with the real paths of the root and of the links that led to it.
struct Pending {
    path: PathBuf,
    real: PathBuf,
    through: Vec<PathBuf>,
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
        if path == Path::new("-") {
            return self.push(path, true, Origin::Stdin);
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => self.folder(path),
            Ok(_) if paths::has_extension(path, "pk3") || paths::has_extension(path, "zip") => {
                self.archive(path, path, true)
            }
            Ok(_) => self.push(path, true, Origin::File),
            Err(error) => match paths::split_member(path) {
                Some((archive, name)) => self.named_member(path, archive, name),
                None if crate::folders::is_loop(&error) && path.is_symlink() => {
                    self.block(path, true, Obstacle::Loop)
                }
                None if path.is_symlink() => {
                    self.block(path, true, Obstacle::Unreadable(DANGLING.into()))
                }
                None => self.block(path, true, error.into()),
            },
        }
    }

    /// Like [`add`](Self::add), for a path from a list that another walk may have made: a loop or a pipe is
    /// reported as that walk would.
    pub fn add_listed(&mut self, path: &Path) {
        let holds_itself = || {
            let folder = fs::canonicalize(Path::new(".").join(path.parent()?)).ok()?;
            Some(folder.starts_with(fs::canonicalize(path).ok()?))
        };
        match fs::metadata(path) {
            Ok(target) if target.is_dir() && path.is_symlink() && holds_itself() == Some(true) => {
                self.block(path, true, Obstacle::Loop)
            }
            Ok(target) if !target.is_dir() && !target.is_file() => {
                self.block(path, true, Obstacle::Unreadable(SPECIAL.into()))
            }
            _ => self.add(path),
        }
    }

    /// The inputs in the order of their paths, each once.
    pub fn finish(mut self) -> Vec<Input> {
        self.inputs.sort_by(|a, b| {
            (paths::bytes(&a.path), !a.is_named).cmp(&(paths::bytes(&b.path), !b.is_named))
        });
        self.inputs
            .dedup_by(|a, b| a.path.as_os_str() == b.path.as_os_str());
        self.inputs
    }

    fn push(&mut self, path: impl Into<PathBuf>, is_named: bool, origin: Origin) {
        self.inputs.push(Input {
            path: path.into(),
            is_named,
            origin,
        });
    }

    fn block(&mut self, path: &Path, is_named: bool, obstacle: Obstacle) {
        self.push(path, is_named, Origin::Blocked(Box::new(obstacle)));
    }

    fn folder(&mut self, root: &Path) {
        let real_root = fs::canonicalize(root).unwrap_or_else(|_| root.to_owned());
        let mut pending = vec![Pending {
            path: root.to_owned(),
            real: real_root.clone(),
            through: Vec::new(),
        }];
        let mut linked = HashSet::default();
        while let Some(folder) = pending.pop() {
            let (listing, waiting) = (self.folders.list(&folder.path), pending.len());
            if let Some(reason) = listing.error() {
                self.block(
                    &folder.path,
                    folder.path == root,
                    Obstacle::Unreadable(format!("the folder can't be listed: {reason}")),
                );
            }
            for entry in listing.entries() {
                let path = folder.path.join(&entry.name);
                let is_archive =
                    || paths::has_extension(&path, "pk3") && self.filter.enters(&path, root);
                match entry.kind {
                    EntryKind::Folder
                        if entry.name == OsStr::new(".git") || !self.filter.enters(&path, root) => {
                    }
                    EntryKind::Folder if !entry.is_link => {
                        pending.push(Pending {
                            path,
                            real: folder.real.join(&entry.name),
                            through: folder.through.clone(),
                        });
                    }
                    EntryKind::Folder => match fs::canonicalize(&path) {
                        Ok(real)
                            if folder
                                .through
                                .iter()
                                .chain([&folder.real])
                                .any(|below| below.starts_with(&real)) =>
                        {
                            self.block(&path, false, Obstacle::Loop);
                        }
                        // What a link leads to is walked once, and under its own name if it has one here.
                        Ok(real)
                            if real.starts_with(&real_root) || !linked.insert(real.clone()) => {}
                        Ok(real) => pending.push(Pending {
                            path,
                            real,
                            through: [&folder.through, std::slice::from_ref(&folder.real)].concat(),
                        }),
                        Err(error) => self.block(&path, false, error.into()),
                    },
                    EntryKind::Loop if self.filter.enters(&path, root) => {
                        self.block(&path, false, Obstacle::Loop)
                    }
                    EntryKind::File if is_archive() => self.archive(&path, root, false),
                    _ if !self.filter.takes(&path, root) && !is_archive() => {}
                    EntryKind::Special => {
                        self.block(&path, false, Obstacle::Unreadable(SPECIAL.into()))
                    }
                    EntryKind::Dangling => {
                        self.block(&path, false, Obstacle::Unreadable(DANGLING.into()))
                    }
                    _ => self.push(path, false, Origin::File),
                }
            }
            // Listing is most of a walk, and on a network most of it is waiting.
            let folders = self.folders;
            parallel::map(pending.iter().skip(waiting), |below| {
                folders.list(&below.path)
            });
        }
    }

    fn archive(&mut self, path: &Path, root: &Path, is_named: bool) {
        match self.folders.archive(path) {
            Ok(Some(archive)) => {
                if let Some(damage) = &archive.damage {
                    self.block(
                        path,
                        is_named,
                        Obstacle::DamagedArchive {
                            size: archive.size,
                            damage: damage.clone(),
                        },
                    );
                }
                self.members(path, archive, b"", root);
            }
            // Its content will say what it is.
            Ok(None) => self.push(path, is_named, Origin::File),
            Err(reason) => self.block(path, is_named, Obstacle::Unreadable(reason)),
        }
    }

    fn members(&mut self, path: &Path, archive: Arc<Archive>, folder: &[u8], root: &Path) {
        let shared = Arc::new((path.to_owned(), archive));
        for (position, member, _) in shared.1.under(folder) {
            let path = paths::join_member(path, member.name());
            if self.filter.takes(&path, root) {
                self.push(path, false, Origin::Member(Arc::clone(&shared), position));
            }
        }
    }

    fn named_member(&mut self, path: &Path, archive_path: PathBuf, name: &[u8]) {
        let reason = match self.folders.archive(&archive_path) {
            Ok(Some(archive)) => match archive.position(name) {
                Some(position) => {
                    return self.push(
                        path,
                        true,
                        Origin::Member(Arc::new((archive_path, archive)), position),
                    );
                }
                None if archive.under(name).next().is_some() => {
                    return self.members(&archive_path, archive, name, path);
                }
                None => {
                    "the archive has no such member; `b3dump info ARCHIVE` lists its assets".into()
                }
            },
            Ok(None) => "what comes before `!/` is no zip archive".into(),
            Err(reason) => reason,
        };
        self.block(path, true, Obstacle::Unreadable(reason));
    }
}

impl Folders {
    /// The one file or member at `path`, which is never taken for a folder or an archive.
    pub fn input(&self, path: &Path) -> Input {
        let member = paths::split_member(path).and_then(|(archive_path, name)| {
            let archive = self.archive(&archive_path).ok()??;
            let position = archive.position(name)?;
            Some(Origin::Member(Arc::new((archive_path, archive)), position))
        });
        Input {
            path: path.to_owned(),
            is_named: true,
            origin: member.unwrap_or(Origin::File),
        }
    }

    /// The bytes of the file or member at `path`, if it can be read.
    pub fn load(&self, path: &Path) -> Option<crate::Loaded> {
        self.input(path).load(self.mode).ok()
    }
}
