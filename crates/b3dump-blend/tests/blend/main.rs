//! The reader, as its users see it.
#![cfg(test)]

mod armatures;
mod checks;
mod dependencies;
mod huge_ids;
mod linking;
mod materials;
mod meaning;
mod meshes;
mod node_inputs;
mod objects;
mod reading;
mod relink;
mod rescue;
mod scripts;
mod streams;
mod subdivision;
mod unchanged;
