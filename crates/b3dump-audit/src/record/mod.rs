//! One file's results, as they are printed in JSON and read back.

mod dependency;
pub(crate) mod fields;
mod file;
mod finding;
mod merge;

pub use dependency::{DependencyName, DependencyRecord};
pub use file::{Record, SCHEMA};
pub use finding::FindingRecord;
