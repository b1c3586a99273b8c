//! Where an engine looks for images, sounds and models, and which of them it can load.

pub(crate) mod bots;
mod images;
pub(crate) mod lookups;
pub(crate) mod models;
pub(crate) mod rules;
mod sounds;
