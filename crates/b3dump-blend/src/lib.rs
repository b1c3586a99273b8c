#![doc = include_str!("../README.md")]

// The layers, from the bottom. Each imports only from those before it.
mod container;

mod sdna;

mod data;

// The readers of the data, which don't know of each other.
mod audit;
mod scene;
mod tree;

// What joins them.
mod embedded;
mod file;
mod format;
mod overview;
mod relink;
pub mod rescue;
mod unchanged;
mod weights;

pub use audit::{Driver, Text};
pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use container::{Block, Code, Compression, Endian, Header};
pub use data::{Instance, Mesh};
pub use file::Blend;
pub use format::BlendFormat;
pub use sdna::{Difference, Field, FlatField, Sdna, SdnaError, Struct};
