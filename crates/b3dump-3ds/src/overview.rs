//! What a person wants to know first about a file.

use b3dump_core::scalar::{F32, U16, U32};
use b3dump_core::units::{counted, size};
use b3dump_core::{Outline, Reader, Section};
use foldhash::HashMap;

use crate::kinds::id;
use crate::{Chunk, KeyframerNode, Material, Object, Scene, hierarchy, tree};

/// How many siblings of one kind the chunk outline lists, unless all are asked for.
const FEW: usize = 5;

pub(crate) fn sections(scene: &Scene<'_>, rows: usize) -> Vec<Section> {
    let mut chunks = Outline::new("Chunks", rows.saturating_mul(2));
    if let Some(root) = scene.root_chunk() {
        outline(scene, root, rows == usize::MAX, &mut chunks);
    }
    let (nodes, mut tree) = (scene.nodes(), Outline::new("Hierarchy", rows));
    for (position, depth) in hierarchy::depth_first(&nodes) {
        if let Some(node) = nodes.get(position) {
            tree.push(depth, || {
                (
                    scene.source.quoted(node.name()).to_string(),
                    node_detail(scene, node),
                )
            });
        }
    }
    vec![
        Section::Facts(facts(scene)),
        Section::Outline(chunks),
        Section::Outline(tree),
    ]
}

/// The writer's name and the number of frames.
fn keyframer_header<'data>(scene: &Scene<'data>) -> Option<(&'data [u8], u32)> {
    let mut reader = Reader::new(
        scene
            .keyframers()
            .next()?
            .child(id::KEYFRAMER_HEADER)?
            .payload(),
    );
    reader.read::<U16>()?;
    Some((reader.read_terminated()?, reader.read::<U32>()?.get()))
}

fn facts(scene: &Scene<'_>) -> Vec<(&'static str, String)> {
    let scale = scene
        .editor_chunks()
        .find(|chunk| chunk.id() == id::MASTER_SCALE)
        .and_then(|chunk| chunk.record::<F32>());
    let animation = keyframer_header(scene).map(|(name, frames)| {
        format!(
            "{}, named `{}`",
            counted(frames as usize, "frames"),
            scene.source.quoted(name)
        )
    });
    let facts = [
        (
            "version",
            scene.version().map(|version| version.to_string()),
        ),
        ("scale", scale.map(F32::to_string)),
        ("animation", animation),
    ];
    facts
        .into_iter()
        .filter_map(|(caption, value)| Some((caption, value?)))
        .collect()
}

fn outline(scene: &Scene<'_>, chunk: Chunk<'_>, all: bool, lines: &mut Outline) {
    lines.push(chunk.depth, || {
        let label = scene.source.quoted(tree::label(chunk)).to_string();
        let name = if label.is_empty() {
            chunk.shown_name().into()
        } else {
            format!("{} {label}", chunk.shown_name())
        };
        (
            name,
            format!(
                "0x{:04X}, {}{}",
                chunk.id(),
                size(chunk.length()),
                contents(scene, chunk)
            ),
        )
    });
    if !all && chunk.depth > 0 && !matches!(chunk.id(), id::EDITOR_DATA | id::KEYFRAMER) {
        return;
    }
    let (mut seen, mut folded) = (HashMap::<u16, usize>::default(), 0);
    for child in chunk.children() {
        let namesakes = seen
            .entry(child.id())
            .and_modify(|count| *count += 1)
            .or_insert(1);
        let is_telling = matches!(
            child.id(),
            id::EDITOR_DATA | id::KEYFRAMER | id::NAMED_OBJECT | id::MATERIAL | id::OBJECT_NODE
        );
        if all
            || (*namesakes <= FEW
                && (is_telling || (child.kind().is_none() && lines.rows.len() < 2 * FEW)))
        {
            outline(scene, child, all, lines);
        } else {
            folded += 1;
        }
    }
    if folded > 0 {
        lines.push(chunk.depth + 1, || {
            ("…".into(), counted(folded, "more chunks").to_string())
        });
    }
}

fn contents(scene: &Scene<'_>, chunk: Chunk<'_>) -> String {
    if let Some(name) = Material::new(chunk).and_then(|material| material.map_file_names().next()) {
        return format!(": {}", scene.source.quoted(name));
    }
    let Some(object) = Object::new(chunk) else {
        return String::new();
    };
    match (object.meshes().next(), object.light(), object.camera()) {
        (Some(mesh), ..) => {
            format!(
                ": {}, {}",
                counted(mesh.vertices.len(), "vertices"),
                counted(mesh.faces.len(), "faces")
            )
        }
        (_, Some((_, spot)), _) => if spot.is_some() {
            ": spot light"
        } else {
            ": omni light"
        }
        .into(),
        (.., Some(camera)) => format!(": camera, {} mm", camera.lens),
        _ => String::new(),
    }
}

fn node_detail(scene: &Scene<'_>, node: &KeyframerNode<'_>) -> String {
    let kind = match node
        .chunk
        .name()
        .and_then(|name| name.strip_suffix("_node"))
    {
        _ if node.is_dummy() => "dummy".into(),
        _ if !node.instance.is_empty() => {
            format!("instance `{}`", scene.source.quoted(node.instance))
        }
        kind => kind.unwrap_or_default().replace('_', " "),
    };
    match node
        .chunk
        .children()
        .filter_map(|child| child.track())
        .map(|track| track.keys().count())
        .max()
    {
        Some(keys @ 2..) => format!("{kind}, {}", counted(keys, "keys")),
        _ => kind,
    }
}
