#![doc = include_str!("../README.md")]

mod arrays;
mod check;
mod chunk;
mod dependencies;
mod file;
mod format;
mod geometry;
mod overview;
pub mod records;
mod tree;

pub use arrays::{Brush, Brushes, Key, Keys, Texture, Textures, Vertex, Vertices};
pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use chunk::{Chunk, Chunks, Content};
pub use file::Model;
pub use format::Blitz3dFormat;
