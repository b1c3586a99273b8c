//! Maps of the Quake 3 family.

use crate::fixture::padded;
use crate::{Fixture, Stored};

/// The lumps' names, in the order of the directory.
#[rustfmt::skip]
pub const LUMPS: [&str; 18] = [
    "entities", "textures", "planes", "nodes", "leafs", "leaffaces", "leafbrushes", "models", "brushes", "brushsides",
    "vertexes", "meshverts", "effects", "faces", "lightmaps", "lightvols", "visdata", "extra",
];

/// The entities of a [`Room`].
pub const ENTITIES: &str = r#"{
"classname" "worldspawn"
"message" "One room"
"music" "music/theme"
}
{
"classname" "info_player_deathmatch"
"origin" "32 0 24"
}
{
"classname" "func_door"
"model" "*1"
"targetname" "gate"
}
{
"classname" "target_relay"
"target" "gate"
}
"#;

/// A member of the family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "named after their magics")]
pub enum Variant {
    Ibsp46,
    Ibsp47,
    Rbsp,
    Fbsp,
}

impl Variant {
    /// All four.
    pub const ALL: [Self; 4] = [Self::Ibsp46, Self::Ibsp47, Self::Rbsp, Self::Fbsp];

    fn is_wide(self) -> bool {
        matches!(self, Self::Rbsp | Self::Fbsp)
    }
}

/// A floor of 256 by 256, split at x = 0, with an arched patch, a door, a fog and a flare.
#[derive(Clone, Debug)]
pub struct Room {
    variant: Variant,
    /// What follows the directory.
    pub signature: &'static str,
    /// The bytes of each lump. With 17, the directory has no 18th entry.
    pub lumps: Vec<Vec<u8>>,
}

/// A texture's record.
pub fn texture(name: &str, flags: u32, contents: u32) -> Vec<u8> {
    [padded(name, 64), [flags, contents].stored()].concat()
}

impl Room {
    /// A sound map.
    pub fn new(variant: Variant) -> Self {
        let mut room = Self {
            variant,
            signature: "a builder of test maps",
            lumps: vec![Vec::new(); 17 + usize::from(variant.is_wide())],
        };
        room.set("entities", ENTITIES);
        let textures = [
            ("textures/room/floor", 0, 1),
            ("textures/room/arch", 0x2, 1),
            ("textures/common/caulk", 0x80, 1),
            ("textures/room/mist", 0, 0x40),
        ];
        room.set(
            "textures",
            textures.map(|(name, flags, contents)| texture(name, flags, contents)),
        );
        let axes = [[1.0_f32, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        room.set(
            "planes",
            axes.map(|[x, y, z]| [[x, y, z, 0.0], [-x, -y, -z, 0.0]]),
        );
        room.set(
            "nodes",
            [
                [0_i32, 1, -2, -128, -128, 0, 128, 128, 128],
                [4, -1, -3, 0, -128, 0, 128, 128, 128],
            ],
        );
        let leaf = |cluster: i32, faces: [i32; 2]| {
            [
                cluster, 0, -128, -128, 0, 128, 128, 128, faces[0], faces[1], 0, 1,
            ]
        };
        room.set(
            "leafs",
            [leaf(0, [0, 3]), leaf(1, [0, 2]), leaf(-1, [3, 0])],
        );
        room.set("leaffaces", [0_i32, 1, 2]);
        room.set("leafbrushes", [0_i32]);
        let model = |runs: [i32; 4]| {
            Fixture::of([-128.0_f32, -128.0, 0.0, 128.0, 128.0, 128.0])
                .put(runs)
                .bytes
        };
        room.set("models", [model([0, 3, 0, 1]), model([3, 1, 1, 0])]);
        room.set("brushes", [0_i32, 6, 2]);
        let sides = (0..6_i32).map(|plane| {
            if variant.is_wide() {
                vec![plane, 2, 9999]
            } else {
                vec![plane, 2]
            }
        });
        room.set("brushsides", sides.collect::<Vec<_>>());
        room.surfaces();
        room.set(
            "effects",
            [padded("textures/room/mist", 64), [0_i32, 5].stored()],
        );
        room.light();
        // Cluster 0 sees both, and cluster 1 only itself.
        room.set(
            "visdata",
            Fixture::of([2_i32, 8]).put([0b11_u64, 0b10]).bytes,
        );
        room
    }

    fn surfaces(&mut self) {
        let floor = [
            [-128.0, -128.0, 0.0],
            [-128.0, 128.0, 0.0],
            [128.0, 128.0, 0.0],
            [128.0, -128.0, 0.0],
        ];
        let arch = [-32.0, 0.0, 32.0]
            .into_iter()
            .flat_map(|y| [[-64.0, y, 0.0], [0.0, y, 128.0], [64.0, y, 0.0]]);
        let door = [[80.0, 80.0, 8.0], [80.0, 112.0, 8.0], [112.0, 112.0, 8.0]];
        let vertices: Vec<_> = floor
            .into_iter()
            .chain(arch)
            .chain(door)
            .map(|position| self.vertex(position))
            .collect();
        self.set("vertexes", vertices);
        self.set("meshverts", [0_i32, 1, 2, 0, 2, 3]);
        let faces = [
            self.face([0, 0, 1, 0, 4, 0, 6], 0, [0, 0]),
            self.face([1, -1, 2, 4, 9, 0, 0], -3, [3, 3]),
            self.face([0, 77, 4, 0, 0, 0, 0], 0, [0, 0]),
            self.face([0, -1, 3, 13, 3, 0, 3], -3, [0, 0]),
        ];
        self.set("faces", faces);
    }

    fn light(&mut self) {
        let side: usize = if self.variant == Variant::Fbsp {
            512
        } else {
            128
        };
        self.set(
            "lightmaps",
            (0..side * side)
                .map(|pixel| [(pixel % side) as u8, (pixel / side) as u8, 7])
                .collect::<Vec<_>>(),
        );
        // The grid is 5 by 5 by 2, and each point's red is its number.
        if self.variant.is_wide() {
            self.set(
                "lightvols",
                (0..50_u8)
                    .rev()
                    .map(|point| [vec![point], vec![0; 29]].concat())
                    .collect::<Vec<_>>(),
            );
            self.set("extra", (0..50_u16).rev().collect::<Vec<_>>());
        } else {
            self.set(
                "lightvols",
                (0..50_u8)
                    .map(|point| [point, 0, 0, 0, 0, 0, 0, 0])
                    .collect::<Vec<_>>(),
            );
        }
    }

    /// A vertex in this map's layout.
    pub fn vertex(&self, position: [f32; 3]) -> Vec<u8> {
        let styles = if self.variant.is_wide() { 4 } else { 1 };
        Fixture::of(position)
            .put([0.5_f32; 2])
            .put(vec![[f32::NAN; 2]; styles])
            .put([0.0_f32, 0.0, 1.0])
            .put(vec![[200_u8; 4]; styles])
            .bytes
    }

    /// A face in this map's layout, from its texture, effect, type, and runs of vertices and meshverts.
    pub fn face(&self, start: [i32; 7], lightmap: i32, size: [i32; 2]) -> Vec<u8> {
        let face = match self.variant.is_wide() {
            true => Fixture::of(start)
                .put([0_u8, 255, 255, 255].repeat(2))
                .put([lightmap, -3, -3, -3])
                .put([0_i32; 10]),
            false => Fixture::of(start).put(lightmap).put([0_i32; 4]),
        };
        face.put([
            [-128.0_f32, -128.0, 0.0],
            [16.0, 0.0, 0.0],
            [0.0, 16.0, 0.0],
            [0.0, 0.0, 1.0],
        ])
        .put(size)
        .bytes
    }

    /// The bytes of one lump.
    pub fn lump(&mut self, name: &str) -> &mut Vec<u8> {
        &mut self.lumps[LUMPS
            .iter()
            .position(|known| *known == name)
            .expect("a lump's name")]
    }

    /// Replaces one lump.
    pub fn set(&mut self, name: &str, content: impl Stored) -> &mut Self {
        *self.lump(name) = content.stored();
        self
    }

    /// The same map lit by its vertices, which makes it small.
    #[must_use]
    pub fn unlit(mut self) -> Self {
        let floor = self.face([0, 0, 1, 0, 4, 0, 6], -3, [0, 0]);
        self.lump("faces")[..floor.len()].copy_from_slice(&floor);
        self.lump("lightmaps").clear();
        self
    }

    /// The file. Each lump is labelled with its name, and its entry as `NAME.offset` and `NAME.length`.
    pub fn build(&self) -> Fixture {
        let (magic, version) = match self.variant {
            Variant::Ibsp46 => (b"IBSP", 46_i32),
            Variant::Ibsp47 => (b"IBSP", 47),
            Variant::Rbsp => (b"RBSP", 1),
            Variant::Fbsp => (b"FBSP", 1),
        };
        let (mut head, start) = (Fixture::of(magic).put(version), 8 + 8 * self.lumps.len());
        let mut body = if self.signature.is_empty() {
            Fixture::default()
        } else {
            Fixture::of(self.signature)
        };
        for (name, lump) in LUMPS.iter().zip(&self.lumps) {
            body.bytes.resize(body.bytes.len().next_multiple_of(4), 0);
            head = head
                .mark(format!("{name}.offset"))
                .put((start + body.bytes.len()) as i32)
                .mark(format!("{name}.length"))
                .put(lump.len() as i32);
            body = body.mark(*name);
            body.bytes.extend(lump);
        }
        head.then([body])
    }
}

/// A script that defines the shaders of a [`Room`].
pub const SHADERS: &str = "// The arch glows.
textures/room/arch
{
\tqer_editorimage textures/room/editor.tga
\t{
\t\tmap $lightmap
\t}
\t{
\t\tmap textures/room/glow.tga
\t}
}
textures/room/mist
{
\tsurfaceparm fog
}
";

/// Everything that a [`Room`] needs. The images and the sound hold nothing, as only their names count.
pub fn game_files() -> Vec<(&'static str, Vec<u8>)> {
    let empty = [
        "music/theme.ogg",
        "textures/room/Floor.jpg",
        "textures/room/glow.png",
    ]
    .map(|name| (name, Vec::new()));
    empty
        .into_iter()
        .chain([("scripts/room.shader", SHADERS.into())])
        .collect()
}

/// A sound file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let mut room = Room::new(Variant::Ibsp46).unlit();
    for index in 0..count as i32 {
        let corners = [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0]]
            .map(|[x, y]| room.vertex([x + index as f32, y, 0.0]));
        let face = room.face([0, -1, 1, 16 + 3 * index, 3, 0, 3], -3, [0, 0]);
        room.lump("vertexes").extend(corners.concat());
        room.lump("faces").extend(face);
    }
    room.set(
        "entities",
        [
            ENTITIES,
            &"{ \"classname\" \"light\" \"target\" \"gate\" }\n".repeat(count / 4),
        ]
        .concat()
        .as_str(),
    );
    room.build().bytes
}
