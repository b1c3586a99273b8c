#![doc = include_str!("../README.md")]

mod brushes;
mod check;
mod chunk;
mod dependencies;
mod file;
mod format;
mod keys;
mod loaders;
mod overview;
pub mod records;
mod relink;
mod scene;
mod tree;
mod vertices;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use brushes::{Brush, Brushes, Texture, Textures};
pub use chunk::{Chunk, Chunks, Content};
pub use file::Model;
pub use format::Blitz3dFormat;
pub use keys::{Key, Keys};
pub use vertices::{Vertex, Vertices};
