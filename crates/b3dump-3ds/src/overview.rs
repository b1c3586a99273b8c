//! What a person wants to know first about a file.

use b3dump_core::scalar::{F32, U16, U32};
use b3dump_core::units::{counted, size};
use b3dump_core::{Outline, Reader, Section, Source, StoredMesh};
use foldhash::{HashMap, HashMapExt};

use crate::chunk::Chunk;
use crate::file::{Object, Scene};
use crate::hierarchy::{self, KeyframerNode, Visit};
use crate::material::Material;
use crate::{id, tree};

/// The number of rows that asks for everything, with nothing folded.
const ALL_ROWS: usize = usize::MAX;
/// How many siblings with one id the chunk outline lists before it folds the rest.
const MOST_SIBLINGS: usize = 5;
/// The chunk outline lists unknown chunks only while it is shorter than this.
const ROWS_FOR_UNKNOWN_CHUNKS: usize = 10;

pub(crate) fn sections(scene: &Scene<'_>, rows: usize) -> Vec<Section> {
    vec![
        Section::Facts(facts(scene)),
        Section::Outline(chunk_outline(scene, rows)),
        Section::Outline(node_outline(scene, rows)),
    ]
}

pub(crate) fn meshes(scene: &Scene<'_>) -> Vec<StoredMesh> {
    let mut meshes = Vec::new();
    for object in scene.objects() {
        for mesh in object.meshes() {
            let name = scene.source.quoted(object.name).to_string();
            meshes.push(StoredMesh::new(name, mesh.vertices.len(), mesh.faces.len()));
        }
    }
    meshes
}

fn facts(scene: &Scene<'_>) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if let Some(version) = scene.version() {
        facts.push(("version", version.to_string()));
    }
    if let Some(scale) = master_scale(scene) {
        facts.push(("scale", scale.to_string()));
    }
    if let Some(animation) = describe_animation(scene) {
        facts.push(("animation", animation));
    }
    facts
}

fn master_scale<'data>(scene: &Scene<'data>) -> Option<&'data F32> {
    let chunk = scene
        .editor_chunks()
        .find(|chunk| chunk.id() == id::MASTER_SCALE)?;
    chunk.record()
}

fn describe_animation(scene: &Scene<'_>) -> Option<String> {
    let header = scene.keyframers().next()?.child(id::KEYFRAMER_HEADER)?;
    let mut reader = Reader::new(header.payload());
    let _revision = reader.read::<U16>()?;
    // The name often tells which program wrote the file, as `MAXSCENE` or `Blender` does.
    let name = scene.source.quoted(reader.read_terminated()?);
    let frames = counted(reader.read::<U32>()?.get() as usize, "frames");
    Some(format!("{frames}, named `{name}`"))
}

fn chunk_outline(scene: &Scene<'_>, rows: usize) -> Outline {
    // This is the main part of the overview, so it gets twice the room.
    let mut outline = Outline::new("Chunks", rows.saturating_mul(2));
    if let Some(root) = scene.root_chunk() {
        add_chunk(&mut outline, scene.source, root, rows == ALL_ROWS);
    }
    outline
}

/// Adds a row for `chunk`, and rows for those of its children that are worth one.
fn add_chunk(outline: &mut Outline, source: Source<'_>, chunk: Chunk<'_>, shows_all: bool) {
    outline.push(chunk.depth, || {
        (chunk_title(source, chunk), chunk_detail(source, chunk))
    });

    // One row sums up an object, a material or a node, so only the chunks above those are opened.
    let is_section = chunk.depth == 0 || matches!(chunk.id(), id::EDITOR_DATA | id::KEYFRAMER);
    if !is_section && !shows_all {
        return;
    }

    let mut count_by_id: HashMap<u16, usize> = HashMap::new();
    let mut folded = 0;
    for child in chunk.children() {
        let count = count_by_id.entry(child.id()).or_default();
        *count += 1;
        let is_listed = *count <= MOST_SIBLINGS && is_worth_a_row(child, outline);
        if is_listed || shows_all {
            add_chunk(outline, source, child, shows_all);
        } else {
            folded += 1;
        }
    }
    if folded > 0 {
        let more = counted(folded, "more chunks");
        outline.push(chunk.depth + 1, || ("…".into(), more.to_string()));
    }
}

/// Whether `chunk` is content rather than a setting, or is unknown and there is room for it.
fn is_worth_a_row(chunk: Chunk<'_>, outline: &Outline) -> bool {
    match chunk.id() {
        id::EDITOR_DATA | id::KEYFRAMER | id::NAMED_OBJECT | id::MATERIAL | id::OBJECT_NODE => true,
        _ => chunk.kind().is_none() && outline.rows.len() < ROWS_FOR_UNKNOWN_CHUNKS,
    }
}

/// Such as `named_object Crate`.
fn chunk_title(source: Source<'_>, chunk: Chunk<'_>) -> String {
    let name = chunk.shown_name();
    let label = source.quoted(tree::label(chunk)).to_string();
    if label.is_empty() {
        name.into_owned()
    } else {
        format!("{name} {label}")
    }
}

/// The id and the size, and what the chunk holds if that is quickly said.
fn chunk_detail(source: Source<'_>, chunk: Chunk<'_>) -> String {
    let id = chunk.hex_id();
    let size = size(chunk.length());
    match describe_contents(source, chunk) {
        Some(contents) => format!("{id}, {size}: {contents}"),
        None => format!("{id}, {size}"),
    }
}

/// The first map of a material, or what sort of thing an object is.
fn describe_contents(source: Source<'_>, chunk: Chunk<'_>) -> Option<String> {
    if let Some(material) = Material::new(chunk) {
        let first_map = material.map_file_names().next()?;
        return Some(source.quoted(first_map).to_string());
    }

    let object = Object::new(chunk)?;
    if let Some(mesh) = object.meshes().next() {
        let vertices = counted(mesh.vertices.len(), "vertices");
        let faces = counted(mesh.faces.len(), "faces");
        return Some(format!("{vertices}, {faces}"));
    }
    if let Some((_, cone)) = object.light() {
        let kind = if cone.is_some() { "spot" } else { "omni" };
        return Some(format!("{kind} light"));
    }
    let camera = object.camera()?;
    Some(format!("camera, {} mm", camera.lens))
}

fn node_outline(scene: &Scene<'_>, rows: usize) -> Outline {
    let source = scene.source;
    let nodes = scene.nodes();
    let mut outline = Outline::new("Hierarchy", rows);
    for Visit { node, depth } in hierarchy::depth_first(&nodes) {
        let name = source.quoted(node.name());
        outline.push(depth, || (name.to_string(), node_detail(source, node)));
    }
    outline
}

/// What sort of node it is, and the number of keys in its longest track if it moves.
fn node_detail(source: Source<'_>, node: &KeyframerNode<'_>) -> String {
    let kind = node_kind(source, node);
    let mut most_keys = 0;
    for child in node.chunk.children() {
        if let Some(track) = child.track() {
            most_keys = most_keys.max(track.keys().count());
        }
    }
    // A node that stands still has one key too.
    if most_keys > 1 {
        format!("{kind}, {}", counted(most_keys, "keys"))
    } else {
        kind
    }
}

fn node_kind(source: Source<'_>, node: &KeyframerNode<'_>) -> String {
    if node.is_dummy() {
        return "dummy".into();
    }
    if !node.instance.is_empty() {
        return format!("instance `{}`", source.quoted(node.instance));
    }
    // `camera_target_node` becomes `camera target`.
    let name = node.chunk.name().unwrap_or_default();
    name.trim_end_matches("_node").replace('_', " ")
}
