//! Asking a program's rules whether it can load a file that was found.

use crate::finding::Rule;

/// A file that a program is about to load.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NeededFile<'file> {
    /// The extension of the file that was found, in lower case.
    pub extension: &'file str,
    /// Its first bytes, which hold its header if it is an image or a sound.
    pub start: &'file [u8],
    /// The size of all of it.
    pub size: u64,
    /// The bytes of the file that needs it, if [`Loader::reads_user`].
    pub user: &'file [u8],
}

impl<'file> NeededFile<'file> {
    /// A file of `size` bytes.
    pub const fn new(
        extension: &'file str,
        start: &'file [u8],
        size: u64,
        user: &'file [u8],
    ) -> Self {
        Self {
            extension,
            start,
            size,
            user,
        }
    }
}

/// The rule that loading a file breaks, with a message, unless it loads well.
pub type LoadFault = Option<(&'static Rule, String)>;

/// What a program does with one kind of file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Loader {
    /// Tells what goes wrong.
    pub judge: fn(&NeededFile<'_>) -> LoadFault,
    /// Whether that depends on the file that needs it.
    pub reads_user: bool,
}

impl Loader {
    /// One that judges a file by itself.
    pub const fn new(judge: fn(&NeededFile<'_>) -> LoadFault) -> Self {
        Self {
            judge,
            reads_user: false,
        }
    }

    /// One that compares a file with the one that needs it.
    pub const fn with_user(judge: fn(&NeededFile<'_>) -> LoadFault) -> Self {
        Self {
            judge,
            reads_user: true,
        }
    }
}
