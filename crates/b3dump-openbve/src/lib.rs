#![doc = include_str!("../README.md")]

mod check;
mod commands;
mod dependencies;
mod detect;
mod diagnostics;
mod dialect;
mod evaluate;
mod file;
mod format;
mod mesh;
mod number;
mod overview;
mod references;
mod releases;
mod relink;
mod route;
mod rules;
mod scene;
mod syntax;
mod text;
mod token;
mod train;
mod tree;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use dialect::Dialect;
pub use file::{Command, Object};
pub use format::OpenBveFormat;
pub use mesh::{
    BlendMode, Corner, Face, Glow, Material, Mesh, MeshSection, TextLabel, Vertex, Wrap,
};
pub use route::RouteFormat;
pub use train::{AnimatedFormat, DirectXFormat, TrainFormat, TrainPartFormat, WavefrontFormat};
