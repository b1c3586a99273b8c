//! The commands: what each does, its parameters, and its names in both dialects.

mod definition;
mod names;
mod table;

pub(crate) use definition::{Action, Definition, Scope, Type};
pub(crate) use names::{find, frequent_colors, most_frequent, nearest};
