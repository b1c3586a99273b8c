//! The shaders, images, sounds and models that a map loads.

pub(crate) mod entities;
mod md3;
pub(crate) mod named;
pub(crate) mod surfaces;
