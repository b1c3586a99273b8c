//! The first bytes of a file or a member, for telling what it is.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::archive::Member;
use crate::contents::open_without_waiting;
use crate::folders::Folders;
use crate::input::{Obstacle, Origin};

/// The first bytes of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Start {
    /// As many as were asked for, or all that the file has.
    pub bytes: Vec<u8>,
    /// The size of the whole file, unpacked if it is a member.
    pub size: u64,
}

impl Folders {
    /// Up to `most` bytes from the start of the file or member at `path`.
    ///
    /// Anything but a regular file is refused, without waiting for it.
    pub fn start(&self, path: &Path, most: usize) -> Result<Start, Obstacle> {
        if let Some(Origin::Member { file, position }) = self.member_at(path)
            && let Some(member) = file.archive.members.get(position)
        {
            return Ok(start_of_member(&file.path, member, most)?);
        }
        Ok(start_of_file(path, most)?)
    }
}

/// The file and its size.
fn open_regular(path: &Path) -> io::Result<(File, u64)> {
    let file = open_without_waiting(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("a folder, not a file"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    Ok((file, metadata.len()))
}

pub(crate) fn start_of_member(archive: &Path, member: &Member, most: usize) -> io::Result<Start> {
    let (archive, _) = open_regular(archive)?;
    Ok(Start {
        bytes: member.peek(archive, most)?,
        size: member.size() as u64,
    })
}

pub(crate) fn start_of_file(path: &Path, most: usize) -> io::Result<Start> {
    let (mut file, size) = open_regular(path)?;
    // Asking for just what is there spares the read that would find the end.
    let wanted = usize::try_from(size).unwrap_or(usize::MAX).min(most);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(wanted)?;
    bytes.resize(wanted, 0);
    match file.read_exact(&mut bytes) {
        Ok(()) => Ok(Start { bytes, size }),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            Err(io::Error::other("it changed while it was being read"))
        }
        Err(error) => Err(error),
    }
}
