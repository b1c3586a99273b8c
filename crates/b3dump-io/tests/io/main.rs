//! The crate as its users see it.
#![cfg(test)]

mod archives;
#[cfg(unix)]
mod cut_files;
mod packs;
mod pages;
mod starts;
