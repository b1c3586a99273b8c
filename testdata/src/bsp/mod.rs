//! Maps of the Quake 3 family, and the files of a game that they need.

mod game;
pub(crate) mod records;
mod room;

pub use game::{SHADERS, game_files, md3};
pub use records::{Variant, texture};
pub use room::{ENTITIES, LUMPS, Room, sized};
