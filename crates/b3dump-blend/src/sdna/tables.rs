//! The four tables of a DNA1 block, once every index in them has been checked.

use std::sync::Arc;

use b3dump_core::{Span, records};

use super::name::Declarator;
use super::types::Type;
use crate::container::Endian;

/// An index, a count or a length as the tables store it: 16 bits in the file's byte order.
pub(super) type Short = [u8; 2];

#[derive(Debug)]
pub(super) struct Tables {
    /// A copy, so that it stays as it was checked even if a mapped file changes.
    pub(super) data: Box<[u8]>,
    pub(super) endian: Endian,
    pub(super) pointer_size: usize,
    pub(super) names: Vec<NameEntry>,
    /// Whether any name is [dimensions alone](NameEntry::is_suffix).
    pub(super) has_split_names: bool,
    pub(super) types: Vec<Arc<Type>>,
    pub(super) structs: Vec<StructEntry>,
    pub(super) spans: TableSpans,
}

/// Where each table is in the block's data, with its tag.
#[derive(Debug)]
pub(super) struct TableSpans {
    pub(super) names: Span,
    pub(super) types: Span,
    pub(super) lengths: Span,
    pub(super) structs: Span,
}

/// What laying a struct out needs of a name.
#[derive(Debug)]
pub(super) struct NameEntry {
    /// Where its text starts in the block's data.
    pub(super) start: u32,
    pub(super) is_pointer: bool,
    /// Whether it is an identifier and nothing else.
    pub(super) is_bare: bool,
    /// Whether it is dimensions and nothing else.
    pub(super) is_suffix: bool,
    pub(super) dimensions: u8,
    pub(super) elements: usize,
}

#[derive(Debug)]
pub(super) struct StructEntry {
    pub(super) ty: Arc<Type>,
    /// Where it names its type.
    pub(super) type_span: Span,
    /// Where the length of that type is.
    pub(super) length_span: Span,
    /// Where its fields are listed.
    pub(super) fields_span: Span,
}

/// A field as a struct lists it.
#[derive(Clone, Copy)]
pub(super) struct Declared<'tables> {
    pub(super) ty: &'tables Arc<Type>,
    pub(super) name: &'tables NameEntry,
}

impl Tables {
    /// Each field that a struct lists.
    #[inline]
    pub(super) fn declared(
        &self,
        entry: &StructEntry,
    ) -> impl Iterator<Item = Declared<'_>> + Clone {
        let fields = records::<[Short; 2]>(entry.fields_span.slice(&self.data));
        fields.iter().map_while(|[ty, name]| {
            Some(Declared {
                ty: self.types.get(number(ty, self.endian))?,
                name: self.names.get(number(name, self.endian))?,
            })
        })
    }

    pub(super) fn declarator(&self, name: &NameEntry) -> Declarator<'_> {
        Declarator::read(self.data.get(name.start as usize..).unwrap_or_default())
    }
}

#[inline]
pub(super) fn number(stored: &Short, endian: Endian) -> usize {
    match endian {
        Endian::Little => u16::from_le_bytes(*stored).into(),
        Endian::Big => u16::from_be_bytes(*stored).into(),
    }
}
