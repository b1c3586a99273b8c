//! Shader scripts, read as each engine reads them.
//!
//! A script is a list of `NAME { ... }`. Within a shader, each inner pair of braces is a stage,
//! which draws one image. An engine finds the shaders by their braces when it starts, and reads
//! one only when something uses it.

mod body;
mod fingerprint;
mod format;
mod look;
mod needs;
mod outline;
mod places;
mod reader;
mod rules;
mod script;
mod stage;
mod statement;
mod tree;
mod values;
mod words;

pub use format::ShaderFormat;
pub(crate) use look::Look;
pub use script::parse_shader_script;
pub(crate) use script::{scripts, tables};
pub(crate) use stage::{ImageName, Lighting};
