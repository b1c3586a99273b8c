//! The struct catalog that every file carries in its DNA1 block.

mod cache;
mod declarations;
mod layout;
mod name;
mod tables;

use std::fmt;
use std::sync::{Arc, OnceLock};

use b3dump_core::{LimitExceeded, Limits, Span, Value};
use name::Name;
use tables::Tables;

use crate::{Endian, Header};

/// The layout of every struct of the Blender that wrote a file.
#[derive(Debug)]
pub struct Sdna {
    structs: Vec<Struct>,
    /// Indices into `structs`, each after those of the structs that it contains.
    inner_first: Vec<usize>,
    tables: Arc<Tables>,
    /// Where `name` is within `ID`, with which every ID starts.
    pub(crate) id_name: Option<Span>,
}

/// One struct's layout.
pub struct Struct {
    pub(crate) ty: Arc<Type>,
    index: usize,
    tables: Arc<Tables>,
    fields: OnceLock<Box<[Field]>>,
    pub(crate) holds_pointers: bool,
    /// Whether it starts with a pointer called `next`, as the items of a list do.
    pub(crate) is_list_item: bool,
    /// The sum of the fields' sizes, which should be its size.
    declared_size: usize,
}

/// One field of a struct.
#[derive(Debug)]
pub struct Field {
    pub(crate) ty: Arc<Type>,
    pub(crate) declarator: Name,
    offset: usize,
    size: usize,
    shown_type: OnceLock<Box<str>>,
}

/// A field of a struct, or of a struct within it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlatField<'sdna> {
    /// The way to it, such as `r.xsch`.
    pub path: String,
    /// The struct that declares it.
    pub owner: &'sdna Struct,
    /// The field.
    pub field: &'sdna Field,
    /// Its offset from the start of the outermost struct.
    pub offset: usize,
}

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
    Struct(usize),
    /// `void`, or something that is only pointed at.
    Opaque,
}

/// Why a DNA1 block can't be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SdnaError {
    /// From the start of the block's data.
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) is_limit: bool,
}

impl SdnaError {
    #[cold]
    fn invalid(span: Span, message: impl fmt::Display) -> Self {
        Self {
            span,
            message: message.to_string(),
            is_limit: false,
        }
    }

    #[cold]
    fn refused(span: Span, what: &str, limit: LimitExceeded) -> Self {
        Self {
            span,
            message: format!("{what} is {limit}"),
            is_limit: true,
        }
    }
}

impl fmt::Display for SdnaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SdnaError {}

impl Kind {
    /// The number in `bytes`, if this is a kind of number.
    pub(crate) fn number(self, bytes: &[u8], endian: Endian) -> Option<Value<'static>> {
        Some(match (self, bytes.len()) {
            (_, 0) | (Self::Struct(_) | Self::Opaque, _) => return None,
            (Self::Signed, _) => Value::Int(endian.signed(bytes)),
            (Self::Float, 4) => Value::Float(f32::from_bits(endian.unsigned(bytes) as u32)),
            (Self::Float, _) => Value::Double(f64::from_bits(endian.unsigned(bytes))),
            (_, 8) => Value::UInt(endian.unsigned(bytes)),
            _ => Value::Int(endian.unsigned(bytes).cast_signed()),
        })
    }
}

impl Sdna {
    /// Reads the data of a DNA1 block.
    pub fn parse(data: &[u8], pointer_size: usize, endian: Endian) -> Result<Self, SdnaError> {
        let tables = Arc::new(Tables::read(data, pointer_size, endian)?);
        let (structs, inner_first) = layout::structs(&tables)?;
        let name = structs
            .iter()
            .find(|layout| layout.name() == "ID")
            .and_then(|id| id.field("name"));
        let id_name = name.map(|name| Span::new(name.offset, name.size.min(Limits::NAME_LENGTH)));
        Ok(Self {
            structs,
            inner_first,
            tables,
            id_name,
        })
    }

    /// The parts of the DNA1 block, from the start of its data.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&'static str, Span)> {
        ["names", "types", "lengths", "structs"]
            .into_iter()
            .zip(self.tables.spans)
    }

    /// Each struct whose fields don't add up to its size, with their sum and the place of that size.
    pub(crate) fn size_mismatches(&self) -> impl Iterator<Item = (&Struct, usize, Span)> {
        let all = self.structs.iter().zip(&self.tables.structs);
        all.filter(|(layout, _)| layout.declared_size != layout.size())
            .map(|(layout, entry)| (layout, layout.declared_size, entry.length_span))
    }

    /// Like [`Self::parse`], but all files of one Blender build share the result.
    pub(crate) fn shared(data: &[u8], header: Header) -> Result<Arc<Self>, SdnaError> {
        cache::parse(data, header)
    }

    /// Every struct, in the order that blocks index them.
    pub fn structs(&self) -> &[Struct] {
        &self.structs
    }

    /// The struct of that name.
    pub fn get(&self, name: &str) -> Option<&Struct> {
        self.structs.iter().find(|known| known.name() == name)
    }

    /// The struct that `field` holds in place, alone or as an array.
    pub fn inner(&self, field: &Field) -> Option<&Struct> {
        match field.ty.kind {
            Kind::Struct(index) if !field.is_pointer() => self.structs.get(index),
            _ => None,
        }
    }

    /// The fields of `outer`, with those of the structs in it spelt out. An array of structs stays one field.
    pub fn flatten<'sdna>(&'sdna self, outer: &'sdna Struct) -> Vec<FlatField<'sdna>> {
        let mut flat = Vec::new();
        self.flatten_into(outer, "", 0, &mut flat);
        flat
    }

    fn flatten_into<'sdna>(
        &'sdna self,
        owner: &'sdna Struct,
        prefix: &str,
        base: usize,
        flat: &mut Vec<FlatField<'sdna>>,
    ) {
        for field in owner.fields() {
            let (path, offset) = (format!("{prefix}{}", field.name()), base + field.offset);
            match self.inner(field).filter(|inner| {
                field.dimensions().is_empty() && field.size > 0 && !inner.fields().is_empty()
            }) {
                Some(inner) => self.flatten_into(inner, &format!("{path}."), offset, flat),
                None => flat.push(FlatField {
                    path,
                    owner,
                    field,
                    offset,
                }),
            }
        }
    }

    /// A C header that declares `only` and the structs within it, or every struct, and asserts their sizes.
    pub fn c_declarations(&self, only: Option<&Struct>) -> String {
        declarations::header(self, only)
    }
}

impl Struct {
    /// The name on disk, which may be older than the one in Blender's source.
    pub fn name(&self) -> &str {
        &self.ty.name
    }

    /// What the header of a block of this struct has as its SDNA index.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its size in bytes.
    pub fn size(&self) -> usize {
        self.ty.size
    }

    /// Its fields in order.
    pub fn fields(&self) -> &[Field] {
        self.fields
            .get_or_init(|| layout::fields(&self.tables, self.index))
    }

    /// The field of that name, without `*` or dimensions.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields().iter().find(|field| field.name() == name)
    }
}

impl fmt::Debug for Struct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Struct")
            .field("name", &self.name())
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}

impl Field {
    /// The bare name: `mat` for `**mat`.
    pub fn name(&self) -> &str {
        &self.declarator.identifier
    }

    /// The name as C declares it, such as `*mtex[18]`.
    pub fn declarator(&self) -> &str {
        &self.declarator.text
    }

    /// The type, without what the declarator adds.
    pub fn type_name(&self) -> &str {
        &self.ty.name
    }

    /// Its offset within its struct.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Its size in bytes, with all dimensions.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether it is a pointer, or an array of them.
    pub fn is_pointer(&self) -> bool {
        self.declarator.pointer_depth > 0
    }

    /// Its dimensions, outermost first. Empty unless it is an array.
    pub fn dimensions(&self) -> &[usize] {
        &self.declarator.dimensions
    }

    /// The whole type, such as `float[4][4]` or `Object*`.
    pub(crate) fn shown_type(&self) -> &str {
        self.shown_type.get_or_init(|| {
            let dimensions: String = self
                .dimensions()
                .iter()
                .map(|length| format!("[{length}]"))
                .collect();
            let stars = if self.declarator.is_function {
                "(*)()".into()
            } else {
                "*".repeat(self.declarator.pointer_depth)
            };
            format!("{}{stars}{dimensions}", self.ty.name).into()
        })
    }
}
