//! What a comparison is asked for, and what it gives.

use crate::limits::Limits;
use crate::tree::{Node, Path};

/// One difference between two files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change<'data> {
    /// Where it is: in the old file if it was removed, else in the new one.
    pub path: Path,
    /// What happened.
    pub kind: ChangeKind,
    /// The node in the old file, unless it was added.
    pub old: Option<Node<'data>>,
    /// The node in the new file, unless it was removed.
    pub new: Option<Node<'data>>,
    /// The number of the line, from 1, if a line of the text at `path` was added or removed.
    pub line: Option<usize>,
    /// What the field that changed is called today, if `path` has it under an older name.
    pub current_name: Option<&'static str>,
    /// The other places with the very same change, between files of different versions.
    pub also_at: Vec<Path>,
}

impl<'data> Change<'data> {
    pub(super) fn new(
        path: Path,
        kind: ChangeKind,
        old: Option<Node<'data>>,
        new: Option<Node<'data>>,
    ) -> Self {
        Self {
            path,
            kind,
            old,
            new,
            line: None,
            current_name: None,
            also_at: Vec::new(),
        }
    }
}

/// What happened to a node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the new file has it.
    Added,
    /// Only the old file has it.
    Removed,
    /// Its value differs, or it points at something else.
    Changed,
    /// Its items are in another order.
    Reordered,
    /// Some of its many elements or bytes differ, or there are more or fewer.
    #[non_exhaustive]
    Bulk {
        /// What the elements are, such as `vertices`.
        plural: String,
        /// How many differ, of those that both files have.
        differing: usize,
        /// How many the old file has.
        old_count: usize,
        /// How many the new file has.
        new_count: usize,
    },
    /// It has another label. Its other changes follow.
    #[non_exhaustive]
    Renamed {
        /// Where it is in the old file.
        old_path: Path,
    },
    /// More of its elements or lines differ than were just told.
    #[non_exhaustive]
    More {
        /// What they are, such as `lines`.
        plural: String,
        /// How many more.
        count: usize,
    },
    /// Several items of a list came or went, between files of different versions.
    #[non_exhaustive]
    Exchanged {
        /// The labels of those that only the old file has.
        removed: Vec<String>,
        /// The labels of those that only the new file has.
        added: Vec<String>,
    },
    /// The files are of different versions, and some fields could not be compared for that.
    #[non_exhaustive]
    VersionFields {
        /// `Struct.field` if one version lacks it, and `field[]` if its length differs.
        fields: Vec<String>,
    },
}

/// How to compare.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Whether transient state and gaps count, and a long array lists all its changes and not only
    /// the first few. Nothing is folded between versions then.
    pub all: bool,
    /// How much the comparison may cost.
    pub limits: Limits,
}
