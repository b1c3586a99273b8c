//! Small `.blend` files that each show one side of a scene. The numbers are Blender's.

use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Field, Layout, Stage};
use b3dump_testdata::media;

const LAYOUT: Layout = Layout::LITTLE_32;

// The addresses of IDs.
const OBJECT: u64 = 100;
const OTHER: u64 = 101;
const MESH: u64 = 200;
const DATA: u64 = 300;
const IMAGE: u64 = 400;

/// One struct stands for all kinds of modifier, since they are read by the names of their fields.
const MESH_STRUCTS: &str = "
ModifierData: ModifierData *next, int type, int mode
Any: ModifierData modifier, Object *object, Object *mirror_ob, Object *start_cap, Object *offset_ob, int flag, int flags, int mode, int count, int fit_type, int offset_type, int quad_method, int levels, int quality, int subdivType, int uv_smooth, int weight, int deformflag, float offset[3], float scale[3], float offset_fac, float offset_clamp, float tolerance, float merge_dist, float length, float split_angle, char vgroup[4], char defgrp_name[4]
bDeformGroup: bDeformGroup *next, char name[4]
MDeformWeight: int def_nr, float weight
MDeformVert: MDeformWeight *dw, int totweight
MLoopUV: float uv[2]
CustomDataLayer: int type, char name[4], void *data
CustomData: CustomDataLayer *layers, int totlayer
Object: ListBase defbase, void *pose
Mesh: CustomData vdata, CustomData edata, CustomData pdata, CustomData ldata, void *key, int cd_flag, int flag, float smoothresh";

const RIG_STRUCTS: &str = "
Bone: Bone *next, ListBase childbase, char name[4], int flag, int segments, float arm_mat[4][4], float length, float rad_head, float rad_tail, float dist, float weight, float ease1, float ease2
bArmature: ID id, ListBase bonebase, int flag
bPoseChannel: bPoseChannel *next, char name[4], float loc[3], float pose_mat[4][4]
bPose: ListBase chanbase";

const KEY_STRUCTS: &str = "
KeyBlock: KeyBlock *next, float pos, float curval, int relative, int flag, int type, int totelem, void *data, char name[4], char vgroup[4]
Key: ID id, ListBase block, int type, float ctime
bConstraint: bConstraint *next, void *data, int type, int flag, float enforce
Settings: Object *tar, int flag, int trackflag, float invmat[4][4]";

const MATERIAL_STRUCTS: &str = "
Material: ID id, float r, float alpha, int use_nodes, int blend_method, bNodeTree *nodetree
bNodeTree: ID id, ListBase nodes, ListBase links
bNode: bNode *next, ListBase inputs, int type, int flag, int custom1, ID *id
bNodeSocket: bNodeSocket *next, char name[12], char identifier[12], int type, void *default_value
bNodeLink: bNodeLink *next, bNode *fromnode, bNodeSocket *fromsock, bNodeSocket *tosock, int flag";

// Values of `ModifierData.type`.
const SUBSURF: i64 = 1;
const MIRROR: i64 = 5;
const ARMATURE: i64 = 8;
const ARRAY: i64 = 12;
const EDGE_SPLIT: i64 = 13;
const MASK: i64 = 27;
const SOLIDIFY: i64 = 33;
const TRIANGULATE: i64 = 44;
const WEIGHTED_NORMAL: i64 = 54;
const WELD: i64 = 55;

const BENT: [f32; 16] = [
    0., 1., 0., 0., -1., 0., 0., 0., 0., 0., 1., 0., 0., 1., 0., 1.,
];

pub(super) fn all() -> Vec<Vec<u8>> {
    let mut files = vec![rigged(), keyed(), painted(), instanced()];
    for stack in [
        [MIRROR, SOLIDIFY],
        [ARRAY, WELD],
        [SUBSURF, MASK],
        [EDGE_SPLIT, SUBSURF],
        [TRIANGULATE, WEIGHTED_NORMAL],
    ] {
        let mut stage = stage("", &[]);
        add_object(&mut stage, &stack, &[]);
        stage.object(OTHER, "Other", &[("loc", Floats(&[0.5]))]);
        files.push(stage.bytes());
    }
    files
}

/// A scene of two objects that are still to come, and a quad and a triangle with UVs and weights.
fn stage(structs: &str, mesh_fields: &[Field<'_>]) -> Stage {
    const CD_MDEFORMVERT: i64 = 2;
    const CD_MEDGE: i64 = 3;
    const CD_MLOOPUV: i64 = 16;
    const CD_MPOLY: i64 = 25;
    let mut stage = Stage::new(LAYOUT, &format!("{MESH_STRUCTS}{structs}"));
    stage.scene(&[OBJECT, OTHER], &[]);

    let arrays = [
        ("vdata.layers", Int(20)),
        ("vdata.totlayer", Int(1)),
        ("edata.layers", Int(21)),
        ("edata.totlayer", Int(1)),
        ("pdata.layers", Int(22)),
        ("pdata.totlayer", Int(1)),
        ("ldata.layers", Int(23)),
        ("ldata.totlayer", Int(1)),
    ];
    let positions = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [1.0, 1.0, 0.5],
        [0.0, 1.0, 0.0],
        [2.0, 0.0, 1.0],
    ];
    let fields = [&arrays, mesh_fields].concat();
    stage.mesh(MESH, "M", &fields, &positions, &[&[0, 1, 2, 3], &[1, 4, 2]]);

    let file = &mut stage.file;
    let vertex: &[Field<'_>] = &[("dw", Int(11)), ("totweight", Int(1))];
    file.array("DATA", "MDeformVert", 10, &[vertex; 5]);
    file.block("DATA", "MDeformWeight", 11, &[("weight", Floats(&[0.5]))]);
    // The stage has put the edges at 2, and the faces at 3.
    let layers = [
        (CD_MDEFORMVERT, 10),
        (CD_MEDGE, 2),
        (CD_MPOLY, 3),
        (CD_MLOOPUV, 13),
    ];
    for (address, (kind, data)) in (20..).zip(layers) {
        let layer = [("type", Int(kind)), ("data", Int(data))];
        file.block("DATA", "CustomDataLayer", address, &layer);
    }
    let corner: &[Field<'_>] = &[("uv", Floats(&[0.25, 0.5]))];
    file.array("DATA", "MLoopUV", 13, &[corner; 7]);
    stage
}

/// The object that shows the mesh, with modifiers of these types and the vertex group `a`.
fn add_object(stage: &mut Stage, stack: &[i64], fields: &[Field<'_>]) {
    /// A rim for Solidify, the x axis and its bisection for Mirror.
    const FLAG: i64 = 1 | 1 << 3 | 1 << 8;
    let lists = [("modifiers.first", Int(1)), ("defbase.first", Int(9))];
    stage.mesh_object(OBJECT, "O", MESH, &[&lists, fields].concat());
    stage.list("bDeformGroup", 9, vec![vec![("name", Text("a"))]]);
    for (address, kind) in (1..).zip(stack) {
        let modifier = [
            ("modifier.next", Int(address + 1)),
            ("modifier.type", Int(*kind)),
            ("modifier.mode", Int(1)),
            ("object", Int(OTHER as i64)),
            ("mirror_ob", Int(OTHER as i64)),
            ("flag", Int(if *kind == MASK { 0 } else { FLAG })),
            ("flags", Int(3)),
            ("count", Int(2)),
            ("offset_type", Int(2)),
            ("levels", Int(1)),
            ("quality", Int(3)),
            ("uv_smooth", Int(4)),
            ("weight", Int(50)),
            ("deformflag", Int(1)),
            ("offset", Floats(&[0.5])),
            ("scale", Floats(&[1.0])),
            ("tolerance", Floats(&[0.001])),
            ("merge_dist", Floats(&[0.01])),
            ("split_angle", Floats(&[0.3])),
            ("vgroup", Text("a")),
        ];
        stage.file.block("DATA", "Any", address as u64, &modifier);
    }
}

/// A bendy bone and its child, both posed.
fn rigged() -> Vec<u8> {
    const OB_ARMATURE: i64 = 25;
    let mut stage = stage(RIG_STRUCTS, &[]);
    add_object(&mut stage, &[ARMATURE], &[]);
    let rig = [
        ("type", Int(OB_ARMATURE)),
        ("data", Int(DATA as i64)),
        ("pose", Int(1)),
    ];
    stage.object(OTHER, "Rig", &rig);
    let pose = [("chanbase.first", Int(2))];
    stage.file.block("DATA", "bPose", 1, &pose);
    let channel = |name| vec![("name", Text(name)), ("pose_mat", Floats(&BENT))];
    stage.list("bPoseChannel", 2, vec![channel("a"), channel("b")]);

    let armature = [("id.name", Text("ARA")), ("bonebase.first", Int(1))];
    stage.file.block("AR", "bArmature", DATA, &armature);
    for (address, name) in [(1, "a"), (2, "b")] {
        let mut bone = vec![
            ("name", Text(name)),
            ("childbase.first", Int(address + 1)),
            ("segments", Int(2)),
            ("arm_mat", Floats(&Stage::IDENTITY)),
        ];
        for field in ["length", "dist", "weight", "rad_head", "ease1", "ease2"] {
            bone.push((field, Floats(&[1.0])));
        }
        stage.file.block("DATA", "Bone", address as u64, &bone);
    }
    stage.bytes()
}

/// Shape keys, and a constraint that copies the other object's rotation.
fn keyed() -> Vec<u8> {
    const COPY_ROTATION: i64 = 8;
    const ALL_AXES: i64 = 0b111;
    let mut stage = stage(KEY_STRUCTS, &[("key", Int(DATA as i64))]);
    add_object(&mut stage, &[], &[("constraints.first", Int(20))]);
    let constraint = vec![
        ("type", Int(COPY_ROTATION)),
        ("enforce", Floats(&[1.0])),
        ("data", Int(21)),
    ];
    stage.list("bConstraint", 20, vec![constraint]);
    let settings = [("tar", Int(OTHER as i64)), ("flag", Int(ALL_AXES))];
    stage.file.block("DATA", "Settings", 21, &settings);
    stage.object(OTHER, "Other", &[("rot", Floats(&[0.5]))]);

    let key = [
        ("id.name", Text("KEK")),
        ("type", Int(1)),
        ("block.first", Int(1)),
    ];
    stage.file.block("KE", "Key", DATA, &key);
    let block = |data| {
        vec![
            ("data", Int(data)),
            ("totelem", Int(5)),
            ("curval", Floats(&[0.5])),
        ]
    };
    stage.list("KeyBlock", 1, vec![block(10), block(11)]);
    for (address, scale) in [(10, 1.0), (11, 2.0)] {
        let numbers: Vec<_> = (0..15_u8).map(|at| scale * f32::from(at % 4)).collect();
        let positions = stage.file.floats(&numbers);
        stage.file.raw("DATA", address, &positions);
    }
    stage.bytes()
}

/// A material whose nodes tint a packed picture.
fn painted() -> Vec<u8> {
    let mut stage = stage(MATERIAL_STRUCTS, &[("totcol", Int(1)), ("mat", Int(5))]);
    stage.file.raw("DATA", 5, &(DATA as u32).to_le_bytes());
    add_object(&mut stage, &[], &[]);

    let material = [
        ("id.name", Text("MAM")),
        ("use_nodes", Int(1)),
        ("nodetree", Int(1)),
    ];
    stage.file.block("MA", "Material", DATA, &material);
    add_nodes(&mut stage);

    let image = [
        ("id.name", Text("IMI")),
        ("source", Int(IMA_SRC_FILE)),
        ("packedfile", Int(1)),
    ];
    let picture = media::tga(2, 2);
    let packed = [("size", Int(picture.len() as i64)), ("data", Int(2))];
    stage.file.block("IM", "Image", IMAGE, &image);
    stage.file.block("DATA", "PackedFile", 1, &packed);
    stage.file.raw("DATA", 2, &picture);
    stage.bytes()
}

/// A chain in which the last input of each node is linked to the next node.
fn add_nodes(stage: &mut Stage) {
    const OUTPUT: i64 = 124;
    const PRINCIPLED: i64 = 193;
    const MIX_RGB: i64 = 103;
    const TEXTURE: i64 = 143;
    const SOCK_RGBA: i64 = 2;
    // Addresses.
    const COLOR: u64 = 2;
    const RESULT: u64 = 3;
    const NODES: u64 = 10;
    const LINKS: u64 = 20;
    const SOCKETS: u64 = 30;
    let chain: [(i64, &[&str]); 4] = [
        (OUTPUT, &["Surface"]),
        (PRINCIPLED, &["Alpha", "Base Color"]),
        (MIX_RGB, &["Fac", "Color2", "Color1"]),
        (TEXTURE, &[]),
    ];
    let socket = |name| {
        vec![
            ("name", Text(name)),
            ("identifier", Text(name)),
            ("type", Int(SOCK_RGBA)),
            ("default_value", Int(COLOR as i64)),
        ]
    };

    let tree = [
        ("nodes.first", Int(NODES as i64)),
        ("links.first", Int(LINKS as i64)),
    ];
    stage.file.block("DATA", "bNodeTree", 1, &tree);
    let color = stage.file.floats(&[1.0, 0.5, 0.25, 1.0]);
    stage.file.raw("DATA", COLOR, &color);
    stage.list("bNodeSocket", RESULT, vec![socket("Color")]);

    let mut nodes = Vec::new();
    let mut links = Vec::new();
    let mut next_socket = SOCKETS;
    for (address, (kind, inputs)) in (NODES..).zip(chain) {
        nodes.push(vec![
            ("type", Int(kind)),
            ("custom1", Int(if kind == MIX_RGB { 2 } else { 0 })),
            ("inputs.first", Int(next_socket as i64)),
            ("id", Int(IMAGE as i64)),
        ]);
        let sockets = inputs.iter().copied().map(socket).collect();
        stage.list("bNodeSocket", next_socket, sockets);
        next_socket += inputs.len() as u64;
        if !inputs.is_empty() {
            links.push(vec![
                ("fromnode", Int(address as i64 + 1)),
                ("fromsock", Int(RESULT as i64)),
                ("tosock", Int(next_socket as i64 - 1)),
            ]);
        }
    }
    stage.list("bNode", NODES, nodes);
    stage.list("bNodeLink", LINKS, links);
}

/// A linked collection, instanced on each vertex. The file has that collection too, so it can be
/// its own library.
fn instanced() -> Vec<u8> {
    const OB_DUPLIVERTS: i64 = 1 << 4;
    const OB_DUPLICOLLECTION: i64 = 1 << 8;
    const TILE: u64 = 102;
    const LIBRARY: u64 = 500;
    let mut stage = stage("", &[]);
    add_object(&mut stage, &[], &[("transflag", Int(OB_DUPLIVERTS))]);
    let instancer = [
        ("parent", Int(OBJECT as i64)),
        ("transflag", Int(OB_DUPLICOLLECTION)),
        ("dup_group", Int(LIBRARY as i64 + 1)),
    ];
    stage.object(OTHER, "Other", &instancer);
    stage.collection(DATA, "Set", &[], &[TILE], &[]);
    stage.mesh_object(TILE, "Tile", MESH, &[]);
    stage.file.library(LIBRARY, "//l.blend", &["GRSet"]);
    stage.bytes()
}
