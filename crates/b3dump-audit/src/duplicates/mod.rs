//! Finding the files that have the same bytes, wherever they are kept.
//!
//! `inventory` lists every file once, with its size. `sieve` rules out those that can have no
//! twin, and hashes the rest. `groups` puts them in order, and counts no byte twice.

mod groups;
mod inventory;
mod item;
mod packed;
mod search;
mod sieve;

use b3dump_core::Arrange;
use b3dump_io::Input;

pub use groups::{Duplicate, DuplicateGroup};
pub use search::{DuplicateSearch, Uncompared};

/// What a [`DuplicateSearch`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Duplicates {
    /// The most wasted bytes first.
    pub groups: Vec<DuplicateGroup>,
    /// What could not be read whole, and so may have more duplicates. In the order of the paths.
    pub uncompared: Vec<Uncompared>,
    /// How many different files were looked at, with members and packed files but no empty ones.
    pub files: usize,
}

impl DuplicateSearch<'_> {
    /// Compares `inputs`, the files that are packed in them, and `archives` as whole files.
    pub fn run(&self, inputs: &[Input], archives: &[Input]) -> Duplicates {
        let mut uncompared = Vec::new();
        let items = inventory::list(self, inputs, archives, &mut uncompared);
        let twins = sieve::twins(self, &items, &mut uncompared);

        // A damaged file may fail twice: when it is opened, and when it is hashed.
        uncompared.arrange_by(|a, b| a.input.path().cmp(b.input.path()));
        uncompared.dedup_by(|a, b| a.input.path() == b.input.path());
        Duplicates {
            groups: groups::arrange(twins),
            uncompared,
            files: items.len(),
        }
    }
}
