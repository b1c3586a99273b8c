//! The reader, as its users see it.
#![cfg(test)]

mod checks;
mod loaders;
mod reading;
mod relink;
mod scene;
