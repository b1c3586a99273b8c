//! Placing each struct's fields. All structs are checked at once, but a [`Field`] is made only when it is asked
//! for: a file uses few of its structs, and making them all is most of the cost of a small one.

use std::sync::{Arc, OnceLock};

use b3dump_core::{LimitExceeded, Limits};

use super::name::Declarator;
use super::tables::{NameEntry, StructEntry, Tables};
use super::{Field, Kind, SdnaError, Struct, Type};

/// Fields without bytes cost time for nothing, and no real struct has more than one.
const EMPTY_FIELDS: usize = 4;

struct Placed<'tables> {
    ty: &'tables Arc<Type>,
    name: &'tables NameEntry,
    /// 2.48 and 2.49 list `gravity[3]` as two fields, `gravity` and `[3]`, and count both in the size.
    first_half: Option<&'tables NameEntry>,
    offset: usize,
    size: usize,
}

/// A struct that another holds in place.
#[derive(Clone, Copy)]
struct Inner {
    outer: usize,
    index: usize,
    dimensions: u8,
    is_first: bool,
}

#[derive(Clone, Copy)]
enum Height {
    /// What its own arrays come to, without the structs in it.
    AtLeast(usize),
    BeingMeasured,
    Levels(usize),
}

/// Refuses structs that contain themselves or nest too deeply, and passes facts from inner to outer ones.
#[derive(Default)]
struct Nesting {
    structs: Vec<Struct>,
    heights: Vec<Height>,
    /// In the order of their outer structs.
    inners: Vec<Inner>,
    inner_first: Vec<usize>,
}

/// Hands `take` each field that fits in the struct's size, and returns what all add up to. There is no padding.
#[inline]
fn place<'tables>(
    tables: &'tables Tables,
    entry: &StructEntry,
    mut take: impl FnMut(Placed<'tables>),
) -> usize {
    let size_of = |ty: &Type, name: &NameEntry| {
        if name.is_pointer {
            tables.pointer_size
        } else {
            ty.size
        }
        .saturating_mul(name.elements)
    };
    let (mut declared, mut offset, mut total) =
        (tables.declared(entry).peekable(), 0_usize, 0_usize);
    while let Some((mut ty, mut name)) = declared.next() {
        let mut first_half = None;
        if let Some(second_half) = declared.next_if(|(_, next)| next.is_suffix && name.is_bare) {
            total = total.saturating_add(size_of(ty, name));
            (first_half, (ty, name)) = (Some(name), second_half);
        }
        let size = size_of(ty, name);
        if offset.saturating_add(size) <= entry.ty.size {
            take(Placed {
                ty,
                name,
                first_half,
                offset,
                size,
            });
        }
        (offset, total) = (offset.saturating_add(size), total.saturating_add(size));
    }
    total
}

pub(super) fn fields(tables: &Tables, index: usize) -> Box<[Field]> {
    let Some(entry) = tables.structs.get(index) else {
        return Box::default();
    };
    let mut fields = Vec::with_capacity(tables.declared(entry).count());
    place(
        tables,
        entry,
        |Placed {
             ty,
             name,
             first_half,
             offset,
             size,
         }| {
            let own = tables.declarator(name);
            let declarator = match first_half {
                Some(first) => {
                    Declarator::read(&[tables.declarator(first).text, own.text].concat()).to_name()
                }
                None => own.to_name(),
            };
            fields.push(Field {
                ty: Arc::clone(ty),
                declarator,
                offset,
                size,
                shown_type: OnceLock::new(),
            });
        },
    );
    fields.into()
}

/// Every struct, and their indices with each after those of the structs that it contains.
pub(super) fn structs(tables: &Arc<Tables>) -> Result<(Vec<Struct>, Vec<usize>), SdnaError> {
    let mut nesting = Nesting::default();
    nesting.structs.reserve_exact(tables.structs.len());
    tables
        .structs
        .iter()
        .try_for_each(|entry| nesting.add(tables, entry))?;
    tables
        .structs
        .iter()
        .enumerate()
        .try_for_each(|(index, entry)| nesting.measure(index, 0, entry).map(drop))?;
    Ok((nesting.structs, nesting.inner_first))
}

impl Nesting {
    fn add(&mut self, tables: &Arc<Tables>, entry: &StructEntry) -> Result<(), SdnaError> {
        let (outer, Type { name, size, .. }) = (self.structs.len(), &*entry.ty);
        let (mut empty, mut dimensions, mut holds_pointers, mut is_list_item) =
            (0, 0, false, false);
        let total = place(tables, entry, |field| {
            empty += usize::from(field.size == 0);
            dimensions = field.name.dimensions.max(dimensions);
            holds_pointers |= field.name.is_pointer;
            match (field.name.is_pointer, field.ty.kind, field.offset == 0) {
                (true, _, true) => {
                    is_list_item |= tables.declarator(field.name).identifier == b"next"
                }
                (false, Kind::Struct(index), is_first) => self.inners.push(Inner {
                    outer,
                    index,
                    dimensions: field.name.dimensions,
                    is_first,
                }),
                _ => {}
            }
        });
        if empty > EMPTY_FIELDS {
            let message = format_args!("struct `{name}` is made of fields that have no size");
            return Err(SdnaError::invalid(entry.fields_span, message));
        }
        if &**name == "ListBase" && *size != 2 * tables.pointer_size {
            let pointer = tables.pointer_size;
            let message = format_args!(
                "`ListBase` is {size} bytes, but the header says that a pointer is {pointer}"
            );
            return Err(SdnaError::invalid(entry.length_span, message));
        }
        self.heights
            .push(Height::AtLeast(1 + usize::from(dimensions)));
        self.structs.push(Struct {
            ty: Arc::clone(&entry.ty),
            index: outer,
            tables: Arc::clone(tables),
            fields: OnceLock::new(),
            holds_pointers,
            is_list_item,
            declared_size: total,
        });
        Ok(())
    }

    /// Faults are put down to `outermost`.
    fn measure(
        &mut self,
        index: usize,
        depth: usize,
        outermost: &StructEntry,
    ) -> Result<usize, SdnaError> {
        let (Some(height), Some(layout)) = (self.heights.get_mut(index), self.structs.get(index))
        else {
            return Ok(0);
        };
        let too_deep = || {
            SdnaError::refused(
                outermost.type_span,
                "a struct of the SDNA",
                LimitExceeded::STRUCT_DEPTH,
            )
        };
        let mut levels = match *height {
            Height::Levels(levels) => return Ok(levels),
            Height::BeingMeasured => {
                let message = format_args!("struct `{}` contains itself", layout.name());
                return Err(SdnaError::invalid(outermost.type_span, message));
            }
            Height::AtLeast(_) if depth > Limits::STRUCT_DEPTH => return Err(too_deep()),
            Height::AtLeast(levels) => levels,
        };
        *height = Height::BeingMeasured;
        let (mut holds_pointers, mut is_list_item) = (layout.holds_pointers, layout.is_list_item);
        let mut next = self.inners.partition_point(|inner| inner.outer < index);
        while let Some(&inner) = self.inners.get(next).filter(|inner| inner.outer == index) {
            next += 1;
            levels = levels.max(
                1 + usize::from(inner.dimensions)
                    + self.measure(inner.index, depth + 1, outermost)?,
            );
            if let Some(held) = self.structs.get(inner.index) {
                holds_pointers |= held.holds_pointers;
                is_list_item |= inner.is_first && held.is_list_item;
            }
        }
        if levels > Limits::STRUCT_DEPTH {
            return Err(too_deep());
        }
        if let (Some(height), Some(layout)) =
            (self.heights.get_mut(index), self.structs.get_mut(index))
        {
            (*height, layout.holds_pointers, layout.is_list_item) =
                (Height::Levels(levels), holds_pointers, is_list_item);
        }
        self.inner_first.push(index);
        Ok(levels)
    }
}
