//! One thing to examine: a file, a member of an archive, or standard input.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use b3dump_core::Span;

use crate::archive::Unpacked;
use crate::{Archive, Contents, Damage, IoMode, Member, paths};

/// Something that a [`Walk`](crate::Walk) found.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) path: PathBuf,
    pub(crate) is_named: bool,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    File,
    Stdin,
    Member(Arc<(PathBuf, Arc<Archive>)>, usize),
    Blocked(Box<Obstacle>),
}

/// Why an input gives no bytes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Obstacle {
    /// The system refuses, for this reason.
    Unreadable(String),
    /// It is packed in a way that b3dump doesn't know.
    Unsupported(String),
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
    damage: Option<Damage>,
}

impl From<io::Error> for Obstacle {
    fn from(error: io::Error) -> Self {
        let is_ours = error.kind() == io::ErrorKind::Unsupported && error.raw_os_error().is_none();
        if is_ours {
            Self::Unsupported(error.to_string())
        } else {
            Self::Unreadable(paths::reason(&error))
        }
    }
}

impl Input {
    /// The path as given, or joined to the folder or the archive that was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the user named it, and no walk came upon it.
    pub fn is_named(&self) -> bool {
        self.is_named
    }

    /// Whether it is standard input.
    pub fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::Stdin)
    }

    /// The archive that it is a member of.
    pub fn archive(&self) -> Option<&Path> {
        if let Origin::Member(archive, _) = &self.origin {
            Some(&archive.0)
        } else {
            None
        }
    }

    fn member(&self) -> Option<&Member> {
        if let Origin::Member(archive, position) = &self.origin {
            archive.1.members.get(*position)
        } else {
            None
        }
    }

    /// How much memory it takes to unpack it.
    pub fn memory(&self) -> usize {
        self.member().map_or(0, Member::memory)
    }

    /// Gets its bytes. Nothing is written to disk.
    pub fn load(&self, mode: IoMode) -> Result<Loaded, Obstacle> {
        if let (Some(archive), Some(member)) = (self.archive(), self.member()) {
            let contents = Contents::open_part(archive, member.extent, mode)?;
            let (unpacked, damage) = member.unpack(&contents)?;
            return Ok(Loaded {
                contents,
                unpacked,
                damage,
            });
        }
        let contents = match &self.origin {
            Origin::Blocked(obstacle) => return Err((**obstacle).clone()),
            Origin::Stdin => Contents::read_stream(io::stdin().lock())?,
            _ => Contents::open(&self.path, mode)?,
        };
        Ok(Loaded {
            unpacked: Unpacked::InPlace(Span::new(0, contents.len())),
            contents,
            damage: None,
        })
    }
}

impl Loaded {
    /// The bytes, unpacked if they are a member's.
    pub fn bytes(&self) -> &[u8] {
        self.unpacked.bytes(&self.contents)
    }

    /// Why a member's bytes are not all there, or not right.
    pub fn damage(&self) -> Option<&Damage> {
        self.damage.as_ref()
    }

    /// See [`Contents::has_changed`].
    pub fn has_changed(&self) -> bool {
        self.contents.has_changed()
    }
}
