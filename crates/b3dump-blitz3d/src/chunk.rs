//! Chunks, and what each kind holds.

use b3dump_core::scalar::I32;
use b3dump_core::{Limits, Reader, until_nul};

use crate::brushes::{Brushes, Textures};
use crate::keys::Keys;
use crate::records::{Animation, ChunkHeader, Clip, Transform, Triangle, Weight};
use crate::vertices::Vertices;

pub(crate) const HEADER_SIZE: usize = size_of::<ChunkHeader>();

/// A count that asks for all that is left. Arrays have no stored count: they fill their chunk.
const ALL: usize = usize::MAX;

/// A chunk. One that overruns its parent, or has a negative length, is cut to fit.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'data> {
    pub(crate) header: &'data ChunkHeader,
    payload: &'data [u8],
    depth: usize,
}

/// The chunks within a parent.
#[derive(Clone, Debug)]
pub struct Chunks<'data> {
    pub(crate) reader: Reader<'data>,
    depth: usize,
}

/// The data of a chunk. Indices are not checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content<'data> {
    /// `BB3D`, which holds all else.
    File {
        /// Major * 100 + minor.
        version: &'data I32,
    },
    /// `TEXS`.
    Textures(Textures<'data>),
    /// `BRUS`.
    Brushes(Brushes<'data>),
    /// `NODE`, whose children are its mesh or bone, its keys and further nodes.
    Node {
        /// Its name, which need not be unique.
        name: &'data [u8],
        /// Where it is within its parent.
        transform: &'data Transform,
    },
    /// `MESH`, whose children are its vertices and triangles.
    Mesh {
        /// The brush of triangles that have none, or -1.
        brush_id: &'data I32,
    },
    /// `VRTS`.
    Vertices(Vertices<'data>),
    /// `TRIS`.
    Triangles {
        /// An index into all brushes of the file, or -1.
        brush_id: &'data I32,
        /// The triangles.
        triangles: &'data [Triangle],
    },
    /// `BONE`.
    Bone(&'data [Weight]),
    /// `KEYS`.
    Keys(Keys<'data>),
    /// `ANIM`.
    Animation(&'data Animation),
    /// `SEQS`, a named part of an animation.
    Clip {
        /// Its name.
        name: &'data [u8],
        /// Its frames.
        clip: &'data Clip,
    },
    /// `PIVO`, which marks a node as having nothing to draw.
    Pivot,
    /// Any other tag.
    Unknown,
}

impl<'data> Chunks<'data> {
    pub(crate) fn new(bytes: &'data [u8]) -> Self {
        Self {
            reader: Reader::new(bytes),
            depth: 0,
        }
    }
}

impl<'data> Iterator for Chunks<'data> {
    type Item = Chunk<'data>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // This limit keeps every recursive walk from running out of stack.
        if self.depth >= Limits::DEPTH {
            return None;
        }
        let header = self.reader.read::<ChunkHeader>()?;
        // A negative length becomes a huge one, so the chunk takes the rest of its parent.
        let length = header.length.get().cast_unsigned() as usize;
        let payload = self.reader.read_up_to(length);
        Some(Chunk {
            header,
            payload,
            depth: self.depth,
        })
    }
}

impl<'data> Chunk<'data> {
    /// The tag, such as `NODE`.
    #[inline]
    pub fn tag(&self) -> &'data [u8; 4] {
        &self.header.tag.0
    }

    /// How many chunks it lies within.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// All that follows the header: data, then children.
    pub fn payload(&self) -> &'data [u8] {
        self.payload
    }

    /// The data, unless the chunk is too short for its fixed fields.
    pub fn content(&self) -> Option<Content<'data>> {
        let (content, _) = self.split()?;
        Some(content)
    }

    /// The chunks within it.
    pub fn children(&self) -> Chunks<'data> {
        if self.is_parent()
            && let Some((_, rest)) = self.split()
        {
            return self.chunks_in(rest);
        }
        self.chunks_in(&[])
    }

    /// Whether chunks with its tag have children after their data.
    #[inline]
    pub(crate) fn is_parent(&self) -> bool {
        matches!(self.tag(), b"BB3D" | b"NODE" | b"MESH")
    }

    /// Its children, given the bytes that follow its data.
    pub(crate) fn chunks_in(&self, rest: &'data [u8]) -> Chunks<'data> {
        Chunks {
            reader: Reader::new(rest),
            depth: self.depth + 1,
        }
    }

    /// Its length with its header, as far as it is there.
    pub(crate) fn length(&self) -> usize {
        HEADER_SIZE + self.payload.len()
    }

    /// The data, and the bytes after it: children, or the start of a record that is cut short.
    ///
    /// Textures and brushes are read only on demand, so they take all the bytes and leave none.
    #[inline]
    pub(crate) fn split(&self) -> Option<(Content<'data>, &'data [u8])> {
        let mut reader = Reader::new(self.payload);
        let content = match self.tag() {
            b"BB3D" => Content::File {
                version: reader.read()?,
            },
            b"TEXS" => Content::Textures(Textures {
                reader: Reader::new(reader.read_up_to(ALL)),
            }),
            b"BRUS" => Content::Brushes(Brushes {
                n_texs: reader.read()?,
                reader: Reader::new(reader.read_up_to(ALL)),
            }),
            b"NODE" => Content::Node {
                name: until_nul(reader.read_terminated()?),
                transform: reader.read()?,
            },
            b"MESH" => Content::Mesh {
                brush_id: reader.read()?,
            },
            b"VRTS" => Content::Vertices(Vertices::read(&mut reader)?),
            b"TRIS" => Content::Triangles {
                brush_id: reader.read()?,
                triangles: reader.read_up_to(ALL),
            },
            b"BONE" => Content::Bone(reader.read_up_to(ALL)),
            b"KEYS" => Content::Keys(Keys::read(&mut reader)?),
            b"ANIM" => Content::Animation(reader.read()?),
            // The format's description lacks these two, but real files have them in nodes.
            b"SEQS" => Content::Clip {
                name: until_nul(reader.read_terminated()?),
                clip: reader.read()?,
            },
            b"PIVO" => Content::Pivot,
            _ => Content::Unknown,
        };
        Some((content, reader.rest()))
    }
}
