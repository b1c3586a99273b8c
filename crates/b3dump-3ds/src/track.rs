//! Animation tracks, whose keys vary in size.

use b3dump_core::scalar::{F32, Vec3};
use b3dump_core::{Field, Reader};

use crate::records::{KeyHeader, Rotation, SPLINE_BITS, SPLINE_FIELDS, TrackHeader};

/// The keys of one property of a node.
#[derive(Clone, Copy, Debug)]
pub struct Track<'data> {
    /// The flags and the number of keys.
    pub header: &'data TrackHeader,
    keys: &'data [u8],
    pub(crate) value: KeyValue,
}

/// A key of a [`Track`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key<'data> {
    /// The frame, and which spline parameters there are.
    pub header: &'data KeyHeader,
    /// The spline parameters that the mask names.
    pub spline: &'data [F32],
    /// The value as stored. It is empty in a hide track.
    pub stored: &'data [u8],
}

/// The type of value that each key of a track ends with.
#[derive(Clone, Copy, Debug)]
pub(crate) enum KeyValue {
    Float,
    /// Three floats: a position, a scale or a colour.
    Point,
    Rotation,
    /// A string: the object to morph into.
    Name,
    /// The keys of a hide track have no value, as each one just toggles the object.
    Nothing,
}

impl<'data> Track<'data> {
    pub(crate) fn read(payload: &'data [u8], value: KeyValue) -> Option<Self> {
        let mut reader = Reader::new(payload);
        Some(Self {
            header: reader.read()?,
            keys: reader.rest(),
            value,
        })
    }

    /// The keys, as far as they are whole.
    pub fn keys(&self) -> impl Iterator<Item = Key<'data>> + use<'data> {
        let mut reader = Reader::new(self.keys);
        let value = self.value;
        (0..self.header.key_count.get()).map_while(move |_| Key::read(&mut reader, value))
    }

    /// Moves `reader`, which is at this track, past its whole keys.
    ///
    /// Returns whether there were as many as the header says.
    pub(crate) fn skip(&self, reader: &mut Reader<'_>) -> bool {
        let mut count = 0;
        let mut length = size_of::<TrackHeader>();
        for key in self.keys() {
            count += 1;
            length += key.length();
        }
        reader.read_up_to::<u8>(length);
        count == self.header.key_count.get()
    }
}

impl<'data> Key<'data> {
    #[inline]
    fn read(reader: &mut Reader<'data>, value: KeyValue) -> Option<Self> {
        let header = reader.read::<KeyHeader>()?;

        // One float follows for each bit of the mask that is set.
        let spline_count = (header.mask.get() & SPLINE_BITS).count_ones() as usize;
        let spline = reader.read_up_to(spline_count);
        if spline.len() < spline_count {
            return None;
        }

        Some(Self {
            header,
            spline,
            stored: value.read(reader)?,
        })
    }

    /// The value as a float, three floats or a [`Rotation`], as the track has it.
    pub fn value<T: Field>(&self) -> Option<&'data T> {
        Reader::new(self.stored).read()
    }

    /// The spline parameters with their names: `tension`, `continuity`, `bias`, `ease_to` and
    /// `ease_from`.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &'data F32)> + use<'data> {
        let mask = u32::from(self.header.mask.get());
        let present = SPLINE_FIELDS.iter().filter(move |(bit, _)| mask & bit != 0);
        present.map(|(_, name)| *name).zip(self.spline)
    }

    /// How many bytes it takes.
    pub(crate) fn length(&self) -> usize {
        size_of::<KeyHeader>() + size_of_val(self.spline) + self.stored.len()
    }
}

impl KeyValue {
    /// Reads the bytes of one value, if they are all there.
    #[inline]
    fn read<'data>(self, reader: &mut Reader<'data>) -> Option<&'data [u8]> {
        let size = match self {
            Self::Float => size_of::<F32>(),
            Self::Point => size_of::<Vec3>(),
            Self::Rotation => size_of::<Rotation>(),
            Self::Name => return reader.read_terminated(),
            Self::Nothing => 0,
        };
        if reader.rest().len() < size {
            return None;
        }
        Some(reader.read_up_to(size))
    }
}
