//! Looking for dependencies as their own programs do.
//!
//! `finder` looks for each one, by `path` or in a `game` folder. `libraries` reads the files that
//! data is linked from, `findings` says what is wrong, and `resolver` puts it all into a record.

mod finder;
mod findings;
mod folder;
mod found;
mod game;
mod libraries;
mod path;
mod places;
mod resolver;
mod tree;

pub use places::{PathMap, Places};
pub use resolver::Resolver;
