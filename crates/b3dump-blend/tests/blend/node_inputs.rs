//! What nodes ask for: the frames of a sequence, and the files that they import.

use b3dump_blend::BlendFormat;
use b3dump_core::Lookup;
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_SEQUENCE;
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "shot.blend");

const MUTED: i64 = 1 << 9;
const GEOMETRY_TREE: i64 = 3;
const STRING_SOCKET: i64 = 7;

const STRUCTS: &str = "
ImageUser: int frames, int offset, int sfra, int cycl
NodeTexImage: ImageUser iuser
AnimData: void *action
bNodeTree: ID id, int type
bNode: ListBase inputs, ListBase outputs, char idname[32], int flag, ID *id, void *storage
bNodeSocket: bNodeSocket *next, char identifier[8], int type, void *default_value
bNodeSocketValueString: char value[16]
bNodeLink: bNode *fromnode, bNodeSocket *fromsock, bNodeSocket *tosock
IDPropertyData: void *pointer, ListBase group
IDProperty: IDProperty *next, char type, char name[8], IDPropertyData data
NodesModifierSettings: IDProperty *properties
NodesModifierData: bNodeTree *node_group, NodesModifierSettings settings";

/// The frames that a node asks for in a scene of ten frames, if it plays 100 from the fifth.
fn frames(node_flag: i64, driven_property: &str) -> Vec<(u32, u32)> {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let scene = [
        ("id.name", Text("SCa")),
        ("r.sfra", Int(1)),
        ("r.efra", Int(10)),
    ];
    file.block("SC", "Scene", 100, &scene);
    let node = [
        ("id", Int(200)),
        ("storage", Int(11)),
        ("flag", Int(node_flag)),
    ];
    file.block("DATA", "bNode", 10, &node);
    let user = [
        ("iuser.frames", Int(100)),
        ("iuser.sfra", Int(5)),
        ("iuser.offset", Int(20)),
    ];
    file.block("DATA", "NodeTexImage", 11, &user);
    file.block("DATA", "bNodeLink", 12, &[("fromnode", Int(10))]);
    file.block("DATA", "AnimData", 13, &[]);
    file.raw("DATA", 14, format!("{driven_property}\0").as_bytes());
    file.image(200, "//a_0001.png", IMA_SRC_SEQUENCE);

    let report = BLEND.report(file.finish().bytes);
    let Lookup::Path(lookup) = &report.dependencies[0].lookup else {
        panic!("an image is looked up by its path");
    };
    lookup
        .frames
        .iter()
        .map(|run| (run.first, run.last))
        .collect()
}

#[test]
fn a_node_asks_for_the_frames_that_the_scene_shows() {
    assert_eq!(frames(0, "location"), [(21, 26)]);
    assert_eq!(frames(MUTED, "location"), []);
    assert_eq!(frames(0, "image_user.frame_offset"), []);
}

/// Adds a node with one string socket, called `Path`, at the next address.
fn node(file: &mut Builder, address: i64, kind: &str, more: (&str, i64), text: &str) {
    let side = if kind == "NodeGroupInput" {
        "outputs.first"
    } else {
        "inputs.first"
    };
    let fields = [
        ("idname", Text(kind)),
        (side, Int(address + 1)),
        (more.0, Int(more.1)),
    ];
    file.block("DATA", "bNode", address as u64, &fields);
    let socket = [
        ("identifier", Text("Path")),
        ("type", Int(STRING_SOCKET)),
        ("default_value", Int(address + 2)),
    ];
    file.block("DATA", "bNodeSocket", address as u64 + 1, &socket);
    file.block(
        "DATA",
        "bNodeSocketValueString",
        address as u64 + 2,
        &[("value", Text(text))],
    );
    file.block(
        "DATA",
        "bNodeLink",
        address as u64 + 3,
        &[("fromnode", Int(address))],
    );
}

/// Adds a tree whose input is linked to a node of that kind.
fn tree(file: &mut Builder, address: u64, kind: &str, group: i64) {
    file.block("NT", "bNodeTree", address, &[("type", Int(GEOMETRY_TREE))]);
    node(file, 10, "NodeGroupInput", ("flag", 0), "");
    node(file, 20, kind, ("id", group), "//stale.obj");
    file.block(
        "DATA",
        "bNodeLink",
        30,
        &[("fromsock", Int(11)), ("tosock", Int(21))],
    );
}

#[test]
fn an_import_node_gets_its_path_from_its_socket_or_through_groups() {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    tree(&mut file, 100, "GeometryNodeImportOBJ", 0);
    node(
        &mut file,
        40,
        "GeometryNodeImportSTL",
        ("flag", 0),
        "//own.stl",
    );
    node(
        &mut file,
        50,
        "GeometryNodeImportSTL",
        ("flag", MUTED),
        "//muted.stl",
    );
    node(
        &mut file,
        60,
        "FunctionNodeStringLength",
        ("flag", 0),
        "//text.stl",
    );
    tree(&mut file, 200, "GeometryNodeGroup", 100);

    file.block("OB", "Object", 300, &[("id.name", Text("OBa"))]);
    let modifier = [("node_group", Int(200)), ("settings.properties", Int(11))];
    file.block("DATA", "NodesModifierData", 10, &modifier);
    file.block("DATA", "IDProperty", 11, &[("data.group.first", Int(12))]);
    file.block(
        "DATA",
        "IDProperty",
        12,
        &[("name", Text("Path")), ("data.pointer", Int(13))],
    );
    file.raw("DATA", 13, b"//rock.obj\0");
    assert_eq!(
        BLEND.needs(file.finish().bytes),
        ["model //own.stl", "model //rock.obj"]
    );
}
