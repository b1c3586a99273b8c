//! The pieces of a file that can be loaded without the rest.

use crate::arrange::Arrange;
use crate::span::Span;

/// A piece of a file that other files can ask for by name, such as an object in a library.
///
/// A dependency or a finding belongs to the part whose span holds its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// What other files call it. Empty if only the parts of this file can lead to it.
    pub name: String,
    /// Its bytes.
    pub span: Span,
    /// The positions of the parts that are loaded with it.
    pub uses: Vec<usize>,
}

impl Part {
    /// A part that uses no other.
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Self {
            name: name.into(),
            span,
            uses: Vec::new(),
        }
    }
}

/// The parts of one file, and which of them uses which.
///
/// ```
/// use b3dump_core::{Part, Parts, Span};
///
/// let mut chair = Part::new("chair", Span::new(0, 10));
/// chair.uses.push(2);
/// let table = Part::new("table", Span::new(10, 10));
/// let wood = Part::new("wood", Span::new(20, 10));
/// let parts = Parts::new(vec![chair, table, wood]);
///
/// let mut loaded = Default::default();
/// assert_eq!(parts.load("chair", &mut loaded), [0, 2]);
/// assert!(parts.is_loaded_at(25, &loaded));
/// assert!(!parts.is_loaded_at(15, &loaded));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parts {
    /// In file order.
    parts: Vec<Part>,
    /// Positions in `parts`, sorted by name.
    by_name: Vec<usize>,
}

/// Which [`Parts`] of one file are loaded.
#[derive(Clone, Debug, Default)]
pub struct LoadedParts(foldhash::HashSet<usize>);

impl Parts {
    /// `parts` must be in file order, and must not overlap.
    pub fn new(parts: Vec<Part>) -> Self {
        let mut by_name: Vec<usize> = (0..parts.len()).collect();
        by_name.arrange_by_key(|position| parts.get(*position).map(|part| &part.name));
        Self { parts, by_name }
    }

    /// The parts in file order.
    pub fn as_slice(&self) -> &[Part] {
        &self.parts
    }

    /// The position of the first part of that name.
    pub fn find(&self, name: &str) -> Option<usize> {
        if name.is_empty() {
            return None;
        }
        let name_at = |position: usize| self.parts.get(position).map(|part| part.name.as_str());
        let earlier = self
            .by_name
            .partition_point(|position| name_at(*position) < Some(name));
        let position = *self.by_name.get(earlier)?;
        (name_at(position) == Some(name)).then_some(position)
    }

    /// The position of the part that holds the byte at `offset`.
    pub fn at(&self, offset: usize) -> Option<usize> {
        let started = self
            .parts
            .partition_point(|part| part.span.offset <= offset);
        let position = started.checked_sub(1)?;
        (offset < self.parts.get(position)?.span.end()).then_some(position)
    }

    /// Adds the part called `name`, and all that it uses, to `loaded`. Returns those that are new.
    pub fn load(&self, name: &str, loaded: &mut LoadedParts) -> Vec<usize> {
        let mut added = Vec::new();
        let mut pending = Vec::from_iter(self.find(name));
        while let Some(position) = pending.pop() {
            if let Some(part) = self.parts.get(position)
                && loaded.0.insert(position)
            {
                added.push(position);
                pending.extend(&part.uses);
            }
        }
        added
    }

    /// Whether the byte at `offset` gets loaded. One that is in no part, as in a header, always is.
    pub fn is_loaded_at(&self, offset: usize, loaded: &LoadedParts) -> bool {
        match self.at(offset) {
            Some(position) => loaded.0.contains(&position),
            None => true,
        }
    }
}
