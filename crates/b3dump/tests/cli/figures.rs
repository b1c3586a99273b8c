//! `info --sort`, `info --scene`, and the heaviest parts in an overview.

use b3dump_testdata::media::png;
use b3dump_testdata::read;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::sandbox::Sandbox;

const MODELS: [&str; 4] = ["arm.b3d", "crates.3ds", "scene.blend", "signal.csv"];

/// The words of the first row of a table.
fn first_row(out: &str, title: &str) -> String {
    let mut lines = out.lines().skip_while(|line| *line != title);
    let words: Vec<_> = lines.nth(2).unwrap().split_whitespace().collect();
    words.join(" ")
}

#[test]
fn the_largest_come_first_and_ties_go_by_path() {
    let sandbox = Sandbox::with(&MODELS);
    let order = |flags: &str| {
        let line = format!("info --json signal.csv scene.blend crates.3ds arm.b3d {flags}");
        sandbox.run(&line).column("path").join(" ")
    };
    let by_stored = "signal.csv arm.b3d crates.3ds scene.blend";
    assert_eq!(order("--sort triangles"), by_stored);
    assert_eq!(order("--scene --sort counts.triangles"), by_stored);
    assert_eq!(
        order("--sort size"),
        "scene.blend arm.b3d crates.3ds signal.csv"
    );
    assert_eq!(
        order("--sort nodes"),
        "crates.3ds arm.b3d scene.blend signal.csv"
    );
    assert_eq!(
        order("--scene --sort triangles"),
        "signal.csv crates.3ds arm.b3d scene.blend"
    );
    assert!(order("--scene --sort instances").starts_with("crates.3ds"));

    assert_eq!(
        sandbox.run("info --sort nodes arm.b3d crates.3ds").out,
        "crates.3ds    1.5 kB          24 triangles  3D Studio scene         5 nodes, 2 meshes, 16 vertices, 2 materials\n\
         arm.b3d       1.6 kB          24 triangles  Blitz3D model 0.01      4 nodes, 1 mesh, 16 vertices\n"
    );
}

#[test]
fn an_unknown_key_is_refused_with_those_that_there_are() {
    let sandbox = Sandbox::with(&MODELS);
    let run = sandbox.run("info --sort triangels signal.csv");
    run.says(
        2,
        "(did you mean `triangles`?); they have size, triangles, vertices, faces, sections",
    );
    assert_eq!(run.out, "");
    sandbox
        .run("info --sort instances .")
        .says(2, "needs --scene");
}

#[test]
fn columns_line_up_after_long_and_wide_paths() {
    let sandbox = Sandbox::new();
    let long = format!("{}/arm.b3d", "long".repeat(30));
    for name in [&long, "腕の模型.b3d", "a.b3d"] {
        sandbox.write(name, read("arm.b3d"));
    }
    let out = sandbox.run("info .").out;
    let start_of_size = |line: &str| line.split_once("1.6 kB").unwrap().0.width();
    assert_eq!(out.lines().map(start_of_size).collect::<Vec<_>>(), [134; 3]);
}

#[test]
fn a_scene_counts_instances_and_measures_textures() {
    let sandbox = Sandbox::with(&["crates.3ds"]);
    let image = png(8, 2);
    sandbox.write("WOOD.PNG", &image);
    let record = sandbox.run("info --scene --json crates.3ds").first_record();
    let scene = &record["scene"];
    assert_eq!(record["counts"]["triangles"], 24);
    assert_eq!(scene["triangles"], 48);
    assert_eq!(scene["instances"], 4);
    assert_eq!(scene["dimensions"], json!([5.0, 4.5, 3.0]));
    assert_eq!(
        scene["meshes"][0],
        json!({"name": "Crate", "triangles": 12, "vertices": 8, "instances": 3})
    );
    assert_eq!(scene["materials"][0]["texture"], "WOOD.PNG");
    let texture = &scene["textures"][0];
    assert_eq!([&texture["width"], &texture["height"]], [8, 2]);
    assert_eq!(texture["bytes"], image.len());
    // The mipmaps are 8 × 2, 4 × 1, 2 × 1 and 1 × 1.
    assert_eq!(texture["memory"], 4 * (16 + 4 + 2 + 1));

    let out = sandbox.run("info --scene crates.3ds").out;
    assert!(out.contains("dimensions  5 × 4.5 × 3"), "{out}");
    assert_eq!(first_row(&out, "Meshes"), "Crate 12 8 3");
    assert_eq!(
        first_row(&out, "Textures"),
        format!("WOOD.PNG 8 × 2 {} B 92 B PNG", image.len())
    );
    assert_eq!(sandbox.run("info --scene .").out.lines().count(), 1);
}

#[test]
fn a_scene_says_what_it_lacks() {
    let sandbox = Sandbox::with(&["shot.blend", "crates.3ds"]);
    let record = sandbox.run("info --scene --json shot.blend").first_record();
    assert_eq!(
        record["scene"]["unevaluated"][0]["feature"],
        "missing-library"
    );
    let cut = sandbox.run("info --scene --max-triangles 20 crates.3ds");
    cut.says(
        1,
        "only part of the scene is counted: it is over the scene limit of 20",
    );
}

#[test]
fn every_format_names_its_heaviest_mesh() {
    for (file, row) in [
        ("arm.b3d", "Arm 24 16"),
        ("crates.3ds", "Crate 12 8"),
        ("props.blend", "Hat 62 33"),
        ("signal.csv", "section at line 2 44 24"),
        ("baseq3/maps/room.bsp", "textures/room/arch 32 9"),
    ] {
        let out = Sandbox::with(&[file]).run(file).out;
        assert_eq!(first_row(&out, "Heaviest meshes"), row);
    }
}

#[test]
fn an_overview_ranks_packed_and_external_textures_together() {
    let sandbox = Sandbox::with(&["shot.blend"]);
    let heaviest = || first_row(&sandbox.run("shot.blend").out, "Heaviest textures");
    assert_eq!(heaviest(), "badge 2 × 2 183 B 20 B PNG, packed");
    sandbox.write("textures/felt.png", png(4, 4));
    assert!(heaviest().starts_with("//textures/felt.png 4 × 4 "));
}
