//! An open file.

use std::borrow::Cow;

use b3dump_core::{Options, Source, Unsupported};

use crate::{Brush, Chunk, Chunks, Content, Texture};

pub(crate) const MAGIC: &[u8] = b"BB3D";

/// A binary `.b3d` file.
#[derive(Clone, Copy, Debug)]
pub struct Model<'data> {
    pub(crate) source: Source<'data>,
    pub(crate) options: Options<'static>,
}

/// `1` as `0.01`.
pub(crate) fn version_text(version: i32) -> String {
    format!("{}.{:02}", version / 100, version % 100)
}

impl<'data> Model<'data> {
    /// Takes `bytes` for a model. Damage is no error: see [`Document::report`](crate::Document::report).
    pub fn parse(bytes: &'data [u8], options: &Options<'_>) -> Result<Self, Unsupported> {
        if bytes.is_empty() || !bytes.iter().zip(MAGIC).all(|(byte, due)| byte == due) {
            return Err(Unsupported::new("not a Blitz3D model"));
        }
        let model = Self {
            source: Source::new(bytes, options.encoding),
            options: options.renamed(""),
        };
        match model.version() {
            Some(version @ 100..) => Err(Unsupported::new(format!(
                "Blitz3D model of major version {}: not supported",
                version_text(version)
            ))),
            _ => Ok(model),
        }
    }

    /// The `BB3D` chunk, unless the file is cut within its header.
    pub fn root_chunk(&self) -> Option<Chunk<'data>> {
        Chunks::new(self.source.bytes()).next()
    }

    /// Every chunk in file order, each before its children.
    pub fn chunks(&self) -> impl Iterator<Item = Chunk<'data>> + use<'data> {
        let (mut root, mut open) = (self.root_chunk(), Vec::<Chunks<'data>>::new());
        std::iter::from_fn(move || {
            let mut next = root.take();
            while next.is_none() {
                next = open.last_mut()?.next();
                open.pop_if(|_| next.is_none());
            }
            open.extend(next.map(|chunk| chunk.children()));
            next
        })
    }

    /// A stored name as text.
    pub fn text(&self, name: &'data [u8]) -> Cow<'data, str> {
        self.source.text(name)
    }

    /// The version, as major * 100 + minor.
    pub fn version(&self) -> Option<i32> {
        let Content::File { version } = self.root_chunk()?.content()? else {
            return None;
        };
        Some(version.get())
    }

    /// The textures of all TEXS chunks, in the order that brushes index them.
    pub fn textures(&self) -> impl Iterator<Item = Texture<'data>> + use<'data> {
        self.top_level()
            .filter_map(|content| {
                if let Content::Textures(textures) = content {
                    Some(textures)
                } else {
                    None
                }
            })
            .flatten()
    }

    /// The brushes of all BRUS chunks, in the order that meshes index them.
    pub fn brushes(&self) -> impl Iterator<Item = Brush<'data>> + use<'data> {
        self.top_level()
            .filter_map(|content| {
                if let Content::Brushes(brushes) = content {
                    Some(brushes)
                } else {
                    None
                }
            })
            .flatten()
    }

    fn top_level(&self) -> impl Iterator<Item = Content<'data>> + use<'data> {
        self.root_chunk()
            .into_iter()
            .flat_map(|root| root.children())
            .filter_map(|chunk| chunk.content())
    }
}
