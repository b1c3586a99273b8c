//! A struct and its fields.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::layout::{self, Placed};
use super::name::{Declarator, Name, bracketed};
use super::tables::Tables;
use super::types::Type;

/// One struct's layout.
pub struct Struct {
    pub(crate) ty: Arc<Type>,
    pub(super) index: usize,
    pub(super) tables: Arc<Tables>,
    /// Made when first asked for. A file uses few of its structs, and making the fields of all
    /// would be most of the cost of a small one.
    pub(super) fields: OnceLock<Box<[Field]>>,
    /// Whether it, or a struct within it, has a pointer.
    pub(crate) holds_pointers: bool,
    /// Whether it starts with a pointer called `next`, as the items of a list do.
    pub(crate) is_list_item: bool,
    /// The sum of the fields' sizes, which should be its size.
    pub(super) declared_size: usize,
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
        self.fields.get_or_init(|| self.make_fields())
    }

    fn make_fields(&self) -> Box<[Field]> {
        let tables = &*self.tables;
        let Some(entry) = tables.structs.get(self.index) else {
            return Box::default();
        };
        let mut fields = Vec::with_capacity(tables.declared(entry).count());
        layout::place(tables, entry, |placed| {
            fields.push(Field::new(tables, &placed))
        });
        fields.into()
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
    fn new(tables: &Tables, placed: &Placed<'_>) -> Self {
        let own = tables.declarator(placed.name);
        let declarator = match placed.first_half {
            Some(first_half) => {
                let joined = [tables.declarator(first_half).text, own.text].concat();
                Declarator::read(&joined).to_name()
            }
            None => own.to_name(),
        };
        Self {
            ty: Arc::clone(placed.ty),
            declarator,
            offset: placed.offset,
            size: placed.size,
            shown_type: OnceLock::new(),
        }
    }

    /// The bare name: `mat` for `**mat`.
    pub fn name(&self) -> &str {
        &self.declarator.identifier
    }

    /// The name as C declares it, such as `*mtex[18]`.
    pub fn declarator(&self) -> &str {
        self.declarator.text()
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
            let stars = if self.declarator.is_function {
                "(*)()".into()
            } else {
                "*".repeat(self.declarator.pointer_depth)
            };
            let dimensions = bracketed(self.dimensions());
            format!("{}{stars}{dimensions}", self.ty.name).into()
        })
    }
}
