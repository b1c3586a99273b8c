//! Placing a struct's fields. Blender allows no hidden padding, so each follows the last directly.

use std::sync::Arc;

use super::tables::{Declared, NameEntry, StructEntry, Tables};
use super::types::Type;

/// A field with its place in the struct.
pub(super) struct Placed<'tables> {
    pub(super) ty: &'tables Arc<Type>,
    pub(super) name: &'tables NameEntry,
    /// The identifier, if the file lists it apart from the dimensions, which are then `name`.
    pub(super) first_half: Option<&'tables NameEntry>,
    pub(super) offset: usize,
    pub(super) size: usize,
}

/// Hands `take` each field that fits in the struct's size, and returns what all add up to.
#[inline]
pub(super) fn place<'tables>(
    tables: &'tables Tables,
    entry: &StructEntry,
    mut take: impl FnMut(Placed<'tables>),
) -> usize {
    let mut declared = tables.declared(entry);
    let mut offset = 0_usize;
    let mut total = 0_usize;
    while let Some(mut field) = declared.next() {
        // 2.48 and 2.49 list `gravity[3]` as two fields, `gravity` and `[3]`. Both count towards
        // the struct's size, but Blender merges them, so only one moves the offset.
        let mut first_half = None;
        if tables.has_split_names
            && field.name.is_bare
            && let Some(second_half) = declared.clone().next()
            && second_half.name.is_suffix
        {
            declared.next();
            total = total.saturating_add(field_size(tables, field));
            first_half = Some(field.name);
            field = second_half;
        }

        let size = field_size(tables, field);
        let end = offset.saturating_add(size);
        if end <= entry.ty.size {
            take(Placed {
                ty: field.ty,
                name: field.name,
                first_half,
                offset,
                size,
            });
        }
        offset = end;
        total = total.saturating_add(size);
    }
    total
}

#[inline]
fn field_size(tables: &Tables, field: Declared<'_>) -> usize {
    let element_size = if field.name.is_pointer {
        tables.pointer_size
    } else {
        field.ty.size
    };
    element_size.saturating_mul(field.name.elements)
}
