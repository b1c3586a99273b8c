//! The arrays of data that a mesh has: its attributes, its layers, and before 2.43 its pointers.

use std::borrow::Cow;

use crate::data::{Column, Instance, Located};
use crate::sdna::Struct;

/// In `Attribute.storage_type`.
const STORED_AS_SINGLE: i64 = 1;

/// What an array has one element for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Vertex,
    Edge,
    Face,
    Corner,
    /// The faces of files before 2.63. Later ones may have some left over from drawing.
    Quad,
}

/// What the elements of an array are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bool,
    Int,
    ShortPair,
    Float,
    Float2,
    Float3,
    ByteColor,
    FloatColor,
    /// Floats, from when creases had no name.
    Crease,
    /// Pairs of shorts, from when custom normals had no name.
    CustomNormal,
    Struct(&'static str),
}

/// One array.
#[derive(Debug)]
pub(super) struct Layer<'a> {
    pub(super) domain: Domain,
    pub(super) kind: Kind,
    pub(super) name: Cow<'a, str>,
    pub(super) block: Located<'a>,
    is_single: bool,
    /// The `CustomDataLayer`, unless it is an attribute or older than layers.
    pub(super) header: Option<Instance<'a>>,
}

/// The arrays of one mesh that have data, of the kinds that a scene can use.
#[derive(Debug)]
pub(super) struct Layers<'a>(Vec<Layer<'a>>);

/// The fields of `Mesh` that hold layers.
const HOLDERS: [(&str, Domain); 5] = [
    ("vdata", Domain::Vertex),
    ("edata", Domain::Edge),
    ("pdata", Domain::Face),
    ("ldata", Domain::Corner),
    ("fdata", Domain::Quad),
];

/// The fields of `Mesh` that point at structs.
const POINTERS: [(&str, Domain, &str); 6] = [
    ("dvert", Domain::Vertex, "MDeformVert"),
    ("medge", Domain::Edge, "MEdge"),
    ("mpoly", Domain::Face, "MPoly"),
    ("mface", Domain::Quad, "MFace"),
    ("tface", Domain::Quad, "TFace"),
    ("mcol", Domain::Quad, "MCol"),
];

/// By `Attribute.domain`.
const ATTRIBUTE_DOMAINS: [Domain; 4] = [Domain::Vertex, Domain::Edge, Domain::Face, Domain::Corner];

/// By `Attribute.data_type`.
const ATTRIBUTE_KINDS: [(i64, Kind); 8] = [
    (0, Kind::Bool),
    (2, Kind::ShortPair),
    (3, Kind::Int),
    (5, Kind::Float),
    (6, Kind::Float2),
    (7, Kind::Float3),
    (9, Kind::ByteColor),
    (10, Kind::FloatColor),
];

/// By `CustomDataLayer.type`.
const LAYER_KINDS: [(i64, Kind); 18] = [
    (2, Kind::Struct("MDeformVert")),
    (3, Kind::Struct("MEdge")),
    (4, Kind::Struct("MFace")),
    (5, Kind::Struct("MTFace")),
    (6, Kind::Struct("MCol")),
    (10, Kind::Float),
    (11, Kind::Int),
    (15, Kind::Struct("MTexPoly")),
    (16, Kind::Struct("MLoopUV")),
    (17, Kind::ByteColor),
    (22, Kind::ShortPair),
    (25, Kind::Struct("MPoly")),
    (30, Kind::Crease),
    (41, Kind::CustomNormal),
    (47, Kind::FloatColor),
    (48, Kind::Float3),
    (49, Kind::Float2),
    (50, Kind::Bool),
];

impl<'a> Layers<'a> {
    pub(super) fn new(mesh: Instance<'a>) -> Self {
        let mut layers = Vec::new();
        if let Some(storage) = mesh.follow("attribute_storage") {
            let attributes = storage.counted("dna_attributes", "dna_attributes_num");
            layers.extend(attributes.filter_map(Layer::of_attribute));
        }
        for (field, domain) in HOLDERS {
            if let Some(holder) = mesh.follow(field) {
                let headers = holder.counted("layers", "totlayer");
                layers.extend(headers.filter_map(|header| Layer::of_header(header, domain)));
            }
        }
        if layers.is_empty() {
            for (field, domain, name) in POINTERS {
                layers.extend(Layer::of_pointer(mesh, field, domain, name));
            }
        }
        Self(layers)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Layer<'a>> + Clone {
        self.0.iter()
    }

    pub(super) fn of(
        &self,
        domain: Domain,
        kind: Kind,
    ) -> impl Iterator<Item = &Layer<'a>> + Clone {
        self.iter()
            .filter(move |layer| layer.domain == domain && layer.kind == kind)
    }

    pub(super) fn named(&self, domain: Domain, kind: Kind, name: &str) -> Option<&Layer<'a>> {
        self.of(domain, kind).find(|layer| layer.name == name)
    }

    /// A field of the first array of structs called `name`.
    pub(super) fn field(
        &self,
        domain: Domain,
        name: &'static str,
        field: &str,
    ) -> Option<Column<'a>> {
        self.of(domain, Kind::Struct(name)).next()?.field(field)
    }
}

impl<'a> Layer<'a> {
    fn of_attribute(attribute: Instance<'a>) -> Option<Self> {
        let domain = usize::try_from(attribute.int("domain")?).ok()?;
        Some(Self {
            domain: *ATTRIBUTE_DOMAINS.get(domain)?,
            kind: kind(&ATTRIBUTE_KINDS, attribute.int("data_type")?)?,
            name: attribute.short_text("name")?,
            block: attribute.follow("data")?.own_block("data")?,
            is_single: attribute.int("storage_type") == Some(STORED_AS_SINGLE),
            header: None,
        })
    }

    fn of_header(header: Instance<'a>, domain: Domain) -> Option<Self> {
        Some(Self {
            domain,
            kind: kind(&LAYER_KINDS, header.int("type")?)?,
            name: header.short_text("name").unwrap_or_default(),
            block: header.own_block("data")?,
            is_single: false,
            header: Some(header),
        })
    }

    fn of_pointer(
        mesh: Instance<'a>,
        field: &str,
        domain: Domain,
        name: &'static str,
    ) -> Option<Self> {
        Some(Self {
            domain,
            kind: Kind::Struct(name),
            name: Cow::Borrowed(""),
            block: mesh.own_block(field)?,
            is_single: false,
            header: None,
        })
    }

    /// Its elements as `N` numbers of type `T` each.
    pub(super) fn numbers<T, const N: usize>(&self) -> Column<'a> {
        let mut column = Column::of_numbers::<T, N>(self.block);
        column.is_single = self.is_single;
        column
    }

    /// The struct of its elements.
    pub(super) fn layout(&self) -> Option<&'a Struct> {
        let Kind::Struct(name) = self.kind else {
            return None;
        };
        self.block.layout_as(name)
    }

    pub(super) fn field(&self, name: &str) -> Option<Column<'a>> {
        Column::of_field(self.block, self.layout()?, name)
    }
}

fn kind(table: &[(i64, Kind)], number: i64) -> Option<Kind> {
    let (_, kind) = table.iter().find(|(known, _)| *known == number)?;
    Some(*kind)
}
