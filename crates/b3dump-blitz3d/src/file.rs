//! An open file.

use std::borrow::Cow;
use std::iter;

use b3dump_core::{Options, Source, Unsupported};

use crate::brushes::{Brush, Brushes, Texture, Textures};
use crate::chunk::{Chunk, Chunks, Content};

/// The tag of the root chunk.
pub(crate) const MAGIC: &[u8] = b"BB3D";

/// A version is stored as its major number times this, plus its minor number.
const VERSIONS_PER_MAJOR: i32 = 100;

/// A binary `.b3d` file.
#[derive(Clone, Copy, Debug)]
pub struct Model<'data> {
    pub(crate) source: Source<'data>,
    pub(crate) options: Options<'static>,
}

/// A stored version as people write it: `1` is `0.01`.
pub(crate) fn version_text(version: i32) -> String {
    let major = version / VERSIONS_PER_MAJOR;
    let minor = version % VERSIONS_PER_MAJOR;
    format!("{major}.{minor:02}")
}

/// Whether `bytes` start with the magic, or are the start of it.
pub(crate) fn starts_as_model(bytes: &[u8]) -> bool {
    let is_cut_magic = !bytes.is_empty() && MAGIC.starts_with(bytes);
    bytes.starts_with(MAGIC) || is_cut_magic
}

impl<'data> Model<'data> {
    /// Opens `bytes` as a model.
    ///
    /// A damaged file opens too, and [`Document::report`](b3dump_core::Document::report) says what
    /// is wrong with it.
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        if !starts_as_model(bytes) {
            return Err(Unsupported::new("not a Blitz3D model"));
        }
        let model = Self {
            source: Source::new(bytes, options.encoding),
            // The file's name is borrowed, and nothing needs it from here on.
            options: options.renamed(""),
        };
        // A later minor version keeps the layout, but a major version after 0 need not.
        if let Some(version) = model.version()
            && version >= VERSIONS_PER_MAJOR
        {
            let version = version_text(version);
            let reason = format!("Blitz3D model of major version {version}: not supported");
            return Err(Unsupported::new(reason));
        }
        Ok(model)
    }

    /// The `BB3D` chunk, unless the file is cut within its header.
    pub fn root_chunk(&self) -> Option<Chunk<'data>> {
        Chunks::new(self.source.bytes()).next()
    }

    /// Every chunk in file order, each before its children.
    pub fn chunks(&self) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        let mut root = self.root_chunk();
        // The children still to come of each chunk that the walk is within, the outermost first.
        let mut unvisited = Vec::new();
        iter::from_fn(move || {
            let chunk = match root.take() {
                Some(root) => root,
                None => next_unvisited(&mut unvisited)?,
            };
            unvisited.push(chunk.children());
            Some(chunk)
        })
    }

    /// A stored name as text.
    pub fn text(&self, name: &'data [u8]) -> Cow<'data, str> {
        self.source.text(name)
    }

    /// The version, as major * 100 + minor.
    pub fn version(&self) -> Option<i32> {
        match self.root_chunk()?.content()? {
            Content::File { version } => Some(version.get()),
            _ => None,
        }
    }

    /// The textures of all TEXS chunks, in the order that brushes index them.
    pub fn textures(&self) -> impl Iterator<Item = Texture<'data>> + use<'data> {
        self.top_level().filter_map(textures_in).flatten()
    }

    /// The brushes of all BRUS chunks, in the order that meshes index them.
    pub fn brushes(&self) -> impl Iterator<Item = Brush<'data>> + use<'data> {
        self.top_level().filter_map(brushes_in).flatten()
    }

    /// The chunks directly under the root.
    fn top_level(&self) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        self.root_chunk()
            .into_iter()
            .flat_map(|root| root.children())
    }
}

/// The next child of the innermost chunk that has one left. Finished chunks leave the stack.
fn next_unvisited<'data>(stack: &mut Vec<Chunks<'data>>) -> Option<Chunk<'data>> {
    while let Some(children) = stack.last_mut() {
        if let Some(child) = children.next() {
            return Some(child);
        }
        stack.pop();
    }
    None
}

fn textures_in(chunk: Chunk<'_>) -> Option<Textures<'_>> {
    match chunk.content()? {
        Content::Textures(textures) => Some(textures),
        _ => None,
    }
}

fn brushes_in(chunk: Chunk<'_>) -> Option<Brushes<'_>> {
    match chunk.content()? {
        Content::Brushes(brushes) => Some(brushes),
        _ => None,
    }
}
