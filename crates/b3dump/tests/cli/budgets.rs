//! `[budget]` and the rule `over-budget`.

use b3dump_testdata::media::png;
use b3dump_testdata::read;
use serde_json::Value;

use crate::sandbox::{Sandbox, needing, text_at};

fn set_budget(sandbox: &Sandbox, table: &str) {
    let config = format!("select = [\"over-budget\", \"limit-exceeded\"]\n[budget]\n{table}\n");
    sandbox.write("b3dump.toml", config);
}

/// The findings of a command, as `PATH: MESSAGE`.
fn messages(sandbox: &Sandbox, line: &str) -> Vec<String> {
    let mut all = Vec::new();
    for record in sandbox.run(&format!("{line} --json")).records() {
        let path = text_at(&record, "path").replace('\\', "/");
        for finding in record["findings"].as_array().unwrap() {
            let path = path.trim_start_matches("./");
            all.push(format!("{path}: {}", text_at(finding, "message")));
        }
    }
    all
}

#[test]
fn triangles_count_as_they_are_shown() {
    let sandbox = Sandbox::with(&["crates.3ds", "props.blend", "shot.blend"]);
    set_budget(&sandbox, "triangles = 48");
    sandbox.run("audit crates.3ds").exits_with(0);
    set_budget(&sandbox, "triangles = 47");
    sandbox.run("audit crates.3ds").says(1, "over-budget");
    assert_eq!(
        messages(&sandbox, "audit crates.3ds shot.blend"),
        [
            "crates.3ds: it shows 48 triangles, over the budget of 47; the heaviest mesh is `Crate`, with 36 in 3 instances",
            "shot.blend: it shows 62 triangles, over the budget of 47; the heaviest mesh is `Hat`, with 62",
        ]
    );
}

#[test]
fn an_input_that_was_read_as_a_library_is_still_measured() {
    let sandbox = Sandbox::with(&["props.blend"]);
    sandbox.write("a.blend", read("shot.blend"));
    set_budget(&sandbox, "file-size = 84_000");
    assert_eq!(
        messages(&sandbox, "audit -j1 ."),
        [
            "props.blend: the file has 84,667 bytes (84.7 kB), over the budget of 84,000; the heaviest mesh is `Hat`, with 62 triangles"
        ]
    );
}

#[test]
fn a_scene_that_is_cut_short_never_passes() {
    let sandbox = Sandbox::with(&["crates.3ds"]);
    let audit = "audit crates.3ds --max-triangles 20";
    set_budget(&sandbox, "triangles = 19");
    sandbox
        .run(audit)
        .says(1, "and so over the budget of 19 triangles");
    set_budget(&sandbox, "triangles = 21");
    sandbox
        .run(audit)
        .says(1, "the budget could not be checked");
    // No scene is built, so the limit is not met.
    set_budget(&sandbox, "file-size = \"1M\"\ntexture-size = 8");
    sandbox.run(audit).exits_with(0);
}

#[test]
fn textures_count_once_wherever_they_are() {
    let sandbox = Sandbox::with(&["shot.blend", "baseq3/maps/room.bsp", "baseq3/pak0.pk3"]);
    sandbox.write("a.blend", needing(&["//wall.png", "//./wall.png"]));
    sandbox.write("b.blend", needing(&["//wall.png"]));
    sandbox.write("wall.png", png(4, 16));
    set_budget(&sandbox, "texture-size = 8");
    let wall = ["wall.png: `wall.png` is 4 × 16 pixels, over the budget of 8 a side"];
    assert_eq!(messages(&sandbox, "audit ."), wall);

    for part in ["a", "b"] {
        let saved = sandbox.run(&format!("audit --json {part}.blend")).out;
        sandbox.write(&format!("{part}.jsonl"), saved);
    }
    assert_eq!(messages(&sandbox, "report a.jsonl b.jsonl"), wall);

    set_budget(&sandbox, "texture-size = 1");
    assert_eq!(
        messages(&sandbox, "audit shot.blend"),
        ["shot.blend: the packed image `badge` is 2 × 2 pixels, over the budget of 1 a side"]
    );
    let floor = "baseq3/pak0.pk3!/textures/room/Floor.jpg: `Floor.jpg` is 8 × 8 pixels, over the budget of 1 a side";
    let of_map = messages(&sandbox, "audit baseq3/maps/room.bsp");
    assert!(of_map.contains(&floor.to_owned()), "{of_map:?}");
}

#[test]
fn an_override_replaces_only_the_keys_that_it_sets() {
    let sandbox = Sandbox::with(&["crates.3ds"]);
    sandbox.write("hero/crates.3ds", read("crates.3ds"));
    sandbox.write("hero/WOOD.PNG", png(16, 16));
    let table = "triangles = 40\ntexture-size = 8\n[[override]]\npaths = [\"hero/*.3ds\"]\nbudget.triangles = 50";
    set_budget(&sandbox, table);
    let found = messages(&sandbox, "audit .");
    let paths: Vec<_> = found
        .iter()
        .map(|line| line.split(':').next().unwrap())
        .collect();
    assert_eq!(paths, ["crates.3ds", "hero/WOOD.PNG"]);

    for paths in ["hero/*.3ds", "hero/*.PNG"] {
        let larger =
            format!("[[override]]\npaths = [\"{paths}\"]\n[override.budget]\ntexture-size = 16");
        set_budget(&sandbox, &format!("{table}\n{larger}"));
        sandbox.run("audit hero").exits_with(0);
    }
}

#[test]
fn a_baseline_accepts_a_figure_until_it_grows() {
    let sandbox = Sandbox::new();
    let write_faces = |count| {
        let corners = "[MeshBuilder]\nVertex 0,0,0\nVertex 1,0,0\nVertex 0,1,0\n";
        sandbox.write("a.b3d", corners.to_owned() + &"Face 0,1,2\n".repeat(count));
    };
    let fingerprint = || {
        sandbox.run("audit a.b3d --sarif out.sarif").exits_with(1);
        let sarif: Value = serde_json::from_slice(&sandbox.read("out.sarif")).unwrap();
        let result = &sarif["runs"][0]["results"][0];
        assert_eq!(result["ruleId"], "over-budget");
        text_at(&result["partialFingerprints"], "primaryLocationLineHash").to_owned()
    };
    set_budget(&sandbox, "triangles = 10\nfile-size = 100");
    write_faces(100);
    let first_fingerprint = fingerprint();
    sandbox
        .run("audit . --write-baseline known.json")
        .exits_with(0);
    let audit = "audit . --baseline known.json";
    for count in [100, 99] {
        write_faces(count);
        sandbox.run(audit).exits_with(0);
    }

    // The file is 1% larger, which is let through. One more triangle is not.
    write_faces(101);
    let found = messages(&sandbox, audit);
    assert_eq!(found.len(), 1);
    assert!(
        found[0].ends_with("with 101; the baseline accepts 100"),
        "{found:?}"
    );
    assert_eq!(fingerprint(), first_fingerprint);
    write_faces(110);
    assert_eq!(messages(&sandbox, audit).len(), 2);
}

#[test]
fn amounts_have_the_units_of_their_keys() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    for (line, words) in [
        ("triangles = \"0.01k\"", "over the budget of 10;"),
        ("file-size = \"1.5 KiB\"", "over the budget of 1,536;"),
        ("file-size = \"20,000\"", "over the budget of 20,000;"),
    ] {
        set_budget(&sandbox, line);
        sandbox.run("audit .").says(1, words);
    }
}

#[test]
fn a_slip_in_the_table_is_told_with_its_place() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    for (line, words) in [
        (
            "triangels = 5",
            "b3dump.toml:3:1: `triangels` is no budget; did you mean `triangles`?",
        ),
        ("file_size = 5", "did you mean `file-size`?"),
        (
            "polygons = 5",
            "there are triangles, file-size, texture-size",
        ),
        (
            "triangles = -5",
            "b3dump.toml:3:13: for `triangles`, write a whole number",
        ),
        ("triangles = \"50.000\"", "for `triangles`, write"),
        ("file-size = \"1,5M\"", "for `file-size`, write bytes"),
        ("texture-size = \"2048x2048\"", "the pixels along one side"),
        ("texture-size = \"4MB\"", "the pixels along one side"),
    ] {
        set_budget(&sandbox, line);
        sandbox.run("audit .").says(2, words);
    }
}
