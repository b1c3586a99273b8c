//! Checks that change nothing in the mesh. The faults of arguments are found as they are evaluated.

pub(crate) mod faces;
pub(crate) mod spreadsheet;
pub(crate) mod statements;
mod unknown;
