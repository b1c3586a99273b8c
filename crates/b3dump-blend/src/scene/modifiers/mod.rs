//! An object's modifiers.
//!
//! [`read`] turns them into a [`Stack`], and names those that are left out by [`kinds`]. [`apply`]
//! takes a mesh through the stack: its steps [`run`] in order, but for an armature that [`skinning`]
//! keeps back. Each modifier has a file, and most make their mesh with [`rebuild`] or [`copies`],
//! which carry its data along.

mod apply;
mod array;
mod bisect;
mod budget;
mod copies;
mod edge_split;
mod fields;
mod groups;
mod idle;
mod kinds;
mod lists;
mod mask;
mod merge;
mod mirror;
mod mixing;
mod nearby;
mod nodes;
mod read;
mod rebuild;
mod run;
mod shading;
mod skinning;
mod solidify;
mod stack;
mod topology;
mod triangulate;
mod uvs;
mod weighted_normal;
mod weld;

pub(super) use apply::Evaluated;
pub(super) use read::{Caps, Surroundings};
pub(super) use stack::Stack;
