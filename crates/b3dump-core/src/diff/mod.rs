//! Comparing two files by meaning.

mod alignment;
mod arrays;
mod change;
mod columns;
mod comparison;
mod items;
mod likeness;
mod lines;
mod pairing;
mod pointers;
mod renames;
mod shape;
mod strides;
mod upgrade;

pub use change::{Change, ChangeKind, DiffOptions};
pub use comparison::diff;
