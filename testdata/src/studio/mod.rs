//! 3D Studio files.

mod chunks;
pub(crate) mod ids;
mod scenes;

pub(crate) use chunks::HEADER_SIZE;
pub use chunks::{
    NO_PARENT, chunk, cuboid, faces, file, group, leaf, material, material_faces, mesh, node,
    track, vertices,
};
pub use scenes::{crates, every_kind, sized};
