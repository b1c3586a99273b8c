//! The two traits that a format crate implements.

use std::{fmt, io};

use crate::dependency::{Relink, RelinkError};
use crate::embedded::{Embedded, Image};
use crate::encoding::Encoding;
use crate::finding::{Findings, Rule};
use crate::geometry::Geometry;
use crate::limits::Limits;
use crate::neighbours::Neighbours;
use crate::overview::{Section, StoredMesh};
use crate::program::Program;
use crate::report::Report;
use crate::scene::{Scene, SceneFiles};
use crate::span::Span;
use crate::spill::Spill;
use crate::tree::Node;
use crate::unchanged::Unchanged;

const DEFAULT_FINDINGS_PER_RULE: usize = 20;

/// How to read a file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options<'name> {
    /// The file's name, as a hint. It is never opened.
    pub file_name: &'name str,
    /// The encoding of a text file, and of names that are not UTF-8.
    pub encoding: Option<Encoding>,
    /// How much the file may cost.
    pub limits: Limits,
    /// Whether to check the content too. Damage to the structure is always reported.
    pub checks: bool,
    /// How many findings of one rule to keep. The rest are counted.
    pub findings_per_rule: usize,
    /// Whether to list the names that other files can link to.
    pub exports: bool,
    /// The Blender that must be able to open the file, as major * 100 + minor.
    pub blender_version: Option<u32>,
    /// The program to judge by, if it is one of the format's. Otherwise the format chooses.
    pub program: Option<&'static Program>,
    /// Is handed stretches of a large file that won't be needed soon, so that the pages of a mapped
    /// one can be given back. The bytes must read the same afterwards.
    pub release_pages: Option<fn(&[u8])>,
    /// With this, a large compressed file is opened in bounded memory. Its parts are unpacked as
    /// they are looked at, and if they are many, all of it goes here. See [`Document::failure`].
    pub spill: Option<Spill>,
    /// A whole file of the same format, which lends the layout of its structs to one that has lost
    /// its own.
    pub donor: Option<&'static [u8]>,
    /// The command that saves what is whole of a cut file. A format that it works on names it.
    pub rescue_command: Option<&'static str>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::for_file("")
    }
}

impl<'name> Options<'name> {
    /// The defaults, for a file of that name.
    pub fn for_file(file_name: &'name str) -> Self {
        Self {
            file_name,
            encoding: None,
            limits: Limits::default(),
            checks: true,
            findings_per_rule: DEFAULT_FINDINGS_PER_RULE,
            exports: false,
            blender_version: None,
            program: None,
            release_pages: None,
            spill: None,
            donor: None,
            rescue_command: None,
        }
    }

    /// The same options for another file.
    pub fn renamed<'other>(&self, file_name: &'other str) -> Options<'other> {
        Options { file_name, ..*self }
    }

    /// What follows the last dot of the file's name, in lower case.
    pub fn extension(&self) -> String {
        match self.file_name.rsplit_once('.') {
            Some((_, extension)) => extension.to_ascii_lowercase(),
            None => String::new(),
        }
    }

    /// An empty list that keeps as many findings as asked for.
    pub fn findings(&self) -> Findings {
        Findings::new(self.findings_per_rule.min(Limits::FINDINGS))
    }
}

/// Why bytes can't be read at all, in a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported(String);

impl Unsupported {
    /// `reason` says what the bytes are, if that is known.
    #[cold]
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unsupported {}

/// How strongly a file name's extension points at a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// A file with this extension is meant to be an asset.
    Own,
    /// Unrelated files have this extension too, and a walk passes over them.
    Shared,
}

/// What a format makes of some bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detection {
    /// They are of this format.
    Yes,
    /// They hold nothing, which is valid for a file of this name.
    Blank,
    /// They are of a related format, or one that shares an extension.
    Other(Unsupported),
    /// Nothing is known about them.
    No,
}

/// A file format.
pub trait Format: Sync + fmt::Debug {
    /// The stable name, such as `blend`.
    fn name(&self) -> &'static str;

    /// Whether files with this extension, given in lower case without its dot, may be of this
    /// format.
    fn claim(&self, extension: &str) -> Option<Claim>;

    /// Whether a walk takes a file of this whole name, given in lower case, whatever its extension.
    fn claims_name(&self, _name: &str) -> bool {
        false
    }

    /// Whether its program starts from such a file, as from a route or a train. What none of them
    /// leads to is never loaded.
    fn starts_projects(&self) -> bool {
        false
    }

    /// The name of the folder that such starts are kept under, if other files share their
    /// extension. A tree without one is not searched for them.
    fn usual_folder(&self) -> Option<&'static str> {
        None
    }

    /// Whether its files lead to no other input, so that they need not be read to tell which
    /// inputs a project loads.
    fn ends_chains(&self) -> bool {
        false
    }

    /// Tells by content whether `bytes` are of this format.
    fn detect(&self, bytes: &[u8], options: &Options<'_>) -> Detection;

    /// The rules that only this format has.
    fn rules(&self) -> Vec<&'static Rule>;

    /// Opens `bytes` for browsing. Damage is no error: it is in the [report](Document::report).
    fn open<'data>(
        &self,
        bytes: &'data [u8],
        options: &Options<'_>,
    ) -> Result<Box<dyn Document + 'data>, Unsupported>;

    /// Like [`open`](Self::open), for a document that threads may share.
    fn open_shared<'data>(
        &self,
        _bytes: &'data [u8],
        _options: &Options<'_>,
    ) -> Result<SharedDocument<'data>, Unsupported> {
        Err(Unsupported::new("this format's documents can't be shared"))
    }

    /// The report alone, which may need less memory than a [`Document`].
    fn inspect(&self, bytes: &[u8], options: &Options<'_>) -> Result<Report, Unsupported> {
        Ok(self.open(bytes, options)?.report())
    }

    /// Like [`inspect`](Self::inspect), where the files around it can be asked for.
    fn inspect_among(
        &self,
        bytes: &[u8],
        options: &Options<'_>,
        _neighbours: &dyn Neighbours,
    ) -> Result<Report, Unsupported> {
        self.inspect(bytes, options)
    }

    /// Writes a copy of `bytes` with `changes` made at every place that names their dependencies,
    /// and all else as it is. A refusal comes before anything is written.
    ///
    /// For dependencies that are [named in](crate::PathLookup::named_in) an included file, `bytes`
    /// are that file's, and `options` and the new paths are still those of the one that includes it.
    fn relink(
        &self,
        _bytes: &[u8],
        _options: &Options<'_>,
        _changes: &[Relink<'_>],
        _copy: &mut dyn io::Write,
    ) -> Result<(), RelinkError> {
        let reason = "the paths in a file of this format can't be changed";
        Err(RelinkError::refused(Span::default(), reason))
    }

    /// About how much memory [`open`](Self::open) takes, if `bytes` must be unpacked first.
    fn memory_to_open(&self, _bytes: &[u8]) -> usize {
        0
    }

    /// About how much memory [`inspect`](Self::inspect) takes, if `bytes` must be unpacked first.
    fn memory_to_inspect(&self, bytes: &[u8]) -> usize {
        self.memory_to_open(bytes)
    }

    /// Whether line endings are free to change.
    fn is_text(&self) -> bool {
        false
    }

    /// The programs that a file of this format can be judged by.
    fn programs(&self) -> Vec<&'static Program> {
        Vec::new()
    }

    /// Whether other files can load [parts](Report::parts) of a file of this format.
    fn has_parts(&self) -> bool {
        false
    }

    /// Whether its files can have [packed images](Document::packed_images).
    fn packs_images(&self) -> bool {
        false
    }

    /// The program whose release each file records, if people keep track of that.
    fn versioned_by(&self) -> Option<&'static str> {
        None
    }
}

/// A [`Document`] that threads may share.
pub type SharedDocument<'data> = Box<dyn Document + Send + Sync + 'data>;

/// An open file.
pub trait Document {
    /// The bytes that spans count in: the unpacked stream, if the file is compressed.
    fn bytes(&self) -> &[u8];

    /// How many [bytes](Self::bytes) there are. Asking this unpacks none of them.
    fn length(&self) -> usize {
        self.bytes().len()
    }

    /// As much of `span` as the [bytes](Self::bytes) have. The others need not be unpacked for it.
    fn bytes_at(&self, span: Span) -> &[u8] {
        span.slice(self.bytes())
    }

    /// Why something that was looked at could not be unpacked, and so seemed empty. Only a file
    /// that is opened with [`Options::spill`] can fail this late. Ask after using it.
    fn failure(&self) -> Option<Unsupported> {
        None
    }

    /// The top of the tree.
    fn root(&self) -> Node<'_>;

    /// The counts, dependencies and findings.
    fn report(&self) -> Report;

    /// What a person wants to know first. Tables and outlines keep `rows` rows.
    fn overview(&self, rows: usize) -> Vec<Section>;

    /// The size of each mesh, without building a scene. Their triangles add up to the report's.
    fn stored_meshes(&self) -> Vec<StoredMesh> {
        Vec::new()
    }

    /// Hands the name and the bytes of each image file inside this one to `take`, once each.
    fn packed_images(&self, _take: &mut dyn FnMut(&str, &[u8])) {}

    /// What the file shows, if it is of a format that shows anything. `files` finds its libraries,
    /// textures and shaders.
    fn scene(&self, _files: &dyn SceneFiles) -> Option<Scene> {
        None
    }

    /// The triangles in world space, if the format's geometry is evaluated.
    fn geometry(&self) -> Option<Geometry> {
        None
    }

    /// The picture that the file stores of itself.
    fn thumbnail(&self) -> Option<Image> {
        None
    }

    /// What to tell a user who asks for the [thumbnail](Self::thumbnail) of a file that has none.
    fn thumbnail_advice(&self) -> Option<&'static str> {
        None
    }

    /// Hands each file inside this one to `take`.
    fn embedded(&self, _take: &mut dyn FnMut(Embedded<'_>)) {}

    /// The top-level nodes that [`diff`](crate::diff) may pass over, as their bytes show that they
    /// are the same in `old`. With `all`, transient state must be the same too.
    fn unchanged_since(&self, _old: &dyn Document, _all: bool) -> Unchanged {
        Unchanged::default()
    }
}
