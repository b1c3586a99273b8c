//! Blitz3D's binary models.

use std::ops::Range;

use crate::cuboid::{BOX_TRIANGLES, box_corners};
use crate::fixture::{Fixture, Stored};

/// 0.01, as major times 100 plus minor.
const VERSION: i32 = 1;

const NO_BRUSH: i32 = -1;
const NO_TEXTURE: i32 = -1;

// The flags of a texture.
const TEXTURE_COLOR: i32 = 1;
const TEXTURE_MIPMAPPED: i32 = 8;

// How a texture or a brush blends.
const BLEND_ALPHA: i32 = 1;
const BLEND_MULTIPLY: i32 = 2;

// The effects of a brush.
const FX_FULL_BRIGHT: i32 = 1;
const FX_TWO_SIDED: i32 = 16;

// What each vertex holds.
const HAS_NORMAL: i32 = 1;
const HAS_COLOR: i32 = 2;

// What each key holds.
const HAS_POSITION: i32 = 1;
const HAS_SCALE: i32 = 2;
const HAS_ROTATION: i32 = 4;

const ORIGIN: [f32; 3] = [0.0; 3];
const UNSCALED: [f32; 3] = [1.0; 3];
/// A quaternion, with w first.
const UNTURNED: [f32; 4] = [1.0, 0.0, 0.0, 0.0];

/// A chunk with data and then children. Its length is labelled with its tag, as in `VRTS.length`.
pub fn chunk(tag: &str, data: Fixture, children: impl IntoIterator<Item = Fixture>) -> Fixture {
    let payload = data.then(children);
    Fixture::of(tag.as_bytes())
        .mark(format!("{tag}.length"))
        .put(payload.bytes.len() as i32)
        .mark(tag)
        .then([payload])
}

/// A chunk of data alone.
pub fn leaf(tag: &str, data: impl Stored) -> Fixture {
    chunk(tag, Fixture::of(data), [])
}

/// A file of version 0.01.
pub fn file(children: impl IntoIterator<Item = Fixture>) -> Fixture {
    chunk("BB3D", Fixture::of(VERSION), children)
}

/// A list of textures.
pub fn textures(files: &[&str]) -> Fixture {
    let mut data = Fixture::default();
    for file in files {
        data = data
            .put(file)
            .put(TEXTURE_COLOR | TEXTURE_MIPMAPPED)
            .put(BLEND_MULTIPLY)
            .put([0.0_f32; 2]) // position
            .put([1.0_f32; 2]) // scale
            .put(0.0_f32); // rotation
    }
    chunk("TEXS", data, [])
}

/// A list of one brush.
pub fn brush(name: &str, color: [f32; 3], textures: &[i32]) -> Fixture {
    let data = Fixture::of(textures.len() as i32)
        .put(name)
        .put(color)
        .put(1.0_f32) // alpha
        .put(0.0_f32) // shininess
        .put(BLEND_ALPHA)
        .put(FX_FULL_BRIGHT | FX_TWO_SIDED)
        .mark("texture ids")
        .put(textures);
    chunk("BRUS", data, [])
}

/// A node that is moved but not turned.
pub fn node(
    name: &str,
    position: [f32; 3],
    children: impl IntoIterator<Item = Fixture>,
) -> Fixture {
    let data = Fixture::of(name)
        .mark(format!("transform of {name}"))
        .put(position)
        .put(UNSCALED)
        .put(UNTURNED);
    chunk("NODE", data, children)
}

/// Vertices with normals if bit 0 of `flags` is set, colours if bit 1 is, and `sets` times `size`
/// texture coordinates.
pub fn vertices(flags: i32, sets: i32, size: i32, points: &[[f32; 3]]) -> Fixture {
    let mut data = Fixture::of([flags, sets, size]).mark("vertices");
    for point in points {
        data = data.put(point);
        if flags & HAS_NORMAL != 0 {
            data = data.put([0.0_f32, 1.0, 0.0]);
        }
        if flags & HAS_COLOR != 0 {
            data = data.put([0.125_f32; 4]);
        }
        for coordinate in 0..sets * size {
            data = data.put(coordinate as f32);
        }
    }
    chunk("VRTS", data, [])
}

/// The twelve triangles of the box whose vertices start at `first`.
pub fn box_triangles(brush: i32, first: i32) -> Fixture {
    let mut data = Fixture::of(brush).mark("triangles");
    for corner in BOX_TRIANGLES.as_flattened() {
        data = data.put(first + i32::from(*corner));
    }
    chunk("TRIS", data, [])
}

/// A mesh of one box.
pub fn cuboid() -> Fixture {
    let corners = box_corners([1.0; 3], ORIGIN);
    let parts = [vertices(0, 0, 0, &corners), box_triangles(NO_BRUSH, 0)];
    chunk("MESH", Fixture::of(NO_BRUSH), parts)
}

/// Weights on some vertices.
pub fn bone(vertices: Range<i32>, weight: f32) -> Fixture {
    let weights = vertices.map(|vertex| Fixture::of(vertex).put(weight));
    chunk("BONE", Fixture::default(), weights)
}

/// Keys with a position if bit 0 of `flags` is set, a scale if bit 1 is, and a rotation if bit 2
/// is.
pub fn keys(flags: i32, frames: &[i32]) -> Fixture {
    let mut data = Fixture::of(flags).mark("keys");
    for frame in frames {
        data = data.put(frame);
        if flags & HAS_POSITION != 0 {
            data = data.put([1.0_f32, 2.0, 3.0]);
        }
        if flags & HAS_SCALE != 0 {
            data = data.put([2.0_f32; 3]);
        }
        if flags & HAS_ROTATION != 0 {
            data = data.put(UNTURNED);
        }
    }
    chunk("KEYS", data, [])
}

/// A named range of frames.
fn clip(name: &str, first_frame: i32, last_frame: i32) -> Fixture {
    let data = Fixture::of(name).put([first_frame, last_frame, 0]);
    chunk("SEQS", data, [])
}

/// An arm of two boxes and two bones, with two clips.
pub fn arm() -> Fixture {
    let upper = box_corners([0.5, 1.5, 0.5], [0.0, 1.5, 0.0]);
    let lower = box_corners([1.5, 0.4, 0.4], [1.0, 3.4, 0.0]);
    let mesh_parts = [
        vertices(HAS_NORMAL, 1, 2, &[upper, lower].concat()),
        box_triangles(0, 0),
        box_triangles(1, upper.len() as i32),
    ];

    let elbow_keys = keys(HAS_ROTATION, &[1, 10, 20]);
    let elbow = node("Elbow", [0.0, 3.0, 0.0], [bone(8..16, 1.0), elbow_keys]);
    let shoulder_keys = keys(HAS_POSITION | HAS_SCALE | HAS_ROTATION, &[1, 20]);
    let shoulder = node("Shoulder", ORIGIN, [bone(0..8, 1.0), shoulder_keys, elbow]);
    let animation = Fixture::of(0_i32) // flags
        .put(20_i32) // frames
        .put(24.0_f32); // frames a second

    let parts = [
        chunk("MESH", Fixture::of(NO_BRUSH), mesh_parts),
        chunk("ANIM", animation, []),
        clip("lift", 1, 10),
        clip("wave", 11, 20),
        shoulder,
        node("Grip", [2.5, 3.4, 0.0], [leaf("PIVO", b"")]),
    ];
    file([
        textures(&["textures\\wood.png"]),
        brush("Upper", [0.85, 0.35, 0.25], &[0]),
        brush("Lower", [0.9, 0.8, 0.4], &[NO_TEXTURE]),
        node("Arm", ORIGIN, parts),
    ])
}

/// A valid file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let mut boxes = Vec::new();
    for index in 0..count {
        let position = [3.0 * index as f32, 0.0, 0.0];
        boxes.push(node(&format!("N{index}"), position, [cuboid()]));
    }
    file([node("Root", ORIGIN, boxes)]).bytes
}
