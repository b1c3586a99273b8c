#![doc = include_str!("../README.md")]

mod arenas;
mod check;
mod dependencies;
mod engines;
mod entities;
mod extras;
mod file;
mod flags;
mod format;
mod loaders;
mod lumps;
mod other_formats;
mod overview;
pub mod records;
mod scene;
mod shaders;
mod space;
mod spawn;
mod stored;
mod tokens;
mod tree;
mod triangles;
mod variant;

pub use arenas::Arenas;
pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use entities::{Entities, Entity, Pair};
pub use extras::Extras;
pub use file::Map;
pub use format::BspFormat;
pub use lumps::Lump;
pub use shaders::{ShaderFormat, parse_shader_script};
pub use space::LightGrid;
pub use stored::Records;
pub use triangles::FaceMesh;
pub use variant::Variant;
