//! What can be wrong with a file.

mod blocks;
mod ending;
mod file;
mod mesh;
mod rules;

pub(super) use blocks::{group, holds_its_structs, packed_file};
pub(super) use ending::ending;
pub(super) use file::{byte_order, schema, version};
pub(super) use mesh::mesh;
pub(super) use rules::RULES;
