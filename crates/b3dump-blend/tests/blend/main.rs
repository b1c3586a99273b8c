//! The reader, as its users see it.
#![cfg(test)]

mod checks;
mod dependencies;
mod meshes;
mod reading;
mod scripts;
mod streams;
