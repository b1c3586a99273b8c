//! One thing to examine: a file, a member of an archive, or standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::{LimitExceeded, Span};

use crate::archive::{Archive, Damage, Member, Unpacked};
use crate::contents::{Contents, IoMode};
use crate::folders::Folders;
use crate::paths;

/// Reads standard input or a pipe, given the limit that holds for any of those.
type ReadStream<'a> = dyn Fn(&mut dyn Read, LimitExceeded) -> io::Result<Contents> + 'a;

/// Something that a [`Walk`](crate::Walk) found.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) path: PathBuf,
    pub(crate) is_named: bool,
    pub(crate) origin: Origin,
}

/// Where an input's bytes come from.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    File,
    Stdin(Box<LimitExceeded>),
    /// A pipe or a device that the user named.
    Special(Box<LimitExceeded>),
    Member {
        file: Arc<ArchiveFile>,
        /// Where the member is in the archive's list.
        position: usize,
    },
    Blocked(Box<Obstacle>),
}

/// An archive with its path as the user spelled it, shared by the inputs that are its members.
#[derive(Debug)]
pub(crate) struct ArchiveFile {
    pub(crate) path: PathBuf,
    pub(crate) archive: Arc<Archive>,
}

impl ArchiveFile {
    pub(crate) fn new(path: PathBuf, archive: Arc<Archive>) -> Arc<Self> {
        Arc::new(Self { path, archive })
    }
}

/// Why an input gives no bytes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Obstacle {
    /// The system refuses, for this reason.
    Unreadable(String),
    /// It is packed in a way that b3dump doesn't know.
    Unsupported(String),
    /// It is larger than a limit allows, or than the memory that is left.
    TooLarge(String),
    /// It is a link that leads back to itself, or to a folder that it is in.
    Loop,
    /// It stands for an archive whose list of members is damaged.
    #[non_exhaustive]
    DamagedArchive {
        /// The archive's size in bytes.
        size: usize,
        /// What is wrong.
        damage: Damage,
    },
}

/// The bytes of an [`Input`].
#[derive(Debug)]
pub struct Loaded {
    contents: Contents,
    unpacked: Unpacked,
}

impl From<io::Error> for Obstacle {
    fn from(error: io::Error) -> Self {
        // The system has these kinds of error too, but its own come with a number.
        let is_ours = error.raw_os_error().is_none();
        match error.kind() {
            io::ErrorKind::Unsupported if is_ours => Self::Unsupported(error.to_string()),
            io::ErrorKind::OutOfMemory | io::ErrorKind::FileTooLarge if is_ours => {
                Self::TooLarge(error.to_string())
            }
            _ => Self::Unreadable(paths::reason(&error)),
        }
    }
}

impl Input {
    /// The path as given, or joined to the folder or the archive that was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the user named it, and not just a folder or an archive that it is in.
    pub fn is_named(&self) -> bool {
        self.is_named
    }

    /// Whether it is standard input.
    pub fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::Stdin(_))
    }

    /// Why it gives no bytes, if the walk has found that out already.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        match &self.origin {
            Origin::Blocked(obstacle) => Some(obstacle),
            _ => None,
        }
    }

    /// The archive that it is a member of.
    pub fn archive(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Member { file, .. } => Some(&file.path),
            _ => None,
        }
    }

    /// What its archive says of it, if it is in one.
    pub fn member(&self) -> Option<&Member> {
        match &self.origin {
            Origin::Member { file, position } => file.archive.members.get(*position),
            _ => None,
        }
    }

    /// How much memory it takes to unpack it.
    pub fn memory(&self) -> usize {
        self.member().map_or(0, Member::memory)
    }

    /// Gets its bytes. Nothing is written to disk.
    pub fn load(&self, mode: IoMode) -> Result<Loaded, Obstacle> {
        self.load_with(mode, &|stream, limit| {
            Contents::read_stream_within(stream, limit)
        })
    }

    pub(crate) fn load_with(
        &self,
        mode: IoMode,
        read_stream: &ReadStream<'_>,
    ) -> Result<Loaded, Obstacle> {
        if let Some(archive) = self.archive()
            && let Some(member) = self.member()
        {
            // Only the member's own part of the archive is mapped or read.
            let contents = Contents::open_part(archive, member.extent, mode)?;
            let unpacked = member.unpack(&contents)?;
            return Ok(Loaded { contents, unpacked });
        }
        let contents = match &self.origin {
            Origin::Blocked(obstacle) => return Err((**obstacle).clone()),
            Origin::Stdin(limit) => read_stream(&mut io::stdin().lock(), **limit)?,
            Origin::Special(limit) => Contents::open_or_stream(&self.path, mode, &|mut pipe| {
                read_stream(&mut pipe, **limit)
            })?,
            _ => Contents::open(&self.path, mode)?,
        };
        let unpacked = Unpacked::in_place(Span::new(0, contents.len()));
        Ok(Loaded { contents, unpacked })
    }
}

impl Loaded {
    /// The bytes, unpacked if they are a member's.
    pub fn bytes(&self) -> &[u8] {
        self.unpacked.bytes(&self.contents)
    }

    /// Why a member's bytes are not all there, or not right.
    pub fn damage(&self) -> Option<&Damage> {
        self.unpacked.damage.as_ref()
    }

    /// See [`Contents::has_changed`].
    pub fn has_changed(&self) -> bool {
        self.contents.has_changed()
    }
}

impl Folders {
    /// The one file or member at `path`, which is never taken for a folder or an archive.
    pub fn input(&self, path: &Path) -> Input {
        Input {
            path: path.to_owned(),
            is_named: true,
            origin: self.member_at(path).unwrap_or(Origin::File),
        }
    }

    pub(crate) fn member_at(&self, path: &Path) -> Option<Origin> {
        let (archive_path, name) = paths::split_member(path)?;
        let Ok(Some(archive)) = self.archive(&archive_path) else {
            return None;
        };
        let position = archive.position(name)?;
        let file = ArchiveFile::new(archive_path, archive);
        Some(Origin::Member { file, position })
    }

    /// The bytes of the file or member at `path`, if it can be read.
    pub fn load(&self, path: &Path) -> Option<Loaded> {
        self.input(path).load(self.mode).ok()
    }

    /// The bytes of the text at `path`. One over the limit on a text is refused by its size.
    pub fn load_text(&self, path: &Path) -> Result<Loaded, Obstacle> {
        let limit = self.limits.text();
        let loaded = self.input(path).load_within(self.mode, limit, &|_| true)?;
        // A mapped file gets this far, as loading it costs nothing.
        if loaded.bytes().len() > limit.amount() {
            return Err(Obstacle::TooLarge(limit.to_string()));
        }
        Ok(loaded)
    }
}
