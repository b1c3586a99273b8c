//! Chunks, and where the data of each ends and its children begin.

use std::borrow::Cow;

use b3dump_core::{Field, Limits, Reader, until_nul};

use crate::counts::read_counted;
use crate::layout::{Kind, Part, TooShort};
use crate::records::{ChunkHeader, HEADER_SIZE};
use crate::track::Track;
use crate::{id, kinds};

/// A chunk. One that overruns its parent is cut to fit.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'data> {
    pub(crate) header: &'data ChunkHeader,
    payload: &'data [u8],
    pub(crate) depth: usize,
}

/// The chunks within a parent. A length too small for a header ends them.
#[derive(Clone, Debug)]
pub struct Chunks<'data> {
    pub(crate) rest: &'data [u8],
    depth: usize,
}

impl<'data> Chunks<'data> {
    pub(crate) fn new(bytes: &'data [u8]) -> Self {
        Self {
            rest: bytes,
            depth: 0,
        }
    }

    /// Those that have this id.
    pub fn with_id(self, id: u16) -> impl Iterator<Item = Chunk<'data>> + Clone {
        self.filter(move |chunk| chunk.id() == id)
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
        let mut reader = Reader::new(self.rest);
        let header = reader.read::<ChunkHeader>()?;
        // With a length of less than the header, there is no telling where the next chunk starts.
        let payload_length = header.declared_length().checked_sub(HEADER_SIZE)?;
        let payload = reader.read_up_to(payload_length);
        self.rest = reader.rest();
        Some(Chunk {
            header,
            payload,
            depth: self.depth,
        })
    }
}

impl<'data> Chunk<'data> {
    /// The id.
    #[inline]
    pub fn id(&self) -> u16 {
        self.header.id.get()
    }

    /// The name that selectors use, such as `triangle_mesh`, if the id is known.
    pub fn name(&self) -> Option<&'static str> {
        Some(self.kind()?.name)
    }

    /// All that follows the header: data, then children.
    #[inline]
    pub fn payload(&self) -> &'data [u8] {
        self.payload
    }

    /// The start of the payload as one of the [`records`](crate::records), or as a number.
    pub fn record<T: Field>(&self) -> Option<&'data T> {
        Reader::new(self.payload).read()
    }

    /// The string that the payload starts with, without its NUL.
    pub fn text(&self) -> &'data [u8] {
        until_nul(self.payload)
    }

    /// The chunks within it.
    #[inline]
    pub fn children(&self) -> Chunks<'data> {
        let rest = match self.kind() {
            Some(kind) if kind.has_children => self.after_data(kind).unwrap_or_default(),
            _ => &[],
        };
        Chunks {
            rest,
            depth: self.depth + 1,
        }
    }

    /// The first child with this id.
    pub fn child(&self, id: u16) -> Option<Self> {
        self.children().find(|child| child.id() == id)
    }

    /// The keys, if it is a track.
    pub fn track(&self) -> Option<Track<'data>> {
        match self.kind()?.parts {
            [Part::Track(value)] => Track::read(self.payload, *value),
            _ => None,
        }
    }

    /// Its length with its header, as far as it is there.
    pub(crate) fn length(&self) -> usize {
        HEADER_SIZE + self.payload.len()
    }

    #[inline]
    pub(crate) fn kind(&self) -> Option<&'static Kind> {
        // A bump amount is a bare number, except that Blender wraps it in a percentage chunk.
        if self.id() == id::BUMP_AMOUNT && self.payload.len() > HEADER_SIZE {
            return Some(&kinds::WRAPPED_BUMP_AMOUNT);
        }
        kinds::kind(self.id())
    }

    /// The id as `0x4D4D`.
    pub(crate) fn hex_id(&self) -> String {
        format!("0x{:04X}", self.id())
    }

    /// The name, or else the id in hex.
    pub(crate) fn shown_name(&self) -> Cow<'static, str> {
        match self.name() {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned(self.hex_id()),
        }
    }

    /// The items of a chunk that starts with their count.
    pub(crate) fn counted<T: Field>(&self) -> &'data [T] {
        read_counted(&mut Reader::new(self.payload))
    }

    /// What is left of the payload after the parts that `kind` lists.
    #[inline]
    pub(crate) fn after_data(&self, kind: &Kind) -> Result<&'data [u8], TooShort> {
        let mut reader = Reader::new(self.payload);
        for part in kind.parts {
            part.skip(&mut reader)?;
        }
        Ok(reader.rest())
    }
}
