//! What a person wants to know first about a file.

use b3dump_core::units::{counted, grouped, size};
use b3dump_core::{Field, Outline, Section, Source, Table};

use crate::{Chunk, Content, Model};

pub(crate) fn sections(model: &Model<'_>, rows: usize) -> Vec<Section> {
    let (source, all) = (model.source, rows == usize::MAX);
    let (mut chunks, mut skeleton) = (Outline::new("Chunks", rows), Outline::new("Skeleton", rows));
    let (mut clips, mut bones_above) = (Vec::new(), Vec::new());
    for chunk in model.chunks() {
        let Some(content) = chunk.content() else {
            continue;
        };
        bones_above.truncate(bones_above.partition_point(|depth| *depth < chunk.depth()));
        let is_bone = chunk.children().any(|child| child.tag() == b"BONE");
        match content {
            Content::Node { name, .. } if is_bone => {
                skeleton.push(bones_above.len(), || {
                    (source.quoted(name).to_string(), bone_detail(chunk))
                });
                bones_above.push(chunk.depth());
            }
            Content::Clip { name, clip } => clips.push((name, clip)),
            _ => {}
        }
        // The skeleton and the clips say it more briefly.
        if all || (bones_above.is_empty() && !matches!(content, Content::Clip { .. })) {
            chunks.push(chunk.depth(), || chunk_line(source, chunk, content));
        }
    }
    vec![
        Section::Outline(chunks),
        Section::Outline(skeleton),
        Table::section(
            "Clips",
            &["name", ">first", ">last"],
            rows,
            clips,
            |(name, clip)| {
                [
                    source.quoted(name).to_string(),
                    clip.first_frame.to_string(),
                    clip.last_frame.to_string(),
                ]
            },
        ),
        Table::section(
            "Textures",
            &[">id", "file", "flags", "blend"],
            rows,
            model.textures().enumerate(),
            |(id, texture)| {
                let [flags, blend] =
                    ["flags", "blend"].map(|name| in_words(source, texture.settings, name));
                [
                    grouped(id),
                    source.quoted(texture.file).to_string(),
                    flags,
                    blend,
                ]
            },
        ),
    ]
}

fn in_words<T: Field>(source: Source<'_>, record: &T, name: &str) -> String {
    let field = source
        .field("", record)
        .fields()
        .find(|field| field.name() == name);
    field
        .and_then(|field| field.meaning().or_else(|| Some(field.value()?.to_string())))
        .unwrap_or_default()
}

fn chunk_line(source: Source<'_>, chunk: Chunk<'_>, content: Content<'_>) -> (String, String) {
    let mut name = source.quoted(chunk.tag()).to_string();
    let detail = match content {
        Content::Node { name: label, .. } | Content::Clip { name: label, .. } => {
            name = format!("{name} {}", source.quoted(label));
            None
        }
        Content::Textures(textures) => Some(counted(textures.count(), "textures").to_string()),
        Content::Brushes(brushes) => Some(counted(brushes.count(), "brushes").to_string()),
        Content::Vertices(vertices) => Some(counted(vertices.len(), "vertices").to_string()),
        Content::Triangles { triangles, .. } => {
            Some(counted(triangles.len(), "triangles").to_string())
        }
        Content::Bone(weights) => Some(counted(weights.len(), "weights").to_string()),
        Content::Keys(keys) => Some(counted(keys.len(), "keys").to_string()),
        Content::Animation(animation) => Some(format!(
            "{} frames at {} fps",
            animation.frames, animation.fps
        )),
        _ => None,
    };
    (
        name,
        [Some(size(chunk.length())), detail]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(": "),
    )
}

fn bone_detail(node: Chunk<'_>) -> String {
    let (weights, keys) =
        node.children()
            .fold((0, 0), |(weights, keys), child| match child.content() {
                Some(Content::Bone(more)) => (weights + more.len(), keys),
                Some(Content::Keys(more)) => (weights, keys + more.len()),
                _ => (weights, keys),
            });
    format!("{}, {}", counted(weights, "weights"), counted(keys, "keys"))
}
