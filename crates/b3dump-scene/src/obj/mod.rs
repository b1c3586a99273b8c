//! Wavefront OBJ: one file for the faces, and a library for their materials.
//!
//! Both are written in small pieces, so give these functions a buffered writer.

mod geometry;
mod scene;
mod text;

pub use geometry::{write, write_materials};
pub use scene::SceneObj;
pub use text::file_name;
