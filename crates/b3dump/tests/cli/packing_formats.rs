//! Packing models, trains, routes and the members of archives.

use b3dump_testdata::media::png;
use b3dump_testdata::pack::{Method, zip};
use b3dump_testdata::{blitz3d, studio};

use crate::sandbox::{NOTHING, Sandbox, needing};

pub(crate) fn blitz_model(textures: &[&str]) -> Vec<u8> {
    blitz3d::file([blitz3d::textures(textures)]).bytes
}

pub(crate) fn studio_model(texture: &str) -> Vec<u8> {
    studio::file([studio::material("Paint", [0; 3], &[texture])], []).bytes
}

pub(crate) fn object(texture: &str) -> String {
    format!("CreateMeshBuilder\nCube,1,1,1\nLoadTexture,{texture}\n")
}

#[test]
fn a_texture_that_was_found_elsewhere_goes_beside_its_model() {
    let sandbox = Sandbox::new();
    let textures = [r"C:\art\bark.png", r"D:\x\leaf.png", r"tex\leaf.png"];
    sandbox.write("p/tree.b3d", blitz_model(&textures));
    sandbox.write("p/box.3ds", studio_model("WOOD.PNG"));
    sandbox.write("p/tex/leaf.png", png(1, 1));
    sandbox.write("far/leaf.png", png(2, 2));
    sandbox.touch(&["p/bark.png", "stock/wood.png"]);
    let moved = sandbox.into_pack(r"p --search-path stock --map-path D:\x=far");

    assert_eq!(moved.stored_paths("pack/box.3ds"), ["wood.png"]);
    // The loader would take the `leaf.png` beside the model for `tex\leaf.png` too.
    let paths = ["bark.png", "leaf-2.png", "leaf.png"];
    assert_eq!(moved.stored_paths("pack/tree.b3d"), paths);
    assert_eq!(moved.read("pack/leaf.png"), png(2, 2));
    assert_eq!(moved.read("pack/leaf-2.png"), png(1, 1));
    assert_eq!(moved.run("deps pack --missing").out, "");
}

#[test]
fn a_model_keeps_the_file_that_tells_its_program() {
    let sandbox = Sandbox::new();
    sandbox.write("moon/moon.ssc", "\"Moon\" \"Sol\" {}\n");
    sandbox.write("moon/models/moon.3ds", studio_model("rock.*"));
    sandbox.write("moon/LICENSE", "Free to use.\n");
    sandbox.touch(&["moon/textures/lores/rock.png"]);
    let moved = sandbox.into_pack("moon moon/LICENSE");
    let names = [
        "LICENSE",
        "models/moon.3ds",
        "moon.ssc",
        "textures/lores/rock.png",
    ];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.run("deps pack --missing").out, "");
}

#[test]
fn a_train_has_its_companions_and_what_it_shares_with_others() {
    let sandbox = Sandbox::new();
    sandbox.write("Train/a/train.dat", "OPENBVE");
    let cars = "[Car0]\nObject = ..\\Shared\\Car.animated\n";
    sandbox.write("Train/a/extensions.cfg", cars);
    sandbox.write("Train/shared/car.animated", "[Object]\nStates = car.csv\n");
    sandbox.write("Train/shared/car.csv", object("paint.png"));
    sandbox.touch(&["Train/a/Run0.wav", "Train/a/spare.wav"]);
    let run = sandbox.run("pack Train/a -n");
    run.says(1, "paint.png\n    named in Train/shared/car.csv");

    sandbox.touch(&["Train/a/old/paint.png"]);
    let moved = sandbox.into_pack("Train/a --find-missing");
    let names = [
        "a/Run0.wav",
        "a/extensions.cfg",
        "a/train.dat",
        "shared/car.animated",
        "shared/car.csv",
        "shared/paint.png",
    ];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.run("deps pack --missing").out, "");
}

#[test]
fn a_route_keeps_its_railway_folder() {
    let sandbox = Sandbox::new();
    let route = "Railway/Route/line/day.csv";
    let text = "With Structure\n$Include(objects.txt)\nWith Track\n0, .FreeObj 0;0\n";
    sandbox.write(route, text);
    let objects = ".FreeObj(0) line\\hut.csv\n";
    sandbox.write("Railway/Route/line/objects.txt", objects);
    sandbox.write("Railway/Object/line/hut.csv", object("hut.png"));
    sandbox.touch(&["Railway/Object/line/hut.png"]);
    let everything = sandbox.files_under(".");
    let moved = sandbox.into_pack(route);
    assert_eq!(moved.files_under("pack"), everything);
}

#[test]
fn a_name_is_rewritten_in_the_file_that_routes_include() {
    let sandbox = Sandbox::new();
    let text = "With Structure\n$Include(parts/all.txt)\nWith Track\n0, .FreeObj 0;0\n";
    sandbox.write("Railway/Route/day.csv", text);
    sandbox.write("Railway/Route/night.csv", text);
    let included = "Railway/Route/parts/all.txt";
    sandbox.write(included, ".FreeObj(0) C:\\x\\hut.csv\n");
    sandbox.write("Railway/Object/line/hut.csv", object("hut.png"));
    sandbox.touch(&["Railway/Object/line/hut.png"]);
    let run = sandbox.run("pack Railway/Route -n --find-missing");
    run.says(0, &format!("named in {included}\n"));

    let moved = sandbox.into_pack("Railway/Route --find-missing");
    let copy = moved.read_text(&format!("pack/{included}"));
    assert_eq!(copy, ".FreeObj(0) line\\hut.csv\n");
    assert_eq!(moved.read_text("pack/Railway/Route/day.csv"), text);
}

#[test]
fn a_lost_include_is_not_guessed_as_its_own_files_would_be_left_out() {
    let sandbox = Sandbox::new();
    let text = "With Structure\n$Include(all.txt)\nWith Track\n0, .FreeObj 0;0\n";
    sandbox.write("Railway/Route/day.csv", text);
    sandbox.write("Railway/Route/old/all.txt", ".FreeObj(0) hut.csv\n");
    sandbox.write("Railway/Object/hut.csv", object("hut.png"));
    let run = sandbox.run("pack Railway/Route/day.csv -n --find-missing");
    run.says(1, "it may be Railway/Route/old/all.txt");
}

#[test]
fn an_object_whose_path_climbs_far_does_not_show_the_folders_above() {
    let sandbox = Sandbox::new();
    let sign = "me/work/client/line/sign.csv";
    sandbox.write(sign, object("../../../../stock/plate.png"));
    sandbox.touch(&["stock/plate.png"]);
    let moved = sandbox.into_pack(sign);
    let names = ["_outside/stock/plate.png", "sign.csv"];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[test]
fn a_dry_run_finds_what_would_stop_the_writing() {
    let sandbox = Sandbox::new();
    let image = [png(1, 1), vec![7; 100_000], b"the end".to_vec()].concat();
    let members = [("a.blend", needing(&["//wood.png"])), ("wood.png", image)];
    let mut archive = zip(&members, Method::Stored);
    let last = archive.windows(7).position(|bytes| bytes == b"the end");
    archive[last.unwrap()] = 0;
    sandbox.write("all.zip", archive);
    for flags in ["-n", "-o out", "-o out --allow-missing"] {
        let run = sandbox.run(&format!("pack all.zip!/a.blend {flags}"));
        run.says(1, "Damaged or unreadable\n  all.zip!/wood.png");
    }
    assert_eq!(sandbox.files_under("out"), ["a.blend"]);

    let long = format!("p/{0}/{0}/a.blend", "n".repeat(130));
    sandbox.write(&long, needing(&[]));
    let run = sandbox.run("pack p -o out.pk3 -n");
    run.says(2, "is longer than an engine reads");
}

#[test]
fn a_member_of_an_archive_is_packed_with_the_members_that_it_loads() {
    let sandbox = Sandbox::new();
    let members = [
        ("shots/a.blend", needing(&["//../TEX/wood.png"])),
        ("tex/wood.png", png(1, 1)),
        ("tex/unused.png", png(1, 1)),
    ];
    sandbox.write("all.zip", zip(&members, Method::Deflated));
    let moved = sandbox.into_pack("all.zip!/shots/a.blend");
    assert_eq!(moved.files_under("pack"), ["shots/a.blend", "tex/wood.png"]);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[test]
fn a_path_that_the_program_refuses_is_named_and_can_be_mended() {
    let sandbox = Sandbox::new();
    sandbox.write("p/sign.csv", object(r"C:\art\plate.png"));
    sandbox.touch(&["p/plate.png"]);
    let run = sandbox.run("pack p -n");
    run.says(0, "Lacking, but not loaded\n  C:\\art\\plate.png");
    let moved = sandbox.into_pack("p --find-missing");
    assert_eq!(moved.stored_paths("pack/sign.csv"), ["plate.png"]);
    assert_eq!(moved.audit("pack"), NOTHING);
}
