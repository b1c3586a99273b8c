//! The overview, `info`, `tree`, `get`, `sdna` and `at`.

use b3dump_core::units::is_unprintable;
use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::{studio, valid_files};
use serde_json::json;

use crate::sandbox::{Sandbox, text_at};

const ONE_OF_EACH: [&str; 5] = [
    "arm.b3d",
    "baseq3/maps/room.bsp",
    "crates.3ds",
    "old/powerpc.blend",
    "signal.csv",
];

/// It would set a terminal's title, clear its screen, and turn the text around.
const CONTROL_CHARACTERS: &str = "\x1b]0;x\x07\u{9b}2J\u{202e}\x7f\r";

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
        // One snapshot serves Windows too.
        let printed = sandbox.run(line).out.replace('\\', "/");
        insta::assert_snapshot!(name, printed, line);
    }
}

#[test]
fn the_overview_of_a_default_scene_fits_a_screen() {
    const ROWS: usize = 40;
    const COLUMNS: usize = 80;
    let run = Sandbox::with(&["scene.blend"]).run("scene.blend");
    run.says(0, "1920 × 1080");
    assert!(run.out.lines().count() <= ROWS, "{}", run.out);
    for line in run.out.lines() {
        assert!(line.chars().count() <= COLUMNS, "{line}");
    }
}

#[test]
fn one_scalar_prints_bare_and_several_print_with_their_paths() {
    let sandbox = Sandbox::with(&["scene.blend", "old/powerpc.blend", "baseq3/maps/room.bsp"]);
    assert_eq!(sandbox.run("get SC.r.xsch scene.blend").out, "1920\n");
    let text = sandbox.run("get entities[0].classname baseq3/maps/room.bsp");
    assert_eq!(text.out, "worldspawn\n");
    let several = sandbox.run("get SC.r.xsch scene.blend old/powerpc.blend");
    assert_eq!(
        several.out,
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
    let file = scene(Layout::LITTLE_64).finish();
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", &file.bytes);

    let width = json!({
        "schema": 1,
        "path": "a.blend",
        "selector": "SC[Scene].r.xsch",
        "type": "short",
        "offset": file.offset("100.r.xsch"),
        "length": 2,
        "value": 800,
    });
    assert_eq!(
        sandbox.run("get --json SC.r.xsch a.blend").records(),
        [width]
    );

    let render = sandbox.run("get --json SC.r a.blend").first_record();
    assert_eq!(render["value"]["ysch"], 600);

    let pointer = sandbox
        .run("get --json OB[Sail].data a.blend")
        .first_record();
    assert_eq!(pointer["value"], "0x12c");
    assert_eq!(pointer["target"], "ME[Cloth]");

    // The block's header, and then its data.
    let block = sandbox.run("get --raw IM.packedfile.data[] a.blend");
    assert_eq!(block.out.len(), 24 + 8);
}

#[test]
fn what_is_not_a_number_is_a_string() {
    let file = studio::crates().with("vertices", [f32::NAN, f32::NEG_INFINITY]);
    let sandbox = Sandbox::new();
    sandbox.write("a.3ds", file);
    let run = sandbox.run("get --json ..named_object[Crate]..vertices[0] a.3ds");
    assert_eq!(
        run.first_record()["value"],
        json!(["NaN", "-Infinity", -1.0])
    );
}

#[test]
fn the_path_that_at_prints_selects_the_field_that_holds_the_byte() {
    let sandbox = Sandbox::new();
    for (name, bytes) in valid_files() {
        sandbox.write(&name, &bytes);
        let size = bytes.len();
        for offset in (0..size).step_by(size / 5) {
            let run = sandbox.run(&format!("at --json {name} {offset:#x}"));
            let field = run.first_record();
            let context = format!("{name} {offset}: {field}");
            let start = field["offset"].as_u64().unwrap() as usize;
            let length = field["length"].as_u64().unwrap() as usize;
            assert!((start..start + length).contains(&offset), "{context}");

            let selector = text_at(&field, "selector");
            let run = sandbox.run(&format!("get --json {selector} {name}"));
            assert_eq!(run.records().len(), 1, "{context}");
            assert_eq!(run.first_record()["offset"], start, "{context}");
        }
        sandbox
            .run(&format!("at {name} {size}"))
            .says(1, "past the end");
    }
}

#[test]
fn a_tree_is_cut_short_unless_all_is_asked_for() {
    let sandbox = Sandbox::with(&["baseq3/maps/room.bsp"]);
    let tree = "tree --from lightvols baseq3/maps/room.bsp --depth 1";
    sandbox.run(tree).says(0, "… 42 more of 50 (--all)");
    let cut_short = sandbox.run(&format!("{tree} --json"));
    assert_eq!(cut_short.first_record()["omitted"], 34);
    let whole = sandbox.run(&format!("{tree} --json --all"));
    assert_eq!(whole.records().len(), 51);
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
    // A heading, and a line for each struct.
    let catalog = sandbox.run("sdna old/powerpc.blend").out;
    assert_eq!(catalog.lines().count(), 1 + 18);

    let run = sandbox.run("sdna --json old/powerpc.blend ListBase");
    let list_base = run.first_record();
    assert_eq!(list_base["size"], 8);
    assert_eq!(list_base["fields"][1]["offset"], 4);

    sandbox
        .run("sdna old/powerpc.blend scene")
        .says(1, "did you mean `Scene`?");
    sandbox
        .run("sdna arm.b3d")
        .says(1, "only a .blend has an SDNA");
}

#[test]
fn two_catalogs_differ_in_structs_and_fields() {
    let sandbox = Sandbox::with(&["old/powerpc.blend", "scene.blend", "shot.blend"]);
    let compare = |words: &str| {
        sandbox.run(&format!(
            "sdna old/powerpc.blend {words} --diff scene.blend"
        ))
    };
    let id = compare("ID");
    id.says(1, "    ~ char name[24] → char name[258]\n");
    id.says(1, "    + IDProperty *system_properties\n");

    // Its pointers are wider, but it is declared alike.
    let list = compare("ListBase");
    list.says(0, "");
    assert_eq!(list.out, "");

    let added = compare("--json vec2f").first_record();
    assert_eq!(added["change"], "added");
    assert_eq!(added["new"]["size"], 8);
    assert_eq!(added["fields"][1]["new"]["declarator"], "y");

    compare("mesh").says(2, "did you mean `Mesh`?");
    let backwards = sandbox.run("sdna scene.blend --diff old/powerpc.blend");
    backwards.says(1, "- vec2f: 8 bytes, 2 fields\n");
    assert_eq!(sandbox.run("sdna scene.blend --diff shot.blend").out, "");
}

#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn a_c_compiler_accepts_the_declarations_and_their_sizes() {
    let run = Sandbox::with(&["scene.blend"]).shell(
        "set -e
        b3dump sdna --c scene.blend > dna.c
        cc -std=c11 -fsyntax-only dna.c
        grep -c sizeof dna.c",
    );
    run.exits_with(0);
    let checked_sizes: usize = run.out.trim().parse().unwrap();
    assert!(checked_sizes > 900, "{run:?}");
}

#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn no_name_that_the_compiler_knows_breaks_the_declarations() {
    use b3dump_testdata::blend::{Builder, Layout};

    let sandbox = Sandbox::new();
    let macros = sandbox.shell("echo '#include <stdint.h>' | cc -D_GNU_SOURCE -dM -E -");
    let mut names = vec!["_Bool", "__int128", "__asm__", "typeof_unqual", "intptr_t"];
    for line in macros.out.lines() {
        names.extend(line.split([' ', '(']).nth(1));
    }
    assert!(names.contains(&"SIZE_MAX"), "{macros:?}");
    let mut structs = String::new();
    for name in names {
        structs += &format!("{name}: int {name}, void *{name}_\n");
    }
    let file = Builder::new(Layout::LARGE, &structs).finish();
    sandbox.write("a.blend", file.bytes);

    let run = sandbox.shell(
        "set -e
        b3dump sdna --c a.blend > dna.c
        cc -D_GNU_SOURCE -std=gnu2x -fsyntax-only dna.c
        cat dna.c",
    );
    run.says(0, "int SIZE_MAX_;");
}

/// A cube whose object, material and texture are all named with control characters.
fn cube_with_control_characters(half: f32) -> Vec<u8> {
    let name = CONTROL_CHARACTERS;
    let material = studio::material(name, [0; 3], &[name]);
    let cube = studio::cuboid(name, [half; 3], [0.0; 3], name);
    studio::file([material, cube], []).bytes
}

#[test]
fn a_name_from_a_file_puts_no_control_character_in_any_output() {
    let sandbox = Sandbox::new();
    sandbox.write("a.3ds", cube_with_control_characters(1.0));
    sandbox.write("b.3ds", cube_with_control_characters(2.0));
    let object = format!("CreateMeshBuilder\nLoadTexture,{CONTROL_CHARACTERS}");
    sandbox.write("c.csv", object);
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
            assert!(!text.is_empty(), "{command}");
            let without_newlines = text.replace('\n', "");
            assert!(
                !without_newlines.contains(is_unprintable),
                "{command}: {text:?}"
            );
        }
    }
}
