//! What a person wants to know first about a map.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use b3dump_core::scalar::I32;
use b3dump_core::units::{grouped, share};
use b3dump_core::{Arrange, Section, StoredMesh, Table};

use crate::file::Map;
use crate::lumps::Lump;
use crate::records::DirectoryEntry;
use crate::stored::{count, vector};

const LUMP_COLUMNS: [&str; 7] = [
    ">#", "name", ">offset", ">length", ">record", ">count", ">share",
];
const CLASS_COLUMNS: [&str; 2] = ["class", ">count"];
const NO_SHADER: &[u8] = b"(no shader)";

/// How many entities have one `classname`.
struct Class<'data> {
    name: &'data [u8],
    count: usize,
}

pub(crate) fn sections(map: &Map<'_>, rows: usize) -> Vec<Section> {
    let classes = classes(map);
    let entities = classes.iter().map(|class| class.count).sum();
    let lumps = Table::section(
        "Lumps",
        &LUMP_COLUMNS,
        usize::MAX,
        map.directory(),
        |(lump, entry)| lump_row(map, lump, entry, entities),
    );
    let classes = Table::section("Entities", &CLASS_COLUMNS, rows, classes, |class| {
        [
            map.source.quoted(class.name).to_string(),
            grouped(class.count),
        ]
    });
    vec![facts(map), lumps, classes]
}

/// Nearly all of a map is one model, so the faces of each shader count as a mesh.
pub(crate) fn meshes(map: &Map<'_>) -> Vec<StoredMesh> {
    let mesh_verts = map.mesh_verts().len();
    let mut by_shader = BTreeMap::new();
    for face in map.faces().iter() {
        let index = usize::try_from(face.texture.get()).ok();
        let texture = index.and_then(|index| map.textures().get(index));
        let name = texture.map_or(NO_SHADER, |texture| texture.name.bytes());
        let mesh = by_shader
            .entry(name)
            .or_insert_with(|| StoredMesh::new(map.source.quoted(name).to_string(), 0, 0));
        let triangles = face.triangle_count(mesh_verts);
        mesh.vertices = mesh.vertices.saturating_add(count(face.n_vertexes));
        mesh.triangles = mesh.triangles.saturating_add(triangles);
    }
    by_shader.into_values().collect()
}

fn facts(map: &Map<'_>) -> Section {
    let mut facts = Vec::new();
    if let Some(world) = map.entities().next()
        && let Some(title) = world.get("message")
    {
        facts.push(("title", map.source.quoted(title).to_string()));
    }
    // q3map2 leaves a line break and a stray bracket after its date.
    if let Some(signature) = map.signature()
        && let Some(first_line) = signature.split(|byte| *byte == b'\n').next()
    {
        facts.push(("compiler", map.source.quoted(first_line).to_string()));
    }
    if let Some(world) = map.models().first() {
        let [x, y, z] = (vector(&world.maxs) - vector(&world.mins)).to_array();
        facts.push(("world", format!("{x:.0} × {y:.0} × {z:.0} units")));
    }
    Section::Facts(facts)
}

/// The commonest first, and by name among equals.
fn classes<'data>(map: &Map<'data>) -> Vec<Class<'data>> {
    let mut counts = BTreeMap::<&[u8], usize>::new();
    for entity in map.entities() {
        let name = entity.get("classname").unwrap_or(b"(none)");
        *counts.entry(name).or_default() += 1;
    }
    let mut classes: Vec<_> = counts
        .into_iter()
        .map(|(name, count)| Class { name, count })
        .collect();
    classes.arrange_by_key(|class| Reverse(class.count));
    classes
}

fn lump_row(map: &Map<'_>, lump: Lump, entry: &DirectoryEntry, entities: usize) -> [String; 7] {
    // The offset and the length are shown as claimed, but only bytes that are there are counted.
    let present = map.lump(lump).len();
    let record_size = lump.record_size(map.variant());
    let records = match lump {
        Lump::Entities => entities,
        Lump::VisData => match map.visibility() {
            Some((header, _)) => count(header.n_vecs),
            None => 0,
        },
        _ => present / record_size.unwrap_or(1),
    };
    [
        grouped(lump as usize),
        lump.name(map.variant()).to_owned(),
        grouped_unless_negative(entry.offset),
        grouped_unless_negative(entry.length),
        record_size.map(grouped).unwrap_or_default(),
        grouped(records),
        share(present, map.source.bytes().len()),
    ]
}

fn grouped_unless_negative(number: I32) -> String {
    match usize::try_from(number.get()) {
        Ok(number) => grouped(number),
        Err(_) => number.to_string(),
    }
}
