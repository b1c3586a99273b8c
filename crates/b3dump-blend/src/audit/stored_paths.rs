//! Every path that a file itself stores, a place at a time, for writing others in their place.

use b3dump_core::{Dependency, Span};
use foldhash::HashMap;

use super::dependencies::{Archive, Note, SoundStrip, Storage};

/// A dependency as one place names it.
pub(crate) struct StoredPath {
    pub(crate) dependency: Dependency,
    /// The position of the archive whose folder `//` stands for, if it is not the file's own.
    pub(crate) archive: Option<usize>,
}

pub(crate) struct StoredPaths<'survey> {
    pub(crate) paths: Vec<StoredPath>,
    pub(crate) archives: &'survey [Archive],
    pub(crate) sound_strips: &'survey [SoundStrip],
    /// By the offset of their place.
    notes: HashMap<usize, &'survey Note>,
}

impl<'survey> StoredPaths<'survey> {
    pub(super) fn new(
        paths: Vec<StoredPath>,
        archives: &'survey [Archive],
        storage: &'survey Storage,
    ) -> Self {
        let notes = storage.notes.iter();
        Self {
            paths,
            archives,
            sound_strips: &storage.sound_strips,
            notes: notes.map(|(offset, note)| (*offset, note)).collect(),
        }
    }

    /// How the path at `place` is stored, unless that is a plain `char` array.
    pub(crate) fn note(&self, place: Span) -> Option<&'survey Note> {
        self.notes.get(&place.offset).copied()
    }
}
