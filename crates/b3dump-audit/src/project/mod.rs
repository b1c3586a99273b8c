//! A project as one graph of what loads what.
//!
//! `files` reads each file once, and keeps what others may load from it. `loading` follows the
//! links between them as the owning program would. `findings` and `content` say what is wrong, and
//! `blame` gathers the faults of files that are only needed. `resolver` puts it all into records.

mod blame;
mod content;
mod cycles;
mod files;
mod findings;
mod games;
mod links;
mod loading;
mod packs;
mod programs;
mod resolver;
mod user;

pub use resolver::Resolver;
