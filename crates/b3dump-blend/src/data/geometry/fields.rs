//! Where one SDNA has the fields that lead to a mesh's arrays.
//!
//! A field that this Blender lacks has an empty span, which reads as 0 and as a null pointer.

use b3dump_core::Span;

use super::column::{Row, WORD};
use crate::sdna::{Sdna, Struct};

/// The fields of `Mesh`, and of the structs that it leads to.
#[derive(Debug)]
pub(crate) struct MeshFields {
    /// The SDNA index of `Mesh`.
    pub(super) index: usize,
    pub(super) vertices: Domain,
    pub(super) edges: Domain,
    pub(super) corners: Domain,
    pub(super) polygons: Domain,
    /// The triangles and quads of files before 2.63.
    pub(super) quads: Domain,
    pub(super) face_offsets: Span,
    pub(super) attributes: Table,
    pub(super) layer: Option<LayerFields>,
    pub(super) attribute: Option<AttributeFields>,
    pub(super) vertex_position: Option<StructRow>,
    pub(super) edge_vertices: Option<StructRow>,
    pub(super) corner_vertex: Option<StructRow>,
    pub(super) corner_edge: Option<StructRow>,
    pub(super) polygon_corners: Option<StructRow>,
    pub(super) quad_vertices: Option<StructRow>,
}

/// What `Mesh` has for one kind of element.
#[derive(Debug)]
pub(super) struct Domain {
    pub(super) count: Span,
    pub(super) layers: Table,
    /// The pointer to an array of structs, from before there were layers.
    pub(super) structs: Span,
}

/// A pointer to structs, and their count.
#[derive(Debug)]
pub(super) struct Table {
    pub(super) items: Span,
    pub(super) count: Span,
}

/// The fields of `CustomDataLayer`.
#[derive(Debug)]
pub(super) struct LayerFields {
    pub(super) size: usize,
    pub(super) kind: Span,
    pub(super) name: Span,
    pub(super) data: Span,
}

/// The fields of `Attribute`.
#[derive(Debug)]
pub(super) struct AttributeFields {
    pub(super) size: usize,
    pub(super) name: Span,
    pub(super) kind: Span,
    pub(super) storage_type: Span,
    pub(super) storage: Span,
    /// `data` in an `AttributeArray`.
    pub(super) array_data: Span,
    /// `data` in an `AttributeSingle`.
    pub(super) single_data: Span,
}

/// Some numbers of a struct such as `MVert`.
#[derive(Clone, Copy, Debug)]
pub(super) struct StructRow {
    /// The struct's SDNA index.
    pub(super) index: usize,
    pub(super) row: Row,
}

impl MeshFields {
    /// Gives nothing for an SDNA without meshes.
    pub(crate) fn new(sdna: &Sdna) -> Option<Self> {
        let mesh = sdna.get("Mesh")?;
        let domain = |count, layers, structs| Domain {
            count: place(mesh, count),
            layers: Table::new(sdna, mesh, layers, "layers", "totlayer"),
            structs: place(mesh, structs),
        };
        Some(Self {
            index: mesh.index(),
            vertices: domain("totvert", "vdata", "mvert"),
            edges: domain("totedge", "edata", "medge"),
            corners: domain("totloop", "ldata", "mloop"),
            polygons: domain("totpoly", "pdata", "mpoly"),
            quads: domain("totface", "fdata", "mface"),
            face_offsets: place(mesh, "poly_offset_indices"),
            attributes: Table::new(
                sdna,
                mesh,
                "attribute_storage",
                "dna_attributes",
                "dna_attributes_num",
            ),
            layer: LayerFields::new(sdna),
            attribute: AttributeFields::new(sdna),
            vertex_position: StructRow::new(sdna, "MVert", "co", "co", 3),
            edge_vertices: StructRow::new(sdna, "MEdge", "v1", "v2", 2),
            corner_vertex: StructRow::new(sdna, "MLoop", "v", "v", 1),
            corner_edge: StructRow::new(sdna, "MLoop", "e", "e", 1),
            polygon_corners: StructRow::new(sdna, "MPoly", "loopstart", "totloop", 2),
            quad_vertices: StructRow::new(sdna, "MFace", "v1", "v4", 4),
        })
    }
}

impl Table {
    /// The fields `items` and `count` of the struct that `mesh` holds as `holder`.
    fn new(sdna: &Sdna, mesh: &Struct, holder: &str, items: &str, count: &str) -> Self {
        let within = |name| {
            let outer = mesh.field(holder)?;
            let inner = place(sdna.inner(outer)?, name);
            Some(Span::new(outer.offset() + inner.offset, inner.length))
        };
        Self {
            items: within(items).unwrap_or(ABSENT),
            count: within(count).unwrap_or(ABSENT),
        }
    }
}

impl LayerFields {
    fn new(sdna: &Sdna) -> Option<Self> {
        let layer = sized_struct(sdna, "CustomDataLayer")?;
        Some(Self {
            size: layer.size(),
            kind: place(layer, "type"),
            name: place(layer, "name"),
            data: place(layer, "data"),
        })
    }
}

impl AttributeFields {
    fn new(sdna: &Sdna) -> Option<Self> {
        let attribute = sized_struct(sdna, "Attribute")?;
        let data_of = |name| sdna.get(name).map_or(ABSENT, |known| place(known, "data"));
        Some(Self {
            size: attribute.size(),
            name: place(attribute, "name"),
            kind: place(attribute, "data_type"),
            storage_type: place(attribute, "storage_type"),
            storage: place(attribute, "data"),
            array_data: data_of("AttributeArray"),
            single_data: data_of("AttributeSingle"),
        })
    }
}

impl StructRow {
    /// The `count` numbers from the field `first` to the field `last`.
    fn new(sdna: &Sdna, name: &str, first: &str, last: &str, count: usize) -> Option<Self> {
        let layout = sized_struct(sdna, name)?;
        let first = layout.field(first)?;
        let last = layout.field(last)?;
        let width = first.ty.size;
        let is_number = width == WORD || width == size_of::<u16>();
        let are_side_by_side = first.offset() + count * width == last.offset() + last.size();
        let row = Row {
            size: layout.size(),
            offset: first.offset(),
            width,
            count,
        };
        (is_number && are_side_by_side).then_some(Self {
            index: layout.index(),
            row,
        })
    }
}

const ABSENT: Span = Span::new(0, 0);

fn place(layout: &Struct, name: &str) -> Span {
    match layout.field(name) {
        Some(field) => Span::new(field.offset(), field.size()),
        None => ABSENT,
    }
}

/// A damaged SDNA may give a struct no size.
fn sized_struct<'sdna>(sdna: &'sdna Sdna, name: &str) -> Option<&'sdna Struct> {
    sdna.get(name).filter(|layout| layout.size() > 0)
}
