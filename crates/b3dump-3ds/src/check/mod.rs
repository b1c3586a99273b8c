//! What can be wrong with a file.
//!
//! There are two passes. [`structure()`] checks the lengths of all chunks. [`census()`] then counts
//! what they hold, and checks the meshes and the names on the way.

mod census;
mod meshes;
mod names;
mod rules;
mod structure;

pub(crate) use census::census;
pub(crate) use names::LONGEST_NAME;
pub(crate) use rules::RULES;
pub(crate) use structure::structure;
