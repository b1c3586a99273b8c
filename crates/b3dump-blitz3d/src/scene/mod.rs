//! What a model shows: its nodes, meshes, skins and animation.

mod axes;
mod brushes;
mod build;
mod clip;
mod materials;
mod meshes;
mod normals;
mod skins;
mod stored;

pub(crate) use build::{geometry, whole};
