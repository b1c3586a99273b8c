//! What an audit needs of a file: its faults, its dependencies, its scripts and its counts.
//!
//! All of it is gathered by a [`Survey`] during the one walk, so a file need not fit in memory.

mod check;
mod dependencies;
mod facts;
mod id_pointers;
mod inspection;
mod needs;
mod packed_libraries;
mod parts;
mod report;
mod scripts;
mod stored_paths;
mod survey;

pub(crate) use dependencies::{Note, PackedLibrary, SoundStrip};
pub(crate) use facts::SceneSettings;
pub(crate) use id_pointers::IdPointers;
pub(crate) use inspection::Inspection;
pub(crate) use scripts::text_content;
pub(crate) use scripts::{Carrier, Script, SourceKind};
pub use scripts::{Driver, Text};
pub(crate) use stored_paths::{StoredPath, StoredPaths};
pub(crate) use survey::Survey;

/// Every rule that only this format has.
pub(crate) fn rules() -> Vec<&'static b3dump_core::Rule> {
    [check::RULES, scripts::RULES].concat()
}
