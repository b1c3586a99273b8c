//! The chunks that a scene is put together from.

use std::ops::Range;

use super::ids;
use crate::cuboid::{BOX_TRIANGLES, box_corners};
use crate::fixture::{Fixture, Stored};

/// The parent id of a node that has none.
pub const NO_PARENT: u16 = 0xFFFF;

/// An id and a length. A chunk's length counts its header too.
pub(crate) const HEADER_SIZE: u32 = 6;

const VERSION: u32 = 3;

/// The flags of a face whose three edges are drawn.
const ALL_EDGES_VISIBLE: u16 = 0b111;

/// A chunk with data and then children. Its length is labelled with its id, as in `4110.length`.
pub fn chunk(id: u16, data: Fixture, children: impl IntoIterator<Item = Fixture>) -> Fixture {
    let payload = data.then(children);
    Fixture::of(id)
        .mark(format!("{id:04X}.length"))
        .put(HEADER_SIZE + payload.bytes.len() as u32)
        .then([payload])
}

/// A chunk of data alone.
pub fn leaf(id: u16, data: impl Stored) -> Fixture {
    chunk(id, Fixture::of(data), [])
}

/// A chunk of children alone.
pub fn group(id: u16, children: impl IntoIterator<Item = Fixture>) -> Fixture {
    chunk(id, Fixture::default(), children)
}

/// A `.3ds` file.
pub fn file(
    editor: impl IntoIterator<Item = Fixture>,
    keyframer: impl IntoIterator<Item = Fixture>,
) -> Fixture {
    let parts = [
        leaf(ids::FILE_VERSION, VERSION),
        group(ids::EDITOR_DATA, editor),
        group(ids::KEYFRAMER, keyframer),
    ];
    group(ids::ROOT, parts)
}

/// The list of a mesh's vertices.
pub fn vertices(points: &[[f32; 3]]) -> Fixture {
    let data = Fixture::default()
        .mark("vertex count")
        .put(points.len() as u16)
        .mark("vertices")
        .put(points);
    chunk(ids::VERTICES, data, [])
}

/// The list of a mesh's faces.
pub fn faces(triangles: &[[u16; 3]], children: impl IntoIterator<Item = Fixture>) -> Fixture {
    let mut data = Fixture::of(triangles.len() as u16).mark("faces");
    for corners in triangles {
        data = data.put(corners).put(ALL_EDGES_VISIBLE);
    }
    chunk(ids::FACES, data, children)
}

/// Says which faces have a material.
pub fn material_faces(material: &str, faces: Range<u16>) -> Fixture {
    let indices: Vec<u16> = faces.collect();
    let data = Fixture::default()
        .mark("face material")
        .put(material)
        .put(indices.len() as u16)
        .mark("material faces")
        .put(indices);
    chunk(ids::MATERIAL_FACES, data, [])
}

/// A named object with a mesh of these chunks.
pub fn mesh(name: &str, parts: impl IntoIterator<Item = Fixture>) -> Fixture {
    let data = Fixture::default().mark(format!("object {name}")).put(name);
    chunk(ids::NAMED_OBJECT, data, [group(ids::TRIANGLE_MESH, parts)])
}

/// A box, with `material` on all its faces.
pub fn cuboid(name: &str, half: [f32; 3], middle: [f32; 3], material: &str) -> Fixture {
    const FACE_COUNT: usize = BOX_TRIANGLES.len();
    let corners = box_corners(half, middle);
    let uvs = Fixture::default()
        .mark("uv count")
        .put(corners.len() as u16)
        .put(vec![[0.25_f32, 0.75]; corners.len()]);
    let matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], middle];
    let face_groups = [
        material_faces(material, 0..FACE_COUNT as u16),
        leaf(ids::SMOOTHING_GROUPS, [1_u32; FACE_COUNT]),
    ];
    let parts = [
        vertices(&corners),
        chunk(ids::UVS, uvs, []),
        leaf(ids::MESH_MATRIX, matrix),
        faces(&BOX_TRIANGLES, face_groups),
    ];
    mesh(name, parts)
}

/// A material with a diffuse colour and a map for each of `files`.
pub fn material(name: &str, color: [u8; 3], files: &[&str]) -> Fixture {
    let mut parts = vec![
        leaf(ids::MATERIAL_NAME, name),
        group(ids::DIFFUSE, [leaf(ids::BYTE_COLOR, color)]),
    ];
    for file in files {
        let strength = leaf(ids::PERCENTAGE, 100_i16);
        let file_name = leaf(ids::MAP_FILE_NAME, file);
        parts.push(group(ids::TEXTURE_MAP, [strength, file_name]));
    }
    group(ids::MATERIAL, parts)
}

/// A track of keys. Each is a frame, the mask of its optional fields, and those fields followed by
/// its value.
pub fn track(id: u16, keys: &[(i32, u16, &[f32])]) -> Fixture {
    let mut data = Fixture::of(0_u16) // flags
        .put([0_u8; 8]) // unused
        .mark("key count")
        .put(keys.len() as u32);
    for (frame, mask, floats) in keys {
        data = data.put(frame).put(mask).put(floats);
    }
    chunk(id, data, [])
}

/// A node of the keyframer that shows `object`.
pub fn node(
    id: Option<u16>,
    object: &str,
    parent: u16,
    more: impl IntoIterator<Item = Fixture>,
) -> Fixture {
    let header = Fixture::default()
        .mark(format!("node {object}"))
        .put(object)
        .put([0_u16; 2]) // flags
        .mark(format!("parent of {object}"))
        .put(parent);

    let mut parts = Vec::new();
    if let Some(id) = id {
        parts.push(leaf(ids::NODE_ID, id));
    }
    parts.push(chunk(ids::NODE_HEADER, header, []));
    parts.extend(more);
    group(ids::OBJECT_NODE, parts)
}
