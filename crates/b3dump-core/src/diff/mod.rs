//! Comparing two files by meaning.

mod change;
mod comparison;
mod pairing;
mod shape;

pub use change::{Change, ChangeKind, DiffOptions};
pub use comparison::diff;
