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
}

/// How to compare.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Whether transient state and gaps count, and a long array lists all its changes and not only
    /// the first few.
    pub all: bool,
    /// How much the comparison may cost.
    pub limits: Limits,
}
