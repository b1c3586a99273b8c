//! Small files that ask for far more time or memory than their size is worth.

use crate::blend::Value::{Int, Text};
use crate::blend::{Builder, Layout};
use crate::bsp::{Room, Variant};
use crate::{Fixture, blend, blitz3d, pack, studio};

/// One such file.
#[derive(Clone, Debug)]
pub struct Hostile {
    /// A file name for it.
    pub name: &'static str,
    /// Its bytes.
    pub bytes: Vec<u8>,
    /// Words that some command must answer it with.
    pub answer: &'static str,
}

/// All of them.
pub fn all() -> Vec<Hostile> {
    let case = |name, bytes, answer| Hostile {
        name,
        bytes,
        answer,
    };
    let zeros = || {
        [
            b"BLENDER-v300DATA\xFF\xFF\xFF\x7F".to_vec(),
            vec![0; 80 << 20],
        ]
        .concat()
    };
    let lying = pack::zip_fixture(&[("a.bsp", vec![0; 1 << 20])], pack::Method::Deflated);
    vec![
        case("deep.3ds", deep_3ds(), "nesting depth limit"),
        case("deep.b3d", deep_blitz3d(), "nesting depth limit"),
        case("instances.3ds", many_instances(), "geometry limit"),
        case("shared-children.bsp", shared_children(), "Quake 3 map"),
        case("shared-range.bsp", shared_range(), "work limit"),
        case("overlapping.bsp", overlapping_lumps(), "overlapping-lumps"),
        case(
            "contains-itself.blend",
            Builder::new(Layout::LARGE, "Loop: Loop inner")
                .finish()
                .bytes,
            "contains itself",
        ),
        case(
            "multiplies.blend",
            multiplying_structs(9),
            "fields that have no size",
        ),
        case(
            "multiplies-less.blend",
            multiplying_structs(4),
            "Blender 5.0",
        ),
        case("pointer-cycle.blend", cycles(), "list-loop"),
        case("shared-lines.blend", shared_lines(), "autorun-script"),
        case(
            "gzip-bomb.blend",
            pack::gzip(&zeros()),
            "unpack ratio limit",
        ),
        case(
            "zstd-bomb.blend",
            pack::zstd(&zeros(), 80 << 20, false),
            "unpack ratio limit",
        ),
        case(
            "zstd-frames-bomb.blend",
            pack::zstd(&zeros(), 1 << 20, true),
            "unpack ratio limit",
        ),
        case(
            "zip-bomb.pk3",
            pack::zip(&[("a.bsp", zeros())], pack::Method::Deflated),
            "unpack ratio limit",
        ),
        case(
            "claims-much.pk3",
            lying.with("a.bsp.size", 0xFFFF_FFF0_u32),
            "unpack ratio limit",
        ),
        case(
            "claims-little.pk3",
            lying.with("a.bsp.size", 100_u32),
            "unpacking stops",
        ),
        case(
            "cylinder.b3d",
            b"[MeshBuilder]\nCylinder 2000000000\n".to_vec(),
            "generated vertices limit",
        ),
        case(
            "cylinders.b3d",
            "Cylinder 100000,1,1,1\n".repeat(5000).into(),
            "generated vertices limit",
        ),
        case(
            "all-commands.b3d",
            [
                "Cylinder 200000,1,1,1\n",
                &"RotateAll 0,1,0,1\n".repeat(20_000),
            ]
            .concat()
            .into(),
            "work limit",
        ),
        case(
            "overdraw.b3d",
            ["Cube 1,1,1\n", &"Face 0,1,2,3\n".repeat(30_000)]
                .concat()
                .into(),
            "work limit",
        ),
    ]
}

fn deep_3ds() -> Vec<u8> {
    const DEPTH: u32 = 50_000;
    let nested = (0..DEPTH).map(|level| {
        Fixture::of(if level == 0 { 0x4D4D_u16 } else { 0x3D3D }).put(6 * (DEPTH - level))
    });
    Fixture::default().then(nested).bytes
}

fn deep_blitz3d() -> Vec<u8> {
    const DEPTH: i32 = 20_000;
    let nested = (0..DEPTH).map(|level| {
        Fixture::of(b"NODE")
            .put(49 * (DEPTH - level) - 8)
            .put("")
            .put([1.0_f32; 10])
    });
    blitz3d::file([Fixture::default().then(nested)]).bytes
}

fn many_instances() -> Vec<u8> {
    let points: Vec<_> = (0..30_000)
        .map(|index| [index as f32, (index % 7) as f32, 0.0])
        .collect();
    let mesh = studio::mesh(
        "M",
        [studio::vertices(&points), studio::faces(&[[0, 1, 8]], [])],
    );
    studio::file(
        [mesh],
        (0..20_000).map(|_| studio::node(None, "M", studio::NO_PARENT, [])),
    )
    .bytes
}

/// Both children of each node are the next one, so there are 2²⁰⁰ ways down. One that nothing leads to points back.
fn shared_children() -> Vec<u8> {
    let mut room = Room::new(Variant::Ibsp46).unlit();
    let node = |child: i32| [0, child, child, 0, 0, 0, 0, 0, 0];
    room.set(
        "nodes",
        (1..200)
            .map(node)
            .chain([node(-1), node(0)])
            .collect::<Vec<_>>(),
    )
    .build()
    .bytes
}

fn shared_range() -> Vec<u8> {
    let mut room = Room::new(Variant::Ibsp47).unlit();
    let face = room.face([0, -1, 3, 0, 4, 0, 150_000], -3, [0, 0]);
    let model = Fixture::of([0.0_f32; 6]).put([0_i32, 6000, 0, 0]).bytes;
    room.set("meshverts", [0_i32, 1, 2].repeat(50_000))
        .set("faces", face.repeat(6000))
        .set("models", model.repeat(200))
        .build()
        .bytes
}

/// Every lump is the whole rest of the file.
fn overlapping_lumps() -> Vec<u8> {
    const LENGTH: i32 = 16 * 9 * 5 * 11 * 13 * 8;
    Fixture::of(b"IBSP")
        .put(46_i32)
        .put([[144, LENGTH]; 17])
        .put(vec![0_u8; LENGTH as usize])
        .bytes
}

/// Structs of no size, each holding `factor` of the one before.
fn multiplying_structs(factor: usize) -> Vec<u8> {
    let fields = |level: usize| {
        (0..factor)
            .map(|field| format!("S{level} f{field}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let structs: String = (0..28)
        .map(|level| format!("S{}: {}\n", level + 1, fields(level)))
        .collect();
    let mut file = Builder::new(
        Layout::LARGE,
        &format!("S0: void nothing\n{structs}Top: ID id, S28 all[60000], S28 one"),
    );
    file.block("OB", "Top", 100, &[("id.name", Text("OBTop"))])
        .finish()
        .bytes
}

fn cycles() -> Vec<u8> {
    let file = blend::scene(Layout::LITTLE_64).finish();
    Fixture::of(file.with("11.next", 10_u64)).with_at(file.offset("201.parent"), 200_u64)
}

/// A text whose lines are all the same long one.
fn shared_lines() -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    file.block(
        "TX",
        "Text",
        100,
        &[
            ("id.name", Text("TXa.py")),
            ("flags", Int(16)),
            ("lines.first", Int(1000)),
        ],
    );
    for line in 1000..6000 {
        file.block(
            "DATA",
            "TextLine",
            line,
            &[("next", Int(line as i64 + 1)), ("line", Int(10))],
        );
    }
    file.raw("DATA", 10, &[b'x'; 500_000]).finish().bytes
}
