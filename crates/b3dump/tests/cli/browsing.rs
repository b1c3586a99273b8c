//! The overview, `info`, `tree`, `get`, `sdna` and `at`.

use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::{sound_files, studio};
use serde_json::json;

use crate::sandbox::Sandbox;

const ONE_OF_EACH: [&str; 5] = [
    "arm.b3d",
    "baseq3/maps/room.bsp",
    "crates.3ds",
    "old/powerpc.blend",
    "signal.csv",
];

#[test]
fn what_is_printed_for_people() {
    let sandbox = Sandbox::with(&ONE_OF_EACH);
    let lines = [
        ("overview", "."),
        ("info", "info ."),
        ("tree", "tree --from OB[Sail] old/powerpc.blend"),
        ("tree_hex", "tree --hex --from ..TEXS arm.b3d"),
        ("tree_text", "tree signal.csv"),
        ("sdna", "sdna old/powerpc.blend Scene --flat"),
        ("at", "at crates.3ds 0x41"),
        ("audit", "audit ."),
    ];
    for (name, line) in lines {
        insta::assert_snapshot!(name, sandbox.run(line).out.replace('\\', "/"), line);
    }
}

#[test]
fn the_overview_of_a_default_scene_fits_a_screen() {
    let run = Sandbox::with(&["scene.blend"]).run("scene.blend");
    run.says(0, "1920 × 1080");
    assert!(
        run.out.lines().count() <= 40 && run.out.lines().all(|line| line.chars().count() <= 80),
        "{}",
        run.out
    );
}

#[test]
fn one_scalar_prints_bare_and_several_print_with_their_paths() {
    let sandbox = Sandbox::with(&["scene.blend", "old/powerpc.blend", "baseq3/maps/room.bsp"]);
    assert_eq!(sandbox.run("get SC.r.xsch scene.blend").out, "1920\n");
    assert_eq!(
        sandbox
            .run("get entities[0].classname baseq3/maps/room.bsp")
            .out,
        "worldspawn\n"
    );
    assert_eq!(
        sandbox
            .run("get SC.r.xsch scene.blend old/powerpc.blend")
            .out,
        "old/powerpc.blend: SC[Scene].r.xsch = 800\nscene.blend: SC[Scene].r.xsch = 1920\n"
    );
    sandbox
        .run("get SC.r.xsch .")
        .says(0, "the file has no `SC`");
    sandbox
        .run("get SC.r.width old/powerpc.blend")
        .says(1, "it has sfra, efra, xsch, ysch, size, pad");
    sandbox.run("get SC[ scene.blend").says(2, "at character");
}

#[test]
fn a_nodes_record_has_its_place_and_a_structs_value_is_an_object() {
    let (sandbox, file) = (Sandbox::new(), scene(Layout::LITTLE_64).finish());
    sandbox.write("a.blend", &file.bytes);
    let due = json!({"schema": 1, "path": "a.blend", "selector": "SC[Scene].r.xsch", "type": "short", "offset": file.offset("100.r.xsch"), "length": 2, "value": 800});
    assert_eq!(sandbox.run("get --json SC.r.xsch a.blend").records(), [due]);
    assert_eq!(
        sandbox.run("get --json SC.r a.blend").records()[0]["value"]["ysch"],
        600
    );
    let pointer = &sandbox.run("get --json OB[Sail].data a.blend").records()[0];
    assert_eq!(
        (&pointer["value"], &pointer["target"]),
        (&json!("0x12c"), &json!("ME[Cloth]"))
    );
    assert_eq!(
        sandbox
            .run("get --raw IM.packedfile.data[] a.blend")
            .out
            .len(),
        24 + 8
    );
}

#[test]
fn what_is_not_a_number_is_a_string() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.3ds",
        studio::crates().with("vertices", [f32::NAN, f32::NEG_INFINITY]),
    );
    assert_eq!(
        sandbox
            .run("get --json ..named_object[Crate]..vertices[0] a.3ds")
            .records()[0]["value"],
        json!(["NaN", "-Infinity", -1.0])
    );
}

#[test]
fn the_path_that_at_prints_selects_the_field_that_holds_the_byte() {
    let sandbox = Sandbox::new();
    for (name, bytes) in sound_files() {
        sandbox.write(&name, &bytes);
        for offset in (0..bytes.len()).step_by(bytes.len() / 5) {
            let at = sandbox
                .run(&format!("at --json {name} {offset:#x}"))
                .records()
                .remove(0);
            let (start, length) = (
                at["offset"].as_u64().unwrap() as usize,
                at["length"].as_u64().unwrap() as usize,
            );
            let got = sandbox
                .run(&format!(
                    "get --json {} {name}",
                    at["selector"].as_str().unwrap()
                ))
                .records();
            assert!(
                (start..start + length).contains(&offset)
                    && got.len() == 1
                    && got[0]["offset"] == start,
                "{name} {offset}: {at}"
            );
        }
        sandbox
            .run(&format!("at {name} {}", bytes.len()))
            .says(1, "past the end");
    }
}

#[test]
fn a_tree_is_cut_short_unless_all_is_asked_for() {
    let sandbox = Sandbox::with(&["baseq3/maps/room.bsp"]);
    let tree = |flags: &str| {
        sandbox.run(&format!(
            "tree --from lightvols baseq3/maps/room.bsp {flags}"
        ))
    };
    tree("--depth 1").says(0, "… 42 more of 50 (--all)");
    assert_eq!(tree("--json --depth 1").records()[0]["omitted"], 34);
    assert_eq!(tree("--json --depth 1 --all").records().len(), 51);
}

#[test]
fn spans_in_a_compressed_file_say_so() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    sandbox
        .run("tree --depth 1 scene.blend")
        .says(0, "offsets count in the unpacked stream");
    sandbox
        .run("at scene.blend 200000")
        .says(0, "of the unpacked stream");
}

#[test]
fn the_sdna_is_a_catalog_and_a_record_for_each_struct() {
    let sandbox = Sandbox::with(&["old/powerpc.blend", "arm.b3d"]);
    assert_eq!(
        sandbox.run("sdna old/powerpc.blend").out.lines().count(),
        1 + 18
    );
    let list = &sandbox
        .run("sdna --json old/powerpc.blend ListBase")
        .records()[0];
    assert_eq!(
        (&list["size"], &list["fields"][1]["offset"]),
        (&json!(8), &json!(4))
    );
    sandbox
        .run("sdna old/powerpc.blend scene")
        .says(1, "did you mean `Scene`?");
    sandbox
        .run("sdna arm.b3d")
        .says(1, "only a .blend has an SDNA");
}

#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn a_c_compiler_accepts_the_declarations_and_their_sizes() {
    let run = Sandbox::with(&["scene.blend"]).shell(
        "b3dump sdna --c scene.blend > dna.c && cc -std=c11 -fsyntax-only dna.c && grep -c 'sizeof' dna.c",
    );
    assert!(
        run.code == Some(0) && run.out.trim().parse::<usize>().unwrap() > 900,
        "{run:?}"
    );
}

#[test]
fn a_name_from_a_file_puts_no_control_character_in_any_output() {
    let (sandbox, name) = (Sandbox::new(), "\x1b]0;x\x07\u{9b}2J\u{202e}\x7f\r");
    let cube = |half| {
        studio::file(
            [
                studio::material(name, [0; 3], &[name]),
                studio::cuboid(name, [half; 3], [0.0; 3], name),
            ],
            [],
        )
        .bytes
    };
    sandbox
        .write("a.3ds", cube(1.0))
        .write("b.3ds", cube(2.0))
        .write("c.csv", format!("CreateMeshBuilder\nLoadTexture,{name}"));
    for command in [
        ".",
        "info .",
        "tree --all .",
        "get ..name .",
        "get ..nope .",
        "audit .",
        "deps .",
        "at a.3ds 36",
        "diff a.3ds b.3ds",
        "extract a.3ds --force -o out",
    ] {
        for flags in ["", " --json"] {
            let run = sandbox.run(&format!("{command}{flags}"));
            let text = run.out + &run.err;
            assert!(
                !text.is_empty()
                    && !text.contains(|character| character != '\n'
                        && b3dump_core::units::is_unprintable(character)),
                "{command}: {text:?}"
            );
        }
    }
}
