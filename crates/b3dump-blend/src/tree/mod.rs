//! A file as a tree: its header, then each ID with its blocks beneath it.
//!
//! Nothing is decoded until its node is opened.

mod attributes;
mod blocks;
mod fields;
mod header;
mod inference;
mod keys;
mod labels;
mod lines;
mod links;
mod meanings;
mod properties;
mod renames;
mod root;
mod routes;
mod standalone;
mod text;
mod transient;
mod views;

pub(crate) use root::root;
pub(crate) use transient::{bits_of as transient_bits, is_always_transient};
