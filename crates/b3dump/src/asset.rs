//! A file of any format that owns its bytes.

use std::fmt;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use b3dump_audit::{Examiner, Opened, Places, SceneFinder};
use b3dump_core::scene::{NoFiles, Scene};
use b3dump_core::{Document, Format, Match, Node, Options, Report, Selector, SharedDocument};
use b3dump_io::{Contents, Folders, IoMode, paths};

/// Reads the file at `path` with the default options.
///
/// The file is copied into memory, so nothing that happens to it later can change the [`Asset`].
pub fn open(path: impl AsRef<Path>) -> Result<Asset, Error> {
    Asset::open_with(path, &Options::default())
}

/// Reads bytes that are already in memory, with the default options.
///
/// `name` is never opened. It is used in errors, and its extension tells openBVE's two dialects
/// apart. It may be empty.
pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Asset, Error> {
    Asset::from_bytes_with(bytes, &Options::for_file(name))
}

/// The bytes as they are stored.
type Stored = Box<dyn Deref<Target = [u8]> + Send + Sync>;

self_cell::self_cell!(
    /// Bytes, together with the document that borrows them.
    struct Parsed {
        owner: Stored,
        #[covariant]
        dependent: SharedDocument,
    }
);

/// An open file of any format. It owns its bytes, and is `Send` and `Sync`.
pub struct Asset {
    name: PathBuf,
    /// The absolute path, if it came from a file.
    file: Option<PathBuf>,
    options: Options<'static>,
    format: &'static dyn Format,
    report: Report,
    parsed: Parsed,
}

impl Asset {
    /// Like [`open`], with other limits or another encoding.
    pub fn open_with(path: impl AsRef<Path>, options: &Options<'_>) -> Result<Self, Error> {
        let path = path.as_ref();
        let unreadable = |reason| Error::new(ErrorKind::Unreadable, path, reason);
        let contents = Contents::open(path, IoMode::Read)
            .map_err(|error| unreadable(paths::reason(&error)))?;
        if contents.has_changed() {
            return Err(unreadable(
                "the file changed while it was being read".into(),
            ));
        }
        let name = path.to_string_lossy();
        let mut asset = Self::parse(Box::new(contents), &options.renamed(&name))?;
        asset.file = std::path::absolute(path).ok();
        Ok(asset)
    }

    /// Like [`from_bytes`], with the name and more in `options`.
    pub fn from_bytes_with(
        bytes: impl Into<Vec<u8>>,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        Self::parse(Box::new(bytes.into()), options)
    }

    fn parse(stored: Stored, options: &Options<'_>) -> Result<Self, Error> {
        let name = Path::new(options.file_name);
        let unsupported = |reason| Error::new(ErrorKind::Unsupported, name, reason);
        let format = Examiner::default()
            .identify(&stored, options)
            .map_err(|failure| unsupported(failure.reason))?;
        let parsed = Parsed::try_new(stored, |stored| format.open_shared(stored, options))
            .map_err(|reason| unsupported(reason.to_string()))?;

        let opened = Opened::new(format, parsed.borrow_owner(), options);
        let report = opened.complete(parsed.borrow_dependent().report());
        Ok(Self {
            name: name.to_owned(),
            file: None,
            options: options.renamed(""),
            format,
            report,
            parsed,
        })
    }

    /// The format. Its [name](Format::name) is one such as `blend` or `3ds`.
    pub fn format(&self) -> &'static dyn Format {
        self.format
    }

    /// The counts, dependencies and findings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The top of the tree.
    pub fn root(&self) -> Node<'_> {
        self.document().root()
    }

    /// The nodes that a selector such as `OB[Cube].loc` matches, as `b3dump get` finds them.
    pub fn get(&self, selector: &str) -> Result<Vec<Match<'_>>, Error> {
        let failed = |reason| Error::new(ErrorKind::Selector, &self.name, reason);
        let selector = Selector::parse(selector).map_err(|error| failed(error.to_string()))?;
        selector
            .find_all(&self.root())
            .map_err(|error| failed(error.to_string()))
    }

    /// What the file shows: its hierarchy, meshes, materials, textures, skins and clips. A file
    /// that shows nothing by itself, such as a shader script, has no scene.
    ///
    /// Its libraries, textures and shaders are read now, from where its program would look. Bytes
    /// that came from memory get none. For search paths, hand [`Document::scene`] the files of
    /// `b3dump-audit`'s [`SceneFinder`].
    pub fn scene(&self) -> Option<Scene> {
        let Some(file) = &self.file else {
            return self.document().scene(&NoFiles);
        };
        let mut examiner = Examiner::default();
        examiner.options = self.options;
        examiner.io = IoMode::Read;
        let folders =
            Folders::new(examiner.io, self.options.limits).with_encoding(self.options.encoding);
        let finder = SceneFinder::new(&folders, &examiner, Places::default());

        // Only the files around it tell that a map is for another engine than the usual one.
        if self.options.program.is_none()
            && let Some(program) = finder.program_for(self.format, file)
        {
            let name = self.name.to_string_lossy();
            let mut options = self.options.renamed(&name);
            options.program = Some(program);
            let document = self.format.open(self.parsed.borrow_owner(), &options);
            return document.ok()?.scene(&finder.files_of(file, Some(program)));
        }
        let program = self.report.judged_by.map(|judged_by| judged_by.program);
        self.document().scene(&finder.files_of(file, program))
    }

    /// The bytes that spans count in: the unpacked stream, if the file is compressed.
    pub fn bytes(&self) -> &[u8] {
        self.document().bytes()
    }

    /// Everything else that a format offers: its overview, geometry, thumbnail and embedded files.
    pub fn document(&self) -> &dyn Document {
        &**self.parsed.borrow_dependent()
    }
}

impl fmt::Debug for Asset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Asset")
            .field("name", &self.name)
            .field("description", &self.report.description)
            .finish_non_exhaustive()
    }
}

/// Why there is no [`Asset`], or no match in one. It names the file.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    name: PathBuf,
    reason: String,
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system would not give the bytes.
    Unreadable,
    /// The bytes are of no format that b3dump reads.
    Unsupported,
    /// A selector is not well formed, or matches nothing.
    Selector,
}

impl Error {
    fn new(kind: ErrorKind, name: &Path, reason: String) -> Self {
        Self {
            kind,
            name: name.to_owned(),
            reason,
        }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.name.as_os_str().is_empty() {
            write!(f, "{}: ", self.name.display())?;
        }
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Error {}
