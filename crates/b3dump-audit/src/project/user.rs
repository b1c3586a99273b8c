//! The file whose dependencies are being checked.

use std::path::Path;

use b3dump_core::Program;

/// A file that needs others.
#[derive(Clone, Copy)]
pub(super) struct User<'file> {
    pub(super) path: &'file Path,
    /// Empty for a library, whose bytes are not kept.
    pub(super) bytes: &'file [u8],
    pub(super) program: Option<&'static Program>,
    /// Whether its program ever loads it.
    pub(super) is_loaded: bool,
}
