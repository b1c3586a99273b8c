//! Dependencies that are names in a game folder.
//!
//! A Quake 3 engine lays loose files and pk3 archives over each other to make one file system. A
//! texture's name in it means a shader if a script defines one, and an image otherwise.
//!
//! `layers` indexes one place, such as the base game, once for a run. A `view` is the places that
//! one map sees, which `mounts` chooses. `search` looks names up in it, and `rivals` finds the
//! packs that disagree about them. `supply` and `listings` say what must be sent with a map to
//! someone who has only the `base` game.

mod base;
mod definitions;
mod layers;
mod listings;
mod location;
mod loose;
mod mounts;
mod pack;
mod part;
mod rivals;
mod search;
mod supply;
mod versions;
mod view;

pub(crate) use listings::NeededPacks;
pub(crate) use location::MapLocation;
pub(super) use mounts::Mounts;
pub(crate) use part::{Content, GameFile, Part, Standing};
pub(crate) use rivals::{Conflict, Rivals};
pub(super) use search::GameSearch;
pub(crate) use supply::Supply;
pub(crate) use view::file_names;
