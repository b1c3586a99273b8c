//! Arrays whose numbers can be read without making a node for each.

use super::node::{Elements, Node};
use crate::value::Value;

const BITS_PER_BYTE: usize = 8;
/// The bytes of the widest number.
const WIDEST: usize = size_of::<u64>();

/// How the bytes of a node, the lowest first, make its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// An integer in two's complement.
    Signed,
    /// An integer without a sign.
    Unsigned,
    /// A float of four or eight bytes.
    Float,
    /// True if any of these bits is set.
    AnySet(u32),
    /// True if none of these bits is set.
    NoneSet(u32),
}

impl Storage {
    /// The value of up to eight bytes.
    #[inline]
    pub fn read(self, bytes: &[u8]) -> Value<'static> {
        let bits = bits_of(bytes);
        match self {
            Self::Signed => {
                // Shifting the sign bit to the top and back copies it into the spare bits.
                let spare = BITS_PER_BYTE * (WIDEST - bytes.len().clamp(1, WIDEST));
                Value::Int((bits << spare).cast_signed() >> spare)
            }
            Self::Unsigned if bytes.len() == WIDEST => Value::UInt(bits),
            Self::Unsigned => Value::Int(bits.cast_signed()),
            Self::Float if bytes.len() == WIDEST => Value::Double(f64::from_bits(bits)),
            Self::Float => Value::Float(f32::from_bits(bits as u32)),
            Self::AnySet(mask) => Value::Bool(bits & u64::from(mask) != 0),
            Self::NoneSet(mask) => Value::Bool(bits & u64::from(mask) == 0),
        }
    }
}

#[inline]
fn bits_of(bytes: &[u8]) -> u64 {
    // Most numbers have four bytes, which is a single load.
    if let Ok(word) = bytes.try_into() {
        return u32::from_le_bytes(word).into();
    }
    let mut bits = 0;
    for &byte in bytes.iter().take(WIDEST).rev() {
        bits = bits << BITS_PER_BYTE | u64::from(byte);
    }
    bits
}

impl Node<'_> {
    /// Says how the value that it was given follows from its bytes.
    #[must_use]
    #[inline]
    pub fn stored_as(mut self, storage: Storage) -> Self {
        self.storage = Some(storage);
        self
    }

    /// How its value follows from its bytes, if that is known and there is no more to the value.
    #[inline]
    pub fn storage(&self) -> Option<Storage> {
        if self.meaning.is_some() || self.is_pointer() {
            return None;
        }
        self.storage
    }
}

impl Elements<'_> {
    /// Says that each element lies `stride` bytes after the last, and that all are laid out alike.
    ///
    /// That is: if every value in the first has a [storage](Node::storage), and every array in it
    /// has a stride, then the others differ from it only in their offsets and those values.
    #[must_use]
    pub fn with_stride(mut self, stride: usize) -> Self {
        self.stride = Some(stride);
        self
    }

    /// The distance between elements that are [laid out alike](Self::with_stride).
    pub fn stride(&self) -> Option<usize> {
        self.stride
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_each_width_are_read() {
        assert_eq!(Storage::Signed.read(&[0xFE]), Value::Int(-2));
        assert_eq!(Storage::Signed.read(&[0, 0x80]), Value::Int(-32_768));
        assert_eq!(Storage::Unsigned.read(&[1, 2]), Value::Int(0x201));
        assert_eq!(Storage::Unsigned.read(&[0xFF; 8]), Value::UInt(u64::MAX));
        let half = Storage::Float.read(&0.5_f32.to_le_bytes());
        assert_eq!(half, Value::Float(0.5));
        let tenth = Storage::Float.read(&0.1_f64.to_le_bytes());
        assert_eq!(tenth, Value::Double(0.1));
        assert_eq!(Storage::AnySet(0x100).read(&[0, 1]), Value::Bool(true));
        assert_eq!(Storage::NoneSet(0x100).read(&[0, 1]), Value::Bool(false));
    }
}
