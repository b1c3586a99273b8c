//! A file as a tree of chunks, each with its data decoded.

use std::borrow::Cow;

use b3dump_core::scalar::F32;
use b3dump_core::{Elements, Field, Node, Source, Span};

use crate::brushes::{Brush, Texture};
use crate::chunk::{Chunk, Content};
use crate::file::Model;
use crate::keys::{Key, Keys};
use crate::records::KEY_FLAGS;
use crate::vertices::{Vertex, Vertices};

pub(crate) fn root<'data>(model: &Model<'data>) -> Node<'data> {
    let source = model.source;
    let root = model.root_chunk();
    source
        .root()
        .with_fields(move || Some(chunk_node(source, root?)))
}

fn chunk_node<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Node<'data> {
    let mut tag = source.text(chunk.tag());
    // A tag that starts with NUL would leave the node without a name to select it by.
    if tag.is_empty() {
        tag = Cow::Borrowed("unknown");
    }
    let span = Span::new(source.span_of(chunk.header).offset, chunk.length());
    let mut node = Node::new(tag, "chunk", span);
    if let Some(Content::Node { name, .. } | Content::Clip { name, .. }) = chunk.content() {
        node = node.with_label(source.text(name));
    }
    node.with_fields(move || chunk_fields(source, chunk))
}

/// The header, the data and the children of a chunk.
fn chunk_fields<'data>(
    source: Source<'data>,
    chunk: Chunk<'data>,
) -> impl Iterator<Item = Node<'data>> {
    let mut fields = vec![
        source.framing("tag", &chunk.header.tag),
        source.framing("length", &chunk.header.length),
    ];
    if let Some(content) = chunk.content() {
        add_content(&mut fields, source, chunk, content);
    }
    let children = chunk.children().map(move |child| chunk_node(source, child));
    fields.into_iter().chain(children)
}

fn add_content<'data>(
    fields: &mut Vec<Node<'data>>,
    source: Source<'data>,
    chunk: Chunk<'data>,
    content: Content<'data>,
) {
    match content {
        Content::File { version } => fields.push(source.field("version", version)),
        Content::Textures(textures) => {
            let start = source.span_of(chunk.header).end();
            let textures = textures.collect();
            fields.push(uneven_array(
                source,
                "textures",
                "Texture",
                start,
                textures,
                texture_node,
            ));
        }
        Content::Brushes(brushes) => {
            fields.push(source.field("n_texs", brushes.n_texs));
            let start = source.span_of(brushes.n_texs).end();
            let brushes = brushes.collect();
            fields.push(uneven_array(
                source, "brushes", "Brush", start, brushes, brush_node,
            ));
        }
        Content::Node { name, transform } => {
            fields.push(name_node(source, chunk, name));
            fields.extend(fields_of(source, transform));
        }
        Content::Mesh { brush_id } => fields.push(source.field("brush_id", brush_id)),
        Content::Vertices(vertices) => {
            fields.extend(fields_of(source, vertices.layout));
            fields.push(vertex_array(source, vertices));
        }
        Content::Triangles {
            brush_id,
            triangles,
        } => {
            fields.push(source.field("brush_id", brush_id));
            fields.push(source.array("triangles", triangles));
        }
        Content::Bone(weights) => fields.push(source.array("weights", weights)),
        Content::Keys(keys) => {
            fields.push(source.field("flags", keys.flags).with_meaning(&KEY_FLAGS));
            fields.push(key_array(source, keys));
        }
        Content::Animation(animation) => fields.extend(fields_of(source, animation)),
        Content::Clip { name, clip } => {
            fields.push(name_node(source, chunk, name));
            fields.extend(fields_of(source, clip));
        }
        Content::Unknown if !chunk.payload().is_empty() => {
            fields.push(source.opaque("unknown", chunk.payload()));
        }
        Content::Unknown | Content::Pivot => {}
    }
}

/// The fields of a record, without a node for the record itself.
fn fields_of<'data, T: Field>(
    source: Source<'data>,
    record: &'data T,
) -> impl Iterator<Item = Node<'data>> {
    source.field("", record).fields()
}

/// The node of the name that `chunk` starts with.
fn name_node<'data>(source: Source<'data>, chunk: Chunk<'data>, name: &[u8]) -> Node<'data> {
    let name_with_nul = Span::new(0, name.len() + 1).slice(chunk.payload());
    source.string("name", name_with_nul)
}

/// An array at the offset `start` whose records differ in size, and so had to be listed first.
fn uneven_array<'data, T: Copy + 'data>(
    source: Source<'data>,
    name: &'static str,
    type_name: &str,
    start: usize,
    items: Vec<T>,
    item_node: fn(Source<'data>, T) -> Node<'data>,
) -> Node<'data> {
    let end = match items.last() {
        Some(last) => item_node(source, *last).span().end(),
        None => start,
    };
    let span = Span::between(start, end);
    let array = Node::new(name, format!("{type_name}[{}]", items.len()), span);
    let elements = Elements::new(items.len(), span, move |index| {
        Some(item_node(source, *items.get(index)?))
    });
    array.with_elements(elements)
}

fn texture_node<'data>(source: Source<'data>, texture: Texture<'data>) -> Node<'data> {
    let start = source.span_of(texture.file_with_nul).offset;
    let end = source.span_of(texture.settings).end();
    Node::new("", "Texture", Span::between(start, end))
        .with_label(source.text(texture.file))
        .with_fields(move || texture_fields(source, texture))
}

fn texture_fields<'data>(source: Source<'data>, texture: Texture<'data>) -> Vec<Node<'data>> {
    let mut fields = vec![source.string("file", texture.file_with_nul)];
    fields.extend(fields_of(source, texture.settings));
    fields
}

fn brush_node<'data>(source: Source<'data>, brush: Brush<'data>) -> Node<'data> {
    let start = source.span_of(brush.name_with_nul).offset;
    let end = source.span_of(brush.texture_ids).end();
    Node::new("", "Brush", Span::between(start, end))
        .with_label(source.text(brush.name))
        .with_fields(move || brush_fields(source, brush))
}

fn brush_fields<'data>(source: Source<'data>, brush: Brush<'data>) -> Vec<Node<'data>> {
    let mut fields = vec![source.string("name", brush.name_with_nul)];
    fields.extend(fields_of(source, brush.settings));
    fields.push(source.array("texture_id", brush.texture_ids));
    fields
}

fn vertex_array<'data>(source: Source<'data>, vertices: Vertices<'data>) -> Node<'data> {
    let span = source.span_of(vertices.stored);
    let elements = Elements::new(vertices.len(), span, move |index| {
        let vertex = vertices.get(index)?;
        let set_size = vertices.layout.tex_coord_set_size.get() as usize;
        let node = Node::new("", "Vertex", element_span(span, vertices.stride, index));
        Some(node.with_fields(move || vertex_fields(source, vertex, set_size)))
    });
    let type_name = format!("Vertex[{}]", vertices.len());
    Node::new("vertices", type_name, span).with_elements(elements.with_stride(vertices.stride))
}

fn vertex_fields<'data>(
    source: Source<'data>,
    vertex: Vertex<'data>,
    set_size: usize,
) -> Vec<Node<'data>> {
    // Each float is a field of its own, under the name that the format's description gives it.
    let [x, y, z] = vertex.position;
    let mut fields = vec![
        source.field("x", x),
        source.field("y", y),
        source.field("z", z),
    ];
    if let Some([x, y, z]) = vertex.normal {
        fields.push(source.field("nx", x));
        fields.push(source.field("ny", y));
        fields.push(source.field("nz", z));
    }
    if let Some([red, green, blue, alpha]) = vertex.color {
        fields.push(source.field("red", red));
        fields.push(source.field("green", green));
        fields.push(source.field("blue", blue));
        fields.push(source.field("alpha", alpha));
    }
    if set_size > 0 && !vertex.tex_coords.is_empty() {
        fields.push(tex_coord_array(source, vertex.tex_coords, set_size));
    }
    fields
}

/// A vertex's texture coordinates, as an array of sets. `set_size` must not be 0.
fn tex_coord_array<'data>(
    source: Source<'data>,
    tex_coords: &'data [F32],
    set_size: usize,
) -> Node<'data> {
    let span = source.span_of(tex_coords);
    let sets = tex_coords.len() / set_size;
    let elements = Elements::new(sets, span, move |index| {
        let set = tex_coords.chunks(set_size).nth(index)?;
        Some(source.array("", set))
    });
    let type_name = format!("f32[{sets}][{set_size}]");
    let stride = set_size * size_of::<F32>();
    Node::new("tex_coords", type_name, span).with_elements(elements.with_stride(stride))
}

fn key_array<'data>(source: Source<'data>, keys: Keys<'data>) -> Node<'data> {
    let span = source.span_of(keys.stored);
    let elements = Elements::new(keys.len(), span, move |index| {
        let key = keys.get(index)?;
        let node = Node::new("", "Key", element_span(span, keys.stride, index));
        Some(node.with_fields(move || key_fields(source, key)))
    });
    let type_name = format!("Key[{}]", keys.len());
    Node::new("keys", type_name, span).with_elements(elements.with_stride(keys.stride))
}

fn key_fields<'data>(source: Source<'data>, key: Key<'data>) -> impl Iterator<Item = Node<'data>> {
    let fields = [
        Some(source.field("frame", key.frame)),
        optional_field(source, "position", key.position),
        optional_field(source, "scale", key.scale),
        optional_field(source, "rotation", key.rotation),
    ];
    fields.into_iter().flatten()
}

fn optional_field<'data, T: Field>(
    source: Source<'data>,
    name: &'static str,
    value: Option<&'data T>,
) -> Option<Node<'data>> {
    Some(source.field(name, value?))
}

/// Where element `index` lies in an array whose elements are `stride` bytes each.
fn element_span(array: Span, stride: usize, index: usize) -> Span {
    Span::new(array.offset + index * stride, stride)
}
