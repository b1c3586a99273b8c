//! What `extract` and the HTML report write.

use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::bsp::ENTITIES;
use b3dump_testdata::read;

use crate::picture::{Picture, Rgba};
use crate::sandbox::Sandbox;

const RED: Rgba = [255, 0, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];
const ORANGE: Rgba = [255, 128, 0, 255];

#[test]
fn extract_writes_what_is_inside_and_overwrites_only_when_forced() {
    let sandbox = Sandbox::with(&["old/powerpc.blend"]);
    let run = sandbox.run("extract old/powerpc.blend -o out");
    assert_eq!(
        run.out,
        "out/thumbnail.png\nout/packed/flag.png\nout/texts/notes.py\n"
    );
    assert_eq!(sandbox.read_text("out/packed/flag.png"), "pixels");
    assert_eq!(
        sandbox.read_text("out/texts/notes.py"),
        "import bpy\nprint(1)"
    );
    // The .blend has the bottom row first.
    let thumbnail = Picture::read(&sandbox, "out/thumbnail.png");
    assert_eq!(thumbnail.width, 1);
    assert_eq!(thumbnail.pixels, [BLUE, RED]);

    sandbox.write("out/texts/notes.py", "mine");
    sandbox
        .run("extract old/powerpc.blend -o out")
        .says(2, "--force");
    assert_eq!(sandbox.read_text("out/texts/notes.py"), "mine");
    sandbox
        .run("extract old/powerpc.blend -o out --force")
        .says(0, "notes.py");
}

#[test]
fn extract_writes_the_script_and_the_image_that_blender_packed() {
    let sandbox = Sandbox::with(&["shot.blend"]);
    sandbox
        .run("extract shot.blend -o shot")
        .says(0, "setup.py");
    let packed = sandbox.list("shot/packed");
    let image = Picture::read(&sandbox, &format!("shot/packed/{}", packed[0]));
    assert_eq!(image.at(0, 0), ORANGE);
}

#[test]
fn extract_writes_a_maps_geometry_entities_and_lightmaps() {
    let sandbox = Sandbox::with(&["baseq3/maps/room.bsp"]);
    sandbox
        .run("extract baseq3/maps/room.bsp -o map")
        .says(0, "room.obj");
    assert_eq!(sandbox.read_text("map/entities.txt"), ENTITIES);
    // In this lightmap, a pixel's red is its column and its green is its row.
    let lightmap = Picture::read(&sandbox, "map/lightmaps/lm_0000.png");
    assert_eq!(lightmap.width, 128);
    assert_eq!(lightmap.at(5, 3), [5, 3, 7, 255]);
}

#[test]
fn an_obj_is_in_world_space() {
    let object = "\
Vertex 9,9,9
Vertex 0,0,1
Vertex 0,1,1
Vertex 1,0,1
Face 1,2,3
Translate 5,0,0
Color 255,0,0";
    let sandbox = Sandbox::new();
    sandbox.write("a.b3d", object);
    sandbox.run("extract a.b3d -o .");

    let obj = sandbox.read_text("a.obj");
    let lines: Vec<_> = obj
        .lines()
        .filter(|line| line.starts_with("v ") || line.starts_with("f "))
        .collect();
    assert_eq!(
        lines,
        ["v 5 0 -1", "v 6 0 -1", "v 5 1 -1", "f 1/1/1 2/2/2 3/3/3"]
    );
    assert_eq!(sandbox.read_text("a.mtl"), "newmtl material\nKd 1 0 0\n");
}

#[test]
fn names_from_a_file_stay_inside_the_directory_and_apart() {
    let mut file = scene(Layout::LARGE);
    file.text(700, "../../evil.py", 0, &["x"]);
    file.text(710, "/tmp/evil.py", 0, &["x"]);
    file.text(720, "..", 0, &["x"]);
    file.text(730, "C:\\EVIL.py", 0, &["x"]);
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", file.finish().bytes);

    sandbox.run("extract a.blend -o a/b").says(0, "evil");
    assert_eq!(sandbox.list(""), ["a", "a.blend"]);
    assert_eq!(sandbox.list("a"), ["b"]);
    let texts = ["EVIL-3.py", "_", "evil-2.py", "evil.py", "notes.py"];
    assert_eq!(sandbox.list("a/b/texts"), texts);

    #[cfg(unix)]
    sandbox
        .shell("mkdir c; ln -s ../a c/texts; b3dump extract a.blend -o c --force")
        .says(2, "is a link");
}

#[test]
fn a_damaged_file_gives_what_can_be_had_and_its_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.3ds", &read("crates.3ds")[..700]);
    for line in ["preview cut.3ds -o cut.png", "extract cut.3ds -o ."] {
        sandbox.run(line).says(1, "the file ends at offset 700");
    }
    assert_eq!(
        sandbox.list(""),
        ["cut.3ds", "cut.mtl", "cut.obj", "cut.png"]
    );
}

#[test]
fn the_page_holds_text_from_files_only_as_escaped_data() {
    let sandbox = Sandbox::new();
    sandbox.write("a.b3d", "Cube 1,1,1\n</script><img src=x onerror=alert(1)>");
    sandbox.run("audit . --html out.html").says(1, "Failed");
    let page = sandbox.read_text("out.html");
    assert!(page.contains(r"\u003c/script\u003e\u003cimg"));
    assert!(!page.contains("<img src=x"));
    // The page loads nothing from the network.
    assert!(!page.contains("http://"));
    assert!(!page.contains("https://"));
}
