//! Turning stored paths into dependencies, within the memory that a walk may use.

use b3dump_core::{Dependency, DependencyKind, Lookup, PathShape, Span};

use super::storage::{Note, Storage};
use crate::data::paths;
use crate::data::{Instance, Memory};

/// What a path is used as.
pub(super) struct Usage {
    pub(super) kind: DependencyKind,
    pub(super) shape: PathShape,
    pub(super) optional: bool,
}

impl Usage {
    pub(super) const fn file(kind: DependencyKind) -> Self {
        Self {
            kind,
            shape: PathShape::File,
            optional: false,
        }
    }

    /// Numbered files, of which the path names one.
    pub(super) const fn sequence(kind: DependencyKind) -> Self {
        Self {
            kind,
            shape: PathShape::Sequence,
            optional: false,
        }
    }

    /// For a field whose conditions are not known well enough to call a file missing.
    pub(super) const fn optional_file(kind: DependencyKind) -> Self {
        Self {
            kind,
            shape: PathShape::File,
            optional: true,
        }
    }

    /// The dependency on the path in `field`, unless that is empty.
    pub(super) fn of_field(self, holder: Instance<'_>, field: &str) -> Option<Dependency> {
        let path = holder.short_text(field)?.into_owned();
        Some(self.of_path(path, holder.span_of(field)))
    }

    pub(super) fn of_path(self, path: String, span: Span) -> Dependency {
        let mut lookup = paths::lookup(&path);
        lookup.shape = self.shape;
        let mut dependency = Dependency::new(path, self.kind, span, Lookup::Path(lookup));
        dependency.optional = self.optional;
        dependency
    }
}

/// Takes the dependencies of one struct.
pub(crate) struct Collector<'walk> {
    /// The path of the .blend itself.
    pub(crate) file_name: &'walk str,
    pub(crate) found: &'walk mut Vec<Dependency>,
    pub(crate) storage: &'walk mut Storage,
    pub(crate) memory: &'walk mut Memory,
}

impl Collector<'_> {
    pub(super) fn add(&mut self, dependency: Dependency) {
        // The path is kept twice: as it is stored, and as it is looked up.
        let paths = 2 * dependency.path.len();
        self.memory.add(Memory::ITEM_COST + paths);
        self.found.push(dependency);
    }

    /// Adds the path in `field`, unless that is empty.
    pub(super) fn add_field(&mut self, holder: Instance<'_>, field: &str, usage: Usage) {
        if let Some(dependency) = usage.of_field(holder, field) {
            self.add(dependency);
            self.storage.note_pointer(holder, field, self.memory);
        }
    }

    pub(super) fn note(&mut self, place: Span, note: Note) {
        self.storage.note(place, note, self.memory);
    }

    /// Counts an item of a list or an array, and tells whether to go on to the next.
    ///
    /// Any number of structs may point at one long array. So even an item without a path is counted
    /// as a byte, which makes the limit on memory a limit on time too.
    pub(super) fn count_item(&mut self) -> bool {
        self.memory.add(1);
        !self.memory.is_over_limit()
    }
}

/// Whether the file is inside the .blend. Its old path stays in place all the same.
pub(super) fn is_packed(holder: Instance<'_>) -> bool {
    // From 2.75 an image has a list, with a packed file for each view or tile.
    holder.has_pointer("packedfile") || holder.has_pointer("packedfiles.first")
}
