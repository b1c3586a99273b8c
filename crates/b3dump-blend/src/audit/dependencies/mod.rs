//! Where Blender keeps paths, and when each counts as a dependency.
//!
//! A stored path is often dormant: the file is packed, or the mode that reads it is off. So each
//! struct that has one comes with a function that knows its conditions. Names are those on disk,
//! which are often older than the ones in Blender's source.

mod caches;
mod collector;
mod dormant;
mod images;
mod import_nodes;
mod libraries;
mod playback;
mod sequences;
mod sources;
mod storage;

pub(super) use collector::Collector;
pub(super) use dormant::dormant_blocks;
pub(super) use import_nodes::ImportPaths;
pub(crate) use libraries::PackedLibrary;
pub(super) use libraries::{Archive, Libraries, is_weak_link};
pub(super) use sequences::{Sequences, UserKind};
pub(super) use sources::PathSource;
pub(super) use storage::Storage;
pub(crate) use storage::{Note, SoundStrip};
