//! What a person wants to know first about a file.

use b3dump_core::units::{counted, grouped, size};
use b3dump_core::{Outline, Section, Source, StoredMesh, Table, memory};

use crate::brushes::Texture;
use crate::chunk::{Chunk, Content};
use crate::file::Model;
use crate::records::Clip;

/// The number of rows that asks for everything, with nothing left out.
const ALL_ROWS: usize = usize::MAX;

struct NamedClip<'data> {
    name: &'data [u8],
    frames: &'data Clip,
}

pub(crate) fn sections(model: &Model<'_>, rows: usize) -> Vec<Section> {
    let source = model.source;
    let mut chunks = Outline::new("Chunks", rows);
    let mut skeleton = Outline::new("Skeleton", rows);
    let mut clips = Vec::new();
    // The chunk depth of each bone's node that the walk is within.
    let mut open_bones: Vec<usize> = Vec::new();

    for chunk in model.chunks() {
        let Some(content) = chunk.content() else {
            continue;
        };
        // Bones as deep as this chunk, or deeper, have ended.
        let still_open = open_bones.partition_point(|depth| *depth < chunk.depth());
        open_bones.truncate(still_open);

        match content {
            Content::Node { name, .. } if is_bone(chunk) => {
                let name = source.quoted(name);
                skeleton.push(open_bones.len(), || (name.to_string(), bone_detail(chunk)));
                open_bones.push(chunk.depth());
            }
            Content::Clip { name, clip } => clips.push(NamedClip { name, frames: clip }),
            _ => {}
        }

        // Bones and clips would crowd out the other chunks, and have sections of their own.
        let is_shown_elsewhere = !open_bones.is_empty() || matches!(content, Content::Clip { .. });
        if !is_shown_elsewhere || rows == ALL_ROWS {
            chunks.push(chunk.depth(), || {
                let title = chunk_title(source, chunk, &content);
                (title, chunk_detail(chunk, content))
            });
        }
    }

    vec![
        Section::Outline(chunks),
        Section::Outline(skeleton),
        clip_table(source, clips, rows),
        texture_table(model, rows),
    ]
}

/// A mesh has no name, so it goes by that of its node.
pub(crate) fn meshes(model: &Model<'_>) -> Vec<StoredMesh> {
    let mut meshes = Vec::new();
    // The name of each chunk that the walk is within, by depth.
    let mut names: Vec<&[u8]> = Vec::new();
    for chunk in model.chunks() {
        names.resize(chunk.depth(), b"");
        match chunk.content() {
            Some(Content::Node { name, .. }) => names.push(name),
            Some(Content::Mesh { .. }) => {
                let name = model
                    .source
                    .quoted(names.last().copied().unwrap_or_default());
                let mesh = measured(chunk, name.to_string());
                memory::push(&mut meshes, mesh, "the list of meshes");
            }
            _ => {}
        }
    }
    meshes
}

fn measured(mesh: Chunk<'_>, name: String) -> StoredMesh {
    let mut stored = StoredMesh::new(name, 0, 0);
    for child in mesh.children() {
        match child.content() {
            Some(Content::Vertices(vertices)) => stored.vertices += vertices.len(),
            Some(Content::Triangles { triangles, .. }) => stored.triangles += triangles.len(),
            _ => {}
        }
    }
    stored
}

/// The tag, and the name of a chunk that has one.
fn chunk_title(source: Source<'_>, chunk: Chunk<'_>, content: &Content<'_>) -> String {
    let tag = source.quoted(chunk.tag());
    match content {
        Content::Node { name, .. } | Content::Clip { name, .. } => {
            format!("{tag} {}", source.quoted(name))
        }
        _ => tag.to_string(),
    }
}

/// The size, and how much the chunk holds.
fn chunk_detail(chunk: Chunk<'_>, content: Content<'_>) -> String {
    let size = size(chunk.length());
    let items = match content {
        Content::Textures(textures) => counted(textures.count(), "textures"),
        Content::Brushes(brushes) => counted(brushes.count(), "brushes"),
        Content::Vertices(vertices) => counted(vertices.len(), "vertices"),
        Content::Triangles { triangles, .. } => counted(triangles.len(), "triangles"),
        Content::Bone(weights) => counted(weights.len(), "weights"),
        Content::Keys(keys) => counted(keys.len(), "keys"),
        Content::Animation(animation) => {
            return format!(
                "{size}: {} frames at {} fps",
                animation.frames, animation.fps
            );
        }
        _ => return size,
    };
    format!("{size}: {items}")
}

fn is_bone(node: Chunk<'_>) -> bool {
    node.children().any(|child| child.tag() == b"BONE")
}

fn bone_detail(node: Chunk<'_>) -> String {
    let mut weights = 0;
    let mut keys = 0;
    // A node may have several KEYS chunks, such as one for positions and one for rotations.
    for child in node.children() {
        match child.content() {
            Some(Content::Bone(more)) => weights += more.len(),
            Some(Content::Keys(more)) => keys += more.len(),
            _ => {}
        }
    }
    format!("{}, {}", counted(weights, "weights"), counted(keys, "keys"))
}

fn clip_table(source: Source<'_>, clips: Vec<NamedClip<'_>>, rows: usize) -> Section {
    let columns = &["name", ">first", ">last"];
    Table::section("Clips", columns, rows, clips, |clip| {
        [
            source.quoted(clip.name).to_string(),
            clip.frames.first_frame.to_string(),
            clip.frames.last_frame.to_string(),
        ]
    })
}

fn texture_table(model: &Model<'_>, rows: usize) -> Section {
    let source = model.source;
    let columns = &[">id", "file", "flags", "blend"];
    let textures = model.textures().enumerate();
    Table::section("Textures", columns, rows, textures, |(id, texture)| {
        [
            grouped(id),
            source.quoted(texture.file).to_string(),
            setting_in_words(source, texture, "flags"),
            setting_in_words(source, texture, "blend"),
        ]
    })
}

/// What one of a texture's settings means, or its number if that has no name.
fn setting_in_words(source: Source<'_>, texture: Texture<'_>, name: &str) -> String {
    for field in source.field("", texture.settings).fields() {
        if field.name() == name
            && let Some(value) = field.value()
        {
            return field.meaning().unwrap_or(value.to_string());
        }
    }
    String::new()
}
