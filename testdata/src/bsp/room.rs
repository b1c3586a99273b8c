//! A small map that has something in every lump.

use super::records::{
    FLARE, LIGHTMAP_BY_VERTEX, MESH, NAME_SIZE, NO_EFFECT, PATCH, POLYGON, Variant, texture,
};
use crate::fixture::{Fixture, Stored, padded};

/// The lumps' names, in the order of the directory.
#[rustfmt::skip]
pub const LUMPS: [&str; 18] = [
    "entities", "textures", "planes", "nodes", "leafs", "leaffaces", "leafbrushes", "models",
    "brushes", "brushsides", "vertexes", "meshverts", "effects", "faces", "lightmaps", "lightvols",
    "visdata", "extra",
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

const LUMP_ALIGNMENT: usize = 4;

const SURF_SLICK: u32 = 0x2;
const SURF_NODRAW: u32 = 0x80;
const CONTENTS_SOLID: u32 = 0x1;
const CONTENTS_FOG: u32 = 0x40;

// Indices into the room's textures.
const FLOOR_TEXTURE: i32 = 0;
const ARCH_TEXTURE: i32 = 1;
const CAULK_TEXTURE: i32 = 2;

// The bounds of the room.
const MINS: [i32; 3] = [-128, -128, 0];
const MAXS: [i32; 3] = [128, 128, 128];

/// The cluster of a leaf that is outside the room.
const NO_CLUSTER: i32 = -1;

/// The size of a face that is no patch.
const NO_GRID: [i32; 2] = [0, 0];

/// An index that leads nowhere, in a field that the engine does not read.
const GARBAGE_EFFECT: i32 = 77;
/// The same, for the face of a brush's side.
const GARBAGE_FACE: i32 = 9999;

// How each face starts: texture, effect, type, first vertex and count, first meshvert and count.
const FLOOR_FACE: [i32; 7] = [FLOOR_TEXTURE, 0, POLYGON, 0, 4, 0, 6];
const ARCH_FACE: [i32; 7] = [ARCH_TEXTURE, NO_EFFECT, PATCH, 4, 9, 0, 0];
const FLARE_FACE: [i32; 7] = [FLOOR_TEXTURE, GARBAGE_EFFECT, FLARE, 0, 0, 0, 0];
const DOOR_FACE: [i32; 7] = [FLOOR_TEXTURE, NO_EFFECT, MESH, 13, 3, 0, 3];

/// The vertices of all four faces.
const VERTEX_COUNT: i32 = 16;

/// A floor of 256 by 256, split at x = 0, with an arched patch, a door, a fog and a flare.
#[derive(Clone, Debug)]
pub struct Room {
    variant: Variant,
    /// What follows the directory.
    pub signature: &'static str,
    /// The bytes of each lump. With 17, the directory has no 18th entry.
    pub lumps: Vec<Vec<u8>>,
}

impl Room {
    /// A valid map.
    pub fn new(variant: Variant) -> Self {
        let mut room = Self {
            variant,
            signature: "a builder of test maps",
            lumps: vec![Vec::new(); variant.lump_count()],
        };
        room.set("entities", ENTITIES);
        room.add_textures();
        room.add_tree();
        room.add_models();
        room.add_fog();
        room.add_faces();
        room.add_lightmap();
        room.add_light_grid();
        room.add_visibility();
        room
    }

    fn add_textures(&mut self) {
        let textures = [
            texture("textures/room/floor", 0, CONTENTS_SOLID),
            texture("textures/room/arch", SURF_SLICK, CONTENTS_SOLID),
            texture("textures/common/caulk", SURF_NODRAW, CONTENTS_SOLID),
            texture("textures/room/mist", 0, CONTENTS_FOG),
        ];
        self.set("textures", textures);
    }

    fn add_tree(&mut self) {
        // Planes come in pairs that face each other. These all pass through the origin.
        let mut planes = Vec::new();
        for [x, y, z] in [[1.0_f32, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] {
            planes.push([x, y, z, 0.0]);
            planes.push([-x, -y, -z, 0.0]);
        }
        self.set("planes", planes);

        // The root splits at x = 0, and its front child splits at z = 0.
        let root = node(0, [1, leaf_child(1)], MINS);
        let front = node(4, [leaf_child(0), leaf_child(2)], [0, -128, 0]);
        self.set("nodes", [root, front]);
        self.set(
            "leafs",
            [leaf(0, 0, 3), leaf(1, 0, 2), leaf(NO_CLUSTER, 3, 0)],
        );
        self.set("leaffaces", [0_i32, 1, 2]);
        self.set("leafbrushes", [0_i32]);
    }

    fn add_models(&mut self) {
        let world = model([0, 3], [0, 1]);
        let door = model([3, 1], [1, 0]);
        self.set("models", [world, door]);
    }

    /// One brush with a side on each plane, and the fog that fills it.
    fn add_fog(&mut self) {
        const SIDES: i32 = 6;
        self.set("brushes", [0, SIDES, CAULK_TEXTURE]);
        let mut sides = Vec::new();
        for plane in 0..SIDES {
            sides.extend([plane, CAULK_TEXTURE]);
            if self.variant.is_raven() {
                sides.push(GARBAGE_FACE);
            }
        }
        self.set("brushsides", sides);

        let fog = Fixture::of(padded("textures/room/mist", NAME_SIZE))
            .put(0_i32) // brush
            .put(SIDES - 1); // visible side
        self.set("effects", fog.bytes);
    }

    fn add_faces(&mut self) {
        // The floor.
        let mut positions = vec![
            [-128.0, -128.0, 0.0],
            [-128.0, 128.0, 0.0],
            [128.0, 128.0, 0.0],
            [128.0, -128.0, 0.0],
        ];
        // The arch's control points.
        for y in [-32.0, 0.0, 32.0] {
            positions.extend([[-64.0, y, 0.0], [0.0, y, 128.0], [64.0, y, 0.0]]);
        }
        // The door.
        positions.extend([[80.0, 80.0, 8.0], [80.0, 112.0, 8.0], [112.0, 112.0, 8.0]]);
        for position in positions {
            self.add_vertex(position);
        }

        self.set("meshverts", [0_i32, 1, 2, 0, 2, 3]);
        let faces = [
            self.face(FLOOR_FACE, 0, NO_GRID),
            self.face(ARCH_FACE, LIGHTMAP_BY_VERTEX, [3, 3]),
            self.face(FLARE_FACE, 0, NO_GRID),
            self.face(DOOR_FACE, LIGHTMAP_BY_VERTEX, NO_GRID),
        ];
        self.set("faces", faces);
    }

    fn add_vertex(&mut self, position: [f32; 3]) {
        let vertex = self.vertex(position);
        self.lump("vertexes").extend(vertex);
    }

    /// A pixel's red is its column and its green is its row, so that a test can tell them apart.
    fn add_lightmap(&mut self) {
        let side = self.variant.lightmap_side();
        let pixels = self.lump("lightmaps");
        for row in 0..side {
            for column in 0..side {
                pixels.extend([column as u8, row as u8, 7]);
            }
        }
    }

    /// Each point's red is its number.
    fn add_light_grid(&mut self) {
        const POINTS: u8 = 5 * 5 * 2;
        if self.variant.is_raven() {
            // Here the 18th lump gives each point its record. The records are stored backwards,
            // so that a reader which skips that lump is caught.
            let records: Vec<_> = (0..POINTS).rev().map(light_volume::<30>).collect();
            let indices: Vec<_> = (0..POINTS).rev().map(u16::from).collect();
            self.set("lightvols", records);
            self.set("extra", indices);
        } else {
            let records: Vec<_> = (0..POINTS).map(light_volume::<8>).collect();
            self.set("lightvols", records);
        }
    }

    /// Cluster 0 sees both, and cluster 1 only itself.
    fn add_visibility(&mut self) {
        let rows = [0b11_u64, 0b10];
        let header = [rows.len() as i32, size_of::<u64>() as i32];
        self.set("visdata", Fixture::of(header).put(rows).bytes);
    }

    /// A vertex in this map's layout.
    pub fn vertex(&self, position: [f32; 3]) -> Vec<u8> {
        self.variant.vertex(position)
    }

    /// A face in this map's layout. `start` is its texture, effect and type, its first vertex and
    /// their count, and its first meshvert and their count. `size` is the grid of a patch.
    pub fn face(&self, start: [i32; 7], lightmap: i32, size: [i32; 2]) -> Vec<u8> {
        self.variant.face(start, lightmap, size)
    }

    /// The bytes of one lump.
    pub fn lump(&mut self, name: &str) -> &mut Vec<u8> {
        let index = LUMPS.iter().position(|known| *known == name);
        &mut self.lumps[index.expect("a lump's name")]
    }

    /// Replaces one lump.
    pub fn set(&mut self, name: &str, content: impl Stored) -> &mut Self {
        *self.lump(name) = content.stored();
        self
    }

    /// The same map lit by its vertices, which makes it small.
    #[must_use]
    pub fn unlit(mut self) -> Self {
        let floor = self.face(FLOOR_FACE, LIGHTMAP_BY_VERTEX, NO_GRID);
        self.lump("faces")[..floor.len()].copy_from_slice(&floor);
        self.lump("lightmaps").clear();
        self
    }

    /// The file. Each lump is labelled with its name, and its entry in the directory as
    /// `NAME.offset` and `NAME.length`.
    pub fn build(&self) -> Fixture {
        let header_size = self.variant.header_size(self.lumps.len());
        let mut header = self.variant.header();
        let mut body = Fixture::default();
        if !self.signature.is_empty() {
            body = body.put(self.signature);
        }
        for (name, lump) in LUMPS.iter().zip(&self.lumps) {
            body = body.aligned(LUMP_ALIGNMENT).mark(*name);
            header = header
                .mark(format!("{name}.offset"))
                .put((header_size + body.bytes.len()) as i32)
                .mark(format!("{name}.length"))
                .put(lump.len() as i32);
            body.bytes.extend(lump);
        }
        header.then([body])
    }
}

/// How a node names a child that is a leaf.
fn leaf_child(leaf: i32) -> i32 {
    -(leaf + 1)
}

fn node(plane: i32, children: [i32; 2], mins: [i32; 3]) -> Vec<u8> {
    Fixture::of(plane).put(children).put([mins, MAXS]).bytes
}

fn leaf(cluster: i32, first_face: i32, face_count: i32) -> Vec<u8> {
    Fixture::of(cluster)
        .put(0_i32) // area
        .put([MINS, MAXS])
        .put([first_face, face_count])
        .put([0_i32, 1]) // the one brush
        .bytes
}

/// `faces` and `brushes` are each the first one and a count.
fn model(faces: [i32; 2], brushes: [i32; 2]) -> Vec<u8> {
    Fixture::of(MINS.map(|bound| bound as f32))
        .put(MAXS.map(|bound| bound as f32))
        .put([faces, brushes])
        .bytes
}

/// A record of the light grid that is dark but for its ambient red.
fn light_volume<const SIZE: usize>(red: u8) -> [u8; SIZE] {
    let mut record = [0; SIZE];
    record[0] = red;
    record
}

/// A valid file that grows with `count`.
pub fn sized(count: usize) -> Vec<u8> {
    let mut room = Room::new(Variant::Ibsp46).unlit();
    for index in 0..count as i32 {
        for [x, y] in [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
            room.add_vertex([x + index as f32, y, 0.0]);
        }
        let first_vertex = VERTEX_COUNT + 3 * index;
        let triangle = [FLOOR_TEXTURE, NO_EFFECT, POLYGON, first_vertex, 3, 0, 3];
        let face = room.face(triangle, LIGHTMAP_BY_VERTEX, NO_GRID);
        room.lump("faces").extend(face);
    }
    let lights = "{ \"classname\" \"light\" \"target\" \"gate\" }\n".repeat(count / 4);
    room.set("entities", format!("{ENTITIES}{lights}").as_str());
    room.build().bytes
}
