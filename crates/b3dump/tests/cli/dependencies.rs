//! Dependencies that are paths, and `deps`.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_SEQUENCE, IMA_SRC_TILED};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::{blitz3d, studio};

use crate::sandbox::{Sandbox, needing};

/// A scene that links these IDs from the library at `path`.
fn linking(path: &str, linked: &[&str]) -> Vec<u8> {
    let mut file = scene(Layout::LARGE);
    file.library(900, path, linked);
    file.finish().bytes
}

#[test]
fn each_fault_of_a_path_has_its_rule() {
    let sandbox = Sandbox::new();
    sandbox.touch(&["t/tex/a.png", "out.png"]);
    let cases: [(&str, &[&str]); 8] = [
        ("//../tex/a.png", &[]),
        ("//..\\none\\..\\tex\\a.png", &[]),
        ("//../Tex/a.png", &["case-mismatch"]),
        ("//a.png", &["missing-file"]),
        ("//../../out.png", &["outside-tree"]),
        ("C:\\tex\\a.png", &["missing-file", "absolute-path"]),
        ("\\\\host\\share\\a.png", &["missing-file", "absolute-path"]),
        ("//../tex", &["missing-file"]),
    ];
    for (path, rules) in cases {
        sandbox.write("t/shots/a.blend", needing(&[path]));
        let expected: Vec<_> = rules
            .iter()
            .map(|rule| format!("t/shots/a.blend {rule}"))
            .collect();
        assert_eq!(sandbox.audit("t"), expected, "{path}");
    }

    sandbox.write("t/shots/a.blend", needing(&["//A.png"]));
    let hint = "`//A.png` is missing; a file of that name is at `tex/a.png`";
    sandbox.run("audit t").says(1, hint);
}

#[cfg(unix)]
#[test]
fn a_network_path_is_never_opened_even_where_it_would_lead_somewhere() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["/bin/sh", "\\\\bin\\sh"]));
    let mut files_found = Vec::new();
    for record in sandbox.run("deps --json a.blend").records() {
        let resolved = record["dependency"]["resolved"].as_array().unwrap();
        files_found.push(resolved.len());
    }
    assert_eq!(files_found, [1, 0]);
}

#[test]
fn search_paths_and_path_maps_add_places() {
    let sandbox = Sandbox::new();
    let images = [
        "P:\\proj\\t\\a.png",
        "P:\\project\\b.png",
        "\\\\nas\\art\\c.png",
        "//d.png",
    ];
    sandbox.write("a.blend", needing(&images));
    sandbox.touch(&["assets/t/a.png", "assets/c.png", "more/d.png"]);
    // This would be found if `P:\proj` were taken to match the start of `P:\project`.
    sandbox.touch(&["assets/ect/b.png"]);

    let maps = "--map-path P:\\proj=assets --map-path \\\\nas\\art=assets";
    let run = sandbox.run(&format!("deps --paths a.blend {maps} --search-path more"));
    assert_eq!(run.out, "assets/c.png\nassets/t/a.png\nmore/d.png\n");
    sandbox
        .run("audit a.blend --search-path nowhere")
        .says(2, "no such directory");
}

#[test]
fn tiles_and_sequences_stand_for_several_files() {
    let tiled = [
        ("id.name", Text("IMt")),
        ("name", Text("//t.<UDIM>.png")),
        ("source", Int(IMA_SRC_TILED)),
        ("tiles.first", Int(10)),
    ];
    let first_tile = [("next", Int(11)), ("tile_number", Int(1001))];
    let second_tile = [("tile_number", Int(1002))];
    let mut file = Builder::new(Layout::LARGE, "");
    file.block("IM", "Image", 100, &tiled);
    file.block("DATA", "ImageTile", 10, &first_tile);
    file.block("DATA", "ImageTile", 11, &second_tile);
    file.image(101, "//v2_0001.png", IMA_SRC_SEQUENCE);

    let sandbox = Sandbox::new();
    sandbox.write("a.blend", file.finish().bytes);
    sandbox.touch(&["t.1001.png", "t.1003.png"]);
    sandbox.touch(&["v2_0002.png", "v2_0003.png", "v2_x.png"]);
    let found = sandbox.run("deps --paths a.blend").out;
    assert_eq!(found, "t.1001.png\nv2_0002.png\nv2_0003.png\n");
    sandbox.run("audit a.blend").says(1, "lacks `t.1002.png`");
}

#[test]
fn old_formats_go_by_base_name_in_any_case_and_are_offered_near_misses() {
    // 3D Studio cuts a name to twelve characters.
    let material = studio::material("M", [0; 3], &["WOOD.PNG", "STOCK3VIEW.J", "ROOF.CEL"]);
    let textures = blitz3d::textures(&["C:\\work\\wood.png"]);
    let sandbox = Sandbox::new();
    sandbox.write("a.3ds", studio::file([material], []).bytes);
    sandbox.write("b.b3d", blitz3d::file([textures]).bytes);
    sandbox.write("c/d.csv", "CreateMeshBuilder\nLoadTexture,..\\WOOD.png");
    sandbox.touch(&["wood.png", "stock3view.jpg", "roof.tga", "spare.wav"]);

    let run = sandbox.run("audit --all .");
    run.says(1, "`WOOD.PNG` is `wood.png` on disk");
    run.says(1, "`stock3view.jpg` is there");
    run.says(1, "`roof.tga` is there");
    run.says(1, "2 warnings");
    let expected = ["b.b3d absolute-path", "c/d.csv outside-tree"];
    assert_eq!(sandbox.audit("b.b3d c"), expected);
    assert_eq!(sandbox.run("deps --unused .").out, "spare.wav\n");
}

#[test]
fn deps_follows_libraries_and_answers_who_needs_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", linking("//lib/b.blend", &["IM100", "IM101"]));
    sandbox.write("lib/b.blend", needing(&["//wood.png", "//gone.png"]));
    sandbox.write("other.blend", needing(&[]));
    sandbox.touch(&["lib/wood.png", "lib/spare.jpg"]);

    let list = "\
a.blend
  library  //lib/b.blend → lib/b.blend
  image    //gone.png  missing  (via lib/b.blend)
  image    //wood.png → lib/wood.png  (via lib/b.blend)
";
    assert_eq!(sandbox.run("deps a.blend").out, list);
    let missing = sandbox.run("deps a.blend --missing --paths");
    assert_eq!(missing.out, "//gone.png\n");
    let users = sandbox.run("deps . --users-of lib/../lib/wood.png --paths");
    assert_eq!(users.out, "./a.blend\n./lib/b.blend\n");
    sandbox
        .run("deps . --users-of lib/spare.jpg")
        .says(1, "none of the files read needs");
    assert_eq!(sandbox.run("deps . --unused").out, "lib/spare.jpg\n");
    let edges = "\"a.blend\" -> \"lib/b.blend\";\n  \"lib/b.blend\" -> \"//gone.png\";";
    sandbox.run("deps a.blend --dot").says(0, edges);
}
