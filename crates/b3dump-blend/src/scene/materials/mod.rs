//! What the faces look like.
//!
//! Blender's materials are programs, and a scene's are a colour times an image. So each is reduced
//! to the [`look`] that comes nearest: from its [`shaders`], or from the [`slots`] for textures that
//! it had up to 2.79.

mod collector;
mod colors;
mod images;
mod kinds;
mod look;
mod mapping;
mod nodes;
mod numbers;
mod shaders;
mod slots;

pub(super) use collector::{Layers, Materials, material_in_slot};
