//! The reader, as its users see it.
#![cfg(test)]

mod checks;
mod id;
mod programs;
mod reading;
mod relink;
mod scene;
