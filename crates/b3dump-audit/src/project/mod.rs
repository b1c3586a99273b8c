//! A project as one graph of what loads what.
//!
//! `files` reads each file once, and keeps what others may load from it. `loading` follows the
//! links between them as the owning program would. `findings` and `content` say what is wrong, and
//! `blame` gathers the faults of files that are only needed. Files that are loaded whole are read by
//! `chains` and followed by `requests`, and `reach` tells which of them nothing leads to.
//! `budgets` and `weighing` say what is too heavy. `following` lists what many inputs need.
//! `resolver` puts it all into records. `scenes` finds the same files for whoever wants their bytes,
//! and `whole` tells whoever copies a file all that it names.

mod blame;
mod budgets;
mod chains;
mod content;
mod cycles;
mod files;
mod findings;
mod following;
mod games;
mod included;
mod links;
mod loaders;
mod loading;
mod packs;
mod programs;
mod reach;
mod recent;
mod requests;
mod resolver;
mod scenes;
mod starts;
mod user;
mod weighing;
mod whole;

pub(crate) use chains::Link;
pub use following::{FollowFiltered, FollowOnce};
pub use resolver::Resolver;
pub use scenes::SceneFinder;
pub(crate) use whole::Named;
