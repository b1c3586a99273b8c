//! The values that nodes and properties hold.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

/// Floats of these magnitudes are written without an exponent.
const PLAIN_MAGNITUDES: Range<f64> = 1e-5..1e16;
/// How many bytes are turned into hex at a time.
const HEX_PIECE: usize = 4096;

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

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(switch) => write!(f, "{switch}"),
            Self::Int(number) => write!(f, "{number}"),
            Self::UInt(number) => write!(f, "{number}"),
            Self::Float(number) => write_float(f, *number),
            Self::Double(number) => write_float(f, *number),
            Self::Address(address) => write!(f, "{address:#x}"),
            Self::Text(text) => f.write_str(text),
            Self::Bytes(bytes) => write_hex(f, bytes),
            Self::List(items) => {
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", separator_before(index))?;
                }
                Ok(())
            }
            Self::Map(entries) => {
                for (index, (key, item)) in entries.iter().enumerate() {
                    write!(f, "{}{key}: {item}", separator_before(index))?;
                }
                Ok(())
            }
        }
    }
}

fn separator_before(index: usize) -> &'static str {
    if index == 0 { "" } else { ", " }
}

fn write_float<T>(f: &mut fmt::Formatter<'_>, number: T) -> fmt::Result
where
    T: Copy + Into<f64> + fmt::Display + fmt::LowerExp,
{
    // Rust's `{}` never uses an exponent, and would spell 1e38 with 39 digits.
    let magnitude = number.into().abs();
    if magnitude == 0.0 || PLAIN_MAGNITUDES.contains(&magnitude) {
        write!(f, "{number}")
    } else {
        write!(f, "{number:e}")
    }
}

fn write_hex(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    // A value may be a whole packed file. Formatting it byte by byte would be slow, and one string
    // for all of it would be huge.
    let mut text = String::new();
    for piece in bytes.chunks(HEX_PIECE) {
        text.clear();
        for byte in piece {
            text.push(hex_digit(byte >> 4));
            text.push(hex_digit(byte & 0x0F));
        }
        f.write_str(&text)?;
    }
    Ok(())
}

fn hex_digit(nibble: u8) -> char {
    char::from_digit(nibble.into(), 16).unwrap_or_default()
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

value_from! {
    bool => Bool,
    u8 => Int,
    i16 => Int,
    u16 => Int,
    i32 => Int,
    u32 => Int,
    i64 => Int,
    u64 => UInt,
    f32 => Float,
    f64 => Double,
    String => Text,
    &'data str => Text,
    Cow<'data, str> => Text
}

impl From<usize> for Value<'_> {
    fn from(value: usize) -> Self {
        Self::UInt(value as u64)
    }
}
