//! The four tables of a DNA1 block, each read to its end and every index checked.

use std::sync::Arc;

use b3dump_core::{LimitExceeded, Limits, Reader, Source, Span, records};

use super::name::Declarator;
use super::{Kind, SdnaError, Type};
use crate::Endian;

/// Tables are indexed with 16 bits.
const TABLE_LENGTH: usize = 1 << 16;

type Parsed<T> = Result<T, SdnaError>;
type Index = [u8; 2];

#[derive(Debug)]
pub(super) struct Tables {
    /// A copy, so that it stays as it was checked even if a mapped file changes.
    pub(super) data: Box<[u8]>,
    pub(super) endian: Endian,
    pub(super) pointer_size: usize,
    pub(super) names: Vec<NameEntry>,
    pub(super) types: Vec<Arc<Type>>,
    pub(super) structs: Vec<StructEntry>,
    /// Where the names, the types, their lengths and the structs are in `data`.
    pub(super) spans: [Span; 4],
}

/// What laying a struct out needs of a name.
#[derive(Debug)]
pub(super) struct NameEntry {
    start: u32,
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
    /// Where it names its type, where that type's length is, and where its fields are.
    pub(super) type_span: Span,
    pub(super) length_span: Span,
    pub(super) fields_span: Span,
}

struct Parser<'data> {
    source: Source<'data>,
    reader: Reader<'data>,
    endian: Endian,
}

impl Tables {
    pub(super) fn read(data: &[u8], pointer_size: usize, endian: Endian) -> Parsed<Self> {
        if data.len() > Limits::SCHEMA_SIZE {
            return Err(SdnaError::refused(
                Span::new(0, data.len()),
                "the SDNA",
                LimitExceeded::SCHEMA_SIZE,
            ));
        }
        let data = Box::<[u8]>::from(data);
        let source = Source::new(&data, None);
        let mut parser = Parser {
            source,
            reader: Reader::new(&data),
            endian,
        };
        parser.tag("SDNA")?;
        let names_at = parser.tag("NAME")?;
        let names = parser.list("NAME", Parser::name)?;
        let types_at = parser.tag("TYPE")?;
        let type_names = parser.list("TYPE", |parser| {
            let length = parser
                .reader
                .rest()
                .iter()
                .take_while(|byte| **byte != 0)
                .count();
            parser.string(length, "TYPE")
        })?;
        let lengths_at = parser.tag("TLEN")?;
        let lengths = parser
            .indices::<1>(type_names.len(), "TLEN")?
            .as_flattened();
        let structs_at = parser.tag("STRC")?;
        let declared = parser.list("STRC", |parser| {
            parser.declaration(type_names.len(), names.len())
        })?;

        let mut struct_of_type = vec![None; type_names.len()];
        for (index, (ty, _)) in declared.iter().enumerate() {
            struct_of_type
                .get_mut(number(ty, endian))
                .into_iter()
                .for_each(|slot| _ = slot.get_or_insert(index));
        }
        let types =
            type_names
                .iter()
                .zip(lengths)
                .zip(struct_of_type)
                .map(|((name, length), index)| {
                    let (name, size) = (source.text(name), number(length, endian));
                    let kind = index.map_or_else(|| primitive(&name, size), Kind::Struct);
                    Arc::new(Type {
                        kind,
                        name: name.into(),
                        size,
                    })
                });
        let (types, mut structs) = (
            types.collect::<Vec<_>>(),
            Vec::with_capacity(declared.len()),
        );
        structs.extend(declared.into_iter().filter_map(|(ty, fields_span)| {
            Some(StructEntry {
                ty: Arc::clone(types.get(number(ty, endian))?),
                type_span: source.span_of(ty),
                length_span: source.span_of(lengths.get(number(ty, endian))?),
                fields_span,
            })
        }));
        let spans = [
            (names_at, types_at),
            (types_at, lengths_at),
            (lengths_at, structs_at),
            (structs_at, parser.offset()),
        ];
        let spans = spans.map(|(start, end)| Span::between(start, end));
        Ok(Self {
            data,
            endian,
            pointer_size,
            names,
            types,
            structs,
            spans,
        })
    }

    /// The type and the name of each field that a struct lists.
    #[inline]
    pub(super) fn declared(
        &self,
        entry: &StructEntry,
    ) -> impl Iterator<Item = (&Arc<Type>, &NameEntry)> {
        records::<[Index; 2]>(entry.fields_span.slice(&self.data))
            .iter()
            .map_while(|[ty, name]| {
                self.types
                    .get(number(ty, self.endian))
                    .zip(self.names.get(number(name, self.endian)))
            })
    }

    pub(super) fn declarator(&self, name: &NameEntry) -> Declarator<'_> {
        Declarator::read(self.data.get(name.start as usize..).unwrap_or_default())
    }
}

#[inline]
fn number(stored: &Index, endian: Endian) -> usize {
    if endian == Endian::Big {
        u16::from_be_bytes(*stored)
    } else {
        u16::from_le_bytes(*stored)
    }
    .into()
}

fn primitive(name: &str, size: usize) -> Kind {
    match (name, size) {
        ("char", 1) => Kind::Char,
        ("float", 4) | ("double", 8) => Kind::Float,
        (
            "short" | "int" | "long" | "int8_t" | "int16_t" | "int32_t" | "int64_t",
            1 | 2 | 4 | 8,
        ) => Kind::Signed,
        ("uchar" | "ushort" | "uint" | "ulong" | "bool", 1 | 2 | 4 | 8) => Kind::Unsigned,
        ("uint8_t" | "uint16_t" | "uint32_t" | "uint64_t", 1 | 2 | 4 | 8) => Kind::Unsigned,
        _ => Kind::Opaque,
    }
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

    /// Passes a tag and returns its offset. Padding counts from the start of the block's data.
    fn tag(&mut self, tag: &str) -> Parsed<usize> {
        self.reader
            .read_up_to::<u8>(self.offset().next_multiple_of(4) - self.offset());
        let found: &[u8; 4] = self.reader.read().ok_or_else(|| self.cut_short(tag))?;
        let span = self.source.span_of(found);
        if found != tag.as_bytes() {
            let message = format_args!(
                "the SDNA has `{}` where `{tag}` is due",
                found.escape_ascii()
            );
            return Err(SdnaError::invalid(span, message));
        }
        Ok(span.offset)
    }

    /// A count, and then that many entries.
    fn list<T>(&mut self, table: &str, entry: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let stored: &[u8; 4] = self.reader.read().ok_or_else(|| self.cut_short(table))?;
        let (count, left) = (
            self.endian.unsigned(stored) as usize,
            self.reader.rest().len(),
        );
        if count > left.min(TABLE_LENGTH) {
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
            return Err(SdnaError::refused(
                span,
                "a name in the SDNA",
                LimitExceeded::NAME_LENGTH,
            ));
        }
        Ok(stored)
    }

    #[inline]
    fn name(&mut self) -> Parsed<NameEntry> {
        let (start, declarator) = (self.offset() as u32, Declarator::read(self.reader.rest()));
        let stored = self.string(declarator.text.len(), "NAME")?;
        let Some((dimensions, elements)) = declarator.extent() else {
            let message = format_args!(
                "the SDNA has the malformed field name `{}`",
                self.source.text(stored)
            );
            return Err(SdnaError::invalid(self.source.span_of(stored), message));
        };
        Ok(NameEntry {
            start,
            is_pointer: declarator.pointer_depth > 0,
            is_bare: declarator.identifier.len() == declarator.text.len(),
            is_suffix: declarator.text.starts_with(b"["),
            dimensions,
            elements,
        })
    }

    fn indices<const N: usize>(
        &mut self,
        count: usize,
        table: &str,
    ) -> Parsed<&'data [[Index; N]]> {
        Some(self.reader.read_up_to(count))
            .filter(|read| read.len() == count)
            .ok_or_else(|| self.cut_short(table))
    }

    /// A struct's type, and where its fields are.
    fn declaration(&mut self, types: usize, names: usize) -> Parsed<(&'data Index, Span)> {
        let [ty, field_count]: &[Index; 2] =
            self.reader.read().ok_or_else(|| self.cut_short("STRC"))?;
        let fields = self.indices::<2>(number(field_count, self.endian), "STRC")?;
        self.check_index(ty, types, "type")?;
        for [ty, name] in fields {
            self.check_index(ty, types, "type")?;
            self.check_index(name, names, "name")?;
        }
        Ok((ty, self.source.span_of(fields)))
    }

    #[inline]
    fn check_index(&self, stored: &Index, count: usize, what: &str) -> Parsed<()> {
        let index = number(stored, self.endian);
        if index >= count {
            let message = format_args!(
                "a struct in the SDNA uses {what} {index}, but there are only {count}"
            );
            return Err(SdnaError::invalid(self.source.span_of(stored), message));
        }
        Ok(())
    }
}
