//! The values that nodes and properties hold.

use std::borrow::Cow;
use std::fmt;

/// A decoded value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'data> {
    /// A switch.
    Bool(bool),
    /// Any integer that fits.
    Int(i64),
    /// An integer that is stored as 64 unsigned bits.
    UInt(u64),
    /// A float stored in 32 bits, kept so that it prints with its own precision.
    Float(f32),
    /// A float stored in 64 bits.
    Double(f64),
    /// A pointer as stored.
    Address(u64),
    /// Text. It may hold control characters: escape it before showing it.
    Text(Cow<'data, str>),
    /// Bytes that have no known structure.
    Bytes(&'data [u8]),
    /// Several values, in a property.
    List(Vec<Value<'data>>),
    /// Named values, in a property.
    Map(Vec<(&'static str, Value<'data>)>),
}

impl Value<'_> {
    /// The value if it is an integer that fits.
    pub fn as_int(&self) -> Option<i64> {
        match *self {
            Self::Int(number) => Some(number),
            Self::UInt(number) => number.try_into().ok(),
            _ => None,
        }
    }

    /// The value if it is any number.
    pub fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Float(number) => Some(number.into()),
            Self::Double(number) => Some(number),
            _ => self.as_int().map(|number| number as f64),
        }
    }

    /// The value if it is text.
    pub fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }
}

/// Rust's `{}` would spell 1e38 with 39 digits.
fn write_float<T: fmt::Display + fmt::LowerExp>(
    f: &mut fmt::Formatter<'_>,
    shown: T,
    size: f64,
) -> fmt::Result {
    if size != 0.0 && !(1e-5..1e16).contains(&size.abs()) {
        write!(f, "{shown:e}")
    } else {
        write!(f, "{shown}")
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = |index: usize| if index == 0 { "" } else { ", " };
        match self {
            Self::Bool(switch) => write!(f, "{switch}"),
            Self::Int(number) => write!(f, "{number}"),
            Self::UInt(number) => write!(f, "{number}"),
            Self::Float(number) => write_float(f, number, f64::from(*number)),
            Self::Double(number) => write_float(f, number, *number),
            Self::Address(address) => write!(f, "{address:#x}"),
            Self::Text(text) => f.write_str(text),
            Self::Bytes(bytes) => bytes.chunks(4096).try_for_each(|piece| {
                let digits = piece.iter().flat_map(|byte| [byte >> 4, byte & 15]);
                f.write_str(
                    &digits
                        .filter_map(|digit| char::from_digit(digit.into(), 16))
                        .collect::<String>(),
                )
            }),
            Self::List(items) => items
                .iter()
                .enumerate()
                .try_for_each(|(index, item)| write!(f, "{}{item}", separator(index))),
            Self::Map(entries) => {
                entries
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, (key, item))| {
                        write!(f, "{}{key}: {item}", separator(index))
                    })
            }
        }
    }
}

macro_rules! value_from {
    ($($from:ty => $variant:ident),*) => {$(
        impl<'data> From<$from> for Value<'data> {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(
    bool => Bool, u8 => Int, i16 => Int, u16 => Int, i32 => Int, u32 => Int, i64 => Int, u64 => UInt,
    f32 => Float, f64 => Double, String => Text, &'data str => Text, Cow<'data, str> => Text
);

impl From<usize> for Value<'_> {
    fn from(value: usize) -> Self {
        Self::UInt(value as u64)
    }
}
