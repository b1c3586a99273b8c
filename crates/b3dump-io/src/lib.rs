#![doc = include_str!("../README.md")]

mod archive;
mod buffer;
mod contents;
mod folders;
mod input;
mod listing;
mod mapping;
mod memo;
mod output;
mod pack;
pub mod paths;
mod real;
mod scratch;
mod screen;
#[cfg(unix)]
mod signals;
mod spill;
mod start;
mod walk;

pub use archive::{Archive, Damage, Member};
pub use contents::{Contents, IoMode};
pub use folders::Folders;
pub use input::{Input, Loaded, Obstacle};
pub use listing::{Entry, EntryKind, Listing};
pub use mapping::release_pages;
pub use memo::Memo;
pub use output::OutputFile;
pub use pack::PackOutput;
pub use spill::spill;
pub use start::Start;
pub use walk::{Filter, Walk};
