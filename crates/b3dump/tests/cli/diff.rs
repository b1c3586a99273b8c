//! `diff`, alone and under git.

use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::bsp::{ENTITIES, Room, Variant};
use b3dump_testdata::{read, studio};
use serde_json::json;

use crate::sandbox::Sandbox;

/// What `diff` prints for two files. Its exit status must agree with that.
pub(crate) fn diff(extension: &str, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> String {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("a.{extension}"), old);
    sandbox.write(&format!("b.{extension}"), new);
    let run = sandbox.run(&format!("diff a.{extension} b.{extension}"));
    run.exits_with(if run.out.is_empty() { 0 } else { 1 });
    run.out
}

#[test]
fn saving_again_in_blender_changes_nothing_and_a_move_shows_as_that() {
    let resaved = diff("blend", read("scene.blend"), read("edits/resaved.blend"));
    assert_eq!(resaved, "");
    let moved = diff("blend", read("scene.blend"), read("edits/moved.blend"));
    assert_eq!(moved, "OB[Cube].loc[0]: 0 → 2.5\n");

    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend", "edits/resaved.blend"]);
    let change = json!({
        "schema": 1,
        "selector": "OB[Cube].loc[0]",
        "change": "changed",
        "old": 0.0,
        "new": 2.5,
    });
    let run = sandbox.run("diff --json scene.blend edits/moved.blend");
    assert_eq!(run.records(), [change]);
    sandbox
        .run("diff --all scene.blend edits/resaved.blend")
        .says(1, "→");
}

#[test]
fn pointers_compare_by_target_and_layouts_field_by_field() {
    let file = scene(Layout::LITTLE_64).finish();
    let orphaned = diff("blend", &file.bytes, file.with("200.parent", 0_u64));
    assert_eq!(orphaned, "OB[Sail].parent: OB[Mast] → nothing\n");

    let big_endian = scene(Layout::BIG_32).finish();
    let across = diff("blend", big_endian.bytes, file.with("100.r.xsch", 1280_i16));
    let beyond_header: Vec<_> = across
        .lines()
        .filter(|line| !line.contains("header."))
        .collect();
    assert_eq!(beyond_header, ["SC[Scene].r.xsch: 800 → 1280"]);

    let mut with_image = scene(Layout::LITTLE_64);
    with_image.image(7, "//a.png", IMA_SRC_FILE);
    let added = diff("blend", &file.bytes, with_image.finish().bytes);
    assert_eq!(added, "+ IM[\"7\"]\n");
}

/// Two boxes in this order, and a mesh of 2,000 points of which the first `moved` are moved.
fn boxes_and_points(names: [&str; 2], moved: usize) -> Vec<u8> {
    let mut objects = Vec::new();
    for name in names {
        objects.push(studio::cuboid(name, [1.0; 3], [0.0; 3], "M"));
    }
    let mut points = vec![[0.0; 3]; 2000];
    points[..moved].fill([1.0, 0.0, 0.0]);
    objects.push(studio::mesh("P", [studio::vertices(&points)]));
    studio::file(objects, []).bytes
}

fn map_with(entities: &str) -> Vec<u8> {
    let mut room = Room::new(Variant::Ibsp46);
    room.set("entities", entities);
    room.build().bytes
}

#[test]
fn things_are_matched_by_name_and_many_changes_are_counted() {
    let old = boxes_and_points(["A", "B"], 0);
    let new = boxes_and_points(["B", "A"], 412);
    let changes = diff("3ds", old, new);
    let count =
        "root.editor_data.named_object[P].triangle_mesh.vertices: 412 of 2,000 vertices differ\n";
    assert!(changes.starts_with(count), "{changes}");
    assert!(changes.lines().count() < 10, "{changes}");

    let renamed = ENTITIES.replace("One room", "Hall");
    assert_eq!(
        diff("bsp", map_with(ENTITIES), map_with(&renamed)),
        "entities[worldspawn].message: \"One room\" → \"Hall\"\n"
    );
    let respelled = diff("b3d", "Cube 1,2,3 ; a", "\u{FEFF}cube  1.0, 2, 3,,\r\n");
    assert_eq!(respelled, "");
}

#[test]
fn what_cannot_be_compared_exits_with_2() {
    let sandbox = Sandbox::with(&["arm.b3d", "crates.3ds"]);
    sandbox
        .run("diff arm.b3d crates.3ds")
        .says(2, "can't compare arm.b3d (blitz3d) with crates.3ds (3ds)");
    sandbox.run("diff arm.b3d absent").says(2, "no such file");
    sandbox.write("cut.3ds", &read("crates.3ds")[..1400]);
    sandbox
        .run("diff crates.3ds cut.3ds")
        .says(2, "the file ends at offset 1,400");
}

#[cfg(unix)]
#[test]
fn git_shows_the_change_with_the_documented_set_up() {
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend", "arm.b3d"]);
    let set_up = crate::repository::recipe("commands.md", "sh", "diff.b3dump.command");
    let run = sandbox.shell(&format!(
        "set -e
        git init -q
        {set_up}
        git add scene.blend
        cp edits/moved.blend scene.blend
        git add -N arm.b3d
        git diff"
    ));
    let expected = "\
diff --b3dump arm.b3d
new file
diff --b3dump scene.blend
OB[Cube].loc[0]: 0 → 2.5
";
    assert_eq!(run.out, expected, "{run:?}");
}
