//! Files that a file needs, and how its own program looks for them.

use crate::span::{Position, Span};

/// What a dependency is used as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DependencyKind {
    /// A file that data is linked from.
    Library,
    /// A texture or another picture.
    Image,
    /// A sound or music.
    Sound,
    /// A font.
    Font,
    /// A video.
    Movie,
    /// Baked or simulated data.
    Cache,
    /// Code.
    Script,
    /// A texture name that a shader script may define.
    Shader,
    /// Geometry.
    Model,
    /// Anything else.
    Other,
}

impl DependencyKind {
    /// The kind in lower case, as JSON has it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Library => "library",
            Self::Image => "image",
            Self::Sound => "sound",
            Self::Font => "font",
            Self::Movie => "movie",
            Self::Cache => "cache",
            Self::Script => "script",
            Self::Shader => "shader",
            Self::Model => "model",
            Self::Other => "other",
        }
    }
}

/// An external file. Packed data is not one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dependency {
    /// The path as stored.
    pub path: String,
    /// What it is used as.
    pub kind: DependencyKind,
    /// The field that holds the path.
    pub span: Span,
    /// The line and column of the path, in a text file.
    pub position: Option<Position>,
    /// How to find it.
    pub lookup: Lookup,
    /// Whether all is well without it, as with a cache that is made on demand.
    pub optional: bool,
    /// The names that must be among the [`exports`](crate::Report::exports) of a library, and where
    /// each is.
    pub imports: Vec<(String, Span)>,
    /// The further fields that hold the same path.
    pub repeats: Vec<Span>,
}

impl Dependency {
    /// A dependency that must be there.
    pub fn new(path: impl Into<String>, kind: DependencyKind, span: Span, lookup: Lookup) -> Self {
        Self {
            path: path.into(),
            kind,
            span,
            position: None,
            lookup,
            optional: false,
            imports: Vec::new(),
            repeats: Vec::new(),
        }
    }

    /// Every field that holds the path.
    pub fn places(&self) -> impl Iterator<Item = Span> {
        std::iter::once(self.span).chain(self.repeats.iter().copied())
    }

    /// What tells it from the other dependencies of a file. One stored path can lead to two
    /// places, as when it is in data that was taken over from a file in another folder.
    pub(crate) fn identity(&self) -> (&str, DependencyKind, &str) {
        match &self.lookup {
            Lookup::Path(lookup) => (&self.path, self.kind, &lookup.path),
            Lookup::Game(_) => (&self.path, self.kind, ""),
        }
    }

    /// Takes over all that `repeat`, which has the same identity, asks for.
    pub(crate) fn absorb(&mut self, repeat: &mut Self) {
        self.repeats.extend(repeat.places());
        self.imports.append(&mut repeat.imports);
        self.optional &= repeat.optional;
        if let Lookup::Path(own) = &mut self.lookup
            && let Lookup::Path(other) = &mut repeat.lookup
        {
            own.absorb(other);
        }
    }
}

/// How a dependency is looked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Lookup {
    /// By a path, from the folder of the file that stores it.
    Path(PathLookup),
    /// By a name, among the archives and loose files of a game folder.
    Game(GameLookup),
}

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
        }
    }

    fn absorb(&mut self, other: &mut Self) {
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

/// A lookup in a game folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GameLookup {
    /// The name with `/` separators, from the game folder, without an extension.
    pub stem: String,
    /// A stem to try before that one, from the folder of the file that needs it.
    pub beside: Option<String>,
    /// The extension that the name came with, which is tried first.
    pub extension: Option<String>,
    /// The extensions to fall back on, in order.
    pub fallbacks: &'static [&'static str],
    /// Scripts that are asked for a definition of the stem before any file is.
    pub scripts: Option<&'static Scripts>,
    /// Tells what the file that was found needs in turn.
    pub needs: Option<ReadNeeds>,
}

/// Reads a file for the files that it needs.
pub type ReadNeeds = fn(&[u8]) -> Vec<Dependency>;

impl GameLookup {
    /// The lookup of `name`, with other extensions to fall back on.
    pub fn new(name: &str, fallbacks: &'static [&'static str]) -> Self {
        // The engine drops one leading separator, and real maps rely on that.
        let name = name.strip_prefix(['/', '\\']).unwrap_or(name);
        let mut stem = name.replace('\\', "/");
        let mut extension = None;
        // A dot in the name of a folder starts no extension.
        if let Some((before, after)) = stem.rsplit_once('.')
            && !after.contains('/')
        {
            extension = Some(after.to_owned());
            stem.truncate(before.len());
        }
        Self {
            stem,
            beside: None,
            extension,
            fallbacks,
            scripts: None,
            needs: None,
        }
    }
}

/// Where a game keeps the scripts that define names, and how to read them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Scripts {
    /// The folder, within the game folder.
    pub folder: &'static str,
    /// The extension of a script, without its dot.
    pub extension: &'static str,
    /// Reads one script.
    pub parse: fn(&[u8]) -> Vec<Definition>,
}

impl Scripts {
    /// The scripts in `folder` that end in `extension`.
    pub const fn new(
        folder: &'static str,
        extension: &'static str,
        parse: fn(&[u8]) -> Vec<Definition>,
    ) -> Self {
        Self {
            folder,
            extension,
            parse,
        }
    }
}

/// A name that a script defines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The name, in lower case.
    pub name: String,
    /// The files that the definition loads.
    pub needs: Vec<Dependency>,
    /// Whether the game refuses its script, so that it defines nothing.
    pub is_refused: bool,
}

impl Definition {
    /// The definition of `name`, which may have any letter case.
    pub fn new(name: &str, needs: Vec<Dependency>) -> Self {
        Self {
            name: name.to_ascii_lowercase(),
            needs,
            is_refused: false,
        }
    }
}
