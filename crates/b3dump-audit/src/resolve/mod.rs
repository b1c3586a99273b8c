//! Looking for dependencies as their own programs do.
//!
//! `finder` looks for each one, by `path` or in a `game` folder.

mod finder;
mod folder;
mod found;
mod game;
mod neighbours;
mod path;
mod places;
mod sequence;
mod tree;

pub(crate) use finder::Finder;
pub(crate) use found::{Found, Resolved, Shader};
pub(crate) use game::{
    Conflict, Content, GameFile, MapLocation, NeededPacks, Part, Rivals, Standing, Supply,
    file_names,
};
pub(crate) use neighbours::Around;
pub(crate) use path::is_absolute;
pub use places::{NamedPrograms, PathMap, Places};
pub(crate) use tree::{Namesakes, Tree, for_each_file_under};
