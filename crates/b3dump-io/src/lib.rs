//! How b3dump gets at bytes: mapped or read, from files, pipes and archives. It is the only crate with `unsafe`.
//!
//! ```
//! use b3dump_io::{Contents, IoMode};
//!
//! let contents = Contents::open("../../testdata/arm.b3d".as_ref(), IoMode::Mmap)?;
//! assert!(contents.starts_with(b"BB3D"));
//! assert!(!contents.has_changed());
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! On Unix, the first mapping installs a handler for SIGBUS, and the first [`OutputFile`] installs handlers for
//! SIGINT, SIGTERM and SIGHUP unless the program has its own.

mod archive;
mod buffer;
mod contents;
mod folders;
mod input;
mod mapping;
mod memo;
mod output;
#[doc(hidden)]
pub mod paths;
#[cfg(unix)]
mod signals;
mod walk;

pub use archive::{Archive, Damage, Member};
pub use contents::{Contents, IoMode};
pub use folders::{Entry, EntryKind, Folders, Listing};
pub use input::{Input, Loaded, Obstacle};
#[doc(hidden)]
pub use memo::Memo;
pub use output::OutputFile;
pub use walk::{Filter, Walk};
