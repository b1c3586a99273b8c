//! How `diff` tells of renames, insertions and upgrades.

use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::studio;
use serde_json::json;

use crate::diff::diff;
use crate::sandbox::Sandbox;

const STRUCTS: &str = "\
Part: Part *next, Part *prev, char name[24], int length, int width, int depth, int mass
Point: float x, float y, float z, int kind
Object: ID id, ListBase parts, Part *active, Object *parent, Point *points, int type, float tint[4]";

/// An object with a list of named parts and an array of points, and a child of it.
#[derive(Clone)]
struct Rig {
    version: u32,
    structs: String,
    name: &'static str,
    kind: i64,
    red: f32,
    /// Each with its mass.
    parts: Vec<(&'static str, i64)>,
    /// The `x` and the `y` of each.
    points: Vec<[f32; 2]>,
}

impl Rig {
    fn new() -> Self {
        Self {
            version: 304,
            structs: STRUCTS.into(),
            name: "OBRig",
            kind: 1,
            red: 1.0,
            parts: vec![("Arm", 1), ("Leg", 2)],
            points: vec![[1.0, 1.0], [10.0, 2.0], [20.0, 3.0]],
        }
    }

    /// The same from a version whose parts have one more field.
    fn upgraded() -> Self {
        Self {
            version: 402,
            structs: STRUCTS.replace("int mass", "int mass, int age, int era"),
            ..Self::new()
        }
    }

    fn bytes(&self) -> Vec<u8> {
        let layout = Layout {
            version: self.version,
            ..Layout::LITTLE_64
        };
        let mut file = Builder::new(layout, &self.structs);
        let tint = [self.red, 0.5, 0.5, 1.0];
        let object = [
            ("id.name", Text(self.name)),
            ("parts.first", Int(10)),
            ("active", Int(10)),
            ("points", Int(50)),
            ("type", Int(self.kind)),
            ("tint", Floats(&tint)),
        ];
        file.block("OB", "Object", 100, &object);
        for (index, (name, mass)) in self.parts.iter().enumerate() {
            let address = 10 + index as i64;
            let is_last = index + 1 == self.parts.len();
            let part = [
                ("next", Int(if is_last { 0 } else { address + 1 })),
                ("name", Text(name)),
                ("length", Int(4)),
                ("width", Int(5)),
                ("depth", Int(6)),
                ("mass", Int(*mass)),
            ];
            file.block("DATA", "Part", address as u64, &part);
        }
        let mut points = Vec::new();
        for point in &self.points {
            points.push([("x", Floats(&point[..1])), ("y", Floats(&point[1..]))]);
        }
        let points: Vec<&[_]> = points.iter().map(|point| &point[..]).collect();
        file.array("DATA", "Point", 50, &points);

        let child = [("id.name", Text("OBChild")), ("parent", Int(100))];
        file.block("OB", "Object", 200, &child);
        file.finish().bytes
    }
}

fn changes_to(new: &Rig) -> String {
    diff("blend", Rig::new().bytes(), new.bytes())
}

fn sandbox_with(new: &Rig) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", Rig::new().bytes());
    sandbox.write("b.blend", new.bytes());
    sandbox
}

#[test]
fn a_rename_is_one_line_and_other_changes_follow_it() {
    let mut new = Rig::new();
    new.name = "OBPuppet";
    assert_eq!(changes_to(&new), "OB[Rig]: renamed to \"Puppet\"\n");
    let record = json!({
        "schema": 1,
        "selector": "OB[Puppet]",
        "change": "changed",
        "old": "Rig",
        "new": "Puppet",
        "summary": "renamed to \"Puppet\"",
        "renamed_from": "OB[Rig]",
    });
    let run = sandbox_with(&new).run("diff --json a.blend b.blend");
    assert_eq!(run.records(), [record]);

    new.red = 0.25;
    new.parts[0] = ("Wing", 7);
    let expected = "\
OB[Rig]: renamed to \"Puppet\"
OB[Puppet].parts[Arm]: renamed to \"Wing\"
OB[Puppet].parts[Wing].mass: 1 → 7
OB[Puppet].tint[0]: 1 → 0.25
";
    assert_eq!(changes_to(&new), expected);
}

#[test]
fn a_thing_of_another_type_is_no_rename() {
    let mut new = Rig::new();
    new.name = "OBLamp";
    new.kind = 10;
    let expected = "- OB[Rig]\nOB[Child].parent: OB[Rig] → OB[Lamp]\n+ OB[Lamp]\n";
    assert_eq!(changes_to(&new), expected);
}

#[test]
fn an_insertion_is_one_line_even_if_it_touches_its_neighbour() {
    let mut new = Rig::new();
    new.parts.insert(1, ("Tail", 9));
    new.points = vec![[1.0, 1.0], [5.0, 8.0], [10.0, 2.5], [20.0, 3.0]];
    let changes = changes_to(&new);
    let lines: Vec<_> = changes.lines().collect();
    let expected = [
        "+ OB[Rig].parts[Tail]: Part length=4 width=5 depth=6 mass=9",
        "+ OB[Rig].points[1]: x=5 y=8 z=0 kind=0",
        "OB[Rig].points[2].y: 2 → 2.5",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_change_anywhere_in_a_long_array_is_found() {
    let file = |points: &[[f32; 3]]| {
        let mesh = studio::mesh("P", [studio::vertices(points)]);
        studio::file([mesh], []).bytes
    };
    let old: Vec<_> = (0..6000).map(|x| [x as f32, 0.0, 0.0]).collect();
    for index in [0, 511, 512, 5999] {
        let mut new = old.clone();
        new[index][1] = 1.0;
        let changes = diff("3ds", file(&old), file(&new));
        assert!(changes.contains("1 of 6,000 vertices differs"), "{changes}");
        assert!(changes.contains(&format!("vertices[{index}]")), "{changes}");

        let mut new = old.clone();
        new.remove(index);
        let changes = diff("3ds", file(&old), file(&new));
        let removed = format!("vertices[{index}]: [{index}, 0, 0]\n");
        assert!(changes.starts_with("- "), "{changes}");
        assert!(changes.ends_with(&removed), "{changes}");
        assert_eq!(changes.lines().count(), 1, "{changes}");
    }
}

#[test]
fn texts_differ_by_lines_and_a_flood_of_them_is_counted() {
    let file = |lines: &[&str]| {
        let mut file = Builder::new(Layout::LITTLE_64, "");
        file.text(100, "a", 0, lines);
        file.finish().bytes
    };
    let changes = diff("blend", file(&["a", "b", "c"]), file(&["new", "a", "c"]));
    let expected = "+ TX[a].text, line 1: \"new\"\n- TX[a].text, line 2: \"b\"\n";
    assert_eq!(changes, expected);

    let changes = diff("blend", file(&["a"]), file(&["a"; 131]));
    assert!(changes.ends_with("TX[a].text: 30 more of its lines changed (--all)\n"));
}

#[test]
fn an_upgrade_is_folded_and_an_edit_beside_it_is_not() {
    let mut new = Rig::upgraded();
    new.parts[1].1 = 3;
    new.parts.extend([("A", 1), ("B", 1), ("C", 1)]);
    for point in &mut new.points {
        point[1] = 0.0;
    }
    let changes = changes_to(&new);
    for line in [
        "header.version: 304 → 402",
        "OB[Rig].parts: added A, B, C",
        "OB[Rig].parts[Leg].mass: 2 → 3",
        "OB[Rig].points[2].y: 3 → 0",
        "the file: left out 2 fields that only one of the two versions has (--all)",
    ] {
        assert!(changes.lines().any(|found| found == line), "{changes}");
    }

    let sandbox = sandbox_with(&new);
    let records = sandbox.run("diff --json a.blend b.blend").records();
    let fields = &records[records.len() - 1]["fields"];
    assert_eq!(*fields, json!(["Part.age", "Part.era"]));
    sandbox
        .run("diff --all a.blend b.blend")
        .says(1, "+ OB[Rig].parts[Arm].age: 0");
}

#[test]
fn what_an_upgrade_did_in_many_places_is_told_once() {
    let mut old = Rig::new();
    old.parts = vec![("A", 1), ("B", 1), ("C", 1), ("D", 1)];
    let mut new = Rig::upgraded();
    new.parts = vec![("A", 2), ("B", 2), ("C", 9), ("D", 2)];
    let changes = diff("blend", old.bytes(), new.bytes());
    let expected = "\
OB[Rig].parts[C].mass: 1 → 9
OB[Rig].parts[A].mass: 1 → 2; the same in 2 more places, in OB[Rig] (--all)
";
    assert!(changes.contains(expected), "{changes}");
}

#[test]
fn pointers_that_an_upgrade_cleared_are_told_once() {
    let file = |version, parent| {
        let layout = Layout {
            version,
            ..Layout::LITTLE_64
        };
        let mut file = Builder::new(layout, STRUCTS);
        file.block("OB", "Object", 100, &[("id.name", Text("OBTop"))]);
        for (address, name) in [(101, "OBa"), (102, "OBb"), (103, "OBc")] {
            let fields = [("id.name", Text(name)), ("parent", Int(parent))];
            file.block("OB", "Object", address, &fields);
        }
        file.finish().bytes
    };
    let changes = diff("blend", file(304, 100), file(402, 0));
    let expected = "OB[a].parent: OB[Top] → nothing; the same in 2 more places, in OB[b], OB[c]";
    assert!(changes.contains(expected), "{changes}");
}

#[test]
fn a_tree_shows_the_views_that_have_something_in_them() {
    let sandbox = Sandbox::with(&["old/powerpc.blend"]);
    let run = sandbox.run("tree --from TX old/powerpc.blend");
    run.says(0, "text = \"import bpy");
    assert!(!run.out.contains("properties"), "{run:?}");

    let records = sandbox
        .run("tree --json --from TX old/powerpc.blend")
        .records();
    let views: Vec<_> = records
        .iter()
        .filter(|record| record["view"] == true)
        .collect();
    assert_eq!(views.len(), 1);
    assert_eq!(views[0]["selector"], "TX[notes.py].text");
}

#[test]
fn a_step_that_matches_nothing_offers_the_nearest_names() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    let run = sandbox.run("get OB[Cube].scal scene.blend");
    run.says(1, "(did you mean `scale`?); it has scale, ");
    assert!(run.err.len() < 160, "{run:?}");
    sandbox
        .run("get OB[Cube].propertis scene.blend")
        .says(1, "did you mean `properties`?");
}

/// Two nodes, and if `has_more` a link between them and a node within the first.
fn node_tree(has_more: bool) -> Vec<u8> {
    const NODE_STRUCTS: &str = "\
bNode: bNode *next, bNode *prev, char name[24], bNode *parent
bNodeLink: bNodeLink *next, bNodeLink *prev, bNode *fromnode, bNode *tonode, int flag, int pad
bNodeTree: ID id, ListBase nodes, ListBase links";
    let more = |address| Int(if has_more { address } else { 0 });
    let mut file = Builder::new(Layout::LITTLE_64, NODE_STRUCTS);
    let tree = [
        ("id.name", Text("NTTree")),
        ("nodes.first", Int(10)),
        ("links.first", more(20)),
    ];
    file.block("NT", "bNodeTree", 100, &tree);
    let noise = [("name", Text("Noise")), ("next", Int(11))];
    file.block("DATA", "bNode", 10, &noise);
    let mix = [("name", Text("Mix")), ("next", more(12))];
    file.block("DATA", "bNode", 11, &mix);
    if has_more {
        let inner = [("name", Text("Noise.001")), ("parent", Int(10))];
        file.block("DATA", "bNode", 12, &inner);
        let link = [("fromnode", Int(10)), ("tonode", Int(11)), ("flag", Int(2))];
        file.block("DATA", "bNodeLink", 20, &link);
    }
    file.finish().bytes
}

#[test]
fn an_added_link_names_its_ends_once() {
    let sandbox = Sandbox::new();
    sandbox.write("old.blend", node_tree(false));
    sandbox.write("new.blend", node_tree(true));
    let run = sandbox.run("diff old.blend new.blend");
    run.says(1, "links[\"Noise -> Mix\"]: bNodeLink flag=2\n");
    run.says(1, "bNode parent=\"Noise\"\n");
}
