#![doc = include_str!("../README.md")]

mod check;
mod commands;
mod dependencies;
mod detect;
mod evaluate;
mod file;
mod format;
mod geometry;
mod mesh;
mod number;
mod overview;
mod syntax;
mod text;
mod tree;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use commands::Dialect;
pub use file::{Command, Object};
pub use format::OpenBveFormat;
pub use mesh::{
    BlendMode, Corner, Face, Glow, Material, Mesh, MeshSection, TextLabel, Vertex, Wrap,
};
