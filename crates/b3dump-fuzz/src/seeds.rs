//! The inputs that fuzzing starts from, all from `testdata/`.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_SEQUENCE, IMA_SRC_TILED, TXT_ISSCRIPT};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::bsp::{Room, SHADERS, Variant, game_files, md3};
use b3dump_testdata::openbve::EVERY_COMMAND;
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::{blitz3d, media, read, studio, valid_files};

/// Between the two files of the `diff` target.
pub(crate) const DIVIDER: &[u8] = b"<<>>";

// Values of fields, by the names that Blender gives them.
const PTCACHE_BAKED: i64 = 1;
const PTCACHE_DISK_CACHE: i64 = 1 << 6;
const NODES_MODIFIER_BAKE_CUSTOM_PATH: i64 = 1 << 1;
const PROP_FILEPATH: i64 = 1;
const DRIVER_TYPE_PYTHON: i64 = 1;

/// Structs that hold paths, with the fields that decide whether they count.
const PATH_HOLDERS: &str = "
StripElem: char name[16]
Strip: char dir[16], StripElem *stripdata
Sequence: Strip *strip, int type, int pad
PointCache: int flag, int pad, char path[16]
NodesModifierBake: char *directory, int flag, int bake_target
NodesModifierData: NodesModifierBake *bakes, char *simulation_bake_directory, int bake_target, int pad
bSound: ID id, char name[16], PackedFile *packedfile
bNodeSocketValueString: int subtype, int pad, char value[16]
";

fn valid_files_ending_in(extension: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for (name, bytes) in valid_files() {
        if name.ends_with(extension) {
            files.push(bytes);
        }
    }
    files
}

/// A small valid file of each format.
pub(crate) fn one_of_each() -> Vec<Vec<u8>> {
    vec![
        scene(Layout::LARGE).finish().bytes,
        studio::crates().bytes,
        blitz3d::arm().bytes,
        Room::new(Variant::Ibsp46).unlit().build().bytes,
        EVERY_COMMAND.into(),
    ]
}

pub(crate) fn blend() -> Vec<Vec<u8>> {
    // A fuzzer would hardly find the names of these structs by chance.
    let mut file = Builder::new(Layout::LARGE, PATH_HOLDERS);
    add_ids_with_paths(&mut file);
    add_strip(&mut file);
    add_caches(&mut file);
    let socket = [("subtype", Int(PROP_FILEPATH)), ("value", Text("//m.obj"))];
    file.block("DATA", "bNodeSocketValueString", 17, &socket);
    add_scripts(&mut file);

    let mut seeds = valid_files_ending_in(".blend");
    seeds.push(file.finish().bytes);
    seeds
}

fn add_ids_with_paths(file: &mut Builder) {
    let tiled = [
        ("id.name", Text("IMt")),
        ("name", Text("//t.<UDIM>.png")),
        ("source", Int(IMA_SRC_TILED)),
        ("tiles.first", Int(10)),
    ];
    file.block("IM", "Image", 100, &tiled);
    file.block("DATA", "ImageTile", 10, &[("tile_number", Int(1001))]);
    file.image(101, "//f01.png", IMA_SRC_SEQUENCE);
    file.library(200, "//l.blend", &["MEa"]);
    let audio = [("id.name", Text("SOs")), ("name", Text("C:\\s.wav"))];
    file.block("SO", "bSound", 300, &audio);
}

fn add_strip(file: &mut Builder) {
    file.block("DATA", "Sequence", 10, &[("strip", Int(11))]);
    let strip = [("dir", Text("//d")), ("stripdata", Int(12))];
    file.block("DATA", "Strip", 11, &strip);
    file.block("DATA", "StripElem", 12, &[("name", Text("a.png"))]);
}

fn add_caches(file: &mut Builder) {
    let cache = [("flag", Int(PTCACHE_BAKED | PTCACHE_DISK_CACHE))];
    file.block("DATA", "PointCache", 13, &cache);
    let modifier = [("bakes", Int(15)), ("simulation_bake_directory", Int(16))];
    file.block("DATA", "NodesModifierData", 14, &modifier);
    let bake = [
        ("directory", Int(16)),
        ("flag", Int(NODES_MODIFIER_BAKE_CUSTOM_PATH)),
    ];
    file.block("DATA", "NodesModifierBake", 15, &bake);
    file.raw("DATA", 16, b"//bake\0");
}

fn add_scripts(file: &mut Builder) {
    let driver = [
        ("type", Int(DRIVER_TYPE_PYTHON)),
        ("expression", Text("sin(frame) * 2 if a else os.x('y')")),
    ];
    file.block("DATA", "ChannelDriver", 18, &driver);
    file.text(400, "run.py", TXT_ISSCRIPT, &["import os"]);
}

pub(crate) fn studio() -> Vec<Vec<u8>> {
    valid_files_ending_in(".3ds")
}

pub(crate) fn blitz3d() -> Vec<Vec<u8>> {
    valid_files_ending_in(".b3d")
}

pub(crate) fn bsp() -> Vec<Vec<u8>> {
    let entities = concat!(
        r#"{ "classname" "worldspawn" "gridsize" "32 32 64" "remapshader" "a;b" } /* c */ "#,
        r#"{ "classname" "target_speaker" "noise" "s" "model2" "m.md3" "model" "*1" "#,
        r#""origin" "1 2 3" }"#,
    );
    let mut room = Room::new(Variant::Ibsp46).unlit();
    room.set("entities", entities);

    let mut seeds = valid_files_ending_in(".bsp");
    seeds.push(room.build().bytes);
    seeds
}

pub(crate) fn openbve() -> Vec<Vec<u8>> {
    let untidy = concat!(
        "sep=;\r",
        "Vertex\t1 2,2.0.8,\u{2013}1e999 // x\r\r\n",
        "/* a\n",
        "*/ Face 0.5,,x\n",
        "\"Cube\",\"0,5\"\n",
        "AddVertex;1;2\n",
        "Load 表示.png,C:\\...\\a\n",
    );
    let columns = concat!(
        "CreateMeshBuilder,,CreateMeshBuilder\n",
        "Cube,1,,AddVertex,0,5,1,25\n",
        ",,,AddFace,0,0,0",
    );
    let utf16: Vec<u8> = "\u{FEFF}Cube 1 ; 表示\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    // The second byte of the first character is a backslash in ASCII.
    let shift_jis = b"Load \x95\x5C\x8E\xA6.png\nVertx 1";
    let texts = [
        EVERY_COMMAND.into(),
        read("signal.csv"),
        untidy.into(),
        columns.into(),
        utf16,
        shift_jis.into(),
    ];

    let mut seeds = Vec::new();
    for text in &texts {
        // The first byte has the target read the text as a .b3d, or as a .csv.
        for dialect in [0, 1] {
            seeds.push([&[dialect], text.as_slice()].concat());
        }
    }
    seeds
}

pub(crate) fn sdna() -> Vec<Vec<u8>> {
    let odd_fields = "Odd: float gravity, float [3], int *a[2][2][3]";
    vec![
        Builder::new(Layout::LARGE, odd_fields).sdna().bytes,
        Builder::new(Layout::BIG_32, odd_fields).sdna().bytes,
    ]
}

pub(crate) fn containers() -> Vec<Vec<u8>> {
    const FRAME_SIZE: usize = 700;
    let plain = scene(Layout::LARGE).finish().bytes;
    vec![
        pack::gzip(&plain),
        pack::zstd(&plain, FRAME_SIZE, true),
        pack::zstd(&plain, FRAME_SIZE, false),
        plain,
        pack::zip(&game_files(), Method::Stored),
        pack::zip(&game_files(), Method::Deflated),
    ]
}

pub(crate) fn shaders() -> Vec<Vec<u8>> {
    let sky = concat!(
        "sky { skyParms env/a 512 full implicitMap - { animMap 2 a b c\n",
        " clampMap *white videoMap v.roq } } /* end */",
    );
    vec![SHADERS.into(), sky.into(), md3("models/skin.tga")]
}

pub(crate) fn media() -> Vec<Vec<u8>> {
    let files = media::one_of_each().into_iter();
    let mut seeds: Vec<_> = files.map(|(_, bytes)| bytes).collect();
    seeds.push(b"<?xml?><!-- a --><!DOCTYPE svg>".into());
    seeds.push(b"P7\nWIDTH 3\nHEIGHT 2\n".into());
    seeds
}

/// The first byte of each is the index of its file in [`one_of_each`].
pub(crate) fn selectors() -> Vec<Vec<u8>> {
    let selectors = [
        "\0OB[Sail].data.mvert[1].co",
        "\0SC.base[0].object.parent..name",
        "\0OB[\"Sail\"].mat[0].*",
        "\x01..0x4000[Crate]..vertices[0]",
        "\x02..NODE[Elbow].KEYS.keys[]",
        "\x03entities[worldspawn].message",
        "\x03faces[1].size[0]",
        "\x04section[1].*[2]",
    ];
    selectors.map(Vec::from).into()
}

/// Each format's file beside a copy with one byte changed, and one scene in two layouts.
pub(crate) fn diff() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for file in one_of_each() {
        let mut changed = file.clone();
        changed[file.len() / 2] = b'1';
        seeds.push([file, changed].join(DIVIDER));
    }
    let old = scene(Layout::BIG_32).finish().bytes;
    let new = scene(Layout::LARGE).finish().bytes;
    seeds.push([old, new].join(DIVIDER));
    seeds
}
