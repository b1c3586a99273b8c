//! Small files that ask for far more time or memory than their size is worth.

use crate::blend::Value::{Int, Text};
use crate::blend::dna::{IMA_SRC_FILE, TXT_ISSCRIPT};
use crate::blend::{self, Builder, Layout};
use crate::bsp::records::{LIGHTMAP_BY_VERTEX, MESH, NO_EFFECT};
use crate::bsp::{Room, Variant};
use crate::fixture::Fixture;
use crate::pack::{self, Method};
use crate::{blitz3d, studio};

const MIB: usize = 1 << 20;

/// The zeros in a compression bomb.
const BOMB_SIZE: usize = 80 * MIB;
/// How a BMP file starts.
pub const PICTURE_HEADER: &[u8] = b"BM";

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
    let mut cases = binary_files();
    cases.extend(packed_files());
    cases.extend(text_objects());
    cases
}

fn case(name: &'static str, bytes: impl Into<Vec<u8>>, answer: &'static str) -> Hostile {
    Hostile {
        name,
        bytes: bytes.into(),
        answer,
    }
}

fn binary_files() -> Vec<Hostile> {
    vec![
        case("deep.3ds", deep_3ds(), "nesting depth limit"),
        case("deep.b3d", deep_blitz3d(), "nesting depth limit"),
        // Vertices that no face uses are not multiplied.
        case("loose.3ds", instances(20_000, 1), "20,000 triangles"),
        case("instances.3ds", instances(80, 10_000), "geometry limit"),
        case("shared-children.bsp", shared_children(), "Quake 3 map"),
        case("shared-range.bsp", shared_range(), "work limit"),
        case("overlapping.bsp", overlapping_lumps(), "overlapping-lumps"),
        case(
            "contains-itself.blend",
            struct_in_itself(),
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
        case("pointer-cycle.blend", pointer_cycles(), "list-loop"),
        case("shared-lines.blend", shared_lines(), "autorun-script"),
    ]
}

fn packed_files() -> Vec<Hostile> {
    const RATIO_LIMIT: &str = "unpack ratio limit";

    // The first block claims 2 GB, so a reader has cause to unpack all that follows.
    let mut zeros = b"BLENDER-v300DATA\xFF\xFF\xFF\x7F".to_vec();
    zeros.resize(zeros.len() + BOMB_SIZE, 0);
    let gzip = pack::gzip(&zeros);
    let zstd = pack::zstd(&zeros, BOMB_SIZE, false);
    let zstd_frames = pack::zstd(&zeros, MIB, true);
    let zip = pack::zip(&[("a.bsp", zeros)], Method::Deflated);

    let only_zeros = flat_images(b"", &[1024; 3], one_zstd_frame);
    let too_large = flat_images(PICTURE_HEADER, &[2000], one_zstd_frame);
    let too_many = flat_images(PICTURE_HEADER, &[1024; 5], one_zstd_frame);
    // Blender may have saved this one, so only the cap on memory stops it.
    let within_limit = flat_images(PICTURE_HEADER, &[1024; 2], one_zstd_frame);

    let archive = pack::zip_fixture(&[("a.bsp", vec![0; MIB])], Method::Deflated);
    let claims_much = archive.with("a.bsp.size", 0xFFFF_FFF0_u32);
    let claims_little = archive.with("a.bsp.size", 100_u32);
    vec![
        case("gzip-bomb.blend", gzip, RATIO_LIMIT),
        case("zstd-bomb.blend", zstd, RATIO_LIMIT),
        case("zstd-frames-bomb.blend", zstd_frames, RATIO_LIMIT),
        case("image-of-zeros.blend", only_zeros, RATIO_LIMIT),
        case("too-large-image.blend", too_large, RATIO_LIMIT),
        case("too-many-images.blend", too_many, RATIO_LIMIT),
        case("large-images.blend", within_limit, "memory limit"),
        case("zip-bomb.pk3", zip, RATIO_LIMIT),
        case("claims-much.pk3", claims_much, RATIO_LIMIT),
        case("claims-little.pk3", claims_little, "unpacking stops"),
    ]
}

/// `bytes` as one zstd frame.
pub fn one_zstd_frame(bytes: &[u8]) -> Vec<u8> {
    pack::zstd(bytes, bytes.len(), false)
}

/// A whole .blend with an image for each of `sizes`, in MiB, whose data is `header` and then zeros.
///
/// `pack` is applied piece by piece. One piece is repeated, so gigabytes take no time to build.
pub fn flat_images(header: &[u8], sizes: &[usize], pack: fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    const LENGTH_TO_DATA: usize = 2 * size_of::<u64>();
    const PLACEHOLDER: u64 = 0x7A7A_7A7A_7A7A_7A7A;

    let mut builder = Builder::new(Layout::LARGE, "");
    for (index, _) in (1..).zip(sizes) {
        builder.image(100 + index, "", IMA_SRC_FILE);
        builder.raw("DATA", 200 + index, header);
    }
    let mut file = builder.finish();
    for (index, _) in (1..).zip(sizes) {
        file.bytes = file.with(&format!("{}/len", 200 + index), PLACEHOLDER);
    }

    let zeros = pack(&vec![0; MIB]);
    let mut packed = Vec::new();
    let mut rest = file.bytes.as_slice();
    for size in sizes {
        let is_length = |bytes: &[u8]| bytes == PLACEHOLDER.to_le_bytes();
        let length_at = rest.windows(size_of::<u64>()).position(is_length).unwrap();
        let (before, after) = rest.split_at(length_at + LENGTH_TO_DATA + header.len());
        let length = (header.len() + size * MIB) as u64;
        let mut before = before.to_vec();
        before[length_at..][..size_of::<u64>()].copy_from_slice(&length.to_le_bytes());
        packed.extend(pack(&before));
        packed.extend(zeros.repeat(*size));
        rest = after;
    }
    packed.extend(pack(rest));
    packed
}

fn text_objects() -> Vec<Hostile> {
    let cylinder = "[MeshBuilder]\nCylinder 2000000000\n";
    let cylinders = "Cylinder 100000,1,1,1\n".repeat(5000);
    // Each rotation is for every vertex, and each face covers much of a picture.
    let rotations = "Cylinder 50000,1,1,1\n".to_owned() + &"RotateAll 0,1,0,1\n".repeat(20_000);
    let overdraw = "Cube 1,1,1\n".to_owned() + &"Face 0,1,2,3\n".repeat(30_000);
    vec![
        case("cylinder.b3d", cylinder, "generated vertices limit"),
        case("cylinders.b3d", cylinders, "generated vertices limit"),
        case("all-commands.b3d", rotations, "100,000 vertices"),
        case("overdraw.b3d", overdraw, "work limit"),
    ]
}

/// Chunks that each hold nothing but the next.
fn deep_3ds() -> Vec<u8> {
    const DEPTH: u32 = 50_000;
    let mut file = Fixture::of(studio::ids::ROOT).put(studio::HEADER_SIZE * DEPTH);
    for levels_left in (1..DEPTH).rev() {
        file = file
            .put(studio::ids::EDITOR_DATA)
            .put(studio::HEADER_SIZE * levels_left);
    }
    file.bytes
}

/// Nodes that each hold nothing but the next.
fn deep_blitz3d() -> Vec<u8> {
    const DEPTH: usize = 20_000;
    const HEADER_SIZE: usize = 8;
    let name_and_transform = Fixture::of("").put([1.0_f32; 10]).bytes;
    let node_size = HEADER_SIZE + name_and_transform.len();
    let mut nodes = Fixture::default();
    for levels_left in (1..=DEPTH).rev() {
        let length = node_size * levels_left - HEADER_SIZE;
        nodes = nodes
            .put(b"NODE")
            .put(length as i32)
            .put(&name_and_transform);
    }
    blitz3d::file([nodes]).bytes
}

/// One mesh of many vertices that `count` nodes show. No two of its faces share a vertex.
fn instances(count: usize, face_count: u16) -> Vec<u8> {
    const VERTICES: usize = 30_000;
    let points: Vec<_> = (0..VERTICES)
        .map(|index| [index as f32, (index % 7) as f32, 0.0])
        .collect();
    let faces: Vec<_> = (0..face_count)
        .map(|face| [3 * face, 3 * face + 1, 3 * face + 2])
        .collect();
    let parts = [studio::vertices(&points), studio::faces(&faces, [])];
    // A node without keys places nothing.
    let place = studio::track(studio::ids::POSITION_TRACK, &[(0, 0, &[1.0; 3])]);
    let instance = studio::node(None, "M", studio::NO_PARENT, [place]);
    studio::file([studio::mesh("M", parts)], vec![instance; count]).bytes
}

/// Both children of each node are the next one, so there are 2²⁰⁰ ways down.
fn shared_children() -> Vec<u8> {
    const DEPTH: i32 = 200;
    const FIRST_LEAF: i32 = -1;
    const ROOT: i32 = 0;
    let mut nodes: Vec<_> = (1..DEPTH).map(node_above).collect();
    nodes.push(node_above(FIRST_LEAF));
    // Nothing leads to this last node. It points backwards, which makes a reader look for loops.
    nodes.push(node_above(ROOT));

    let mut room = Room::new(Variant::Ibsp46).unlit();
    room.set("nodes", nodes).build().bytes
}

/// A map's node with `child` on both sides of its plane, and bounds of no size.
fn node_above(child: i32) -> [i32; 9] {
    [0, child, child, 0, 0, 0, 0, 0, 0]
}

/// Every model has all the faces, and every face has all the triangles.
fn shared_range() -> Vec<u8> {
    const MODELS: usize = 200;
    const FACES: usize = 6000;
    const TRIANGLES: usize = 50_000;
    let mut room = Room::new(Variant::Ibsp47).unlit();
    let meshverts = [0_i32, 1, 2].repeat(TRIANGLES);
    let face_start = [0, NO_EFFECT, MESH, 0, 4, 0, meshverts.len() as i32];
    let face = room.face(face_start, LIGHTMAP_BY_VERTEX, [0, 0]);
    let model = Fixture::of([0.0_f32; 6]) // bounds
        .put([0, FACES as i32])
        .put([0_i32, 0]); // no brushes
    room.set("meshverts", meshverts);
    room.set("faces", face.repeat(FACES));
    room.set("models", model.bytes.repeat(MODELS));
    room.build().bytes
}

/// Every lump is the whole rest of the file.
fn overlapping_lumps() -> Vec<u8> {
    /// A multiple of the size of each lump's records, but for the lightmaps.
    const LENGTH: usize = 16 * 9 * 5 * 11 * 13 * 8;
    let variant = Variant::Ibsp46;
    let offset = variant.header_size(variant.lump_count());
    let directory = vec![[offset as i32, LENGTH as i32]; variant.lump_count()];
    variant
        .header()
        .put(directory)
        .put(vec![0_u8; LENGTH])
        .bytes
}

fn struct_in_itself() -> Vec<u8> {
    let file = Builder::new(Layout::LARGE, "Loop: Loop inner");
    file.finish().bytes
}

/// Structs of no size, each holding `factor` of the one before.
fn multiplying_structs(factor: usize) -> Vec<u8> {
    const LEVELS: usize = 28;
    let mut structs = "S0: void nothing\n".to_owned();
    for level in 0..LEVELS {
        let fields: Vec<_> = (0..factor)
            .map(|field| format!("S{level} f{field}"))
            .collect();
        structs += &format!("S{}: {}\n", level + 1, fields.join(", "));
    }
    structs += &format!("Top: ID id, S{LEVELS} all[60000], S{LEVELS} one");

    let mut file = Builder::new(Layout::LARGE, &structs);
    file.block("OB", "Top", 100, &[("id.name", Text("OBTop"))]);
    file.finish().bytes
}

/// The scene's last base leads back to its first, and two objects are each other's parent.
fn pointer_cycles() -> Vec<u8> {
    let mut file = blend::scene(Layout::LITTLE_64).finish();
    file.bytes = file.with("11.next", 10_u64);
    file.with("201.parent", 200_u64)
}

/// A text whose lines are all the same long one.
fn shared_lines() -> Vec<u8> {
    const LINE_COUNT: i64 = 5000;
    const LINE_LENGTH: usize = 500_000;
    // Addresses.
    const FIRST_LINE: i64 = 1000;
    const CHARACTERS: i64 = 10;

    let mut file = Builder::new(Layout::LARGE, "");
    let text = [
        ("id.name", Text("TXa.py")),
        ("flags", Int(TXT_ISSCRIPT)),
        ("lines.first", Int(FIRST_LINE)),
    ];
    file.block("TX", "Text", 100, &text);
    for address in FIRST_LINE..FIRST_LINE + LINE_COUNT {
        let line = [("next", Int(address + 1)), ("line", Int(CHARACTERS))];
        file.block("DATA", "TextLine", address as u64, &line);
    }
    file.raw("DATA", CHARACTERS as u64, &[b'x'; LINE_LENGTH]);
    file.finish().bytes
}
