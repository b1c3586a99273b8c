//! Dependencies that are paths, and `deps`.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::{blitz3d, studio};

use crate::sandbox::{Sandbox, needing};

fn linking(path: &str, linked: &[&str]) -> Vec<u8> {
    scene(Layout::LARGE)
        .library(900, path, linked)
        .finish()
        .bytes
}

#[test]
fn each_fault_of_a_path_has_its_rule() {
    let sandbox = Sandbox::new();
    sandbox.write("t/tex/a.png", "").write("out.png", "");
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
        assert_eq!(
            sandbox.audit("t"),
            rules
                .iter()
                .map(|rule| format!("t/shots/a.blend {rule}"))
                .collect::<Vec<_>>(),
            "{path}"
        );
    }
    sandbox
        .write("t/shots/a.blend", needing(&["//A.png"]))
        .run("audit t")
        .says(
            1,
            "`//A.png` is missing; a file of that name is at `tex/a.png`",
        );
}

#[cfg(unix)]
#[test]
fn a_network_path_is_never_opened_even_where_it_would_lead_somewhere() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["/bin/sh", "\\\\bin\\sh"]));
    let needs = sandbox.run("deps --json a.blend").records();
    assert_eq!(
        needs
            .iter()
            .map(|needed| needed["dependency"]["resolved"].as_array().unwrap().len())
            .collect::<Vec<_>>(),
        [1, 0]
    );
}

#[test]
fn search_paths_and_path_maps_add_places() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.blend",
        needing(&[
            "P:\\proj\\t\\a.png",
            "P:\\project\\b.png",
            "\\\\nas\\art\\c.png",
            "//d.png",
        ]),
    );
    sandbox
        .write("assets/t/a.png", "")
        .write("assets/ect/b.png", "")
        .write("assets/c.png", "")
        .write("more/d.png", "");
    let run = sandbox.run(
        "deps --paths a.blend --map-path P:\\proj=assets --map-path \\\\nas\\art=assets --search-path more",
    );
    assert_eq!(run.out, "assets/c.png\nassets/t/a.png\nmore/d.png\n");
    sandbox
        .run("audit a.blend --search-path nowhere")
        .says(2, "no such directory");
}

#[test]
fn tiles_and_sequences_stand_for_several_files() {
    let (sandbox, mut file) = (Sandbox::new(), Builder::new(Layout::LARGE, ""));
    file.block(
        "IM",
        "Image",
        100,
        &[
            ("id.name", Text("IMt")),
            ("name", Text("//t.<UDIM>.png")),
            ("source", Int(6)),
            ("tiles.first", Int(10)),
        ],
    );
    file.block(
        "DATA",
        "ImageTile",
        10,
        &[("next", Int(11)), ("tile_number", Int(1001))],
    )
    .block("DATA", "ImageTile", 11, &[("tile_number", Int(1002))]);
    sandbox.write(
        "a.blend",
        file.image(101, "//v2_0001.png", 2).finish().bytes,
    );
    [
        "t.1001.png",
        "t.1003.png",
        "v2_0002.png",
        "v2_0003.png",
        "v2_x.png",
    ]
    .iter()
    .for_each(|name| _ = sandbox.write(name, ""));
    assert_eq!(
        sandbox.run("deps --paths a.blend").out,
        "t.1001.png\nv2_0002.png\nv2_0003.png\n"
    );
    sandbox.run("audit a.blend").says(1, "lacks `t.1002.png`");
}

#[test]
fn old_formats_go_by_base_name_in_any_case_and_are_offered_near_misses() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.3ds",
        studio::file(
            [studio::material(
                "M",
                [0; 3],
                &["WOOD.PNG", "STOCK3VIEW.J", "ROOF.CEL"],
            )],
            [],
        )
        .bytes,
    );
    sandbox
        .write(
            "b.b3d",
            blitz3d::file([blitz3d::textures(&["C:\\work\\wood.png"])]).bytes,
        )
        .write("c/d.csv", "CreateMeshBuilder\nLoadTexture,..\\WOOD.png");
    ["wood.png", "stock3view.jpg", "roof.tga", "spare.wav"]
        .iter()
        .for_each(|name| _ = sandbox.write(name, ""));
    let run = sandbox.run("audit --all .");
    for words in [
        "`WOOD.PNG` is `wood.png` on disk",
        "`stock3view.jpg` is there",
        "`roof.tga` is there",
        "2 warnings",
    ] {
        run.says(1, words);
    }
    assert_eq!(
        sandbox.audit("b.b3d c"),
        [
            "b.b3d absolute-path",
            "c/d.csv case-mismatch",
            "c/d.csv outside-tree"
        ]
    );
    assert_eq!(sandbox.run("deps --unused .").out, "spare.wav\n");
}

#[test]
fn a_library_must_hold_what_is_linked_and_not_link_back() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.blend", linking("//lib/b.blend", &["MECloth", "OBGone"]))
        .write("lib/b.blend", linking("//c.blend", &[]));
    sandbox
        .write("lib/c.blend", needing(&[]))
        .run("audit .")
        .says(1, "`//lib/b.blend` no longer holds OB[Gone]");
    assert_eq!(sandbox.audit("."), ["./a.blend missing-linked-data"]);
    sandbox
        .write("lib/c.blend", linking("//../a.blend", &[]))
        .run("audit a.blend")
        .says(1, "a.blend → b.blend → c.blend → a.blend");
    assert_eq!(sandbox.audit("lib/b.blend"), ["lib/b.blend library-cycle"]);
    sandbox.write("lib/b.blend", &linking("//c.blend", &[])[..200]);
    assert_eq!(
        sandbox.audit("a.blend"),
        [""; 0],
        "nothing is known of a damaged library"
    );
}

#[test]
fn deps_follows_libraries_and_answers_who_needs_a_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.blend", linking("//lib/b.blend", &[]))
        .write("lib/b.blend", needing(&["//wood.png", "//gone.png"]));
    sandbox
        .write("lib/wood.png", "")
        .write("lib/spare.jpg", "")
        .write("other.blend", needing(&[]));
    let list = "a.blend\n  library  //lib/b.blend → lib/b.blend\n  image    //gone.png  missing  (via lib/b.blend)\n  image    //wood.png → lib/wood.png  (via lib/b.blend)\n";
    assert_eq!(sandbox.run("deps a.blend").out, list);
    assert_eq!(
        sandbox.run("deps a.blend --missing --paths").out,
        "//gone.png\n"
    );
    assert_eq!(
        sandbox
            .run("deps . --users-of lib/../lib/wood.png --paths")
            .out,
        "./a.blend\n./lib/b.blend\n"
    );
    sandbox
        .run("deps . --users-of lib/spare.jpg")
        .says(1, "none of the files read needs");
    assert_eq!(sandbox.run("deps . --unused").out, "lib/spare.jpg\n");
    sandbox.run("deps a.blend --dot").says(
        0,
        "\"a.blend\" -> \"lib/b.blend\";\n  \"lib/b.blend\" -> \"//gone.png\";",
    );
}
