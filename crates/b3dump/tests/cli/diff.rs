//! `diff`, alone and under git.

use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::bsp::{ENTITIES, Room, Variant};
use b3dump_testdata::{read, studio};
use serde_json::json;

use crate::sandbox::Sandbox;

fn diff(extension: &str, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> String {
    let sandbox = Sandbox::new();
    let run = sandbox
        .write(&format!("a.{extension}"), old)
        .write(&format!("b.{extension}"), new)
        .run(&format!("diff a.{extension} b.{extension}"));
    assert_eq!(run.code, Some(i32::from(!run.out.is_empty())), "{run:?}");
    run.out
}

#[test]
fn saving_again_in_blender_changes_nothing_and_a_move_shows_as_that() {
    assert_eq!(
        diff("blend", read("scene.blend"), read("edits/resaved.blend")),
        ""
    );
    assert_eq!(
        diff("blend", read("scene.blend"), read("edits/moved.blend")),
        "OB[Cube].loc[0]: 0 → 2.5\n"
    );
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend", "edits/resaved.blend"]);
    let change = json!({"schema": 1, "selector": "OB[Cube].loc[0]", "change": "changed", "old": 0.0, "new": 2.5});
    assert_eq!(
        sandbox
            .run("diff --json scene.blend edits/moved.blend")
            .records(),
        [change]
    );
    sandbox
        .run("diff --all scene.blend edits/resaved.blend")
        .says(1, "→");
}

#[test]
fn pointers_compare_by_target_and_layouts_field_by_field() {
    let file = scene(Layout::LITTLE_64).finish();
    assert_eq!(
        diff("blend", &file.bytes, file.with("200.parent", 0_u64)),
        "OB[Sail].parent: OB[Mast] → nothing\n"
    );
    let across = diff(
        "blend",
        scene(Layout::BIG_32).finish().bytes,
        file.with("100.r.xsch", 1280_i16),
    );
    assert_eq!(
        across
            .lines()
            .filter(|line| !line.contains("header."))
            .collect::<Vec<_>>(),
        ["SC[Scene].r.xsch: 800 → 1280"]
    );
    let added = diff(
        "blend",
        &file.bytes,
        scene(Layout::LITTLE_64)
            .image(7, "//a.png", 1)
            .finish()
            .bytes,
    );
    assert_eq!(added, "+ IM[\"7\"]\n");
}

#[test]
fn things_are_matched_by_name_and_many_changes_are_counted() {
    let boxes = |order: [&str; 2], half| {
        studio::file(
            order
                .map(|name| studio::cuboid(name, [1.0; 3], [0.0; 3], "M"))
                .into_iter()
                .chain([half]),
            [],
        )
        .bytes
    };
    let points = |moved: usize| {
        studio::mesh(
            "P",
            [studio::vertices(
                &(0..2000)
                    .map(|index| [f32::from(index < moved), 0.0, 0.0])
                    .collect::<Vec<_>>(),
            )],
        )
    };
    let changes = diff(
        "3ds",
        boxes(["A", "B"], points(0)),
        boxes(["B", "A"], points(412)),
    );
    assert!(
        changes.starts_with(
            "root.editor_data.named_object[P].triangle_mesh.vertices: 412 of 2,000 vertices differ\n"
        ) && changes.lines().count() < 10,
        "{changes}"
    );

    let map = |entities: &str| {
        Room::new(Variant::Ibsp46)
            .set("entities", entities)
            .build()
            .bytes
    };
    assert_eq!(
        diff(
            "bsp",
            map(ENTITIES),
            map(&ENTITIES.replace("One room", "Hall"))
        ),
        "entities[worldspawn].message: \"One room\" → \"Hall\"\n"
    );
    assert_eq!(
        diff("b3d", "Cube 1,2,3 ; a", "\u{FEFF}cube  1.0, 2, 3,,\r\n"),
        ""
    );
}

#[test]
fn what_cannot_be_compared_exits_with_2() {
    let sandbox = Sandbox::with(&["arm.b3d", "crates.3ds"]);
    sandbox
        .run("diff arm.b3d crates.3ds")
        .says(2, "can't compare arm.b3d (blitz3d) with crates.3ds (3ds)");
    sandbox.run("diff arm.b3d absent").says(2, "no such file");
    sandbox
        .write("cut.3ds", &read("crates.3ds")[..1400])
        .run("diff crates.3ds cut.3ds")
        .says(2, "the file ends at offset 1,400");
}

#[cfg(unix)]
#[test]
fn git_shows_the_change_with_the_documented_set_up() {
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend", "arm.b3d"]);
    let set_up = crate::documents::recipe("commands.md", "diff.b3dump.command");
    let run = sandbox.shell(&format!("set -e; git init -q\n{set_up}\ngit add scene.blend; cp edits/moved.blend scene.blend; git add -N arm.b3d; git diff"));
    assert_eq!(
        run.out,
        "diff --b3dump arm.b3d\nnew file\ndiff --b3dump scene.blend\nOB[Cube].loc[0]: 0 → 2.5\n",
        "{run:?}"
    );
}
