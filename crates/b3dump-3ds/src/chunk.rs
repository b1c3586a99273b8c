//! Chunks, and where the data of each ends and its children begin.

use b3dump_core::scalar::U16;
use b3dump_core::{Field, Limits, Reader, until_nul};

use crate::Track;
use crate::kinds::{self, Kind, Part, id};
use crate::records::ChunkHeader;

pub(crate) const HEADER_SIZE: usize = size_of::<ChunkHeader>();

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

/// A part of a payload does not fit.
pub(crate) struct Short;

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
        let mut reader = Reader::new(self.rest);
        let header = reader
            .read::<ChunkHeader>()
            .filter(|_| self.depth < Limits::DEPTH)?;
        let payload = reader.read_up_to((header.length.get() as usize).checked_sub(HEADER_SIZE)?);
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
        let kind = self.kind().filter(|kind| kind.has_children);
        let rest = kind.and_then(|kind| self.after_data(kind).ok());
        Chunks {
            rest: rest.unwrap_or(self.payload.split_at(self.payload.len()).1),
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

    /// Its length as far as it is there.
    pub(crate) fn length(&self) -> usize {
        HEADER_SIZE + self.payload.len()
    }

    #[inline]
    pub(crate) fn kind(&self) -> Option<&'static Kind> {
        match self.id() {
            id::BUMP_AMOUNT if self.payload.len() > HEADER_SIZE => {
                Some(&kinds::WRAPPED_BUMP_AMOUNT)
            }
            id => kinds::kind(id),
        }
    }

    /// The name, or the id in hex.
    pub(crate) fn shown_name(&self) -> std::borrow::Cow<'static, str> {
        self.name()
            .map_or_else(|| format!("0x{:04X}", self.id()).into(), Into::into)
    }

    /// The items of a chunk that starts with their count.
    pub(crate) fn counted<T: Field>(&self) -> &'data [T] {
        read_counted(&mut Reader::new(self.payload))
    }

    #[inline]
    pub(crate) fn after_data(&self, kind: &Kind) -> Result<&'data [u8], Short> {
        let mut reader = Reader::new(self.payload);
        kind.parts
            .iter()
            .try_for_each(|part| part.skip(&mut reader))?;
        Ok(reader.rest())
    }
}

/// A 16-bit count and as many of its items as are there.
pub(crate) fn read_counted<'data, T: Field>(reader: &mut Reader<'data>) -> &'data [T] {
    let count = reader.read::<U16>().map_or(0, |stored| {
        true_count(stored.get(), size_of::<T>(), reader.rest())
    });
    reader.read_up_to(count)
}

/// An exporter that writes more than 65,535 items lets the count wrap. The size of the array gives it away.
#[inline]
pub(crate) fn true_count(stored: u16, size: usize, items: &[u8]) -> usize {
    const WRAP: usize = 1 << 16;
    if items.len() < WRAP * size {
        return stored.into();
    }
    let ends_well = |rest: &[u8]| {
        Chunks::new(rest).next().map_or(rest.is_empty(), |next| {
            matches!(
                next.id(),
                id::MATERIAL_FACES | id::SMOOTHING_GROUPS | id::BOX_MAP
            ) && next.length() == next.header.length.get() as usize
        })
    };
    let mut counts = (usize::from(stored)..=items.len() / size).step_by(WRAP);
    counts
        .find(|count| items.get(count * size..).is_some_and(ends_well))
        .unwrap_or(stored.into())
}

impl Part {
    /// Moves past the part, or past as many whole items of it as are there.
    #[inline]
    pub(crate) fn skip(&self, reader: &mut Reader<'_>) -> Result<(), Short> {
        let (size, count) = match *self {
            Self::Value(_, fixed) | Self::Fields(fixed) => (fixed.size, 1),
            Self::Text(_) => return reader.read_terminated().map(drop).ok_or(Short),
            Self::Counted(_, fixed) => {
                let stored = reader.read::<U16>().ok_or(Short)?;
                (
                    fixed.size,
                    true_count(stored.get(), fixed.size, reader.rest()),
                )
            }
            Self::Uncounted(fixed) => (fixed.size, reader.rest().len() / fixed.size),
            Self::VertexFlags => (2, reader.rest().len() / 2),
            Self::Opaque => (1, reader.rest().len()),
            Self::Track(value) => {
                return Track::read(reader.rest(), value).ok_or(Short)?.skip(reader);
            }
        };
        let left = reader.rest().len();
        let fits = size * count <= left;
        reader.read_up_to::<u8>(if fits {
            size * count
        } else {
            left - left % size
        });
        if fits { Ok(()) } else { Err(Short) }
    }
}
