//! A mesh's arrays, wherever its Blender kept them.
//!
//! | until | positions, edges and corners | faces |
//! |---|---|---|
//! | 2.62 | structs | `MFace`, which holds its corners |
//! | 3.6 | structs | `MPoly` |
//! | 4.5 | named layers | offsets |
//! | today | attributes | offsets |
//!
//! A scene can have many thousands of meshes, so fields are looked up by name only once, in
//! [`MeshFields`], and reading a mesh allocates nothing.

mod arrays;
mod column;
mod fields;
mod size;
mod sources;
mod weights;

pub(crate) use arrays::{Count, Faces, Geometry};
pub(crate) use column::Column;
pub(crate) use fields::MeshFields;
pub(crate) use size::MeshSize;
pub(crate) use weights::WeightFields;
