//! What a pack will hold, and what it will lack.

use std::path::{Path, PathBuf};

use b3dump_core::{Dependency, Format, Program};

/// A pack before it is written. All paths on this machine are absolute.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// Sorted by name.
    pub entries: Vec<Entry>,
    /// Sorted by cause, and then by path.
    pub remarks: Vec<Remark>,
}

/// One file of a pack.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its path in the pack, with `/` separators.
    pub name: String,
    /// Where its bytes come from.
    pub source: Source,
    /// The size of its source in bytes. A copy with other paths may differ a little.
    pub size: u64,
    /// Whether it was asked for, and is not only loaded by another file.
    pub is_input: bool,
    /// Whether its source lies outside the tree.
    pub is_outside: bool,
    /// Whether it is not known for an asset, and is there only since another file names it.
    pub is_unknown: bool,
}

/// Where the bytes of an entry come from.
#[derive(Debug)]
#[non_exhaustive]
pub enum Source {
    /// A file or a member of an archive, as it is.
    File(PathBuf),
    /// One in which some paths are changed.
    Relinked(Relinked),
    /// Bytes that were made for the pack.
    Generated(Vec<u8>),
}

/// A file, and the paths that are changed in its copy.
#[derive(Debug)]
#[non_exhaustive]
pub struct Relinked {
    /// The file or the member of an archive.
    pub file: PathBuf,
    /// In the order of the file's dependencies.
    pub paths: Vec<NewPath>,
    /// The file itself, or the one that includes it.
    pub(super) read_by: PathBuf,
    pub(super) format: &'static dyn Format,
    pub(super) program: Option<&'static Program>,
}

/// Where a dependency leads in the copy.
#[derive(Debug)]
#[non_exhaustive]
pub struct NewPath {
    /// The dependency as the original has it.
    pub dependency: Dependency,
    /// From the folder of the copy, or of the file that includes it, with `/` separators.
    pub path: String,
}

/// Something that whoever makes the pack must know.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Remark {
    /// What kind of thing it is.
    pub cause: Cause,
    /// What it is about.
    pub subject: Subject,
    /// The file that names it.
    pub user: Option<PathBuf>,
    /// More about it, in a phrase. It may be empty.
    pub detail: String,
    /// The files in the tree that have its name, if those were looked for.
    pub namesakes: Vec<PathBuf>,
}

/// What a remark is about.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Subject {
    /// A path or a name as a file stores it.
    Stored(String),
    /// A file or a folder on this machine.
    File(PathBuf),
    /// The stored path of a library that is there, but lacks data that is linked from it.
    Library(String),
}

/// The kinds of remark, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cause {
    /// A file can't hold the path that it needs in the pack. Such a pack can't be written.
    Unfit,
    /// A file is not there, or linked data is not in its library.
    Missing,
    /// A file can't be read, or not all of it.
    Unreadable,
    /// A file may be private, and is left out.
    Withheld,
    /// A lost file's namesake is taken in its place.
    Found,
    /// A file is not in the pack, and the inputs load without it.
    Spare,
    /// Two names in the pack differ only in their capitals.
    Clash,
    /// Something else about a map, which the detail says.
    Note,
}

impl Cause {
    /// As JSON has it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Unfit => "unfit",
            Self::Missing => "missing",
            Self::Unreadable => "unreadable",
            Self::Withheld => "withheld",
            Self::Found => "found",
            Self::Spare => "spare",
            Self::Clash => "clash",
            Self::Note => "note",
        }
    }

    /// Whether the pack lacks something that its inputs load.
    pub const fn is_gap(self) -> bool {
        matches!(
            self,
            Self::Unfit | Self::Missing | Self::Unreadable | Self::Withheld
        )
    }
}

impl Remark {
    /// About a `path` or a name that `user` stores.
    pub(super) fn on_stored(cause: Cause, path: &str, user: &Path, detail: impl ToString) -> Self {
        Self {
            cause,
            subject: Subject::Stored(path.to_owned()),
            user: Some(user.to_owned()),
            detail: detail.to_string(),
            namesakes: Vec::new(),
        }
    }

    /// About a `file`, which has no `user` if it is an input.
    pub(super) fn on_file(
        cause: Cause,
        file: &Path,
        user: Option<&Path>,
        detail: impl ToString,
    ) -> Self {
        Self {
            cause,
            subject: Subject::File(file.to_owned()),
            user: user.map(Path::to_owned),
            detail: detail.to_string(),
            namesakes: Vec::new(),
        }
    }
}

impl Source {
    /// The file or the member of an archive that is read.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(file) => Some(file),
            Self::Relinked(relinked) => Some(&relinked.file),
            Self::Generated(_) => None,
        }
    }
}

impl Plan {
    /// Whether it has all that its inputs load.
    pub fn is_whole(&self) -> bool {
        !self.remarks.iter().any(|remark| remark.cause.is_gap())
    }

    /// Whether every file can hold its new paths.
    pub fn can_be_written(&self) -> bool {
        let mut remarks = self.remarks.iter();
        !remarks.any(|remark| remark.cause == Cause::Unfit)
    }

    /// The sum of the sizes of its entries.
    pub fn size(&self) -> u64 {
        let sizes = self.entries.iter().map(|entry| entry.size);
        sizes.fold(0, u64::saturating_add)
    }
}
