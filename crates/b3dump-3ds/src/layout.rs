//! How the payload of a chunk is described: a list of parts, and perhaps children after them.
//!
//! The file doesn't say where a chunk's data ends and its children begin. The only way to find
//! them is to know the parts and skip each one.

use b3dump_core::scalar::U16;
use b3dump_core::{Field, Meaning, Node, Reader, Source, records};

use crate::counts::true_count;
use crate::track::{KeyValue, Track};

/// What all chunks with one id have in common.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) parts: &'static [Part],
    pub(crate) has_children: bool,
    /// Whether it is no fault if the payload is too short for its parts.
    pub(crate) may_be_short: bool,
    /// The names of its values or flags.
    pub(crate) meaning: Option<&'static Meaning>,
}

/// One piece of a payload. A piece whose name is empty is the value of the chunk itself.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    /// A number, or a few of them.
    Value(&'static str, FixedType),
    /// A record whose fields are shown as the chunk's own.
    Fields(FixedType),
    /// A string that ends in NUL.
    Text(&'static str),
    /// A 16-bit count, then that many items.
    Counted(&'static str, FixedType),
    /// As many items as fit.
    Uncounted(FixedType),
    /// One word for each vertex. Some exporters leave out the count that should come first.
    VertexFlags,
    /// A track header, then keys.
    Track(KeyValue),
    /// Bytes that are not decoded.
    Opaque,
}

/// A type of fixed size, described by plain values so that a table can hold it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedType {
    pub(crate) size: usize,
    /// Makes the named node of one value, if the bytes are enough for it.
    pub(crate) value_node:
        for<'data> fn(&'static str, &'data [u8], Source<'data>) -> Option<Node<'data>>,
    /// Makes the named node of an array, with as many values as the bytes hold.
    pub(crate) array_node: for<'data> fn(&'static str, &'data [u8], Source<'data>) -> Node<'data>,
}

/// The payload ends within one of its parts.
pub(crate) struct TooShort;

impl Kind {
    /// A chunk that holds `parts` and has no children.
    pub(crate) const fn new(name: &'static str, parts: &'static [Part]) -> Self {
        Self {
            name,
            parts,
            has_children: false,
            may_be_short: false,
            meaning: None,
        }
    }

    /// Says that children follow the parts.
    pub(crate) const fn parent(self) -> Self {
        Self {
            has_children: true,
            ..self
        }
    }

    /// Allows a short payload, for settings whose size varies among exporters and that no importer
    /// needs.
    pub(crate) const fn lenient(self) -> Self {
        Self {
            may_be_short: true,
            ..self
        }
    }

    /// Names the values or flags of the chunk.
    pub(crate) const fn meaning(self, meaning: &'static Meaning) -> Self {
        Self {
            meaning: Some(meaning),
            ..self
        }
    }

    /// Whether the chunk holds nothing, and turns a setting on just by being there.
    pub(crate) fn is_flag(&self) -> bool {
        self.parts.is_empty() && !self.has_children
    }
}

impl Part {
    /// Moves past the part, or past as many whole items of it as are there.
    #[inline]
    pub(crate) fn skip(&self, reader: &mut Reader<'_>) -> Result<(), TooShort> {
        let left = reader.rest().len();
        match *self {
            Self::Value(_, value) | Self::Fields(value) => skip_items(reader, value.size, 1),
            Self::Text(_) => match reader.read_terminated() {
                Some(_) => Ok(()),
                None => Err(TooShort),
            },
            Self::Counted(_, item) => {
                let stored = reader.read::<U16>().ok_or(TooShort)?;
                let count = true_count(stored.get(), item.size, reader.rest());
                skip_items(reader, item.size, count)
            }
            Self::Uncounted(item) => skip_items(reader, item.size, left / item.size),
            Self::VertexFlags => skip_items(reader, size_of::<U16>(), left / size_of::<U16>()),
            Self::Track(value) => {
                let track = Track::read(reader.rest(), value).ok_or(TooShort)?;
                let is_whole = track.skip(reader);
                if is_whole { Ok(()) } else { Err(TooShort) }
            }
            Self::Opaque => skip_items(reader, 1, left),
        }
    }
}

/// Moves past `count` items of `size` bytes, or past as many whole ones as are there.
#[inline]
fn skip_items(reader: &mut Reader<'_>, size: usize, count: usize) -> Result<(), TooShort> {
    let left = reader.rest().len();
    if size * count > left {
        reader.read_up_to::<u8>(left - left % size);
        return Err(TooShort);
    }
    reader.read_up_to::<u8>(size * count);
    Ok(())
}

impl FixedType {
    pub(crate) const fn of<T: Field + 'static>() -> Self {
        Self {
            size: size_of::<T>(),
            value_node: |name, bytes, source| {
                let value = Reader::new(bytes).read::<T>()?;
                Some(source.field(name, value))
            },
            array_node: |name, bytes, source| source.array(name, records::<T>(bytes)),
        }
    }
}
