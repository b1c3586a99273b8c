//! The crate as its users see it.
#![cfg(test)]

mod checks;
mod dependencies;
mod engine_rules;
mod reading;
mod room;
mod scene;
mod shader_looks;
mod shaders;
