//! The inputs that fuzzing starts from, all from `testdata/`.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::bsp::{Room, SHADERS, Variant, game_files};
use b3dump_testdata::openbve::EVERY_COMMAND;
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::{Fixture, blitz3d, read, sound_files, studio};

use crate::targets::DIVIDER;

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

pub(crate) fn sound(extension: &str) -> Vec<Vec<u8>> {
    sound_files()
        .into_iter()
        .filter(|(name, _)| name.ends_with(extension))
        .map(|(_, bytes)| bytes)
        .collect()
}

fn with_paths() -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, PATH_HOLDERS);
    file.block(
        "IM",
        "Image",
        100,
        &[
            ("id.name", Text("IMt")),
            ("name", Text("//t.<UDIM>.png")),
            ("source", Int(6)),
            ("tiles.first", Int(10)),
        ],
    );
    file.block("DATA", "ImageTile", 10, &[("tile_number", Int(1001))])
        .image(101, "//f01.png", 2)
        .library(200, "//l.blend", &["MEa"]);
    file.block(
        "SO",
        "bSound",
        300,
        &[("id.name", Text("SOs")), ("name", Text("C:\\s.wav"))],
    );
    file.block("DATA", "Sequence", 10, &[("strip", Int(11))])
        .block(
            "DATA",
            "Strip",
            11,
            &[("dir", Text("//d")), ("stripdata", Int(12))],
        );
    file.block("DATA", "StripElem", 12, &[("name", Text("a.png"))])
        .block("DATA", "PointCache", 13, &[("flag", Int(65))]);
    file.block(
        "DATA",
        "NodesModifierData",
        14,
        &[("bakes", Int(15)), ("simulation_bake_directory", Int(16))],
    );
    file.block(
        "DATA",
        "NodesModifierBake",
        15,
        &[("directory", Int(16)), ("flag", Int(2))],
    )
    .raw("DATA", 16, b"//bake\0");
    file.block(
        "DATA",
        "bNodeSocketValueString",
        17,
        &[("subtype", Int(1)), ("value", Text("//m.obj"))],
    );
    file.block(
        "DATA",
        "ChannelDriver",
        18,
        &[
            ("type", Int(1)),
            ("expression", Text("sin(frame) * 2 if a else os.x('y')")),
        ],
    );
    file.text(400, "run.py", 16, &["import os"]).finish().bytes
}

pub(crate) fn blend() -> Vec<Vec<u8>> {
    [sound(".blend"), vec![with_paths()]].concat()
}

pub(crate) fn bsp() -> Vec<Vec<u8>> {
    let keys = r#"{ "classname" "worldspawn" "gridsize" "32 32 64" "remapshader" "a;b" } /* c */ { "classname" "target_speaker" "noise" "s" "model2" "m.md3" "model" "*1" "origin" "1 2 3" }"#;
    [
        sound(".bsp"),
        vec![
            Room::new(Variant::Ibsp46)
                .unlit()
                .set("entities", keys)
                .build()
                .bytes,
        ],
    ]
    .concat()
}

pub(crate) fn openbve() -> Vec<Vec<u8>> {
    let untidy = "sep=;\rVertex\t1 2,2.0.8,\u{2013}1e999 // x\r\r\n/* a\n*/ Face 0.5,,x\n\"Cube\",\"0,5\"\nAddVertex;1;2\nLoad 表示.png,C:\\...\\a\n";
    let columns =
        "CreateMeshBuilder,,CreateMeshBuilder\nCube,1,,AddVertex,0,5,1,25\n,,,AddFace,0,0,0";
    let wide: Vec<u8> = "\u{FEFF}Cube 1 ; 表示\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let texts = [
        EVERY_COMMAND.into(),
        read("signal.csv"),
        untidy.into(),
        columns.into(),
        wide,
        b"Load \x95\x5C\x8E\xA6.png\nVertx 1".to_vec(),
    ];
    texts
        .iter()
        .flat_map(|text| [0, 1].map(|choice| [&[choice], &text[..]].concat()))
        .collect()
}

pub(crate) fn sdna() -> Vec<Vec<u8>> {
    [Layout::LARGE, Layout::BIG_32]
        .map(|layout| {
            Builder::new(layout, "Odd: float gravity, float [3], int *a[2][2][3]")
                .sdna()
                .bytes
        })
        .into()
}

pub(crate) fn containers() -> Vec<Vec<u8>> {
    let plain = scene(Layout::LARGE).finish().bytes;
    let archives =
        [Method::Stored, Method::Deflated].map(|method| pack::zip(&game_files(), method));
    [
        pack::gzip(&plain),
        pack::zstd(&plain, 700, true),
        pack::zstd(&plain, 700, false),
        plain,
    ]
    .into_iter()
    .chain(archives)
    .collect()
}

pub(crate) fn shaders() -> Vec<Vec<u8>> {
    let sky = "sky { skyParms env/a 512 full implicitMap - { animMap 2 a b c\n clampMap *white videoMap v.roq } } /* end */";
    let surface = Fixture::of([0_u8; 76])
        .put([1_i32, 0, 0, 0, 108, 0, 0, 176])
        .put("models/skin.tga")
        .put([0_u8; 52]);
    let model = Fixture::of(b"IDP3")
        .put([0_u8; 80])
        .put([1_i32, 0, 0, 0, 108, 0])
        .then([surface]);
    vec![SHADERS.into(), sky.into(), model.bytes]
}

/// A small sound file of each format.
pub(crate) fn one_of_each() -> Vec<Vec<u8>> {
    let map = Room::new(Variant::Ibsp46).unlit().build();
    vec![
        scene(Layout::LARGE).finish().bytes,
        studio::crates().bytes,
        blitz3d::arm().bytes,
        map.bytes,
        EVERY_COMMAND.into(),
    ]
}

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

pub(crate) fn diff() -> Vec<Vec<u8>> {
    let changed = |file: &Vec<u8>| {
        [
            &file[..],
            DIVIDER,
            &Fixture::of(file).with_at(file.len() / 2, 0x31_u8),
        ]
        .concat()
    };
    let layouts = [
        scene(Layout::BIG_32).finish().bytes,
        DIVIDER.into(),
        scene(Layout::LARGE).finish().bytes,
    ]
    .concat();
    one_of_each().iter().map(changed).chain([layouts]).collect()
}
