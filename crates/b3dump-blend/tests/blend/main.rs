//! The reader, as its users see it.
#![cfg(test)]

mod checks;
mod dependencies;
mod linking;
mod meshes;
mod node_inputs;
mod reading;
mod scripts;
mod streams;
