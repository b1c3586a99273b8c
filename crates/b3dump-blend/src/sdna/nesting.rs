//! Checking all structs at once, so that whatever reads them later may recurse without a guard.
//!
//! A first pass notes what each struct holds itself. A second one goes depth first into the structs
//! that it holds in place. That refuses structs that contain themselves or nest too deeply, and
//! passes facts from inner structs to outer ones.

use std::sync::{Arc, OnceLock};

use b3dump_core::{LimitExceeded, Limits};

use super::error::SdnaError;
use super::layout::place;
use super::structs::Struct;
use super::tables::{StructEntry, Tables};
use super::types::Kind;

/// Fields without bytes cost time for nothing, and no real struct has more than one.
const MOST_EMPTY_FIELDS: usize = 4;

/// The structs of a catalog that has passed.
#[derive(Default)]
pub(super) struct Checked {
    pub(super) structs: Vec<Struct>,
    /// Indices into `structs`, each after those of the structs that it contains.
    pub(super) inner_first: Vec<usize>,
}

/// A struct that another holds in place.
#[derive(Clone, Copy)]
struct Inner {
    outer: usize,
    index: usize,
    dimensions: u8,
    /// Whether the outer struct starts with it.
    is_first: bool,
}

/// How many levels a struct has. Each struct and each dimension of an array is one.
#[derive(Clone, Copy)]
enum Height {
    /// What its own arrays come to, without the structs in it.
    AtLeast(usize),
    BeingMeasured,
    Levels(usize),
}

#[derive(Default)]
struct Nesting {
    checked: Checked,
    /// One for each struct.
    heights: Vec<Height>,
    /// In the order of their outer structs.
    inners: Vec<Inner>,
}

pub(super) fn check(tables: &Arc<Tables>) -> Result<Checked, SdnaError> {
    let mut nesting = Nesting::default();
    nesting.checked.structs.reserve_exact(tables.structs.len());
    for entry in &tables.structs {
        nesting.add(tables, entry)?;
    }
    for (index, entry) in tables.structs.iter().enumerate() {
        nesting.measure(index, 0, entry)?;
    }
    Ok(nesting.checked)
}

impl Nesting {
    fn add(&mut self, tables: &Arc<Tables>, entry: &StructEntry) -> Result<(), SdnaError> {
        let outer = self.checked.structs.len();
        let mut empty_fields = 0;
        let mut most_dimensions = 0;
        let mut holds_pointers = false;
        let mut is_list_item = false;
        let declared_size = place(tables, entry, |field| {
            let is_first = field.offset == 0;
            empty_fields += usize::from(field.size == 0);
            most_dimensions = field.name.dimensions.max(most_dimensions);
            holds_pointers |= field.name.is_pointer;
            if field.name.is_pointer {
                is_list_item |= is_first && tables.declarator(field.name).identifier == b"next";
            } else if let Kind::Struct(index) = field.ty.kind {
                self.inners.push(Inner {
                    outer,
                    index,
                    dimensions: field.name.dimensions,
                    is_first,
                });
            }
        });
        if empty_fields > MOST_EMPTY_FIELDS {
            let name = &entry.ty.name;
            let message = format_args!("struct `{name}` is made of fields that have no size");
            return Err(SdnaError::invalid(entry.fields_span, message));
        }
        check_pointer_size(entry, tables.pointer_size)?;

        let own_levels = 1 + usize::from(most_dimensions);
        self.heights.push(Height::AtLeast(own_levels));
        self.checked.structs.push(Struct {
            ty: Arc::clone(&entry.ty),
            index: outer,
            tables: Arc::clone(tables),
            fields: OnceLock::new(),
            holds_pointers,
            is_list_item,
            declared_size,
        });
        Ok(())
    }

    /// The levels of the struct `index`, which is `depth` structs inside `outermost`. An error
    /// points at the outermost.
    fn measure(
        &mut self,
        index: usize,
        depth: usize,
        outermost: &StructEntry,
    ) -> Result<usize, SdnaError> {
        let Some(layout) = self.checked.structs.get(index) else {
            return Ok(0);
        };
        let mut levels = match self.heights.get(index) {
            None => return Ok(0),
            Some(Height::Levels(levels)) => return Ok(*levels),
            Some(Height::BeingMeasured) => {
                let message = format_args!("struct `{}` contains itself", layout.name());
                return Err(SdnaError::invalid(outermost.type_span, message));
            }
            Some(Height::AtLeast(levels)) => *levels,
        };
        // This bounds our own recursion. The check below bounds that of later readers.
        if depth > Limits::STRUCT_DEPTH {
            return Err(too_deep(outermost));
        }

        self.set_height(index, Height::BeingMeasured);
        let mut next = self.inners.partition_point(|inner| inner.outer < index);
        while let Some(&inner) = self.inners.get(next)
            && inner.outer == index
        {
            let inner_levels = self.measure(inner.index, depth + 1, outermost)?;
            levels = levels.max(1 + usize::from(inner.dimensions) + inner_levels);
            self.pass_outward(inner);
            next += 1;
        }
        if levels > Limits::STRUCT_DEPTH {
            return Err(too_deep(outermost));
        }
        self.set_height(index, Height::Levels(levels));
        self.checked.inner_first.push(index);
        Ok(levels)
    }

    fn set_height(&mut self, index: usize, height: Height) {
        if let Some(slot) = self.heights.get_mut(index) {
            *slot = height;
        }
    }

    /// A struct has the pointers of those within it. One that starts with a list item, as each
    /// modifier starts with `ModifierData`, is a list item too.
    fn pass_outward(&mut self, inner: Inner) {
        let indices = [inner.outer, inner.index];
        if let Ok([outer, held]) = self.checked.structs.get_disjoint_mut(indices) {
            outer.holds_pointers |= held.holds_pointers;
            outer.is_list_item |= inner.is_first && held.is_list_item;
        }
    }
}

/// A `ListBase` is two pointers, so its size shows whether the file header is right about theirs.
fn check_pointer_size(entry: &StructEntry, pointer_size: usize) -> Result<(), SdnaError> {
    let size = entry.ty.size;
    if &*entry.ty.name == "ListBase" && size != 2 * pointer_size {
        let message = format_args!(
            "`ListBase` is {size} bytes, but the header says that a pointer is {pointer_size}"
        );
        return Err(SdnaError::invalid(entry.length_span, message));
    }
    Ok(())
}

#[cold]
fn too_deep(outermost: &StructEntry) -> SdnaError {
    let limit = LimitExceeded::STRUCT_DEPTH;
    SdnaError::refused(outermost.type_span, "a struct of the SDNA", limit)
}
