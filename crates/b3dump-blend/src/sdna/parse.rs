//! From the bytes of DNA1 to struct layouts that are safe to decode with.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use b3dump_core::{LimitExceeded, Limits, Reader, Source, Span};

use super::{Field, Kind, Name, Sdna, SdnaError, Struct, Type};
use crate::Endian;

/// Fields without bytes cost time for nothing, and no real struct has more than one.
const EMPTY_FIELDS: usize = 4;
/// Tables are indexed with 16 bits.
const TABLE_LENGTH: usize = 1 << 16;

type Parsed<T> = Result<T, SdnaError>;
type Index = [u8; 2];

struct Parser<'data> {
    source: Source<'data>,
    reader: Reader<'data>,
    endian: Endian,
}

fn invalid(span: Span, message: impl Display) -> SdnaError {
    SdnaError { span, message: message.to_string(), is_limit: false }
}

fn refused(span: Span, what: impl Display, limit: LimitExceeded) -> SdnaError {
    SdnaError { span, message: format!("{what} is {limit}"), is_limit: true }
}

/// `collect` forgets the length of results, and these lists are most of a small file's allocations.
fn gathered<T>(items: impl ExactSizeIterator<Item = Parsed<T>>) -> Parsed<Vec<T>> {
    let mut all = Vec::with_capacity(items.len());
    for item in items {
        all.push(item?);
    }
    Ok(all)
}

impl<'data> Parser<'data> {
    fn offset(&self) -> usize {
        self.source.span_of(self.reader.rest()).offset
    }

    fn cut_short(&self, table: &str) -> SdnaError {
        invalid(
            self.source.span_of(self.reader.rest()),
            format_args!("the SDNA ends within its {table} table"),
        )
    }

    /// Passes a tag and returns its offset. Padding counts from the start of the block's data.
    fn tag(&mut self, tag: &str) -> Parsed<usize> {
        self.reader.read_up_to::<u8>(self.offset().next_multiple_of(4) - self.offset());
        let found: &[u8; 4] = self.reader.read().ok_or_else(|| self.cut_short(tag))?;
        let span = self.source.span_of(found);
        if found != tag.as_bytes() {
            return Err(invalid(
                span,
                format_args!("the SDNA has `{}` where `{tag}` is due", found.escape_ascii()),
            ));
        }
        Ok(span.offset)
    }

    fn count(&mut self, table: &str) -> Parsed<usize> {
        let stored: &[u8; 4] = self.reader.read().ok_or_else(|| self.cut_short(table))?;
        let (count, left) = (self.endian.unsigned(stored) as usize, self.reader.rest().len());
        if count > left.min(TABLE_LENGTH) {
            let message = format!("the SDNA's {table} table claims {count} entries, with {left} bytes left");
            return Err(invalid(self.source.span_of(stored), message));
        }
        Ok(count)
    }

    fn strings(&mut self, table: &str) -> Parsed<Vec<&'data [u8]>> {
        let read = |parser: &mut Self| match parser.reader.read_terminated() {
            Some(name) if name.len() > Limits::NAME_LENGTH => {
                Err(refused(parser.source.span_of(name), "a name in the SDNA", LimitExceeded::NAME_LENGTH))
            }
            name => name.ok_or_else(|| parser.cut_short(table)),
        };
        gathered((0..self.count(table)?).map(|_| read(self)))
    }

    fn indices<const N: usize>(&mut self, count: usize, table: &str) -> Parsed<&'data [[Index; N]]> {
        Some(self.reader.read_up_to(count))
            .filter(|read| read.len() == count)
            .ok_or_else(|| self.cut_short(table))
    }

    fn number(&self, stored: &Index) -> usize {
        self.endian.unsigned(stored) as usize
    }

    fn look_up<'table, T>(&self, table: &'table [T], stored: &Index, what: &str) -> Parsed<&'table T> {
        let (index, count) = (self.number(stored), table.len());
        let message = format_args!("a struct in the SDNA uses {what} {index}, but there are only {count}");
        table.get(index).ok_or_else(|| invalid(self.source.span_of(stored), message))
    }
}

fn primitive(name: &str, size: usize) -> Kind {
    match (name, size) {
        ("char", 1) => Kind::Char,
        ("float", 4) | ("double", 8) => Kind::Float,
        ("short" | "int" | "long" | "int8_t" | "int16_t" | "int32_t" | "int64_t", 1 | 2 | 4 | 8) => {
            Kind::Signed
        }
        ("uchar" | "ushort" | "uint" | "ulong" | "bool", 1 | 2 | 4 | 8) => Kind::Unsigned,
        ("uint8_t" | "uint16_t" | "uint32_t" | "uint64_t", 1 | 2 | 4 | 8) => Kind::Unsigned,
        _ => Kind::Opaque,
    }
}

pub(super) fn sdna(data: &[u8], pointer_size: usize, endian: Endian) -> Parsed<Sdna> {
    if data.len() > Limits::SCHEMA_SIZE {
        return Err(refused(Span::new(0, data.len()), "the SDNA", LimitExceeded::SCHEMA_SIZE));
    }
    let source = Source::new(data, None);
    let mut parser = Parser { source, reader: Reader::new(data), endian };
    parser.tag("SDNA")?;
    let names_at = parser.tag("NAME")?;
    let read_name = |stored: &[u8]| {
        let text = source.text(stored);
        let name = Name::parse(&text).map(Arc::new);
        name.ok_or_else(|| {
            invalid(source.span_of(stored), format_args!("the SDNA has the malformed field name `{text}`"))
        })
    };
    let names = gathered(parser.strings("NAME")?.into_iter().map(read_name))?;
    let types_at = parser.tag("TYPE")?;
    let type_names = parser.strings("TYPE")?;
    let lengths_at = parser.tag("TLEN")?;
    let lengths = parser.indices::<1>(type_names.len(), "TLEN")?.as_flattened();
    let structs_at = parser.tag("STRC")?;

    let mut declared = Vec::new();
    let mut struct_of_type = vec![None; type_names.len()];
    for index in 0..parser.count("STRC")? {
        let [ty, field_count]: &[Index; 2] = parser.reader.read().ok_or_else(|| parser.cut_short("STRC"))?;
        if let Some(slot) = struct_of_type.get_mut(parser.number(ty)) {
            slot.get_or_insert(index);
        }
        declared.push((ty, parser.indices::<2>(parser.number(field_count), "STRC")?));
    }

    let types = type_names.iter().zip(lengths).zip(struct_of_type).map(|((name, length), index)| {
        let (name, size) = (source.text(name), parser.number(length));
        Arc::new(Type {
            kind: index.map_or_else(|| primitive(&name, size), Kind::Struct),
            name: name.into(),
            size,
        })
    });
    let types: Vec<_> = types.collect();

    let mut structs = Vec::with_capacity(declared.len());
    for (index, (stored_type, stored_fields)) in declared.iter().enumerate() {
        let ty = parser.look_up(&types, stored_type, "type")?;
        let length_span = source.span_of(parser.look_up(lengths, stored_type, "type")?);
        let field = |[ty, name]: &[Index; 2]| {
            Ok((parser.look_up(&types, ty, "type")?, parser.look_up(&names, name, "name")?))
        };
        let layout =
            lay_out(index, ty, &gathered(stored_fields.iter().map(field))?, pointer_size, length_span);
        if layout.fields.iter().filter(|field| field.size == 0).count() > EMPTY_FIELDS {
            return Err(invalid(
                source.span_of(*stored_fields),
                format_args!("struct `{}` is made of fields that have no size", ty.name),
            ));
        }
        if layout.name() == "ListBase" && layout.size() != 2 * pointer_size {
            let message = format!(
                "`ListBase` is {} bytes, but the header says that a pointer is {pointer_size}",
                layout.size()
            );
            return Err(invalid(length_span, message));
        }
        structs.push(layout);
    }

    let ends = [types_at, lengths_at, structs_at, parser.offset()];
    let mut sdna = Sdna {
        id_name: structs
            .iter()
            .find(|layout| layout.name() == "ID")
            .and_then(|id| id.field("name"))
            .map(|name| Span::new(name.offset, name.size.min(Limits::NAME_LENGTH))),
        inner_first: Vec::with_capacity(structs.len()),
        structs,
        pointer_size,
        tables: [
            ("names", Span::between(names_at, ends[0])),
            ("types", Span::between(types_at, ends[1])),
            ("lengths", Span::between(lengths_at, ends[2])),
            ("structs", Span::between(structs_at, ends[3])),
        ],
    };
    let mut nesting = Nesting { sdna: &mut sdna, heights: vec![Height::Unknown; declared.len()] };
    for (index, (stored_type, _)) in declared.iter().enumerate() {
        nesting.measure(index, 0, source.span_of(*stored_type))?;
    }
    Ok(sdna)
}

/// Fields follow each other without padding. Those that don't fit in the struct's size are left out.
fn lay_out(
    index: usize,
    ty: &Arc<Type>,
    declared: &[(&Arc<Type>, &Arc<Name>)],
    pointer_size: usize,
    length_span: Span,
) -> Struct {
    let mut fields: Vec<Field> = Vec::with_capacity(declared.len());
    let (mut offset, mut total) = (0usize, 0usize);
    for (field_type, name) in declared {
        let mut declarator = Arc::clone(name);
        let size = if name.pointer_depth > 0 { pointer_size } else { field_type.size }
            .saturating_mul(name.element_count());
        total = total.saturating_add(size);
        // 2.48 and 2.49 list `gravity[3]` as two fields, `gravity` and `[3]`, and count both in the size.
        if name.identifier().is_empty()
            && let Some(first_half) = fields.last()
            && let Some(whole) = Name::parse(&format!("{}{}", first_half.name(), name.text))
            && whole.text.len() < Limits::NAME_LENGTH
            && whole.pointer_depth == name.pointer_depth
            && whole.dimensions == name.dimensions
        {
            offset = first_half.offset;
            declarator = Arc::new(whole);
            fields.pop();
        }
        if offset.saturating_add(size) <= ty.size {
            fields.push(Field {
                ty: Arc::clone(field_type),
                declarator,
                offset,
                size,
                shown_type: OnceLock::new(),
            });
        }
        offset = offset.saturating_add(size);
    }
    Struct {
        ty: Arc::clone(ty),
        index,
        holds_pointers: fields.iter().any(Field::is_pointer),
        is_list_item: fields.first().is_some_and(|first| first.is_pointer() && first.name() == "next"),
        size_mismatch: (total != ty.size).then_some((total, length_span)),
        fields,
    }
}

#[derive(Clone, Copy)]
enum Height {
    Unknown,
    BeingMeasured,
    Levels(usize),
}

/// Refuses structs that contain themselves or nest too deeply, and passes facts from inner to outer ones.
struct Nesting<'sdna> {
    sdna: &'sdna mut Sdna,
    heights: Vec<Height>,
}

impl Nesting<'_> {
    fn measure(&mut self, index: usize, depth: usize, span: Span) -> Parsed<usize> {
        let (Some(height), Some(layout)) = (self.heights.get_mut(index), self.sdna.structs.get(index)) else {
            return Ok(0);
        };
        match *height {
            Height::Levels(levels) => return Ok(levels),
            Height::BeingMeasured => {
                return Err(invalid(span, format_args!("struct `{}` contains itself", layout.name())));
            }
            Height::Unknown => *height = Height::BeingMeasured,
        }
        let too_deep = || refused(span, "a struct of the SDNA", LimitExceeded::STRUCT_DEPTH);
        if depth > Limits::STRUCT_DEPTH {
            return Err(too_deep());
        }
        let inner = |field: &Field| {
            (self.sdna.inner(field).map(Struct::index), field.dimensions().len(), field.offset)
        };
        let mut members = Vec::with_capacity(layout.fields.len());
        members.extend(
            layout
                .fields
                .iter()
                .map(inner)
                .filter(|(inner, dimensions, _)| inner.is_some() || *dimensions > 0),
        );
        let (mut levels, mut holds_pointers, mut is_list_item) = (1, false, false);
        for (inner, dimensions, offset) in members {
            let below = inner.map_or(Ok(0), |inner| self.measure(inner, depth + 1, span))?;
            levels = levels.max(1 + dimensions + below);
            if let Some(inner) = inner.and_then(|inner| self.sdna.structs.get(inner)) {
                holds_pointers |= inner.holds_pointers;
                is_list_item |= offset == 0 && inner.is_list_item;
            }
        }
        if levels > Limits::STRUCT_DEPTH {
            return Err(too_deep());
        }
        if let (Some(height), Some(layout)) = (self.heights.get_mut(index), self.sdna.structs.get_mut(index))
        {
            *height = Height::Levels(levels);
            layout.holds_pointers |= holds_pointers;
            layout.is_list_item |= is_list_item;
        }
        self.sdna.inner_first.push(index);
        Ok(levels)
    }
}
