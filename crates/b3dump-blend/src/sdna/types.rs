//! The types that fields have.

use b3dump_core::Value;

use crate::container::Endian;

#[derive(Debug)]
pub(crate) struct Type {
    pub(crate) name: Box<str>,
    pub(crate) size: usize,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A byte that may be part of a text.
    Char,
    Signed,
    Unsigned,
    Float,
    /// The struct with this index.
    Struct(usize),
    /// `void`, or something that is only pointed at.
    Opaque,
}

impl Kind {
    /// The kind of a type that is no struct. Its index differs between files, so its name decides.
    pub(super) fn of_primitive(name: &str, size: usize) -> Self {
        let fits_integer = matches!(size, 1 | 2 | 4 | 8);
        match name {
            "char" if size == size_of::<u8>() => Self::Char,
            "float" if size == size_of::<f32>() => Self::Float,
            "double" if size == size_of::<f64>() => Self::Float,
            "short" | "int" | "long" if fits_integer => Self::Signed,
            "int8_t" | "int16_t" | "int32_t" | "int64_t" if fits_integer => Self::Signed,
            "uchar" | "ushort" | "uint" | "ulong" | "bool" if fits_integer => Self::Unsigned,
            "uint8_t" | "uint16_t" | "uint32_t" | "uint64_t" if fits_integer => Self::Unsigned,
            _ => Self::Opaque,
        }
    }

    /// The number in `bytes`, if this is a kind of number.
    pub(crate) fn number(self, bytes: &[u8], endian: Endian) -> Option<Value<'static>> {
        if bytes.is_empty() {
            return None;
        }
        Some(match self {
            Self::Struct(_) | Self::Opaque => return None,
            Self::Signed => Value::Int(endian.signed(bytes)),
            Self::Float if bytes.len() == size_of::<f32>() => Value::Float(endian.float(bytes)),
            Self::Float => Value::Double(f64::from_bits(endian.unsigned(bytes))),
            // Only the widest unsigned type can outgrow an `i64`.
            _ if bytes.len() == size_of::<u64>() => Value::UInt(endian.unsigned(bytes)),
            Self::Char | Self::Unsigned => Value::Int(endian.unsigned(bytes).cast_signed()),
        })
    }
}
