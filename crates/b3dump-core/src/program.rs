//! The programs that load a format. Each has its own rules, so an audit must know which to judge by.

use crate::packs::Packs;

/// A program that loads a format. Its rules are a table in that format's crate.
#[derive(Debug)]
#[non_exhaustive]
pub struct Program {
    /// The stable name, such as `darkplaces`.
    pub name: &'static str,
    /// What it is, in a few words.
    pub description: &'static str,
    /// Any one of these tells that a file belongs to one of its projects.
    pub marks: &'static [Mark],
    /// How it lays archives and folders over each other, if it is a game that does.
    pub packs: Option<&'static Packs>,
}

/// A file that tells a program's projects. A name is in lower case, and may start with `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// In this folder of the game, loose or in a pack. The game folder itself is `""`.
    InGame {
        /// The folder.
        folder: &'static str,
        /// The name.
        name: &'static str,
    },
    /// In the file's folder, or in one above it.
    Above(&'static str),
    /// The name of an archive or a folder that the file is in.
    Within(&'static str),
}

impl Program {
    /// A program without packs.
    pub const fn new(
        name: &'static str,
        description: &'static str,
        marks: &'static [Mark],
    ) -> Self {
        Self {
            name,
            description,
            marks,
            packs: None,
        }
    }

    /// The same program, with these rules for packs.
    #[must_use]
    pub const fn with_packs(mut self, packs: &'static Packs) -> Self {
        self.packs = Some(packs);
        self
    }
}

/// The program that a file was judged by.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct JudgedBy {
    /// The program.
    pub program: &'static Program,
    /// Why the format took it, unless [`Options::program`](crate::Options::program) named it.
    pub reason: Option<&'static str>,
}

impl JudgedBy {
    /// `program`, for `reason`.
    pub const fn new(program: &'static Program, reason: Option<&'static str>) -> Self {
        Self { program, reason }
    }
}
