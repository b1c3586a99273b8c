//! Zip archives, such as pk3 files, read in place.
//!
//! A zip is its members, each with a header before its data, and then a directory that lists them
//! again. The directory is at the end, so it is the first thing that a cut download loses.

mod damage;
mod directory;
mod header;
mod list;
mod member;
mod peek;
mod salvage;
mod unpack;
mod zip64;

pub use damage::Damage;
pub use list::Archive;
pub use member::Member;
pub(crate) use unpack::Unpacked;
