//! Reading a DNA1 block into its tables, and checking every index.
//!
//! ```text
//! SDNA
//! NAME  count, then each field name with a NUL
//! TYPE  count, then each type name with a NUL
//! TLEN  the length of each type
//! STRC  count, then for each struct its type, its field count, and each field's type and name
//! ```

use std::sync::Arc;

use b3dump_core::{LimitExceeded, Limits, Reader, Source, Span};

use super::error::SdnaError;
use super::name::Declarator;
use super::tables::{NameEntry, Short, StructEntry, TableSpans, Tables, number};
use super::types::{Kind, Type};
use crate::container::Endian;

/// Tables are indexed with 16 bits.
const LONGEST_TABLE: usize = 1 << 16;
const TAG_ALIGNMENT: usize = 4;

type Parsed<T> = Result<T, SdnaError>;

struct Parser<'data> {
    source: Source<'data>,
    reader: Reader<'data>,
    endian: Endian,
}

/// An entry of the STRC table.
struct StoredStruct<'data> {
    ty: &'data Short,
    fields_span: Span,
}

pub(super) fn read(data: &[u8], pointer_size: usize, endian: Endian) -> Parsed<Tables> {
    if data.len() > Limits::SCHEMA_SIZE {
        let span = Span::new(0, data.len());
        let limit = LimitExceeded::SCHEMA_SIZE;
        return Err(SdnaError::refused(span, "the SDNA", limit));
    }
    let data = Box::<[u8]>::from(data);
    let mut parser = Parser {
        source: Source::new(&data, None),
        reader: Reader::new(&data),
        endian,
    };
    parser.tag("SDNA")?;

    let names_start = parser.tag("NAME")?;
    let names = parser.list("NAME", Parser::field_name)?;

    let types_start = parser.tag("TYPE")?;
    let type_names = parser.list("TYPE", Parser::type_name)?;

    let lengths_start = parser.tag("TLEN")?;
    let lengths = parser.rows::<1>(type_names.len(), "TLEN")?.as_flattened();

    let structs_start = parser.tag("STRC")?;
    let stored_structs = parser.list("STRC", |parser| {
        parser.stored_struct(type_names.len(), names.len())
    })?;

    let types = parser.types(&type_names, lengths, &stored_structs);
    let structs = parser.struct_entries(&stored_structs, &types, lengths);
    let spans = TableSpans {
        names: Span::between(names_start, types_start),
        types: Span::between(types_start, lengths_start),
        lengths: Span::between(lengths_start, structs_start),
        structs: Span::between(structs_start, parser.offset()),
    };
    Ok(Tables {
        data,
        endian,
        pointer_size,
        has_split_names: names.iter().any(|name| name.is_suffix),
        names,
        types,
        structs,
        spans,
    })
}

impl<'data> Parser<'data> {
    fn offset(&self) -> usize {
        self.source.bytes().len() - self.reader.rest().len()
    }

    #[cold]
    fn cut_short(&self, table: &str) -> SdnaError {
        let rest = self.source.span_of(self.reader.rest());
        SdnaError::invalid(rest, format_args!("the SDNA ends within its {table} table"))
    }

    /// The four bytes of a tag or a count.
    fn word(&mut self, table: &str) -> Parsed<&'data [u8; 4]> {
        self.reader.read().ok_or_else(|| self.cut_short(table))
    }

    /// Passes a tag and returns its offset.
    fn tag(&mut self, tag: &str) -> Parsed<usize> {
        // Padding counts from the start of the block's data, which from 3.0 lies at any offset.
        let padding = self.offset().next_multiple_of(TAG_ALIGNMENT) - self.offset();
        self.reader.read_up_to::<u8>(padding);

        let found = self.word(tag)?;
        let span = self.source.span_of(found);
        if found != tag.as_bytes() {
            let found = found.escape_ascii();
            let message = format_args!("the SDNA has `{found}` where `{tag}` is due");
            return Err(SdnaError::invalid(span, message));
        }
        Ok(span.offset)
    }

    /// A count, and then that many entries.
    fn list<T>(&mut self, table: &str, entry: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let stored = self.word(table)?;
        let count = self.endian.unsigned(stored) as usize;
        // Each entry takes at least a byte, which bounds what is allocated.
        let left = self.reader.rest().len();
        if count > left.min(LONGEST_TABLE) {
            let message =
                format!("the SDNA's {table} table claims {count} entries, with {left} bytes left");
            return Err(SdnaError::invalid(self.source.span_of(stored), message));
        }
        let mut entries = Vec::with_capacity(count);
        for _ in 0..count {
            entries.push(entry(self)?);
        }
        Ok(entries)
    }

    /// Passes `length` bytes and the NUL after them.
    #[inline]
    fn string(&mut self, length: usize, table: &str) -> Parsed<&'data [u8]> {
        if length >= self.reader.rest().len() {
            return Err(self.cut_short(table));
        }
        let stored = self.reader.read_up_to(length + 1);
        if stored.len() > Limits::NAME_LENGTH {
            let span = self.source.span_of(stored);
            let limit = LimitExceeded::NAME_LENGTH;
            return Err(SdnaError::refused(span, "a name in the SDNA", limit));
        }
        Ok(stored)
    }

    #[inline]
    fn field_name(&mut self) -> Parsed<NameEntry> {
        let start = self.offset() as u32;
        let declarator = Declarator::read(self.reader.rest());
        let stored = self.string(declarator.text.len(), "NAME")?;
        let Some(size) = declarator.array_size() else {
            let name = self.source.text(stored);
            let message = format_args!("the SDNA has the malformed field name `{name}`");
            return Err(SdnaError::invalid(self.source.span_of(stored), message));
        };
        Ok(NameEntry {
            start,
            is_pointer: declarator.pointer_depth > 0,
            is_bare: declarator.identifier.len() == declarator.text.len(),
            is_suffix: declarator.text.starts_with(b"["),
            dimensions: size.dimensions,
            elements: size.elements,
        })
    }

    #[inline]
    fn type_name(&mut self) -> Parsed<&'data [u8]> {
        let rest = self.reader.rest();
        let length = rest.iter().take_while(|byte| **byte != 0).count();
        self.string(length, "TYPE")
    }

    /// Exactly `count` rows of `N` numbers each.
    fn rows<const N: usize>(&mut self, count: usize, table: &str) -> Parsed<&'data [[Short; N]]> {
        let rows = self.reader.read_up_to(count);
        if rows.len() < count {
            return Err(self.cut_short(table));
        }
        Ok(rows)
    }

    fn stored_struct(
        &mut self,
        type_count: usize,
        name_count: usize,
    ) -> Parsed<StoredStruct<'data>> {
        let Some([ty, field_count]) = self.reader.read::<[Short; 2]>() else {
            return Err(self.cut_short("STRC"));
        };
        let fields = self.rows::<2>(number(field_count, self.endian), "STRC")?;
        self.check_index(ty, type_count, "type")?;
        for [field_type, field_name] in fields {
            self.check_index(field_type, type_count, "type")?;
            self.check_index(field_name, name_count, "name")?;
        }
        Ok(StoredStruct {
            ty,
            fields_span: self.source.span_of(fields),
        })
    }

    #[inline]
    fn check_index(&self, stored: &Short, count: usize, what: &str) -> Parsed<()> {
        let index = number(stored, self.endian);
        if index >= count {
            let message = format_args!(
                "a struct in the SDNA uses {what} {index}, but there are only {count}"
            );
            return Err(SdnaError::invalid(self.source.span_of(stored), message));
        }
        Ok(())
    }

    /// Joins what three tables say of each type.
    fn types(
        &self,
        names: &[&'data [u8]],
        lengths: &[Short],
        structs: &[StoredStruct<'_>],
    ) -> Vec<Arc<Type>> {
        let mut struct_of_type = vec![None; names.len()];
        for (index, stored) in structs.iter().enumerate() {
            // If several structs claim one type, the first has it.
            if let Some(slot) = struct_of_type.get_mut(number(stored.ty, self.endian)) {
                slot.get_or_insert(index);
            }
        }

        let mut types = Vec::with_capacity(names.len());
        for ((name, length), struct_index) in names.iter().zip(lengths).zip(struct_of_type) {
            let name = self.source.text(name);
            let size = number(length, self.endian);
            let kind = match struct_index {
                Some(index) => Kind::Struct(index),
                None => Kind::of_primitive(&name, size),
            };
            types.push(Arc::new(Type {
                name: name.into(),
                size,
                kind,
            }));
        }
        types
    }

    fn struct_entries(
        &self,
        structs: &[StoredStruct<'_>],
        types: &[Arc<Type>],
        lengths: &[Short],
    ) -> Vec<StructEntry> {
        let mut entries = Vec::with_capacity(structs.len());
        for stored in structs {
            // The index was checked when it was read, so no struct is left out.
            let index = number(stored.ty, self.endian);
            if let Some(ty) = types.get(index)
                && let Some(length) = lengths.get(index)
            {
                entries.push(StructEntry {
                    ty: Arc::clone(ty),
                    type_span: self.source.span_of(stored.ty),
                    length_span: self.source.span_of(length),
                    fields_span: stored.fields_span,
                });
            }
        }
        entries
    }
}
