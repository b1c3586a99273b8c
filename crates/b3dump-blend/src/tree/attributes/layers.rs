//! The arrays that a mesh, a point cloud or curves store, before they are given a meaning.

use std::borrow::Cow;

use super::types::{self, DataType, Domain};
use crate::data::{Instance, Located};

/// In `Attribute.storage_type`.
const STORED_AS_SINGLE: i64 = 1;

/// Where an owner keeps the elements of one domain.
pub(super) struct Store {
    pub(super) domain: Domain,
    /// Its `Attribute.domain`.
    number: Option<i64>,
    /// The owner's `CustomData`.
    pub(super) layers: &'static str,
    count: &'static str,
}

const fn store(
    domain: Domain,
    number: Option<i64>,
    layers: &'static str,
    count: &'static str,
) -> Store {
    Store {
        domain,
        number,
        layers,
        count,
    }
}

const MESH: [Store; 5] = [
    store(Domain::Vertex, Some(0), "vdata", "totvert"),
    store(Domain::Edge, Some(1), "edata", "totedge"),
    store(Domain::Face, Some(2), "pdata", "totpoly"),
    store(Domain::Corner, Some(3), "ldata", "totloop"),
    store(Domain::Quad, None, "fdata", "totface"),
];
const POINT_CLOUD: [Store; 1] = [store(Domain::Point, Some(0), "pdata", "totpoint")];
const CURVES: [Store; 2] = [
    store(Domain::Point, Some(0), "point_data", "point_size"),
    store(Domain::Curve, Some(4), "curve_data", "curve_size"),
];

/// The stores of the struct called `owner`. Most have none.
pub(super) fn stores(owner: &str) -> &'static [Store] {
    match owner {
        "Mesh" => &MESH,
        "PointCloud" => &POINT_CLOUD,
        "CurvesGeometry" => &CURVES,
        _ => &[],
    }
}

/// A field of `Mesh`, and what its array has one struct for.
type OldPointer = (&'static str, Domain);

/// A layer of structs: its `CustomDataLayer.type`, its struct, and the field of `Mesh` that led to
/// it before there were layers.
const STRUCT_LAYERS: [(i64, &str, Option<OldPointer>); 13] = [
    (0, "MVert", Some(("mvert", Domain::Vertex))),
    (2, "MDeformVert", Some(("dvert", Domain::Vertex))),
    (3, "MEdge", Some(("medge", Domain::Edge))),
    (4, "MFace", Some(("mface", Domain::Quad))),
    (5, "MTFace", None),
    (6, "MCol", Some(("mcol", Domain::Quad))),
    (15, "MTexPoly", None),
    (16, "MLoopUV", None),
    (25, "MPoly", Some(("mpoly", Domain::Face))),
    (26, "MLoop", Some(("mloop", Domain::Corner))),
    (37, "FreestyleEdge", None),
    (38, "FreestyleFace", None),
    (NEVER_A_LAYER, "TFace", Some(("tface", Domain::Quad))),
];
const NEVER_A_LAYER: i64 = i64::MIN;

/// What the elements of a layer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Values(DataType),
    /// One value that stands for every element.
    Single(DataType),
    Structs(&'static str),
    /// The number of a type that has no meaning here.
    Unknown(i64),
}

/// One stored array.
pub(super) struct Layer<'file> {
    pub(super) domain: Domain,
    pub(super) content: Content,
    pub(super) name: Cow<'file, str>,
    pub(super) block: Located<'file>,
    /// The `CustomDataLayer`, if it has one.
    pub(super) header: Option<Instance<'file>>,
}

/// How many elements `owner` says it has, as far as a file of this size can have them.
pub(super) fn count(owner: Instance<'_>, domain: Domain) -> usize {
    let mut stores = stores(owner.layout().name()).iter();
    let store = stores.find(|store| store.domain == domain);
    let stored = store.and_then(|store| owner.int(store.count)).unwrap_or(0);
    let count = usize::try_from(stored).unwrap_or(0);
    count.min(owner.scope.span().length)
}

/// All that have data, with the newer forms first.
pub(super) fn of(owner: Instance<'_>) -> Vec<Layer<'_>> {
    let stores = stores(owner.layout().name());
    let mut layers = Vec::new();
    if let Some(storage) = owner.follow("attribute_storage") {
        for attribute in storage.counted("dna_attributes", "dna_attributes_num") {
            layers.extend(of_attribute(attribute, stores));
        }
    }
    for store in stores {
        if let Some(holder) = owner.follow(store.layers) {
            for header in holder.counted("layers", "totlayer") {
                layers.extend(of_header(header, store.domain));
            }
        }
    }
    // Newer files keep these pointers though they are stale.
    if layers.is_empty() {
        layers = behind_pointers(owner);
    }
    // Beside polygons, any quads are only left over from drawing them.
    if count(owner, Domain::Face) > 0 {
        layers.retain(|layer| layer.domain != Domain::Quad);
    }
    layers
}

fn of_attribute<'file>(attribute: Instance<'file>, stores: &[Store]) -> Option<Layer<'file>> {
    let domain = attribute.int("domain");
    let store = stores.iter().find(|store| store.number == domain);
    let number = attribute.int("data_type")?;
    let is_single = attribute.int("storage_type") == Some(STORED_AS_SINGLE);
    let content = match (store, types::of_attribute(number)) {
        (Some(_), Some(data_type)) if is_single => Content::Single(data_type),
        (Some(_), Some(data_type)) => Content::Values(data_type),
        _ => Content::Unknown(number),
    };
    Some(Layer {
        domain: store.or(stores.first())?.domain,
        content,
        name: attribute.short_text("name").unwrap_or_default(),
        block: attribute.follow("data")?.own_block("data")?,
        header: None,
    })
}

fn of_header(header: Instance<'_>, domain: Domain) -> Option<Layer<'_>> {
    let number = header.int("type")?;
    let mut name = header.short_text("name").unwrap_or_default();
    let content = if let Some(data_type) = types::of_layer(number) {
        Content::Values(data_type)
    } else if let Some((successor, data_type)) = types::successor(number, domain) {
        name = successor.into();
        Content::Values(data_type)
    } else {
        match STRUCT_LAYERS.iter().find(|(known, ..)| *known == number) {
            Some((_, structs, _)) => Content::Structs(structs),
            None => Content::Unknown(number),
        }
    };
    if name == ".uv_seam" {
        name = "uv_seam".into();
    }
    Some(Layer {
        domain,
        content,
        name,
        block: header.own_block("data")?,
        header: Some(header),
    })
}

fn behind_pointers(mesh: Instance<'_>) -> Vec<Layer<'_>> {
    let mut layers = Vec::new();
    for (_, structs, pointer) in STRUCT_LAYERS {
        if let Some((field, domain)) = pointer
            && let Some(block) = mesh.own_block(field)
        {
            layers.push(Layer {
                domain,
                content: Content::Structs(structs),
                name: Cow::Borrowed(""),
                block,
                header: None,
            });
        }
    }
    layers
}
