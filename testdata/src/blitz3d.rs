//! Blitz3D's binary models.

use crate::fixture::{BOX_TRIANGLES, box_corners};
use crate::{Fixture, Stored};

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
    chunk("BB3D", Fixture::of(1_i32), children)
}

/// A list of textures.
pub fn textures(files: &[&str]) -> Fixture {
    chunk(
        "TEXS",
        Fixture::default(),
        files.iter().map(|file| {
            Fixture::of(file)
                .put([9_i32, 2])
                .put([0.0_f32, 0.0, 1.0, 1.0, 0.0])
        }),
    )
}

/// A list of one brush.
pub fn brush(name: &str, [red, green, blue]: [f32; 3], textures: &[i32]) -> Fixture {
    let data = Fixture::of(textures.len() as i32)
        .put(name)
        .put([red, green, blue, 1.0, 0.0])
        .put([1_i32, 17]);
    chunk("BRUS", data.mark("texture ids").put(textures), [])
}

/// A node that is moved but not turned.
pub fn node(
    name: &str,
    position: [f32; 3],
    children: impl IntoIterator<Item = Fixture>,
) -> Fixture {
    chunk(
        "NODE",
        Fixture::of(name)
            .mark(format!("transform of {name}"))
            .put(position)
            .put([1.0_f32; 3])
            .put([1.0_f32, 0.0, 0.0, 0.0]),
        children,
    )
}

/// Vertices with normals if bit 0 of `flags` is set, colours if bit 1 is, and `sets` times `size` coordinates.
pub fn vertices(flags: i32, sets: i32, size: i32, points: &[[f32; 3]]) -> Fixture {
    let vertices = points.iter().map(|point| {
        let normal = if flags & 1 != 0 {
            vec![0.0_f32, 1.0, 0.0]
        } else {
            Vec::new()
        };
        let color = if flags & 2 != 0 {
            vec![0.125_f32; 4]
        } else {
            Vec::new()
        };
        Fixture::of(point).put(normal).put(color).put(
            (0..sets * size)
                .map(|index| index as f32)
                .collect::<Vec<_>>(),
        )
    });
    chunk(
        "VRTS",
        Fixture::of([flags, sets, size]).mark("vertices"),
        vertices,
    )
}

/// The twelve triangles of the box whose vertices start at `first`.
pub fn box_triangles(brush: i32, first: i32) -> Fixture {
    let corners = BOX_TRIANGLES.map(|corners| corners.map(|corner| first + i32::from(corner)));
    chunk(
        "TRIS",
        Fixture::of(brush).mark("triangles").put(corners),
        [],
    )
}

/// A mesh of one box.
pub fn cuboid() -> Fixture {
    chunk(
        "MESH",
        Fixture::of(-1_i32),
        [
            vertices(0, 0, 0, &box_corners([1.0; 3], [0.0; 3])),
            box_triangles(-1, 0),
        ],
    )
}

/// Weights on some vertices.
pub fn bone(vertices: std::ops::Range<i32>, weight: f32) -> Fixture {
    chunk(
        "BONE",
        Fixture::default(),
        vertices.map(|vertex| Fixture::of(vertex).put(weight)),
    )
}

/// Keys with a position if bit 0 of `flags` is set, a scale if bit 1 is, and a rotation if bit 2 is.
pub fn keys(flags: i32, frames: &[i32]) -> Fixture {
    let parts: [&[f32]; 3] = [&[1.0, 2.0, 3.0], &[2.0; 3], &[1.0, 0.0, 0.0, 0.0]];
    let floats: Vec<f32> = parts
        .iter()
        .enumerate()
        .filter(|(bit, _)| flags >> bit & 1 == 1)
        .flat_map(|(_, part)| part.iter().copied())
        .collect();
    chunk(
        "KEYS",
        Fixture::of(flags).mark("keys"),
        frames.iter().map(|frame| Fixture::of(frame).put(&floats)),
    )
}

/// An arm of two boxes and two bones, with two clips.
pub fn arm() -> Fixture {
    let corners = [
        box_corners([0.5, 1.5, 0.5], [0.0, 1.5, 0.0]),
        box_corners([1.5, 0.4, 0.4], [1.0, 3.4, 0.0]),
    ]
    .concat();
    let mesh = chunk(
        "MESH",
        Fixture::of(-1_i32),
        [
            vertices(1, 1, 2, &corners),
            box_triangles(0, 0),
            box_triangles(1, 8),
        ],
    );
    let clip =
        |name: &str, first: i32| chunk("SEQS", Fixture::of(name).put([first, first + 9, 0]), []);
    let elbow = node(
        "Elbow",
        [0.0, 3.0, 0.0],
        [bone(8..16, 1.0), keys(4, &[1, 10, 20])],
    );
    let shoulder = node(
        "Shoulder",
        [0.0; 3],
        [bone(0..8, 1.0), keys(7, &[1, 20]), elbow],
    );
    let animation = chunk("ANIM", Fixture::of([0_i32, 20]).put(24.0_f32), []);
    file([
        textures(&["textures\\wood.png"]),
        brush("Upper", [0.85, 0.35, 0.25], &[0]),
        brush("Lower", [0.9, 0.8, 0.4], &[-1]),
        node(
            "Arm",
            [0.0; 3],
            [
                mesh,
                animation,
                clip("lift", 1),
                clip("wave", 11),
                shoulder,
                node("Grip", [2.5, 3.4, 0.0], [leaf("PIVO", [0_u8; 0])]),
            ],
        ),
    ])
}

/// A sound file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    file([node(
        "Root",
        [0.0; 3],
        (0..count).map(|index| {
            node(
                &format!("N{index}"),
                [3.0 * index as f32, 0.0, 0.0],
                [cuboid()],
            )
        }),
    )])
    .bytes
}
