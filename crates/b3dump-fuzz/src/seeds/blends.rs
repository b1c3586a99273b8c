//! `.blend` files with paths, scripts and meshes.

use b3dump_testdata::Fixture;
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_FILE, IMA_SRC_SEQUENCE, IMA_SRC_TILED, TXT_ISSCRIPT};
use b3dump_testdata::blend::{Builder, Layout, Stage, scene};

use super::{stages, valid_files_ending_in};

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

/// A mesh as Blender 4 stores one, with its arrays in named layers.
const LAYERED_MESH: &str = "
CustomDataLayer: int type, char name[16], void *data
CustomData: CustomDataLayer *layers, int totlayer
Mesh: ID id, int *poly_offset_indices, CustomData vdata, CustomData edata, CustomData ldata, int totvert, int totedge, int totpoly, int totloop
";

// Types of layers.
const CD_PROP_INT32: i64 = 11;
const CD_PROP_INT32_2D: i64 = 46;
const CD_PROP_FLOAT3: i64 = 48;

pub(crate) fn all() -> Vec<Vec<u8>> {
    let mut seeds = valid_files_ending_in(".blend");
    seeds.push(with_paths(Layout::LARGE));
    seeds.push(with_layers());
    seeds.extend(stages::all());
    seeds
}

/// The least that reaches each check of an audit.
pub(crate) fn small() -> Vec<Vec<u8>> {
    vec![
        scene(Layout::BIG_32).finish().bytes,
        Builder::new(Layout::LARGE, "")
            .library(100, "//l.blend", &["MEa"])
            .finish()
            .bytes,
        with_paths(Layout::LITTLE_32),
        with_layers(),
        with_polygons(),
    ]
}

/// A square as Blender 2.63 to 3.6 store one.
fn with_polygons() -> Vec<u8> {
    let structs = "MEdge: int v1, int v2\nMLoop: int v, int e\nMPoly: int loopstart, int totloop
Mesh: ID id, MVert *mvert, MEdge *medge, MPoly *mpoly, MLoop *mloop, int totvert, int totedge, int totpoly, int totloop";
    let mut stage = Stage {
        file: Builder::new(Layout::LITTLE_32, structs),
    };
    stage.square(100, "Square").bytes()
}

fn with_layers() -> Vec<u8> {
    let mut file = Builder::new(Layout::LITTLE_32, LAYERED_MESH);
    let mesh = [
        ("id.name", Text("MEm")),
        ("vdata.layers", Int(1)),
        ("vdata.totlayer", Int(1)),
        ("edata.layers", Int(2)),
        ("edata.totlayer", Int(1)),
        ("ldata.layers", Int(3)),
        ("ldata.totlayer", Int(2)),
        ("poly_offset_indices", Int(14)),
        ("totvert", Int(3)),
        ("totedge", Int(3)),
        ("totpoly", Int(1)),
        ("totloop", Int(3)),
    ];
    file.block("ME", "Mesh", 100, &mesh);

    let layer = |kind, name, data| {
        [
            ("type", Int(kind)),
            ("name", Text(name)),
            ("data", Int(data)),
        ]
    };
    let positions = layer(CD_PROP_FLOAT3, "position", 10);
    let edges = layer(CD_PROP_INT32_2D, ".edge_verts", 11);
    let corner_vertices = layer(CD_PROP_INT32, ".corner_vert", 12);
    let corner_edges = layer(CD_PROP_INT32, ".corner_edge", 12);
    file.block("DATA", "CustomDataLayer", 1, &positions);
    file.block("DATA", "CustomDataLayer", 2, &edges);
    file.array(
        "DATA",
        "CustomDataLayer",
        3,
        &[&corner_vertices, &corner_edges],
    );

    file.raw(
        "DATA",
        10,
        &file.floats(&[0., 0., 0., 1., 0., 0., 0., 1., 0.]),
    );
    file.raw("DATA", 11, &Fixture::of([0, 1, 1, 2, 2, 0]).bytes);
    file.raw("DATA", 12, &Fixture::of([0, 1, 2]).bytes);
    file.raw("DATA", 14, &Fixture::of([0, 3]).bytes);
    file.finish().bytes
}

pub(super) fn with_packed_library() -> Vec<u8> {
    let mut holder = Builder::new(Layout::LITTLE_32, "");
    let library = [
        ("id.name", Text("LIl")),
        ("name", Text("//l.blend")),
        ("packedfile", Int(1)),
    ];
    holder.block("LI", "Library", 100, &library);
    let inner = Builder::new(Layout::LITTLE_32, "")
        .image(100, "//a.png", IMA_SRC_FILE)
        .finish()
        .bytes;
    let packed = [("size", Int(inner.len() as i64)), ("data", Int(2))];
    holder.block("DATA", "PackedFile", 1, &packed);
    holder.raw("DATA", 2, &inner);
    holder.finish().bytes
}

pub(super) fn with_paths(layout: Layout) -> Vec<u8> {
    // A fuzzer would hardly find the names of these structs by chance.
    let mut file = Builder::new(layout, PATH_HOLDERS);
    add_ids_with_paths(&mut file);
    add_strip(&mut file);
    add_caches(&mut file);
    let socket = [("subtype", Int(PROP_FILEPATH)), ("value", Text("//m.obj"))];
    file.block("DATA", "bNodeSocketValueString", 17, &socket);
    add_scripts(&mut file);
    file.finish().bytes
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
