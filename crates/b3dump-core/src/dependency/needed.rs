//! A needed file, and the names in a game that lead to further ones.

use super::loader::Loader;
use super::path::PathLookup;
use crate::finding::Finding;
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
    /// Their lines and columns, in a text file.
    pub repeat_positions: Vec<Position>,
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
            repeat_positions: Vec::new(),
        }
    }

    /// Every field that holds the path.
    pub fn places(&self) -> impl Iterator<Item = Span> {
        std::iter::once(self.span).chain(self.repeats.iter().copied())
    }

    /// What tells it from the other dependencies of a file. One stored path can lead to two
    /// places, as when it is in data that was taken over from a file in another folder.
    pub(crate) fn identity(&self) -> (&str, DependencyKind, &str, Option<&str>) {
        match &self.lookup {
            Lookup::Path(lookup) => {
                let named_in = lookup.named_in.as_deref();
                (&self.path, self.kind, &lookup.path, named_in)
            }
            Lookup::Game(_) => (&self.path, self.kind, "", None),
        }
    }

    /// Takes over all that `repeat`, which has the same identity, asks for.
    pub(crate) fn absorb(&mut self, repeat: &mut Self) {
        self.repeats.extend(repeat.places());
        self.repeat_positions.extend(repeat.position);
        self.repeat_positions.append(&mut repeat.repeat_positions);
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
    /// Whole names, from the game folder, that are tried before any other.
    pub preferred: Vec<String>,
    /// Further stems, which are tried with the same extensions when `stem` is not there.
    pub other_stems: Vec<String>,
    /// Why the game looks for no file by this name, as when it is too long.
    pub refusal: Option<String>,
    /// Tells whether the game can load the file that was found, if its rules for that are known.
    pub loader: Option<Loader>,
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
            preferred: Vec::new(),
            other_stems: Vec::new(),
            refusal: None,
            loader: None,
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
    /// What goes wrong when it is used, or why its script is refused. Places count in the script.
    pub findings: Vec<Finding>,
    /// Its text in the script, from its name to its end.
    pub span: Span,
    /// Equal for two definitions that differ only in layout, comments and what tools read.
    pub fingerprint: u64,
}

impl Definition {
    /// The definition of `name`, which may have any letter case.
    pub fn new(name: &str, needs: Vec<Dependency>) -> Self {
        Self {
            name: name.to_ascii_lowercase(),
            needs,
            is_refused: false,
            findings: Vec::new(),
            span: Span::default(),
            fingerprint: 0,
        }
    }
}
