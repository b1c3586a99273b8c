//! Animation keys, whose fields differ from one KEYS chunk to the next.

use b3dump_core::Reader;
use b3dump_core::scalar::{F32, I32, Vec3};

use crate::records::{HAS_POSITION, HAS_ROTATION, HAS_SCALE, has_flag};

/// A key of a node's animation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key<'data> {
    /// When it is.
    pub frame: &'data I32,
    /// The node's offset.
    pub position: Option<&'data Vec3>,
    /// The node's scale.
    pub scale: Option<&'data Vec3>,
    /// The node's rotation, w first.
    pub rotation: Option<&'data [F32; 4]>,
}

/// The whole records of a KEYS chunk.
#[derive(Clone, Copy, Debug)]
pub struct Keys<'data> {
    /// What each holds.
    pub flags: &'data I32,
    pub(crate) stored: &'data [u8],
    /// The size of one key in bytes.
    pub(crate) stride: usize,
}

/// The size in bytes of a key that holds what `flags` say.
fn stride(flags: &I32) -> usize {
    // Every key starts with its frame.
    let mut stride = size_of::<I32>();
    if has_flag(flags, HAS_POSITION) {
        stride += size_of::<Vec3>();
    }
    if has_flag(flags, HAS_SCALE) {
        stride += size_of::<Vec3>();
    }
    if has_flag(flags, HAS_ROTATION) {
        stride += size_of::<[F32; 4]>();
    }
    stride
}

impl<'data> Keys<'data> {
    /// Reads the flags, and as many whole keys as follow them.
    pub(crate) fn read(reader: &mut Reader<'data>) -> Option<Self> {
        let flags = reader.read::<I32>()?;
        let stride = stride(flags);
        let count = reader.rest().len() / stride;
        Some(Self {
            flags,
            stored: reader.read_up_to(count * stride),
            stride,
        })
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.stored.len() / self.stride
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.stored.is_empty()
    }

    /// The one at `index`.
    pub fn get(&self, index: usize) -> Option<Key<'data>> {
        let stored = self.stored.chunks_exact(self.stride).nth(index)?;
        let mut reader = Reader::new(stored);
        let mut key = Key {
            frame: reader.read()?,
            position: None,
            scale: None,
            rotation: None,
        };
        if has_flag(self.flags, HAS_POSITION) {
            key.position = reader.read();
        }
        if has_flag(self.flags, HAS_SCALE) {
            key.scale = reader.read();
        }
        if has_flag(self.flags, HAS_ROTATION) {
            key.rotation = reader.read();
        }
        Some(key)
    }

    /// All of them in order.
    pub fn iter(&self) -> impl Iterator<Item = Key<'data>> + use<'data> {
        let keys = *self;
        (0..self.len()).map_while(move |index| keys.get(index))
    }

    /// The frame of each key, without the cost of reading the rest.
    #[inline]
    pub(crate) fn frames(&self) -> impl Iterator<Item = &'data I32> + use<'data> {
        self.stored
            .chunks_exact(self.stride)
            .filter_map(|key| Reader::new(key).read())
    }
}
