#![doc = include_str!("../README.md")]

mod check;
mod codes;
mod dependencies;
mod embedded;
mod file;
mod format;
mod group;
mod header;
mod instance;
mod mesh;
mod overview;
mod records;
mod report;
mod scripts;
mod sdna;
mod stream;
mod survey;
mod tree;
mod walk;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use codes::Code;
pub use file::Blend;
pub use format::BlendFormat;
pub use header::{Block, Endian, Header};
pub use instance::Instance;
pub use mesh::Mesh;
pub use scripts::{Driver, Text};
pub use sdna::{Field, FlatField, Sdna, SdnaError, Struct};
pub use stream::Compression;
