//! Blender's names for the domains and the types of attributes, and how each type is stored.

use std::borrow::Cow;

use b3dump_core::{Span, Storage, Value};

use crate::container::Endian;
use crate::data::{Located, Scope};

/// What an attribute has one element for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Domain {
    Vertex,
    Edge,
    Face,
    Corner,
    /// The faces of files before 2.63, which hold their corners.
    Quad,
    Point,
    Curve,
}

impl Domain {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Vertex | Self::Point => "POINT",
            Self::Edge => "EDGE",
            Self::Face | Self::Quad => "FACE",
            Self::Corner => "CORNER",
            Self::Curve => "CURVE",
        }
    }

    pub(super) const fn plural(self) -> &'static str {
        match self {
            Self::Vertex => "vertices",
            Self::Edge => "edges",
            Self::Face | Self::Quad => "faces",
            Self::Corner => "corners",
            Self::Point => "points",
            Self::Curve => "curves",
        }
    }
}

/// How one component of an element is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Float,
    Signed,
    Unsigned,
    Bool,
    /// True if this bit is set.
    Bit(u64),
    /// True if this bit is clear.
    ClearBit(u64),
    /// A byte that stands for 0 to 1.
    Fraction,
    /// Characters, with their count in the last byte.
    Text,
    /// A pointer, which stands for the name of its ID.
    Id,
}

impl Encoding {
    /// Encodings that give the same bytes another meaning have different names.
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Float => "float",
            Self::Signed => "int",
            Self::Unsigned => "uint",
            Self::Bool => "bool",
            Self::Bit(_) => "bit",
            Self::ClearBit(_) => "inverted bit",
            Self::Fraction => "fraction",
            Self::Text => "string",
            Self::Id => "ID",
        }
    }

    #[inline]
    pub(super) fn read<'file>(self, scope: &Scope<'file>, span: Span) -> Value<'file> {
        let stored = scope.slice(span);
        let endian = scope.header.endian;
        match self {
            Self::Float => Value::Float(endian.float(stored)),
            Self::Signed => Value::Int(endian.signed(stored)),
            Self::Unsigned => Value::Int(endian.unsigned(stored).cast_signed()),
            Self::Bool => Value::Bool(endian.unsigned(stored) != 0),
            Self::Bit(bit) => Value::Bool(endian.unsigned(stored) & bit != 0),
            Self::ClearBit(bit) => Value::Bool(endian.unsigned(stored) & bit == 0),
            Self::Fraction => Value::Float(endian.unsigned(stored) as f32 / f32::from(u8::MAX)),
            Self::Text => Value::Text(counted_text(scope, stored)),
            Self::Id => {
                let target = scope.resolve(endian.unsigned(stored));
                Value::Text(target.and_then(Located::id_name).unwrap_or_default())
            }
        }
    }

    /// How the tree reads the same from `width` bytes, if it can.
    pub(super) fn storage(self, endian: Endian, width: usize) -> Option<Storage> {
        if endian != Endian::Little || !(1..=size_of::<u32>()).contains(&width) {
            return None;
        }
        match self {
            Self::Float => Some(Storage::Float),
            Self::Signed => Some(Storage::Signed),
            Self::Unsigned => Some(Storage::Unsigned),
            Self::Bool => Some(Storage::AnySet(u32::MAX)),
            Self::Bit(bit) => Some(Storage::AnySet(bit.try_into().ok()?)),
            Self::ClearBit(bit) => Some(Storage::NoneSet(bit.try_into().ok()?)),
            Self::Fraction | Self::Text | Self::Id => None,
        }
    }

    /// What Blender takes an absent value for.
    pub(super) const fn default_value(self) -> Value<'static> {
        match self {
            Self::Float | Self::Fraction => Value::Float(0.0),
            Self::Signed | Self::Unsigned => Value::Int(0),
            Self::Bool | Self::Bit(_) | Self::ClearBit(_) => Value::Bool(false),
            Self::Text | Self::Id => Value::Text(Cow::Borrowed("")),
        }
    }
}

fn counted_text<'file>(scope: &Scope<'file>, stored: &'file [u8]) -> Cow<'file, str> {
    match stored.split_last() {
        // Some versions end the text with a NUL and leave the count at 0.
        Some((0, characters)) => scope.text(characters),
        Some((count, characters)) => scope.text(Span::new(0, (*count).into()).slice(characters)),
        None => Cow::Borrowed(""),
    }
}

/// A type of attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DataType {
    /// As Blender's Python has it.
    pub(super) name: &'static str,
    pub(super) encoding: Encoding,
    /// The size of one component.
    pub(super) width: usize,
    pub(super) components: usize,
}

/// A type whose elements are `components` of `T` each.
const fn of<T>(name: &'static str, encoding: Encoding, components: usize) -> DataType {
    DataType {
        name,
        encoding,
        width: size_of::<T>(),
        components,
    }
}

pub(super) const BOOLEAN: DataType = of::<u8>("BOOLEAN", Encoding::Bool, 1);
pub(super) const INT: DataType = of::<i32>("INT", Encoding::Signed, 1);
pub(super) const INT32_2D: DataType = of::<i32>("INT32_2D", Encoding::Signed, 2);
pub(super) const FLOAT: DataType = of::<f32>("FLOAT", Encoding::Float, 1);
pub(super) const FLOAT2: DataType = of::<f32>("FLOAT2", Encoding::Float, 2);
pub(super) const FLOAT_VECTOR: DataType = of::<f32>("FLOAT_VECTOR", Encoding::Float, 3);
pub(super) const BYTE_COLOR: DataType = of::<u8>("BYTE_COLOR", Encoding::Unsigned, 4);
pub(super) const FLOAT_COLOR: DataType = of::<f32>("FLOAT_COLOR", Encoding::Float, 4);
const INT8: DataType = of::<i8>("INT8", Encoding::Signed, 1);
const INT16_2D: DataType = of::<i16>("INT16_2D", Encoding::Signed, 2);
const FLOAT4: DataType = of::<f32>("FLOAT4", Encoding::Float, 4);
const FLOAT4X4: DataType = of::<f32>("FLOAT4X4", Encoding::Float, 16);
const QUATERNION: DataType = of::<f32>("QUATERNION", Encoding::Float, 4);
const STRING: DataType = of::<[u8; 256]>("STRING", Encoding::Text, 1);

/// The type with this `Attribute.data_type`.
pub(super) const fn of_attribute(number: i64) -> Option<DataType> {
    Some(match number {
        0 => BOOLEAN,
        1 => INT8,
        2 => INT16_2D,
        3 => INT,
        4 => INT32_2D,
        5 => FLOAT,
        6 => FLOAT2,
        7 => FLOAT_VECTOR,
        8 => FLOAT4X4,
        9 => BYTE_COLOR,
        10 => FLOAT_COLOR,
        11 => QUATERNION,
        12 => STRING,
        13 => FLOAT4,
        _ => return None,
    })
}

/// The type of a layer with this `CustomDataLayer.type`, if it goes by its own name.
pub(super) const fn of_layer(number: i64) -> Option<DataType> {
    Some(match number {
        10 => FLOAT,
        11 => INT,
        12 => STRING,
        17 => BYTE_COLOR,
        20 => FLOAT4X4,
        22 => INT16_2D,
        45 => INT8,
        46 => INT32_2D,
        47 => FLOAT_COLOR,
        48 => FLOAT_VECTOR,
        49 => FLOAT2,
        50 => BOOLEAN,
        52 => QUATERNION,
        _ => return None,
    })
}

/// The attribute that a layer with a `CustomDataLayer.type` of its own has since become.
pub(super) const fn successor(number: i64, domain: Domain) -> Option<(&'static str, DataType)> {
    Some(match (number, domain) {
        (29, Domain::Vertex) => ("bevel_weight_vert", FLOAT),
        (29, Domain::Edge) => ("bevel_weight_edge", FLOAT),
        (30, Domain::Vertex) => ("crease_vert", FLOAT),
        (30, Domain::Edge) => ("crease_edge", FLOAT),
        (34, Domain::Vertex) => (".sculpt_mask", FLOAT),
        (41, Domain::Corner) => ("custom_normal", INT16_2D),
        (42, Domain::Face) => (".sculpt_face_set", INT),
        (9, Domain::Face) => ("face_maps", INT),
        _ => return None,
    })
}
