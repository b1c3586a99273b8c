//! The materials and textures of a scene.

mod layers;
mod nodes;
mod slots;
mod trees;

use b3dump_blend::Blend;
use b3dump_core::scene::{NoFiles, Scene, SceneFiles};
use b3dump_core::{Document, Options};
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Layout, Stage};

const STRUCTS: &str = "
MLoopUV: float uv[2]
MTexPoly: Image *tpage
CustomDataLayer: int type, char name[12], void *data
CustomData: CustomDataLayer *layers, int totlayer, int pad
Mesh: CustomData pdata, CustomData ldata
ImagePackedFile: ImagePackedFile *next, PackedFile *packedfile
Image: ID id, char name[32], int source, int gen_type, float gen_color[4], PackedFile *packedfile, ListBase packedfiles, ListBase tiles
Tex: ID id, int type, int extend, int xrepeat, int yrepeat, Image *ima
MTex: int texco, int mapto, Tex *tex, float ofs[3], float size[3], char uvname[8]
Material: ID id, float r, float g, float b, float alpha, int mode, int septex, int use_nodes, int blend_method, int blend_flag, float alpha_threshold, bNodeTree *nodetree, MTex *mtex[2]
bNodeTree: ID id, ListBase nodes, ListBase links
NodeStorage: char uv_map[8], char layer_name[8]
bNode: bNode *next, NodeStorage storage, ListBase inputs, int type, int flag, int custom1, ID *id
bNodeSocket: bNodeSocket *next, char name[16], char identifier[16], int type, void *default_value
bNodeLink: bNodeLink *next, bNode *fromnode, bNodeSocket *fromsock, bNodeSocket *tosock, int flag";

// The addresses of IDs.
const OBJECT: u64 = 100;
const MESH: u64 = 200;
const MATERIAL: u64 = 300;
const IMAGE: u64 = 400;
/// Only the tests of face images have it.
const FACE_IMAGE: u64 = 402;

// The UVs of every corner.
const FRONT: [f32; 2] = [0.25, 0.5];
const BACK: [f32; 2] = [0.75, 0.125];

/// A triangle whose only slot holds the material, and an image that is packed as `bark`.
fn stage(layout: Layout) -> Stage {
    let mut stage = Stage::new(layout, STRUCTS);
    stage.scene(&[OBJECT], &[]);
    stage.mesh_object(OBJECT, "Tree", MESH, &[]);
    add_mesh(&mut stage, layout);
    let image = [
        ("id.name", Text("IMBark")),
        ("source", Int(IMA_SRC_FILE)),
        ("packedfiles.first", Int(1)),
    ];
    let file = &mut stage.file;
    file.block("IM", "Image", IMAGE, &image);
    file.block("DATA", "ImagePackedFile", 1, &[("packedfile", Int(2))]);
    file.block(
        "DATA",
        "PackedFile",
        2,
        &[("size", Int(4)), ("data", Int(3))],
    );
    file.raw("DATA", 3, b"bark\0\0\0\0");
    stage
}

fn add_mesh(stage: &mut Stage, layout: Layout) {
    let slots = [
        ("totcol", Int(1)),
        ("mat", Int(5)),
        ("ldata.layers", Int(10)),
        ("ldata.totlayer", Int(4)),
        ("pdata.layers", Int(20)),
        ("pdata.totlayer", Int(1)),
    ];
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    stage.mesh(MESH, "Trunk", &slots, &corners, &[&[0, 1, 2]]);
    stage.file.raw("DATA", 5, &pointers(layout, &[MATERIAL]));
    add_layers(stage);
}

/// Two UV maps and two colour attributes, of which the first render. The face names an image.
fn add_layers(stage: &mut Stage) {
    let layer = |kind, name, data| {
        [
            ("type", Int(kind)),
            ("name", Text(name)),
            ("data", Int(data)),
        ]
    };
    let layers = [
        &layer(16, "Front", 11)[..],
        &layer(16, "Back", 12),
        &layer(17, "Red", 13),
        &layer(17, "Blue", 14),
    ];
    let file = &mut stage.file;
    file.array("DATA", "CustomDataLayer", 10, &layers);
    for (address, uv) in [(11, &FRONT), (12, &BACK)] {
        file.array("DATA", "MLoopUV", address, &[&[("uv", Floats(uv))][..]; 3]);
    }
    file.raw("DATA", 13, &[255, 0, 0, 255].repeat(3));
    file.raw("DATA", 14, &[0, 0, 255, 255].repeat(3));
    file.block("DATA", "CustomDataLayer", 20, &layer(15, "Front", 21));
    file.block("DATA", "MTexPoly", 21, &[("tpage", Int(FACE_IMAGE as i64))]);
}

fn pointers(layout: Layout, addresses: &[u64]) -> Vec<u8> {
    let mut all = Vec::new();
    for address in addresses {
        let mut bytes = address.to_le_bytes()[..layout.pointer_size].to_vec();
        if layout.is_big_endian {
            bytes.reverse();
        }
        all.extend(bytes);
    }
    all
}

fn scene_with(stage: &Stage, files: &dyn SceneFiles) -> Scene {
    let bytes = stage.bytes();
    let blend = Blend::parse(&bytes, &Options::default()).unwrap();
    blend.scene(files).unwrap()
}

fn scene_of(stage: &Stage) -> Scene {
    scene_with(stage, &NoFiles)
}

/// The file of the first material's texture.
fn image_file(scene: &Scene) -> Option<&[u8]> {
    scene.textures[scene.materials[0].texture?]
        .source
        .file_bytes()
}

#[test]
fn an_object_may_have_its_own_material_and_each_is_listed_once() {
    let layout = Layout::LITTLE_64;
    let mut stage = Stage::new(layout, STRUCTS);
    stage.scene(&[101, 102, 103], &[]);
    for (address, is_own) in [(101, 0), (102, 1), (103, 1)] {
        let slots = [("totcol", Int(1)), ("mat", Int(1)), ("matbits", Int(2))];
        stage.mesh_object(address, &address.to_string(), MESH, &slots);
        stage.file.raw("DATA", 1, &pointers(layout, &[301]));
        stage.file.raw("DATA", 2, &[is_own, 0, 0, 0]);
    }
    add_mesh(&mut stage, layout);
    for (address, name) in [(MATERIAL, "MAShared"), (301, "MAOwn")] {
        stage
            .file
            .block("MA", "Material", address, &[("id.name", Text(name))]);
    }
    let scene = scene_of(&stage);
    let names: Vec<_> = scene
        .shown()
        .map(|shown| shown.material.unwrap().name.as_str())
        .collect();
    assert_eq!(names, ["Shared", "Own", "Own"]);
    assert_eq!(scene.materials.len(), 2);
}
