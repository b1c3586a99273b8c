//! 3D Studio files.

use crate::fixture::{BOX_TRIANGLES, box_corners};
use crate::{Fixture, Stored};

/// The parent id of a node that has none.
pub const NO_PARENT: u16 = 0xFFFF;

/// A chunk with data and then children. Its length is labelled with its id, as in `4110.length`.
pub fn chunk(id: u16, data: Fixture, children: impl IntoIterator<Item = Fixture>) -> Fixture {
    let payload = data.then(children);
    Fixture::of(id)
        .mark(format!("{id:04X}.length"))
        .put(payload.bytes.len() as u32 + 6)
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
    group(
        0x4D4D,
        [
            leaf(0x0002, 3_u32),
            group(0x3D3D, editor),
            group(0xB000, keyframer),
        ],
    )
}

/// The list of a mesh's vertices.
pub fn vertices(points: &[[f32; 3]]) -> Fixture {
    chunk(
        0x4110,
        Fixture::default()
            .mark("vertex count")
            .put(points.len() as u16)
            .mark("vertices")
            .put(points),
        [],
    )
}

/// The list of a mesh's faces.
pub fn faces(triangles: &[[u16; 3]], children: impl IntoIterator<Item = Fixture>) -> Fixture {
    let stored: Vec<_> = triangles.iter().map(|&[a, b, c]| [a, b, c, 7]).collect();
    chunk(
        0x4120,
        Fixture::of(triangles.len() as u16)
            .mark("faces")
            .put(stored),
        children,
    )
}

/// Says which faces have a material.
pub fn material_faces(material: &str, faces: std::ops::Range<u16>) -> Fixture {
    let data = Fixture::default()
        .mark("face material")
        .put(material)
        .put(faces.len() as u16);
    chunk(
        0x4130,
        data.mark("material faces").put(faces.collect::<Vec<_>>()),
        [],
    )
}

/// A named object with a mesh of these chunks.
pub fn mesh(name: &str, parts: impl IntoIterator<Item = Fixture>) -> Fixture {
    chunk(
        0x4000,
        Fixture::default().mark(format!("object {name}")).put(name),
        [group(0x4100, parts)],
    )
}

/// A box, with `material` on all its faces.
pub fn cuboid(name: &str, half: [f32; 3], middle: [f32; 3], material: &str) -> Fixture {
    let uvs = chunk(
        0x4140,
        Fixture::default()
            .mark("uv count")
            .put(8_u16)
            .put([[0.25_f32, 0.75]; 8]),
        [],
    );
    let faces = faces(
        &BOX_TRIANGLES,
        [material_faces(material, 0..12), leaf(0x4150, [1_u32; 12])],
    );
    let matrix = leaf(
        0x4160,
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], middle],
    );
    mesh(
        name,
        [vertices(&box_corners(half, middle)), uvs, matrix, faces],
    )
}

/// A material with a diffuse colour and a map for each of `files`.
pub fn material(name: &str, color: [u8; 3], files: &[&str]) -> Fixture {
    let maps = files
        .iter()
        .map(|file| group(0xA200, [leaf(0x0030, 100_i16), leaf(0xA300, file)]));
    group(
        0xAFFF,
        [leaf(0xA000, name), group(0xA020, [leaf(0x0011, color)])]
            .into_iter()
            .chain(maps),
    )
}

/// A track of keys: each a frame, its optional fields' mask, and those fields followed by its value.
pub fn track(id: u16, keys: &[(i32, u16, &[f32])]) -> Fixture {
    let header = Fixture::of(0_u16)
        .put([0_u8; 8])
        .mark("key count")
        .put(keys.len() as u32);
    chunk(
        id,
        header,
        keys.iter()
            .map(|(frame, mask, floats)| Fixture::of(frame).put(mask).put(floats)),
    )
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
        .put([0_u16; 2]);
    let header = chunk(
        0xB010,
        header.mark(format!("parent of {object}")).put(parent),
        [],
    );
    group(
        0xB002,
        id.map(|id| leaf(0xB030, id))
            .into_iter()
            .chain([header])
            .chain(more),
    )
}

/// Three instances of a crate on a pallet, under a dummy.
pub fn crates() -> Fixture {
    let instance = |id, name: &str, place: [f32; 3], turn: f32| {
        node(
            Some(id),
            "Crate",
            0,
            [
                leaf(0xB011, name),
                track(0xB020, &[(0, 0, &place)]),
                track(0xB021, &[(0, 0, &[turn, 0.0, 0.0, 1.0])]),
            ],
        )
    };
    let editor = [
        material("Wood", [200, 140, 70], &["WOOD.PNG"]),
        material("Paint", [70, 120, 190], &[]),
        cuboid("Crate", [1.0; 3], [0.0; 3], "Wood"),
        cuboid("Pallet", [2.5, 1.5, 0.25], [0.0, 0.0, -1.25], "Paint"),
    ];
    let keyframer = [
        chunk(0xB00A, Fixture::of(5_u16).put("CRATES").put(100_u32), []),
        node(Some(0), "$$$DUMMY", NO_PARENT, [leaf(0xB011, "Stack")]),
        instance(1, "left", [-1.25, 0.0, 0.0], 0.0),
        instance(2, "right", [1.25, 0.0, 0.0], 0.0),
        instance(3, "top", [0.0, 0.0, 2.0], 0.5),
        node(Some(4), "Pallet", 0, []),
    ];
    file(editor, keyframer)
}

/// Lights, a camera, fog, a viewport, keys with optional fields, and a chunk that nobody knows.
pub fn every_kind() -> Fixture {
    let color = || leaf(0x0010, [0.5_f32, 0.25, 1.0]);
    let object = |name: &str, body| chunk(0x4000, Fixture::of(name), [body]);
    let spot = chunk(
        0x4610,
        Fixture::of([0.0_f32, 0.0, 0.0, 30.0, 45.0]),
        [
            leaf(0x4656, 10.0_f32),
            leaf(0x4653, "SLIDE.GIF"),
            group(0x4630, []),
        ],
    );
    let viewport = chunk(
        0x7012,
        Fixture::of([0_u16; 7])
            .put([1.0_f32; 6])
            .put(*b"Eye\0\0\0\0\0\0\0\0"),
        [],
    );
    let editor = [
        leaf(0x1100, "SKY.TGA"),
        group(0x1101, []),
        chunk(0x1300, Fixture::of(0.5_f32), [color(), color(), color()]),
        chunk(
            0x2200,
            Fixture::of([1.0_f32, 0.0, 900.0, 100.0]),
            [color(), group(0x2210, [])],
        ),
        chunk(
            0x7001,
            Fixture::of([0_i16; 7]),
            [leaf(0x7020, [0_u16, 0, 640, 480]), viewport],
        ),
        material("Plain", [9; 3], &[]),
        cuboid("Box", [1.0; 3], [0.0; 3], "Plain"),
        object(
            "Lamp",
            chunk(0x4600, Fixture::of([0.0_f32, 0.0, 9.0]), [color(), spot]),
        ),
        object(
            "Eye",
            chunk(
                0x4700,
                Fixture::of([0.0_f32, -9.0, 0.0, 0.0, 0.0, 0.0, 5.0, 35.0]),
                [leaf(0x4720, [1.0_f32, 500.0])],
            ),
        ),
        leaf(0xBEEF, [1_u8, 2, 3]),
    ];
    let tracks = [
        leaf(0xB013, [0.0_f32; 3]),
        track(
            0xB020,
            &[
                (0, 0, &[1.0, 2.0, 3.0]),
                (10, 0b10101, &[0.5, -0.5, 0.25, 4.0, 5.0, 6.0]),
            ],
        ),
        track(0xB022, &[(0, 0, &[1.0; 3])]),
        track(0xB029, &[(7, 0, &[])]),
    ];
    file(
        editor,
        [
            leaf(0xB008, [0_i32, 10]),
            node(Some(0), "Box", NO_PARENT, tracks),
        ],
    )
}

/// A sound file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let boxes = (0..count).map(|index| {
        cuboid(
            &format!("B{index}"),
            [1.0; 3],
            [3.0 * index as f32, 0.0, 0.0],
            "M",
        )
    });
    let nodes = (0..count).map(|index| node(None, &format!("B{index}"), NO_PARENT, []));
    file([material("M", [9; 3], &[])].into_iter().chain(boxes), nodes).bytes
}
