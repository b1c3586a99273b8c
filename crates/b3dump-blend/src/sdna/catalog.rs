//! All the structs of one DNA1 block.

use std::sync::Arc;

use b3dump_core::{Limits, Span};

use super::error::SdnaError;
use super::nesting;
use super::parser;
use super::structs::{Field, Struct};
use super::tables::Tables;
use super::types::Kind;
use crate::container::{Block, Endian};

/// The layout of every struct of the Blender that wrote a file.
#[derive(Debug)]
pub struct Sdna {
    structs: Vec<Struct>,
    /// Indices into `structs`, each after those of the structs that it contains.
    inner_first: Vec<usize>,
    pub(super) tables: Arc<Tables>,
    /// Where `name` is within `ID`, with which every ID starts.
    pub(crate) id_name: Option<Span>,
    /// Where the pointer to its library is.
    pub(crate) id_library: Option<Span>,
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

/// A struct whose fields don't add up to its size.
pub(crate) struct SizeMismatch<'sdna> {
    pub(crate) layout: &'sdna Struct,
    pub(crate) sum_of_fields: usize,
    /// Where its size is, from the start of the block's data.
    pub(crate) span: Span,
}

impl Sdna {
    /// Reads the data of a DNA1 block.
    pub fn parse(data: &[u8], pointer_size: usize, endian: Endian) -> Result<Self, SdnaError> {
        let tables = Arc::new(parser::read(data, pointer_size, endian)?);
        let checked = nesting::check(&tables)?;
        let id = checked.structs.iter().find(|layout| layout.name() == "ID");
        Ok(Self {
            id_name: id.and_then(id_name),
            id_library: id.and_then(id_library),
            structs: checked.structs,
            inner_first: checked.inner_first,
            tables,
        })
    }

    /// The data of the DNA1 block.
    pub(crate) fn stored(&self) -> &[u8] {
        &self.tables.data
    }

    /// The tables of the DNA1 block, from the start of its data.
    pub(crate) fn parts(&self) -> [(&'static str, Span); 4] {
        let spans = &self.tables.spans;
        [
            ("names", spans.names),
            ("types", spans.types),
            ("lengths", spans.lengths),
            ("structs", spans.structs),
        ]
    }

    pub(crate) fn size_mismatches(&self) -> Vec<SizeMismatch<'_>> {
        let mut mismatches = Vec::new();
        for (layout, entry) in self.structs.iter().zip(&self.tables.structs) {
            if layout.declared_size != layout.size() {
                mismatches.push(SizeMismatch {
                    layout,
                    sum_of_fields: layout.declared_size,
                    span: entry.length_span,
                });
            }
        }
        mismatches
    }

    /// Every struct, in the order that blocks index them.
    pub fn structs(&self) -> &[Struct] {
        &self.structs
    }

    /// Every struct, each after those that it contains.
    pub(super) fn inner_first(&self) -> impl DoubleEndedIterator<Item = &Struct> {
        let indices = self.inner_first.iter();
        indices.filter_map(|index| self.structs.get(*index))
    }

    /// The struct of that name.
    pub fn get(&self, name: &str) -> Option<&Struct> {
        self.structs.iter().find(|known| known.name() == name)
    }

    /// The struct of a typed block.
    #[inline]
    pub(crate) fn struct_of(&self, block: &Block) -> Option<&Struct> {
        if !block.is_typed() {
            return None;
        }
        self.structs.get(block.sdna as usize)
    }

    /// The struct that `field` holds in place, alone or as an array.
    pub fn inner(&self, field: &Field) -> Option<&Struct> {
        match field.ty.kind {
            Kind::Struct(index) if !field.is_pointer() => self.structs.get(index),
            _ => None,
        }
    }

    /// The fields of `outer`, with those of the structs in it spelt out. An array of structs stays
    /// one field.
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
            let path = format!("{prefix}{}", field.name());
            let offset = base + field.offset();
            let is_single = field.dimensions().is_empty() && field.size() > 0;
            match self.inner(field) {
                Some(inner) if is_single && !inner.fields().is_empty() => {
                    self.flatten_into(inner, &format!("{path}."), offset, flat);
                }
                _ => flat.push(FlatField {
                    path,
                    owner,
                    field,
                    offset,
                }),
            }
        }
    }
}

/// Where the name of an ID is. Both its offset and its size have grown over the versions.
fn id_name(id: &Struct) -> Option<Span> {
    let name = id.field("name")?;
    let length = name.size().min(Limits::NAME_LENGTH);
    Some(Span::new(name.offset(), length))
}

fn id_library(id: &Struct) -> Option<Span> {
    let library = id.field("lib").filter(|field| field.is_pointer())?;
    Some(Span::new(library.offset(), library.size()))
}
