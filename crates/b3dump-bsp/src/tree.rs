//! The file as nodes: the header, then the lumps in file order.

use b3dump_core::scalar::I32;
use b3dump_core::{Arrange, Elements, Field, FixedName, Node, Reader, Role, Source, Span, records};

use crate::entities::{Entity, Pair};
use crate::file::Map;
use crate::flags::FlagNames;
use crate::lumps::Lump;
use crate::records::{RavenTexture, WolfensteinTexture};
use crate::stored::{Records, count};

pub(crate) fn root<'data>(map: &'data Map<'data>) -> Node<'data> {
    map.source.root().with_fields(move || root_fields(map))
}

fn root_fields<'data>(map: &'data Map<'data>) -> Vec<Node<'data>> {
    let source = map.source;
    let mut fields = Vec::new();

    // The header is read field by field, so that a file that ends within it still shows its magic.
    let mut reader = Reader::new(source.bytes());
    if let Some(magic) = reader.read::<FixedName<4>>() {
        fields.push(source.field("magic", magic));
    }
    if let Some(version) = reader.read::<I32>() {
        fields.push(source.field("version", version));
    }
    fields.push(directory(map));
    if let Some(text) = map.signature() {
        // It holds the date of the compile, which says nothing about the map.
        fields.push(source.string("signature", text).with_role(Role::Transient));
    }
    for (lump, _) in map.directory() {
        fields.push(lump_node(map, lump));
    }
    // Compilers don't write the lumps in the order of the directory.
    fields.arrange_by_key(Node::span);
    fields
}

fn directory<'data>(map: &Map<'data>) -> Node<'data> {
    let variant = map.variant();
    let entries = labelled(map.source, "directory", map.entries(), move |index, _| {
        Some(Lump::ALL.get(index)?.name(variant).as_bytes())
    });
    entries.with_role(Role::Framing)
}

fn lump_node<'data>(map: &'data Map<'data>, lump: Lump) -> Node<'data> {
    let source = map.source;
    let name = lump.name(map.variant());
    let bytes = map.lump(lump);
    match lump {
        Lump::Entities => entities(map),
        Lump::Textures => match map.flag_names() {
            FlagNames::Quake => labelled(source, name, map.textures(), |_, texture| {
                Some(texture.name.bytes())
            }),
            FlagNames::Wolfenstein => {
                let textures = records::<WolfensteinTexture>(bytes);
                labelled(source, name, textures, |_, texture| {
                    Some(texture.name.bytes())
                })
            }
            FlagNames::Raven => {
                let textures = records::<RavenTexture>(bytes);
                labelled(source, name, textures, |_, texture| {
                    Some(texture.name.bytes())
                })
            }
        },
        Lump::Planes => source.array(name, map.planes()),
        Lump::Nodes => source.array(name, map.nodes()),
        Lump::Leafs => source.array(name, map.leafs()),
        Lump::LeafFaces | Lump::LeafBrushes | Lump::MeshVerts => {
            source.array(name, records::<I32>(bytes))
        }
        Lump::Models => source.array(name, map.models()),
        Lump::Brushes => source.array(name, map.brushes()),
        Lump::BrushSides => as_stored(source, name, map.brush_sides()),
        Lump::Vertexes => as_stored(source, name, map.vertices()),
        Lump::Effects => labelled(source, name, map.effects(), |_, effect| {
            Some(effect.name.bytes())
        }),
        Lump::Faces => as_stored(source, name, map.faces()),
        Lump::Lightmaps => {
            let size = lump.record_size(map.variant()).unwrap_or(0);
            rows(source, name, bytes, size, usize::MAX)
        }
        Lump::LightVolumes => as_stored(source, name, map.light_volumes()),
        Lump::VisData => Node::new(name, "Visibility", source.span_of(bytes))
            .with_fields(move || visibility_fields(map)),
        Lump::Extra if map.variant().has_raven_records() => source.array(name, map.light_array()),
        Lump::Extra => source.array(name, map.advertisements()),
    }
}

/// An array of records in the form that the file has them in.
fn as_stored<'data, Q: Field, R: Field>(
    source: Source<'data>,
    name: &'static str,
    records: Records<'data, Q, R>,
) -> Node<'data> {
    match records {
        Records::Quake(records) => source.array(name, records),
        Records::Raven(records) => source.array(name, records),
    }
}

/// An array whose records can be selected by name. `label` gets a record's index and the record.
fn labelled<'data, T: Field>(
    source: Source<'data>,
    name: &'static str,
    records: &'data [T],
    label: impl Fn(usize, &'data T) -> Option<&'data [u8]> + 'data,
) -> Node<'data> {
    let elements = Elements::new(records.len(), source.span_of(records), move |index| {
        let record = records.get(index)?;
        let text = source.text(label(index, record)?);
        Some(source.field("", record).with_label(text))
    });
    source.array(name, records).with_elements(elements)
}

/// At most `most` runs of `length` plain bytes.
fn rows<'data>(
    source: Source<'data>,
    name: &'static str,
    bytes: &'data [u8],
    length: usize,
    most: usize,
) -> Node<'data> {
    let present = bytes.len().checked_div(length).unwrap_or(0);
    let count = present.min(most);
    let span = Span::new(source.span_of(bytes).offset, count * length);
    let elements = Elements::new(count, span, move |index| {
        let row = Span::new(index * length, length).slice(bytes);
        Some(source.opaque("", row))
    });
    Node::new(name, format!("bytes[{count}]"), span).with_elements(elements)
}

fn visibility_fields<'data>(map: &Map<'data>) -> Vec<Node<'data>> {
    let Some((header, bytes)) = map.visibility() else {
        return Vec::new();
    };
    let row_length = count(header.sz_vecs);
    let clusters = count(header.n_vecs);
    let mut fields: Vec<_> = map.source.field("", header).fields().collect();
    fields.push(rows(map.source, "vecs", bytes, row_length, clusters));
    fields
}

fn entities<'data>(map: &Map<'data>) -> Node<'data> {
    let source = map.source;
    let all: Vec<_> = map.entities().collect();
    let span = source.span_of(map.lump(Lump::Entities));
    let type_name = format!("Entity[{}]", all.len());

    // Each entity starts where the one before it ends, so together they leave no gap.
    let length = all.iter().map(|entity| entity.stored.len()).sum();
    let elements = Elements::new(all.len(), Span::new(span.offset, length), move |index| {
        Some(entity_node(source, *all.get(index)?))
    });
    Node::new("entities", type_name, span)
        .with_gap_role(Role::Framing)
        .with_elements(elements)
}

fn entity_node<'data>(source: Source<'data>, entity: Entity<'data>) -> Node<'data> {
    let class = entity.get("classname").unwrap_or_default();
    Node::new("", "Entity", source.span_of(entity.stored))
        .with_label(source.text(class))
        .with_gap_role(Role::Framing)
        .with_fields(move || entity.pairs().map(move |pair| pair_node(source, pair)))
}

fn pair_node<'data>(source: Source<'data>, pair: Pair<'data>) -> Node<'data> {
    // The engine ignores the letter case of keys, so one selector should find every spelling.
    let name = source.text(pair.key).to_ascii_lowercase();
    Node::new(name, "string", source.span_of(pair.stored)).with_value(source.text(pair.value))
}
