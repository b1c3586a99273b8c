//! Where an engine looks for images, sounds and models, and which of them it can load.

pub(crate) mod lookups;
