//! Planning a pack: some files with all that they load, laid out to open on another machine.
//!
//! `planner` reads the inputs. `walk` goes down the project graph from them, `search` finds the files
//! of each path, `placing` says where they go, and `changes` hands each copy its new paths. `layout`
//! keeps the places apart, and `boundary` keeps private files out by their `content`. `game` does all
//! that for maps, which name their files in a game folder. They fill a `draft`, which ends as a
//! `plan`, and `copy` gives the bytes of its entries.

mod boundary;
mod changes;
mod content;
mod copy;
mod draft;
mod game;
mod layout;
mod names;
mod placing;
mod plan;
mod planner;
mod queue;
mod route;
mod search;
mod walk;

pub use plan::{Cause, Entry, NewPath, Plan, Relinked, Remark, Source, Subject};
pub use planner::{PackOptions, Planner};
