use b3dump_testdata::blend::Builder;
use b3dump_testdata::blend::Value::Text;

use super::*;

const EXCLUDED: i64 = 16;
const EYE_SHUT: i64 = 128;

#[test]
fn a_mesh_is_shown_in_every_layout() {
    for layout in Layout::ALL {
        let mut stage = Stage::new(layout, "");
        stage.square(SQUARE, "Square").scene(&[100], &[]);
        stage.mesh_object(100, "Tile", SQUARE, &[at(&[1.0, 2.0, 3.0])]);
        let scene = scene_of(&stage);
        assert_eq!(shown(&scene), ["Tile"]);
        assert_eq!(corners(&scene), [[2.0, 3.0, 3.0]]);
        assert_eq!(unevaluated(&scene), []);
    }
}

#[test]
fn what_is_disabled_excluded_or_hidden_is_left_out_unless_another_way_leads_to_it() {
    let mut stage = stage("");
    let collections = [(200, EXCLUDED), (201, EYE_SHUT), (202, 0), (203, 0)];
    stage.scene(&[100], &collections);
    stage.collection(200, "Excluded", &[], &[101, 104], &[]);
    stage.collection(201, "Hidden", &[], &[104], &[204]);
    stage.collection(202, "Disabled", &[("flag", Int(1))], &[103], &[]);
    stage.collection(203, "Open", &[], &[104, 104], &[203]);
    stage.collection(204, "Within hidden", &[], &[102], &[]);
    stage.mesh_object(100, "Disabled", SQUARE, &[("restrictflag", Int(1))]);
    for address in 101..=104 {
        stage.mesh_object(address, &address.to_string(), SQUARE, &[]);
    }
    assert_eq!(shown(&scene_of(&stage)), ["104"]);
}

#[test]
fn a_hidden_parent_is_a_plain_node() {
    let mut stage = stage("");
    stage.scene(&[100, 101], &[]);
    stage.mesh_object(100, "Child", SQUARE, &[child_of(101)]);
    stage.mesh_object(101, "Parent", SQUARE, &[("restrictflag", Int(1))]);
    let scene = scene_of(&stage);
    let nodes = scene.nodes.iter();
    let nodes: Vec<_> = nodes
        .map(|node| (&*node.name, node.parent, node.mesh))
        .collect();
    assert_eq!(nodes, [("Parent", None, None), ("Child", Some(0), Some(0))]);
}

#[test]
fn an_old_scene_shows_the_objects_on_its_layers() {
    let structs = "Base: Base *next, Base *prev, Object *object, int lay
        Scene: ID id, ListBase base, int lay";
    let mut file = Builder::new(Layout::BIG_32, structs);
    let scene = [("lay", Int(0b011)), ("base.first", Int(1))];
    file.block("SC", "Scene", 99, &scene);
    let base = |object, layers| vec![("object", Int(object)), ("lay", Int(layers))];
    let mut stage = Stage { file };
    stage.list("Base", 1, vec![base(100, 0b100), base(101, 0b110)]);
    stage
        .file
        .block("OB", "Object", 100, &[("id.name", Text("OBOff"))]);
    stage
        .file
        .block("OB", "Object", 101, &[("id.name", Text("OBOn"))]);
    let scene = scene_of(&stage);
    let names: Vec<_> = scene.nodes.iter().map(|node| &node.name).collect();
    assert_eq!(names, ["On"]);
}
