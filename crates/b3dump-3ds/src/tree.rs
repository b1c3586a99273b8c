//! A file as a tree of chunks, each with its payload decoded.

use b3dump_core::scalar::U16;
use b3dump_core::{Elements, Node, Reader, Role, Source, Span};

use crate::kinds::{Part, id};
use crate::{Chunk, Key, KeyframerNode, Material, Scene, Track};

pub(crate) fn root<'data>(scene: &Scene<'data>) -> Node<'data> {
    let (source, root) = (scene.source, scene.root_chunk());
    source
        .root()
        .with_fields(move || root.map(|root| chunk(source, root)))
}

/// What tells a chunk from its siblings.
pub(crate) fn label(chunk: Chunk<'_>) -> &[u8] {
    match chunk.id() {
        id::NAMED_OBJECT | id::MATERIAL_FACES => chunk.text(),
        id if id::NODES.contains(&id) => KeyframerNode::read(0, chunk).name(),
        _ => Material::new(chunk)
            .map(|material| material.name)
            .unwrap_or_default(),
    }
}

fn chunk<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Node<'data> {
    let span = Span::new(source.span_of(chunk.header).offset, chunk.length());
    let type_name = format!("0x{:04X}", chunk.id());
    let mut node = Node::new(chunk.shown_name(), type_name, span)
        .with_id(chunk.id().into())
        .with_label(source.text(label(chunk)));

    let parts = chunk.kind().map_or(&[Part::Opaque][..], |kind| kind.parts);
    if let [
        Part::Value("", _)
        | Part::Text("")
        | Part::Counted("", _)
        | Part::Uncounted(_)
        | Part::VertexFlags
        | Part::Opaque,
    ] = parts
        && let Some(own) = payload(source, chunk.payload(), parts)
            .pop()
            .filter(|own| own.name().is_empty())
    {
        node = own
            .value()
            .cloned()
            .into_iter()
            .fold(node, Node::with_value);
        node = own
            .elements()
            .cloned()
            .into_iter()
            .fold(node, Node::with_elements);
    } else if chunk
        .kind()
        .is_some_and(|kind| kind.parts.is_empty() && !kind.has_children)
    {
        node = node.with_value(true);
    }
    node = chunk
        .kind()
        .and_then(|kind| kind.meaning)
        .into_iter()
        .fold(node, Node::with_meaning);

    node.with_fields(move || {
        let header = [
            source.framing("id", &chunk.header.id),
            source.framing("length", &chunk.header.length),
        ];
        // The chunk shows a value as its own. The field is there so that its bytes have a name.
        let fields = payload(source, chunk.payload(), parts)
            .into_iter()
            .filter_map(|field| match field.name() {
                "" => Some(
                    Node::new("value", field.type_name().to_owned(), field.span())
                        .with_value(field.value()?.clone())
                        .with_role(Role::Framing),
                ),
                _ => Some(field),
            });
        header.into_iter().chain(fields).chain(
            chunk
                .children()
                .map(move |child| self::chunk(source, child)),
        )
    })
}

/// The nodes of `parts`, up to the first that doesn't fit.
fn payload<'data>(source: Source<'data>, bytes: &'data [u8], parts: &[Part]) -> Vec<Node<'data>> {
    let (mut reader, mut nodes) = (Reader::new(bytes), Vec::new());
    for part in parts {
        let before = reader.rest();
        let is_whole = part.skip(&mut reader).is_ok();
        let stored = before.split_at(before.len() - reader.rest().len()).0;
        let mut items = Reader::new(stored);
        match *part {
            Part::Value(name, fixed) => nodes.extend((fixed.one)(name, stored, source)),
            Part::Fields(fixed) => nodes.extend(
                (fixed.one)("", stored, source)
                    .iter()
                    .flat_map(Node::fields),
            ),
            Part::Text(name) => nodes.extend(is_whole.then(|| source.string(name, stored))),
            Part::Counted(name, fixed) => {
                if let Some(count) = items.read::<U16>() {
                    nodes.extend([
                        source.framing("count", count),
                        (fixed.many)(name, items.rest(), source),
                    ]);
                }
            }
            Part::Uncounted(fixed) => nodes.push((fixed.many)("", stored, source)),
            Part::VertexFlags => {
                let words = items.read_up_to::<U16>(usize::MAX);
                let counted = words
                    .split_first()
                    .filter(|(count, flags)| usize::from(count.get()) == flags.len());
                nodes.extend(counted.map(|(count, _)| source.framing("count", count)));
                nodes.push(source.array("", counted.map_or(words, |(_, flags)| flags)));
            }
            Part::Track(value) => nodes.extend(
                Track::read(stored, value)
                    .into_iter()
                    .flat_map(|found| track(source, found)),
            ),
            Part::Opaque => nodes.extend((!stored.is_empty()).then(|| source.opaque("", stored))),
        }
        if !is_whole {
            break;
        }
    }
    nodes
}

fn track<'data>(source: Source<'data>, track: Track<'data>) -> impl Iterator<Item = Node<'data>> {
    let keys: Vec<_> = track.keys().collect();
    let span = Span::new(
        source.span_of(track.header).end(),
        keys.iter().map(Key::length).sum(),
    );
    let array = Node::new("keys", format!("Key[{}]", keys.len()), span);
    let elements = Elements::new(keys.len(), span, move |index| {
        Some(key(source, *keys.get(index)?, track.value))
    });
    let header = source.field("", track.header).fields();
    let header = header.map(|field| {
        if field.name() == "flags" {
            field
        } else {
            field.with_role(Role::Framing)
        }
    });
    header.chain([array.with_elements(elements)])
}

fn key<'data>(source: Source<'data>, key: Key<'data>, value: Option<&'static Part>) -> Node<'data> {
    Node::new(
        "",
        "Key",
        Span::new(source.span_of(key.header).offset, key.length()),
    )
    .with_fields(move || {
        let parameters = key
            .parameters()
            .map(move |(name, parameter)| source.field(name, parameter));
        let value = payload(source, key.stored, value.map_or(&[], std::slice::from_ref));
        source
            .field("", key.header)
            .fields()
            .chain(parameters)
            .chain(value)
    })
}
