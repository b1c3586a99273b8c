//! Where each face's corners start, in each of the three ways that faces have been stored.

use std::rc::Rc;

use b3dump_core::{Elements, Node, Span, Value};

use super::array::{Array, QUAD, Rows, push_value};
use super::layers::{self, Content, Layer};
use super::types::{DataType, Domain, INT};
use crate::data::Instance;

const NAME: &str = "face_offsets";

/// The `MFace`s of a file before 2.63, as lists for [`Rows::Corners`].
#[derive(Default)]
pub(super) struct Quads {
    /// The first corner of each triangle and quad.
    pub(super) faces: Rc<[usize]>,
    pub(super) corners: Rc<[usize]>,
    /// The first corner of each `MFace` that has only two.
    pub(super) loose_edges: Rc<[usize]>,
}

impl Quads {
    pub(super) fn new(mesh: Instance<'_>, layers: &[Layer<'_>]) -> Option<Self> {
        let count = layers::count(mesh, Domain::Quad);
        let third = integers(layers, "MFace", "v3", count)?;
        let fourth = integers(layers, "MFace", "v4", count)?;
        let mut faces = Vec::new();
        let mut corners = Vec::new();
        let mut loose_edges = Vec::new();
        for row in 0..third.count() {
            let first = row * QUAD;
            // Vertex 0 in the last places stands for no vertex.
            let size = match (third.int(row), fourth.int(row)) {
                (0, 0) => {
                    loose_edges.push(first);
                    continue;
                }
                (_, 0) => QUAD - 1,
                _ => QUAD,
            };
            faces.push(first);
            corners.extend(first..first + size);
        }
        Some(Self {
            faces: faces.into(),
            corners: corners.into(),
            loose_edges: loose_edges.into(),
        })
    }
}

/// An integer field of the first layer of `structs`.
fn integers<'file>(
    layers: &[Layer<'file>],
    structs: &'static str,
    field: &str,
    count: usize,
) -> Option<Array<'file>> {
    let mut layers = layers.iter();
    let layer = layers.find(|layer| layer.content == Content::Structs(structs))?;
    let layout = layer.block.layout_as(structs)?;
    let field = layout.field(field)?;
    let data_type = DataType {
        width: field.size(),
        ..INT
    };
    Some(Array {
        stride: layout.size(),
        offset: field.offset(),
        ..Array::plain(layer.block, data_type, Rows::Each(count))
    })
}

/// The first corner of each face, and then the end of the last face.
pub(super) fn offsets<'file>(
    mesh: Instance<'file>,
    layers: &[Layer<'file>],
    quads: &Quads,
) -> Node<'file> {
    let count = layers::count(mesh, Domain::Face);
    if count > 0
        && let Some(block) = mesh.own_block("poly_offset_indices")
    {
        let array = Array::plain(block, INT, Rows::Each(count + 1));
        return Node::new(NAME, INT.name, array.span())
            .with_elements(array.elements().called("offsets"));
    }
    if let Some(starts) = integers(layers, "MPoly", "loopstart", count)
        && let Some(sizes) = integers(layers, "MPoly", "totloop", count)
    {
        return of_polygons(starts, sizes);
    }
    match integers(layers, "MFace", "v1", usize::MAX) {
        Some(rows) => of_quads(rows, quads),
        None => worked_out(0, Span::new(mesh.span().offset, 0), |_| Default::default()),
    }
}

fn of_polygons<'file>(starts: Array<'file>, sizes: Array<'file>) -> Node<'file> {
    let faces = starts.count();
    worked_out(faces, starts.span(), move |index| {
        if index < faces {
            return (starts.int(index), starts.span_of(index));
        }
        let last = faces - 1;
        let end = starts.int(last).saturating_add(sizes.int(last));
        (end, sizes.span_of(last))
    })
}

fn of_quads<'file>(rows: Array<'file>, quads: &Quads) -> Node<'file> {
    let faces = Rc::clone(&quads.faces);
    let corners = Rc::clone(&quads.corners);
    let span = rows.span();
    worked_out(faces.len(), span, move |index| match faces.get(index) {
        Some(first) => {
            let start = corners.partition_point(|corner| corner < first);
            (start as i64, rows.span_of(first / QUAD))
        }
        None => (corners.len() as i64, Span::new(span.end(), 0)),
    })
}

/// Offsets that aren't stored as such. `offset` gives each, with the bytes that it follows from.
fn worked_out<'file>(
    faces: usize,
    span: Span,
    offset: impl Fn(usize) -> (i64, Span) + Clone + 'file,
) -> Node<'file> {
    let count = if faces == 0 { 0 } else { faces + 1 };
    let for_nodes = offset.clone();
    let elements = Elements::new(count, span, move |index| {
        let (value, span) = for_nodes(index);
        let node = Node::new("", "int", span).with_value(value);
        Some(node.holding_pointers(true))
    });
    let elements = elements
        .called("offsets")
        .with_content(move |index, content| push_value(content, &Value::Int(offset(index).0)));
    Node::new(NAME, INT.name, span).with_elements(elements)
}
