//! Dependencies that are names in a game folder.
//!
//! A Quake 3 engine lays loose files and pk3 archives over each other to make one file system. A
//! texture's name in it means a shader if a script defines one, and an image otherwise.

mod definitions;
mod layers;
mod location;
mod search;

pub(crate) use location::MapLocation;
pub(crate) use search::file_names;
pub(super) use search::{Game, GameSearch};
