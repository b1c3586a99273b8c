//! The inputs that fuzzing starts from, all made with the builders in `testdata/`.

pub(crate) mod blends;
pub(crate) mod media;
pub(crate) mod railway;
mod stages;

use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::bsp::{Room, SHADERS, Variant, game_files, md3};
use b3dump_testdata::openbve::EVERY_COMMAND;
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::{blitz3d, read, studio, valid_files};

use crate::kinds::{self, ASSETS, Kind, input_for};

/// Between the two files of an input.
pub(crate) const DIVIDER: &[u8] = b"<<>>";

/// Small enough that a file takes several zstd frames.
const FRAME_SIZE: usize = 700;

/// Most keywords of a shader and its stages.
const EVERY_KEYWORD: &str = "textures/a
{
cull none
sort additive
surfaceparm trans
deformVertexes wave 100 sin 0 1 0 1
deformVertexes move 1 2 3 square 0 1 0 1
fogparms ( 1 0.5 0 ) 256
q3map_sun 1 1 1 100 30 60
polygonOffset
{
map $lightmap
tcGen vector ( 1 0 0 ) ( 0 1 0 )
rgbGen const ( 1 1 1 )
}
{
clampmap a.tga
blendFunc GL_DST_COLOR GL_ZERO
alphaFunc GE128
alphaGen portal 256
rgbGen wave sin 0 1 0 1
tcMod scale 2 2
tcMod transform 1 0 0 1 0 0
tcMod turb 0 1 0 1
depthFunc equal
depthWrite
}
}
textures/b { diffuseMap b normalMap n { stage diffuseMap
map c } }";

fn utf16(text: &str) -> Vec<u8> {
    let marked = format!("\u{FEFF}{text}");
    marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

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
    // The second byte of the first character is a backslash in ASCII.
    let shift_jis = b"Load \x95\x5C\x8E\xA6.png\nVertx 1";
    let texts = [
        EVERY_COMMAND.into(),
        read("signal.csv"),
        untidy.into(),
        columns.into(),
        utf16("Cube 1 ; 表示\n"),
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

/// The same texts, a few lines at a time.
pub(crate) fn short_objects() -> Vec<Vec<u8>> {
    const LINES: usize = 6;
    let mut seeds = Vec::new();
    for seed in openbve() {
        let (dialect, text) = seed.split_at(1);
        let lines: Vec<_> = text.split_inclusive(|byte| *byte == b'\n').collect();
        for few in lines.chunks(LINES) {
            seeds.push([dialect, &few.concat()].concat());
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
    let arena = "{\nmap \"room\"\ntype ffa\n}";
    vec![
        SHADERS.into(),
        EVERY_KEYWORD.into(),
        sky.into(),
        arena.into(),
        md3("models/skin.tga"),
    ]
}

/// A file of each format but Blender's, with its name.
fn other_assets() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("model.b3d", blitz3d::arm().bytes),
        ("a.3ds", studio::crates().bytes),
        ("a.3ds", studio::every_kind().bytes),
        ("object.b3d", EVERY_COMMAND.into()),
        ("object.csv", read("signal.csv")),
    ]
}

pub(crate) fn scenes() -> Vec<Vec<u8>> {
    let mut files = other_assets();
    for variant in Variant::ALL {
        files.push(("maps/a.bsp", Room::new(variant).unlit().build().bytes));
    }
    for stage in stages::all() {
        files.push(("a.blend", stage));
    }
    inputs_for(&ASSETS, files)
}

pub(crate) fn relink() -> Vec<Vec<u8>> {
    let blend = blends::with_paths(Layout::LARGE);
    let mut files = [other_assets(), railway::files()].concat();
    files.push(("object.b3d", b"Load \x95\x5C\x8E\xA6.png, a\\b.png".into()));
    files.push(("a.blend", blends::with_packed_library()));
    files.push(("a.blend", pack::zstd(&blend, FRAME_SIZE, true)));
    files.push(("a.blend", blends::with_paths(Layout::BIG_32)));
    files.push(("a.blend", blend));
    inputs_for(&kinds::all(), files)
}

fn inputs_for(kinds: &[Kind], files: Vec<(&str, Vec<u8>)>) -> Vec<Vec<u8>> {
    let mut inputs = Vec::new();
    for (name, file) in files {
        inputs.push(input_for(kinds, name, &file));
    }
    inputs
}

/// Each file, after the number of bytes to cut off it.
pub(crate) fn rescue() -> Vec<Vec<u8>> {
    let plain = scene(Layout::LARGE).finish().bytes;
    let mut files = blends::all();
    files.push(pack::gzip(&plain));
    files.push(pack::zstd(&plain, FRAME_SIZE, true));

    let mut seeds = Vec::new();
    for file in files {
        for lost in [1, file.len() / 2, file.len() * 2 / 3] {
            seeds.push([&(lost as u16).to_le_bytes(), file.as_slice()].concat());
        }
    }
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
