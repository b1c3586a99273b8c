//! Finding one array among a mesh's attributes, layers and pointers.

use b3dump_core::Span;

use super::column::{Column, Row};
use super::fields::{Domain, MeshFields, StructRow, Table};
use crate::data::scope::{Located, Scope};

// The values of `Attribute.storage_type`.
const STORED_AS_ARRAY: i64 = 0;
const STORED_AS_SINGLE: i64 = 1;

/// An array that Blender knows by its name.
pub(super) struct Named {
    pub(super) name: &'static str,
    /// Its `CustomDataLayer.type`.
    pub(super) layer_type: i64,
    /// Its `Attribute.data_type`, which is numbered differently.
    pub(super) attribute_type: i64,
    /// How many words each element has.
    pub(super) words: usize,
}

/// One mesh, with the way to its fields.
pub(super) struct Sources<'file, 'fields> {
    pub(super) scope: Scope<'file>,
    /// The bytes of the `Mesh` struct.
    pub(super) mesh: &'file [u8],
    pub(super) fields: &'fields MeshFields,
}

impl Named {
    /// Whether `stored` is its name, up to the NUL.
    fn is_called(&self, stored: &[u8]) -> bool {
        let rest = stored.strip_prefix(self.name.as_bytes());
        matches!(rest, Some([0, ..]))
    }
}

impl<'file, 'fields> Sources<'file, 'fields> {
    /// The mesh in `head`, if that is a whole one.
    pub(super) fn new(head: Located<'file>, fields: &'fields MeshFields) -> Option<Self> {
        let is_mesh = head.instance()?.layout().index() == fields.index;
        is_mesh.then(|| Self {
            scope: head.scope,
            mesh: head.data(),
            fields,
        })
    }

    /// The array as an attribute, or else as a layer of `domain`.
    pub(super) fn named(&self, domain: &Domain, named: &Named) -> Option<Column<'file>> {
        self.attribute(named)
            .or_else(|| self.named_layer(domain, named))
    }

    /// Some numbers of an array of structs, which is the layer of `domain` with that type.
    pub(super) fn structs(
        &self,
        domain: &Domain,
        layer_type: i64,
        numbers: Option<StructRow>,
    ) -> Option<Column<'file>> {
        let numbers = numbers?;
        let block = self.layer(domain, layer_type, |_| true).or_else(|| {
            // Newer files keep this pointer though it is stale, so it may lead to anything.
            let target = self.follow(self.mesh, domain.structs)?;
            (target.block.sdna as usize == numbers.index).then_some(target)
        })?;
        Some(Column::new(block, numbers.row))
    }

    /// Where each face's corners start, and where the last face's end.
    pub(super) fn face_offsets(&self) -> Option<Column<'file>> {
        let block = self.follow(self.mesh, self.fields.face_offsets)?;
        Some(Column::new(block, Row::of_words(1)))
    }

    fn attribute(&self, named: &Named) -> Option<Column<'file>> {
        let fields = self.fields.attribute.as_ref()?;
        for attribute in self.items(&self.fields.attributes, fields.size) {
            if self.int(attribute, fields.kind) == named.attribute_type
                && let Some(name) = self.bytes_at(attribute, fields.name)
                && named.is_called(name)
            {
                let storage_type = self.int(attribute, fields.storage_type);
                let data = match storage_type {
                    STORED_AS_ARRAY => fields.array_data,
                    STORED_AS_SINGLE => fields.single_data,
                    _ => return None,
                };
                let storage = self.bytes_at(attribute, fields.storage)?;
                let block = self.follow(storage, data)?;
                let mut column = Column::new(block, Row::of_words(named.words));
                column.is_single = storage_type == STORED_AS_SINGLE;
                return Some(column);
            }
        }
        None
    }

    fn named_layer(&self, domain: &Domain, named: &Named) -> Option<Column<'file>> {
        let block = self.layer(domain, named.layer_type, |name| named.is_called(name))?;
        Some(Column::new(block, Row::of_words(named.words)))
    }

    /// The data of the first such layer. Files of every age have layers without any.
    fn layer(
        &self,
        domain: &Domain,
        layer_type: i64,
        has_right_name: impl Fn(&[u8]) -> bool,
    ) -> Option<Located<'file>> {
        let fields = self.fields.layer.as_ref()?;
        for layer in self.items(&domain.layers, fields.size) {
            if self.int(layer, fields.kind) == layer_type
                && has_right_name(fields.name.slice(layer))
                && let Some(data) = self.follow(layer, fields.data)
            {
                return Some(data);
            }
        }
        None
    }

    /// The bytes of each struct of a table.
    fn items(&self, table: &Table, size: usize) -> impl Iterator<Item = &'file [u8]> + use<'file> {
        let count = usize::try_from(self.int(self.mesh, table.count)).unwrap_or(0);
        let stored = self.bytes_at(self.mesh, table.items).unwrap_or_default();
        stored.chunks_exact(size).take(count)
    }

    /// An integer field of the struct in `holder`.
    #[inline]
    pub(super) fn int(&self, holder: &[u8], field: Span) -> i64 {
        self.scope.header.endian.signed(field.slice(holder))
    }

    /// The block of this mesh that a field of the struct in `holder` points at.
    #[inline(always)]
    fn follow(&self, holder: &[u8], field: Span) -> Option<Located<'file>> {
        self.scope.block(self.target(holder, field)?)
    }

    /// The data of that block.
    #[inline]
    fn bytes_at(&self, holder: &[u8], field: Span) -> Option<&'file [u8]> {
        let block = self.scope.group.blocks.get(self.target(holder, field)?)?;
        Some(self.scope.slice(block.data))
    }

    /// The position of that block in its group.
    fn target(&self, holder: &[u8], field: Span) -> Option<usize> {
        let address = self.scope.header.endian.unsigned(field.slice(holder));
        self.scope.group.find(address)
    }
}
