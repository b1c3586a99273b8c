//! The arrays that give a mesh its shape.

use b3dump_core::Span;

use super::column::Column;
use super::fields::{Domain, MeshFields};
use super::sources::{Named, Sources};
use crate::data::scope::Located;

// The values of `CustomDataLayer.type`.
const CD_MVERT: i64 = 0;
const CD_MEDGE: i64 = 3;
const CD_MFACE: i64 = 4;
const CD_PROP_INT32: i64 = 11;
const CD_MPOLY: i64 = 25;
const CD_MLOOP: i64 = 26;
const CD_PROP_INT32_2D: i64 = 46;
const CD_PROP_FLOAT3: i64 = 48;

// The values of `Attribute.data_type`.
const ATTRIBUTE_INT32: i64 = 3;
const ATTRIBUTE_INT32_2D: i64 = 4;
const ATTRIBUTE_FLOAT3: i64 = 7;

const POSITION: Named = Named {
    name: "position",
    layer_type: CD_PROP_FLOAT3,
    attribute_type: ATTRIBUTE_FLOAT3,
    words: 3,
};
const EDGE_VERTS: Named = Named {
    name: ".edge_verts",
    layer_type: CD_PROP_INT32_2D,
    attribute_type: ATTRIBUTE_INT32_2D,
    words: 2,
};
const CORNER_VERT: Named = Named {
    name: ".corner_vert",
    layer_type: CD_PROP_INT32,
    attribute_type: ATTRIBUTE_INT32,
    words: 1,
};
const CORNER_EDGE: Named = Named {
    name: ".corner_edge",
    ..CORNER_VERT
};

/// How many elements of one kind a mesh says that it has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    pub(crate) stored: i64,
    pub(crate) span: Span,
}

/// A mesh's faces.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Faces<'file> {
    /// The first corner of each face, and then the end of the last face.
    Offsets(Column<'file>),
    /// The first corner of each face, and how many it has.
    Polygons(Column<'file>),
    /// The four vertices of each face. The last is 0 in a triangle.
    Quads(Column<'file>),
}

/// A mesh's counts and arrays as they are stored. Nothing says that they agree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry<'file> {
    pub(crate) vertex_count: Count,
    pub(crate) edge_count: Count,
    pub(crate) corner_count: Count,
    pub(crate) face_count: Count,
    pub(crate) positions: Option<Column<'file>>,
    pub(crate) edge_vertices: Option<Column<'file>>,
    pub(crate) corner_vertices: Option<Column<'file>>,
    pub(crate) corner_edges: Option<Column<'file>>,
    pub(crate) faces: Option<Faces<'file>>,
    /// Whether its Blender kept arrays in layers or attributes, as all from 2.43 do.
    pub(crate) has_layers: bool,
}

impl Count {
    /// The count, or 0 if it is out of range.
    pub(crate) fn get(self) -> usize {
        u32::try_from(self.stored).unwrap_or(0) as usize
    }
}

impl<'file> Geometry<'file> {
    /// Reads the mesh in `head`, if that is a whole one.
    pub(crate) fn read(head: Located<'file>, fields: &MeshFields) -> Option<Self> {
        let mesh = Sources::new(head, fields)?;
        let count = |domain: &Domain| Count {
            stored: mesh.int(mesh.mesh, domain.count),
            span: Span::new(
                head.block.data.offset + domain.count.offset,
                domain.count.length,
            ),
        };
        // Where a file has an array in both forms, Blender takes the newer.
        let array = |domain, named, layer_type, numbers| {
            let newer = mesh.named(domain, named);
            newer.or_else(|| mesh.structs(domain, layer_type, numbers))
        };

        // Beside polygons, any quads are only left over from drawing them.
        let has_polygons = count(&fields.polygons).stored != 0;
        let (face_domain, faces) = if has_polygons {
            (&fields.polygons, polygons(&mesh))
        } else {
            (&fields.quads, quads(&mesh).map(Faces::Quads))
        };
        let corners = &fields.corners;
        Some(Self {
            vertex_count: count(&fields.vertices),
            edge_count: count(&fields.edges),
            corner_count: count(corners),
            face_count: count(face_domain),
            positions: array(
                &fields.vertices,
                &POSITION,
                CD_MVERT,
                fields.vertex_position,
            ),
            edge_vertices: array(&fields.edges, &EDGE_VERTS, CD_MEDGE, fields.edge_vertices),
            corner_vertices: array(corners, &CORNER_VERT, CD_MLOOP, fields.corner_vertex),
            corner_edges: array(corners, &CORNER_EDGE, CD_MLOOP, fields.corner_edge),
            faces,
            has_layers: fields.layer.is_some() || fields.attribute.is_some(),
        })
    }
}

fn polygons<'file>(mesh: &Sources<'file, '_>) -> Option<Faces<'file>> {
    if let Some(offsets) = mesh.face_offsets() {
        return Some(Faces::Offsets(offsets));
    }
    let fields = mesh.fields;
    let ranges = mesh.structs(&fields.polygons, CD_MPOLY, fields.polygon_corners)?;
    Some(Faces::Polygons(ranges))
}

pub(super) fn quads<'file>(mesh: &Sources<'file, '_>) -> Option<Column<'file>> {
    let fields = mesh.fields;
    mesh.structs(&fields.quads, CD_MFACE, fields.quad_vertices)
}
