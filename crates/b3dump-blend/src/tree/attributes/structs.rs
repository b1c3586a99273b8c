//! The attributes that older files keep in the fields and flags of structs such as `MVert`.

use std::borrow::Cow;
use std::rc::Rc;

use super::array::{Array, QUAD, Rows};
use super::attribute::Attribute;
use super::faces::Quads;
use super::layers::Layer;
use super::types::{
    BOOLEAN, BYTE_COLOR, DataType, Domain, Encoding, FLOAT, FLOAT_VECTOR, FLOAT2, INT, INT32_2D,
};
use crate::sdna::{Field, Kind, Struct};

const HIDDEN: DataType = bit(16);
const FRACTION: DataType = encoded(FLOAT, Encoding::Fraction);
const INDEX: DataType = encoded(INT, Encoding::Unsigned);
const INDEX_PAIR: DataType = encoded(INT32_2D, Encoding::Unsigned);
const NOT_SMOOTH: DataType = encoded(BOOLEAN, Encoding::ClearBit(1));

/// In a name below, this stands for the name of the layer.
const LAYER: &str = "{}";
/// What Blender calls layers from before they had names.
const FIRST_UV_MAP: &str = "UVMap";
const FIRST_COLORS: &str = "Col";

/// A struct, the field that an attribute starts at, and the attribute's name and type.
const FIELDS: [(&str, &str, &str, DataType); 34] = [
    ("MVert", "co", "position", FLOAT_VECTOR),
    ("MVert", "flag", ".select_vert", bit(1)),
    ("MVert", "flag", ".hide_vert", HIDDEN),
    ("MVert", "bweight", "bevel_weight_vert", FRACTION),
    ("MEdge", "v1", ".edge_verts", INDEX_PAIR),
    ("MEdge", "flag", ".select_edge", bit(1)),
    ("MEdge", "flag", "uv_seam", bit(4)),
    ("MEdge", "flag", ".fgon_edge", bit(8)),
    ("MEdge", "flag", ".hide_edge", HIDDEN),
    ("MEdge", "flag", "sharp_edge", bit(512)),
    ("MEdge", "crease", "crease_edge", FRACTION),
    ("MEdge", "bweight", "bevel_weight_edge", FRACTION),
    ("MPoly", "mat_nr", "material_index", INT),
    ("MPoly", "flag", "sharp_face", NOT_SMOOTH),
    ("MPoly", "flag", ".select_poly", bit(2)),
    ("MPoly", "flag", ".hide_poly", HIDDEN),
    ("MLoop", "v", ".corner_vert", INDEX),
    ("MLoop", "e", ".corner_edge", INDEX),
    ("MLoopUV", "uv", LAYER, FLOAT2),
    ("MLoopUV", "flag", ".es.{}", bit(1)),
    ("MLoopUV", "flag", ".vs.{}", bit(2)),
    ("MLoopUV", "flag", ".pn.{}", bit(4)),
    ("MFace", "v1", ".corner_vert", INDEX),
    ("MFace", "mat_nr", "material_index", INDEX),
    ("MFace", "flag", "sharp_face", NOT_SMOOTH),
    ("MFace", "flag", ".select_poly", bit(2)),
    ("MFace", "flag", ".hide_poly", HIDDEN),
    ("MTFace", "uv", LAYER, FLOAT2),
    ("MTFace", "flag", ".hide_uv.{}", bit(64)),
    ("TFace", "uv", LAYER, FLOAT2),
    ("TFace", "col", FIRST_COLORS, BYTE_COLOR),
    ("TFace", "flag", ".hide_uv.{}", bit(64)),
    ("FreestyleEdge", "flag", "freestyle_edge", bit(1)),
    ("FreestyleFace", "flag", "freestyle_face", bit(1)),
];

/// Fields that belong to an attribute which starts at another, or that follow from the rest.
const COVERED: [&str; 8] = [
    "v2",
    "v3",
    "v4",
    "loopstart",
    "totloop",
    "no",
    "puno",
    "flag",
];

const fn encoded(data_type: DataType, encoding: Encoding) -> DataType {
    DataType {
        encoding,
        ..data_type
    }
}

const fn bit(bit: u64) -> DataType {
    encoded(BOOLEAN, Encoding::Bit(bit))
}

/// A layer of structs.
pub(super) struct Structs<'mesh, 'file> {
    pub(super) layer: &'mesh Layer<'file>,
    pub(super) layout: &'file Struct,
    /// How many elements its domain has.
    pub(super) count: usize,
    pub(super) quads: &'mesh Quads,
}

impl<'file> Structs<'_, 'file> {
    /// The attributes that Blender makes of it.
    pub(super) fn attributes(&self) -> Vec<Attribute<'file>> {
        if self.layout.name() == "MCol" {
            return vec![self.quad_colors()];
        }
        let mut attributes = Vec::new();
        for (structs, field, name, data_type) in FIELDS {
            if structs == self.layout.name()
                && let Some(field) = self.layout.field(field)
            {
                let name = match name.strip_suffix(LAYER) {
                    Some(prefix) => format!("{prefix}{}", self.name_or(FIRST_UV_MAP)).into(),
                    None => Cow::Borrowed(name),
                };
                attributes.extend(self.attribute(name, field, data_type));
            }
        }
        attributes
    }

    /// The fields that Blender has no attribute for, such as the image of each face.
    pub(super) fn leftovers(&self) -> Vec<Attribute<'file>> {
        let structs = self.layout.name();
        let mut leftovers = Vec::new();
        if structs == "MCol" {
            return leftovers;
        }
        for field in self.layout.fields() {
            let name = field.name();
            let is_attribute = FIELDS
                .iter()
                .any(|known| (known.0, known.1) == (structs, name));
            let is_padding = name.trim_start_matches('_').starts_with("pad");
            if is_attribute || is_padding || COVERED.contains(&name) {
                continue;
            }
            let label = match self.layer.name.as_ref() {
                "" => format!("{structs}.{name}"),
                layer => format!("{structs}.{name}/{layer}"),
            };
            leftovers.extend(self.attribute(label.into(), field, declared_type(field)));
        }
        if structs == "MFace" {
            leftovers.extend(self.loose_edges());
        }
        leftovers
    }

    fn name_or(&self, fallback: &'static str) -> Cow<'file, str> {
        match self.layer.name.as_ref() {
            "" => fallback.into(),
            _ => self.layer.name.clone(),
        }
    }

    fn attribute(
        &self,
        name: Cow<'file, str>,
        field: &Field,
        mut data_type: DataType,
    ) -> Option<Attribute<'file>> {
        // `TFace.col` is declared as ints, but holds the bytes of `MCol`s in any byte order.
        let is_reversed = data_type == BYTE_COLOR;
        if field.is_pointer() {
            data_type.width = field.size();
        } else if !is_reversed {
            data_type.width = field.ty.size;
        }
        let is_for_corners = matches!(field.name(), "v1" | "uv" | "col");
        let (domain, rows) = match self.layer.domain {
            Domain::Quad if is_for_corners => (Domain::Corner, corners(&self.quads.corners)),
            Domain::Quad => (Domain::Face, corners(&self.quads.faces)),
            domain => (domain, Rows::Each(self.count)),
        };
        let size = data_type.width * data_type.components;
        if size == 0 || field.offset() + size > self.layout.size() {
            return None;
        }
        let array = Array {
            stride: self.layout.size(),
            offset: field.offset(),
            is_reversed,
            ..Array::plain(self.layer.block, data_type, rows)
        };
        Some(Attribute::new(name, domain, array, self.layer))
    }

    /// A layer of `MCol`s has four for each face.
    fn quad_colors(&self) -> Attribute<'file> {
        let mut array = Array::plain(self.layer.block, BYTE_COLOR, corners(&self.quads.corners));
        array.stride *= QUAD;
        array.is_reversed = true;
        let name = self.name_or(FIRST_COLORS);
        Attribute::new(name, Domain::Corner, array, self.layer)
    }

    fn loose_edges(&self) -> Option<Attribute<'file>> {
        if self.quads.loose_edges.is_empty() {
            return None;
        }
        let field = self.layout.field("v1")?;
        let mut edges = self.attribute("loose_edges".into(), field, INDEX_PAIR)?;
        edges.domain = Domain::Edge;
        edges.array.rows = corners(&self.quads.loose_edges);
        Some(edges)
    }
}

fn corners(list: &Rc<[usize]>) -> Rows {
    Rows::Corners(Rc::clone(list))
}

fn declared_type(field: &Field) -> DataType {
    if field.is_pointer() {
        return DataType {
            name: "ID",
            ..encoded(INT, Encoding::Id)
        };
    }
    let one = match field.ty.kind {
        Kind::Float => FLOAT,
        Kind::Signed => INT,
        _ => INDEX,
    };
    DataType {
        components: field.size() / field.ty.size.max(1),
        ..one
    }
}
