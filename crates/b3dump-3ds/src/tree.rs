//! A file as a tree of chunks, each with its payload decoded.

use b3dump_core::scalar::{F32, U16, Vec3};
use b3dump_core::{Elements, Node, Reader, Role, Source, Span, records};

use crate::chunk::Chunk;
use crate::file::Scene;
use crate::hierarchy::KeyframerNode;
use crate::id;
use crate::layout::Part;
use crate::material::Material;
use crate::records::Rotation;
use crate::track::{Key, KeyValue, Track};

pub(crate) fn root<'data>(scene: &Scene<'data>) -> Node<'data> {
    let source = scene.source;
    let root = scene.root_chunk();
    source
        .root()
        .with_fields(move || Some(chunk_node(source, root?)))
}

/// The stored name that tells a chunk from its siblings. Most chunks have none.
pub(crate) fn label(chunk: Chunk<'_>) -> &[u8] {
    if let Some(material) = Material::new(chunk) {
        return material.name;
    }
    match chunk.id() {
        id::NAMED_OBJECT | id::MATERIAL_FACES => chunk.text(),
        // A node's position in the list has no bearing on its name.
        id if id::NODES.contains(&id) => KeyframerNode::read(0, chunk).name(),
        _ => &[],
    }
}

fn chunk_node<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Node<'data> {
    let span = Span::new(source.span_of(chunk.header).offset, chunk.length());
    let mut node = Node::new(chunk.shown_name(), chunk.hex_id(), span)
        .with_id(chunk.id().into())
        .with_label(source.text(label(chunk)));

    // A chunk that holds just one thing takes it as its own, so that a selector can say
    // `vertices[0]` or `master_scale` with no field in between.
    if let Some(content) = sole_content(source, chunk) {
        if let Some(value) = content.value() {
            node = node.with_value(value.clone());
        }
        if let Some(elements) = content.elements() {
            node = node.with_elements(elements.clone());
        }
    }
    if let Some(kind) = chunk.kind() {
        if kind.is_flag() {
            node = node.with_value(true);
        }
        if let Some(meaning) = kind.meaning {
            node = node.with_meaning(meaning);
        }
    }
    node.with_fields(move || chunk_fields(source, chunk))
}

/// The node of the unnamed value or array that is all of a chunk's data, if it has one.
fn sole_content<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Option<Node<'data>> {
    let [part] = parts_of(chunk) else {
        return None;
    };
    let is_unnamed = match part {
        Part::Value(name, _) | Part::Text(name) | Part::Counted(name, _) => name.is_empty(),
        Part::Uncounted(_) | Part::VertexFlags | Part::Opaque => true,
        Part::Fields(_) | Part::Track(_) => false,
    };
    if !is_unnamed {
        return None;
    }
    // An array comes after the node of its count.
    data_nodes(source, chunk).pop()
}

/// The header, the data and the children of a chunk.
fn chunk_fields<'data>(
    source: Source<'data>,
    chunk: Chunk<'data>,
) -> impl Iterator<Item = Node<'data>> {
    let header = [
        source.framing("id", &chunk.header.id),
        source.framing("length", &chunk.header.length),
    ];
    let data = data_nodes(source, chunk).into_iter().filter_map(as_field);
    let children = chunk.children().map(move |child| chunk_node(source, child));
    header.into_iter().chain(data).chain(children)
}

/// How a node of a chunk's data appears among the chunk's fields, if it does.
fn as_field(node: Node<'_>) -> Option<Node<'_>> {
    if !node.name().is_empty() {
        return Some(node);
    }
    // The chunk shows unnamed data as its own. Elements cover their bytes themselves, but a value
    // needs a field, or its bytes would be shown as a gap.
    let value = node.value()?.clone();
    let field = Node::new("value", node.type_name().to_owned(), node.span());
    Some(field.with_value(value).with_role(Role::Framing))
}

fn parts_of(chunk: Chunk<'_>) -> &'static [Part] {
    match chunk.kind() {
        Some(kind) => kind.parts,
        None => &[Part::Opaque],
    }
}

/// The nodes of a chunk's data, as far as it is there.
fn data_nodes<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Vec<Node<'data>> {
    let mut nodes = Vec::new();
    let mut reader = Reader::new(chunk.payload());
    for part in parts_of(chunk) {
        let before = reader.rest();
        let is_whole = part.skip(&mut reader).is_ok();
        let (stored, _) = before.split_at(before.len() - reader.rest().len());
        add_part(&mut nodes, source, part, stored);
        if !is_whole {
            break;
        }
    }
    nodes
}

/// Adds the nodes of one part. `stored` is as much of it as is whole, which may be nothing.
fn add_part<'data>(
    nodes: &mut Vec<Node<'data>>,
    source: Source<'data>,
    part: &Part,
    stored: &'data [u8],
) {
    match *part {
        Part::Value(name, value) => nodes.extend((value.value_node)(name, stored, source)),
        Part::Fields(record) => {
            if let Some(node) = (record.value_node)("", stored, source) {
                nodes.extend(node.fields());
            }
        }
        Part::Text(_) | Part::Opaque if stored.is_empty() => {}
        Part::Text(name) => nodes.push(source.string(name, stored)),
        Part::Opaque => nodes.push(source.opaque("", stored)),
        Part::Counted(name, item) => {
            let mut reader = Reader::new(stored);
            if let Some(count) = reader.read::<U16>() {
                nodes.push(source.framing("count", count));
                nodes.push((item.array_node)(name, reader.rest(), source));
            }
        }
        Part::Uncounted(item) => nodes.push((item.array_node)("", stored, source)),
        Part::VertexFlags => match records::<U16>(stored) {
            // Some exporters leave out the count, so the first word is one only if it is right.
            [count, flags @ ..] if usize::from(count.get()) == flags.len() => {
                nodes.push(source.framing("count", count));
                nodes.push(source.array("", flags));
            }
            flags => nodes.push(source.array("", flags)),
        },
        Part::Track(value) => {
            if let Some(track) = Track::read(stored, value) {
                add_track(nodes, source, track);
            }
        }
    }
}

/// Adds the fields of a track's header, and the array of its keys.
fn add_track<'data>(nodes: &mut Vec<Node<'data>>, source: Source<'data>, track: Track<'data>) {
    for field in source.field("", track.header).fields() {
        // The rest of the header is unused bytes and the number of keys.
        if field.name() == "flags" {
            nodes.push(field);
        } else {
            nodes.push(field.with_role(Role::Framing));
        }
    }

    // Keys vary in size, so one can be found by its index only after all have been listed.
    let keys: Vec<Key<'data>> = track.keys().collect();
    let length = keys.iter().map(Key::length).sum();
    let span = Span::new(source.span_of(track.header).end(), length);
    let array = Node::new("keys", format!("Key[{}]", keys.len()), span);
    let elements = Elements::new(keys.len(), span, move |index| {
        Some(key_node(source, *keys.get(index)?, track.value))
    });
    nodes.push(array.with_elements(elements));
}

fn key_node<'data>(source: Source<'data>, key: Key<'data>, value: KeyValue) -> Node<'data> {
    let span = Span::new(source.span_of(key.header).offset, key.length());
    Node::new("", "Key", span).with_fields(move || key_fields(source, key, value))
}

fn key_fields<'data>(source: Source<'data>, key: Key<'data>, value: KeyValue) -> Vec<Node<'data>> {
    let mut fields: Vec<_> = source.field("", key.header).fields().collect();
    for (name, parameter) in key.parameters() {
        fields.push(source.field(name, parameter));
    }
    match value {
        KeyValue::Float => {
            if let Some(float) = key.value::<F32>() {
                fields.push(source.field("value", float));
            }
        }
        KeyValue::Point => {
            if let Some(point) = key.value::<Vec3>() {
                fields.push(source.field("value", point));
            }
        }
        KeyValue::Rotation => {
            if let Some(rotation) = key.value::<Rotation>() {
                fields.extend(source.field("", rotation).fields());
            }
        }
        KeyValue::Name => fields.push(source.string("value", key.stored)),
        KeyValue::Nothing => {}
    }
    fields
}
