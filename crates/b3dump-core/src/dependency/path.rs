//! Looking for a file by a stored path.

use crate::span::Span;

/// A lookup by path.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathLookup {
    /// The path with `/` separators and the format's own syntax taken out.
    pub path: String,
    /// What the path stands for.
    pub shape: PathShape,
    /// Whether the last part alone is tried first, and an absolute path never opened.
    pub by_base_name: bool,
    /// Whether the name may have lost its end to a field that was too short.
    pub may_be_cut: bool,
    /// Whether a relative path counts from the folder that the program was started in.
    pub from_working_directory: bool,
    /// The frames of a [sequence](PathShape::Sequence) that are used. Without any, one frame of
    /// any number will do.
    pub frames: Vec<Frames>,
    /// What a [folder](PathShape::Folder) must hold: a file for each pattern.
    pub contents: Vec<FilePattern>,
    /// Whether its program finds a name in any letter case on every system.
    pub ignores_case: bool,
    /// Further paths that its program tries, in order, when `path` is not there.
    pub alternatives: Vec<String>,
    /// The formats that the file may be read as, by its extension, for what it loads in turn: each
    /// an extension in lower case, or `""` for any, and a format's name.
    pub read_as: &'static [(&'static str, &'static str)],
    /// The included file that names it, as a path like `path`, if the file doesn't itself. The
    /// dependency's span and position then count in that one.
    pub named_in: Option<String>,
}

/// A run of frame numbers that something in a file asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frames {
    /// The number in the name of the first file.
    pub first: u32,
    /// The number in the name of the last file.
    pub last: u32,
    /// What asks for them.
    pub span: Span,
}

impl Frames {
    /// The frames from `first` to `last`, both included.
    pub const fn new(first: u32, last: u32, span: Span) -> Self {
        Self { first, last, span }
    }
}

/// The files in a folder whose names start and end in a certain way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FilePattern {
    /// How the path from that folder starts. Up to its last `/`, it names a folder within.
    pub start: String,
    /// How it ends, such as `.json`.
    pub end: String,
    /// What asks for them.
    pub span: Span,
}

impl FilePattern {
    /// The files whose paths are `start`, then anything but a `/`, then `end`.
    pub fn new(start: impl Into<String>, end: impl Into<String>, span: Span) -> Self {
        Self {
            start: start.into(),
            end: end.into(),
            span,
        }
    }
}

impl PathLookup {
    /// The lookup of one file by `path`, which may have either separator.
    pub fn file(path: &str) -> Self {
        Self {
            path: path.replace('\\', "/"),
            shape: PathShape::File,
            by_base_name: false,
            may_be_cut: false,
            from_working_directory: false,
            frames: Vec::new(),
            contents: Vec::new(),
            ignores_case: false,
            alternatives: Vec::new(),
            read_as: &[],
            named_in: None,
        }
    }

    pub(super) fn absorb(&mut self, other: &mut Self) {
        if self.read_as.is_empty() {
            self.read_as = other.read_as;
        }
        self.frames.append(&mut other.frames);
        self.contents.append(&mut other.contents);
        match (&mut self.shape, &mut other.shape) {
            (PathShape::Tiles(tiles), PathShape::Tiles(more)) => tiles.append(more),
            // A path that is used as one picture and as a sequence needs the whole sequence.
            (PathShape::File, PathShape::Sequence) => self.shape = PathShape::Sequence,
            _ => {}
        }
    }
}

/// What a path stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathShape {
    /// One file.
    File,
    /// A folder, with all that is in it.
    Folder,
    /// Every file whose name differs from this one only in its last number.
    Sequence,
    /// These file names, in the folder of the path.
    Tiles(Vec<String>),
}
