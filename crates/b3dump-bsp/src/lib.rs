#![doc = include_str!("../README.md")]

mod check;
mod dependencies;
mod entities;
mod family;
mod file;
mod flags;
mod format;
mod geometry;
mod lumps;
mod overview;
pub mod records;
mod shaders;
mod space;
mod tokens;
mod tree;
mod triangles;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use entities::{Entities, Entity, Pair};
pub use family::Variant;
pub use file::{Map, Records};
pub use format::BspFormat;
pub use lumps::Lump;
pub use shaders::parse_shader_script;
pub use space::LightGrid;
pub use triangles::FaceMesh;
