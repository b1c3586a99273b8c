//! The file as nodes: the header, then the lumps in file order.

use b3dump_core::scalar::I32;
use b3dump_core::{Elements, Field, FixedName, Node, Reader, Role, Source, Span, records};

use crate::records::RavenTexture;
use crate::{Entity, Lump, Map, Records, Variant};

pub(crate) fn root<'data>(map: &'data Map<'data>) -> Node<'data> {
    let source = map.source;
    source.root().with_fields(move || {
        let mut reader = Reader::new(source.bytes());
        let magic = reader
            .read::<FixedName<4>>()
            .map(|magic| source.field("magic", magic));
        let version = reader
            .read::<I32>()
            .map(|version| source.field("version", version));
        let entries = map.entries();
        let directory = labelled(source, "directory", entries, move |index, _| {
            Some(Lump::ALL.get(index)?.name(map.variant()).as_bytes())
        });
        let signature = map
            .signature()
            .map(|text| source.string("signature", text).with_role(Role::Transient));
        let head = [
            magic,
            version,
            Some(directory.with_role(Role::Framing)),
            signature,
        ];
        let mut fields: Vec<_> = head
            .into_iter()
            .flatten()
            .chain(map.directory().map(|(lump, _)| lump_node(map, lump)))
            .collect();
        fields.sort_by_key(Node::span);
        fields
    })
}

fn lump_node<'data>(map: &'data Map<'data>, lump: Lump) -> Node<'data> {
    let (source, name, bytes) = (map.source, lump.name(map.variant()), map.lump(lump));
    match lump {
        Lump::Entities => entities(map),
        Lump::Textures if map.variant() == Variant::Rbsp => labelled(
            source,
            name,
            records::<RavenTexture>(bytes),
            |_, texture| Some(texture.name.bytes()),
        ),
        Lump::Textures => labelled(source, name, map.textures(), |_, texture| {
            Some(texture.name.bytes())
        }),
        Lump::Planes => source.array(name, map.planes()),
        Lump::Nodes => source.array(name, map.nodes()),
        Lump::Leafs => source.array(name, map.leafs()),
        Lump::LeafFaces | Lump::LeafBrushes | Lump::MeshVerts => {
            source.array(name, records::<I32>(bytes))
        }
        Lump::Models => source.array(name, map.models()),
        Lump::Brushes => source.array(name, map.brushes()),
        Lump::BrushSides => either(source, name, map.brush_sides()),
        Lump::Vertexes => either(source, name, map.vertices()),
        Lump::Effects => labelled(source, name, map.effects(), |_, effect| {
            Some(effect.name.bytes())
        }),
        Lump::Faces => either(source, name, map.faces()),
        Lump::Lightmaps => rows(
            source,
            name,
            bytes,
            lump.record_size(map.variant()).unwrap_or(0),
            usize::MAX,
        ),
        Lump::LightVolumes => either(source, name, map.light_volumes()),
        Lump::VisData => {
            Node::new(name, "Visibility", source.span_of(bytes)).with_fields(move || {
                map.visibility()
                    .into_iter()
                    .flat_map(move |(header, vectors)| {
                        let [count, length] = [header.n_vecs, header.sz_vecs]
                            .map(|number| number.get().max(0) as usize);
                        source
                            .field("", header)
                            .fields()
                            .chain([rows(source, "vecs", vectors, length, count)])
                    })
            })
        }
        Lump::Extra if map.variant().has_raven_records() => source.array(name, map.light_array()),
        Lump::Extra => source.array(name, map.advertisements()),
    }
}

fn either<'data, Q: Field, R: Field>(
    source: Source<'data>,
    name: &'static str,
    records: Records<'data, Q, R>,
) -> Node<'data> {
    match records {
        Records::Quake(records) => source.array(name, records),
        Records::Raven(records) => source.array(name, records),
    }
}

fn labelled<'data, T: Field>(
    source: Source<'data>,
    name: &'static str,
    records: &'data [T],
    label: impl Fn(usize, &'data T) -> Option<&'data [u8]> + 'data,
) -> Node<'data> {
    source.array(name, records).with_elements(Elements::new(
        records.len(),
        source.span_of(records),
        move |index| {
            let record = records.get(index)?;
            Some(
                source
                    .field("", record)
                    .with_label(source.text(label(index, record)?)),
            )
        },
    ))
}

/// At most `most` runs of `length` plain bytes.
fn rows<'data>(
    source: Source<'data>,
    name: &'static str,
    bytes: &'data [u8],
    length: usize,
    most: usize,
) -> Node<'data> {
    let count = bytes.len().checked_div(length).unwrap_or(0).min(most);
    let span = Span::new(source.span_of(bytes).offset, count * length);
    let row =
        move |index: usize| Some(source.opaque("", Span::new(index * length, length).slice(bytes)));
    Node::new(name, format!("bytes[{count}]"), span).with_elements(Elements::new(count, span, row))
}

fn entities<'data>(map: &Map<'data>) -> Node<'data> {
    let (source, all) = (map.source, map.entities().collect::<Vec<_>>());
    let span = source.span_of(map.lump(Lump::Entities));
    let listed = Span::new(
        span.offset,
        all.iter().map(|entity| entity.stored.len()).sum(),
    );
    Node::new("entities", format!("Entity[{}]", all.len()), span)
        .with_gap_role(Role::Framing)
        .with_elements(Elements::new(all.len(), listed, move |index| {
            Some(entity(source, *all.get(index)?))
        }))
}

fn entity<'data>(source: Source<'data>, entity: Entity<'data>) -> Node<'data> {
    Node::new("", "Entity", source.span_of(entity.stored))
        .with_label(source.text(entity.get("classname").unwrap_or_default()))
        .with_gap_role(Role::Framing)
        .with_fields(move || {
            entity.pairs().map(move |pair| {
                let name = source.text(pair.key).to_ascii_lowercase();
                Node::new(name, "string", source.span_of(pair.stored))
                    .with_value(source.text(pair.value))
            })
        })
}
