//! A file as a tree: its header, then each ID with its blocks beneath it.
//!
//! Nothing is decoded until its node is opened.

mod blocks;
mod fields;
mod header;
mod inference;
mod labels;
mod root;
mod standalone;
mod text;
mod transient;

pub(crate) use root::root;
