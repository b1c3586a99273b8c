//! What the blocks hold: IDs, their structs, and the pointers between them.
//!
//! The [`walk`] passes over a stream an ID at a time, and shows each to a [`Visitor`] as a
//! [`Scope`]. An [`OpenFile`] keeps what the walk found, so that any ID can be looked at later.

mod addresses;
mod chains;
mod geometry;
mod group;
pub(crate) mod image;
mod instance;
mod left_out;
mod mesh;
mod modifier_types;
mod names;
mod open;
mod outline;
mod packed_file;
mod pages;
pub(crate) mod path_fields;
pub(crate) mod paths;
mod pieces;
mod scope;
mod shape;
mod walk;

pub(crate) use addresses::NULL;
pub(crate) use geometry::{Column, Count, Faces, Geometry, MeshFields, MeshSize, WeightFields};
pub use instance::Instance;
pub(crate) use instance::Member;
pub use mesh::Mesh;
pub(crate) use modifier_types::MODIFIER_TYPES;
pub(crate) use names::{base_name, spelt_as_selector, without_code};
pub(crate) use open::OpenFile;
pub(crate) use outline::{Entry, Outline};
pub(crate) use packed_file::packed_content;
pub(crate) use pages::release_pages;
pub(crate) use scope::{Located, Scope};
pub(crate) use shape::{Shape, ShapeView};
pub(crate) use walk::{Context, Memory, Request, Visitor, Walked};
