#![doc = include_str!("../README.md")]

mod celestia;
mod check;
mod chunk;
mod counts;
mod dependencies;
mod detect;
mod file;
mod format;
mod hierarchy;
mod id;
mod kinds;
mod layout;
mod material;
mod mesh;
mod overview;
pub mod records;
mod relink;
mod scene;
mod track;
mod tree;

pub use b3dump_core::{self, Document, Format, Options, Unsupported};
pub use chunk::{Chunk, Chunks};
pub use file::{Object, Scene};
pub use format::Autodesk3dsFormat;
pub use hierarchy::KeyframerNode;
pub use material::Material;
pub use mesh::{MaterialFaces, Mesh};
pub use track::{Key, Track};
