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
}

impl PathLookup {
    /// The lookup of one file by `path`, which may have either separator.
    pub fn file(path: &str) -> Self {
        Self {
            path: path.replace('\\', "/"),
            shape: PathShape::File,
            by_base_name: false,
            may_be_cut: false,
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
