//! Animation tracks, whose keys vary in size.

use b3dump_core::scalar::F32;
use b3dump_core::{Field, Reader};

use crate::chunk::Short;
use crate::kinds::Part;
use crate::records::{KeyHeader, SPLINE_FIELDS, TrackHeader};

/// The keys of one property of a node.
#[derive(Clone, Copy, Debug)]
pub struct Track<'data> {
    /// The flags and the number of keys.
    pub header: &'data TrackHeader,
    keys: &'data [u8],
    pub(crate) value: Option<&'static Part>,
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

impl<'data> Track<'data> {
    pub(crate) fn read(payload: &'data [u8], value: Option<&'static Part>) -> Option<Self> {
        let mut reader = Reader::new(payload);
        Some(Self {
            header: reader.read()?,
            keys: reader.rest(),
            value,
        })
    }

    /// The keys, as far as they are whole.
    pub fn keys(&self) -> impl Iterator<Item = Key<'data>> + use<'data> {
        let (mut reader, value) = (Reader::new(self.keys), self.value);
        (0..self.header.key_count.get()).map_while(move |_| Key::read(&mut reader, value))
    }

    /// Moves `reader`, which is at this track, past its whole keys.
    pub(crate) fn skip(&self, reader: &mut Reader<'_>) -> Result<(), Short> {
        let (count, length) = self.keys().fold((0, 0), |(count, length), key| {
            (count + 1, length + key.length())
        });
        reader.read_up_to::<u8>(size_of::<TrackHeader>() + length);
        if count == self.header.key_count.get() {
            Ok(())
        } else {
            Err(Short)
        }
    }
}

impl<'data> Key<'data> {
    #[inline]
    fn read(reader: &mut Reader<'data>, value: Option<&Part>) -> Option<Self> {
        let header = reader.read::<KeyHeader>()?;
        let count = (header.mask.get() & 0x1F).count_ones() as usize;
        let spline = Some(reader.read_up_to(count)).filter(|spline| spline.len() == count)?;
        let before = reader.rest();
        value.map_or(Ok(()), |value| value.skip(reader)).ok()?;
        Some(Self {
            header,
            spline,
            stored: before.get(..before.len() - reader.rest().len())?,
        })
    }

    /// The value as a float, three floats or a [`Rotation`](crate::records::Rotation), as the track has it.
    pub fn value<T: Field>(&self) -> Option<&'data T> {
        Reader::new(self.stored).read()
    }

    /// The spline parameters with their names: `tension`, `continuity`, `bias`, `ease_to` and `ease_from`.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &'data F32)> + use<'data> {
        let mask = u32::from(self.header.mask.get());
        SPLINE_FIELDS
            .iter()
            .filter(move |(bit, _)| mask & bit != 0)
            .map(|(_, name)| *name)
            .zip(self.spline)
    }

    pub(crate) fn length(&self) -> usize {
        size_of::<KeyHeader>() + size_of_val(self.spline) + self.stored.len()
    }
}
