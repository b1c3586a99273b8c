//! A file as a tree of chunks, each with its data decoded.

use b3dump_core::scalar::F32;
use b3dump_core::{Elements, Field, Node, Source, Span};

use crate::records::KEY_FLAGS;
use crate::{Brush, Chunk, Content, Key, Keys, Model, Texture, Vertex, Vertices};

pub(crate) fn root<'data>(model: &Model<'data>) -> Node<'data> {
    let (source, root) = (model.source, model.root_chunk());
    source
        .root()
        .with_fields(move || root.map(|root| chunk(source, root)))
}

fn chunk<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Node<'data> {
    let span = Span::new(source.span_of(chunk.header).offset, chunk.length());
    let label = match chunk.content() {
        Some(Content::Node { name, .. } | Content::Clip { name, .. }) => source.text(name),
        _ => "".into(),
    };
    let tag = Some(source.text(chunk.tag()))
        .filter(|tag| !tag.is_empty())
        .unwrap_or("unknown".into());
    Node::new(tag, "chunk", span)
        .with_label(label)
        .with_fields(move || {
            let header = [
                source.framing("tag", &chunk.header.tag),
                source.framing("length", &chunk.header.length),
            ];
            let children = chunk
                .children()
                .map(move |child| self::chunk(source, child));
            header
                .into_iter()
                .chain(data(source, chunk))
                .chain(children)
        })
}

fn fields_of<'data, T: Field>(
    source: Source<'data>,
    record: &'data T,
) -> impl Iterator<Item = Node<'data>> {
    source.field("", record).fields()
}

fn data<'data>(source: Source<'data>, chunk: Chunk<'data>) -> Vec<Node<'data>> {
    let named =
        |name: &[u8]| source.string("name", Span::new(0, name.len() + 1).slice(chunk.payload()));
    let start = source.span_of(chunk.header).end();
    match chunk.content() {
        Some(Content::File { version }) => vec![source.field("version", version)],
        Some(Content::Textures(textures)) => {
            vec![varied(
                "textures",
                "Texture",
                start,
                textures.collect(),
                move |item| texture(source, item),
            )]
        }
        Some(Content::Brushes(brushes)) => {
            let n_texs = source.field("n_texs", brushes.n_texs);
            let array = varied(
                "brushes",
                "Brush",
                n_texs.span().end(),
                brushes.collect(),
                move |item| brush(source, item),
            );
            vec![n_texs, array]
        }
        Some(Content::Node { name, transform }) => [named(name)]
            .into_iter()
            .chain(fields_of(source, transform))
            .collect(),
        Some(Content::Mesh { brush_id }) => vec![source.field("brush_id", brush_id)],
        Some(Content::Vertices(array)) => fields_of(source, array.layout)
            .chain([vertices(source, array)])
            .collect(),
        Some(Content::Triangles {
            brush_id,
            triangles,
        }) => {
            vec![
                source.field("brush_id", brush_id),
                source.array("triangles", triangles),
            ]
        }
        Some(Content::Bone(weights)) => vec![source.array("weights", weights)],
        Some(Content::Keys(array)) => {
            vec![
                source.field("flags", array.flags).with_meaning(&KEY_FLAGS),
                keys(source, array),
            ]
        }
        Some(Content::Animation(animation)) => fields_of(source, animation).collect(),
        Some(Content::Clip { name, clip }) => [named(name)]
            .into_iter()
            .chain(fields_of(source, clip))
            .collect(),
        Some(Content::Unknown) if !chunk.payload().is_empty() => {
            vec![source.opaque("unknown", chunk.payload())]
        }
        Some(Content::Unknown | Content::Pivot) | None => Vec::new(),
    }
}

/// An array whose records differ in size, and so are listed first.
fn varied<'data, T: Copy + 'data>(
    name: &'static str,
    type_name: &str,
    start: usize,
    items: Vec<T>,
    node: impl Fn(T) -> Node<'data> + 'data,
) -> Node<'data> {
    let span = Span::between(
        start,
        items.last().map_or(start, |last| node(*last).span().end()),
    );
    let array = Node::new(name, format!("{type_name}[{}]", items.len()), span);
    array.with_elements(Elements::new(items.len(), span, move |index| {
        Some(node(*items.get(index)?))
    }))
}

fn texture<'data>(source: Source<'data>, texture: Texture<'data>) -> Node<'data> {
    let span = Span::between(
        source.span_of(texture.terminated).offset,
        source.span_of(texture.settings).end(),
    );
    Node::new("", "Texture", span)
        .with_label(source.text(texture.file))
        .with_fields(move || {
            [source.string("file", texture.terminated)]
                .into_iter()
                .chain(fields_of(source, texture.settings))
        })
}

fn brush<'data>(source: Source<'data>, brush: Brush<'data>) -> Node<'data> {
    let span = Span::between(
        source.span_of(brush.terminated).offset,
        source.span_of(brush.texture_ids).end(),
    );
    Node::new("", "Brush", span)
        .with_label(source.text(brush.name))
        .with_fields(move || {
            let (name, ids) = (
                source.string("name", brush.terminated),
                source.array("texture_id", brush.texture_ids),
            );
            [name]
                .into_iter()
                .chain(fields_of(source, brush.settings))
                .chain([ids])
        })
}

fn vertices<'data>(source: Source<'data>, array: Vertices<'data>) -> Node<'data> {
    let span = source.span_of(array.stored);
    let element = move |index| {
        let found = array.get(index)?;
        let node = Node::new(
            "",
            "Vertex",
            Span::new(span.offset + index * array.stride, array.stride),
        );
        Some(node.with_fields(move || {
            vertex_fields(
                source,
                found,
                array.layout.tex_coord_set_size.get() as usize,
            )
        }))
    };
    Node::new("vertices", format!("Vertex[{}]", array.len()), span).with_elements(Elements::new(
        array.len(),
        span,
        element,
    ))
}

fn vertex_fields<'data>(
    source: Source<'data>,
    vertex: Vertex<'data>,
    set_size: usize,
) -> Vec<Node<'data>> {
    let groups: [(&[&str], Option<&[F32]>); 3] = [
        (&["x", "y", "z"], Some(vertex.position)),
        (&["nx", "ny", "nz"], vertex.normal.map(|normal| &normal[..])),
        (
            &["red", "green", "blue", "alpha"],
            vertex.color.map(|color| &color[..]),
        ),
    ];
    let floats = groups
        .into_iter()
        .flat_map(|(names, values)| names.iter().zip(values.unwrap_or_default()));
    let mut fields: Vec<_> = floats
        .map(|(name, value)| source.field(name, value))
        .collect();
    if let Some(sets @ 1..) = vertex.tex_coords.len().checked_div(set_size) {
        let span = source.span_of(vertex.tex_coords);
        let set =
            move |index| Some(source.array("", vertex.tex_coords.chunks(set_size).nth(index)?));
        fields.push(
            Node::new("tex_coords", format!("f32[{sets}][{set_size}]"), span)
                .with_elements(Elements::new(sets, span, set)),
        );
    }
    fields
}

fn keys<'data>(source: Source<'data>, array: Keys<'data>) -> Node<'data> {
    let span = source.span_of(array.stored);
    let element = move |index| {
        let Key {
            frame,
            position,
            scale,
            rotation,
        } = array.get(index)?;
        Some(
            Node::new(
                "",
                "Key",
                Span::new(span.offset + index * array.stride, array.stride),
            )
            .with_fields(move || {
                let (position, scale) = (
                    position.map(|value| source.field("position", value)),
                    scale.map(|value| source.field("scale", value)),
                );
                [
                    Some(source.field("frame", frame)),
                    position,
                    scale,
                    rotation.map(|value| source.field("rotation", value)),
                ]
                .into_iter()
                .flatten()
            }),
        )
    };
    Node::new("keys", format!("Key[{}]", array.len()), span).with_elements(Elements::new(
        array.len(),
        span,
        element,
    ))
}
