//! What a file shows: its meshes, posed by the first keys of its keyframer.

mod build;
mod materials;
mod meshes;
mod pose;
mod smoothing;

pub(crate) use build::{geometry, whole};
