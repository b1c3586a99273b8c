//! The reader, as its users see it.
#![cfg(test)]

mod checks;
mod dependencies;
mod reading;
