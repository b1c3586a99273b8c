//! Packing .blend files: where their files go, and which paths change.

use std::fs;

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::{IMA_SRC_FILE, IMA_SRC_SEQUENCE, IMA_SRC_TILED};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::media::png;
use b3dump_testdata::pack::gzip;

use crate::sandbox::{NOTHING, Sandbox, needing};

/// A .blend whose object `Thing` uses the first of its `images`, and that links `Thing` from each
/// of its `libraries`.
pub(crate) fn blend(images: &[&str], libraries: &[&str]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    let fields = [("id.name", Text("OBThing")), ("data", Int(100))];
    file.block("OB", "Object", 10, &fields);
    for (address, path) in (100..).zip(images) {
        file.image(address, path, IMA_SRC_FILE);
    }
    for (address, path) in (900..).step_by(10).zip(libraries) {
        file.library(address, path, &["OBThing"]);
    }
    file.finish().bytes
}

impl Sandbox {
    /// The absolute path of `name`, as a file would store it.
    pub(crate) fn absolute(&self, name: &str) -> String {
        self.path(name).to_str().unwrap().to_owned()
    }

    /// The files under `folder` at any depth, sorted.
    pub(crate) fn files_under(&self, folder: &str) -> Vec<String> {
        let mut files = Vec::new();
        for name in self.list(folder) {
            let path = format!("{folder}/{name}");
            if self.path(&path).is_dir() {
                let inner = self.files_under(&path).into_iter();
                files.extend(inner.map(|inner| format!("{name}/{inner}")));
            } else {
                files.push(name);
            }
        }
        files
    }

    /// Packs into `out`, and gives a new sandbox that has the pack as `pack`. This one is gone.
    #[track_caller]
    pub(crate) fn into_pack(self, arguments: &str) -> Self {
        self.run(&format!("pack {arguments} -o out")).exits_with(0);
        let moved = Self::new();
        fs::rename(self.path("out"), moved.path("pack")).unwrap();
        moved
    }

    /// The paths that `file` itself stores, sorted.
    pub(crate) fn stored_paths(&self, file: &str) -> Vec<String> {
        let mut paths = Vec::new();
        for record in self.run(&format!("deps --json {file}")).records() {
            let dependency = &record["dependency"];
            if dependency["via"].is_null() {
                paths.push(dependency["path"].as_str().unwrap().to_owned());
            }
        }
        paths
    }
}

fn with_library_above() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("film/shots/a.blend", blend(&[], &["//../lib/b.blend"]));
    sandbox.write("film/lib/b.blend", blend(&[r"//tex\wood.png"], &[]));
    sandbox.touch(&["film/lib/tex/wood.png", "film/lib/tex/unused.png"]);
    sandbox
}

#[test]
fn a_relative_layout_is_kept_byte_for_byte() {
    let sandbox = with_library_above();
    let run = sandbox.run("pack film/shots/a.blend -o first");
    run.says(0, "To open in the pack\n  shots/a.blend\n");
    run.says(0, "From outside the tree\n  film/lib/b.blend\n");
    let names = sandbox.files_under("first");
    assert_eq!(names, ["lib/b.blend", "lib/tex/wood.png", "shots/a.blend"]);
    for name in names {
        let original = sandbox.read(&format!("film/{name}"));
        assert_eq!(sandbox.read(&format!("first/{name}")), original);
    }
}

#[test]
fn what_lies_beyond_a_named_tree_is_brought_in() {
    let moved = with_library_above().into_pack("film/shots");
    let names = [
        "_outside/lib/b.blend",
        "_outside/lib/tex/wood.png",
        "a.blend",
    ];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[test]
fn a_path_that_climbs_far_does_not_show_the_folders_above() {
    let sandbox = Sandbox::new();
    let shot = "me/work/client/film/a.blend";
    sandbox.write(shot, needing(&["//../../../../stock/sky.png"]));
    sandbox.touch(&["stock/sky.png"]);
    let moved = sandbox.into_pack(shot);
    let names = ["_outside/stock/sky.png", "a.blend"];
    assert_eq!(moved.files_under("pack"), names);
}

#[test]
fn data_that_its_library_no_longer_holds_is_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", blend(&[], &["//b.blend"]));
    sandbox.write("b.blend", blend(&[], &[]));
    sandbox.run("pack a.blend -n").exits_with(0);

    sandbox.write("b.blend", needing(&[]));
    let run = sandbox.run("pack a.blend -o out");
    run.says(1, "named in a.blend: it no longer holds OB[Thing]");
    assert!(!run.err.contains("--find-missing"));
    assert!(!sandbox.path("out").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_shows_a_missing_file_once() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["//wood.png"]));
    let run = sandbox.shell("script -qec 'b3dump pack a.blend -n' /dev/null");
    assert_eq!(run.out.matches("wood.png").count(), 1);
    assert!(sandbox.run("pack a.blend -n").err.contains("wood.png"));
}

#[test]
fn every_spelling_of_a_file_leads_to_one_copy() {
    let sandbox = Sandbox::new();
    let absolute = sandbox.absolute("p/tex/wood.png");
    let spellings = [
        absolute.as_str(),
        "//TEX/Wood.PNG",
        "tex/wood.png",
        r"P:\proj\tex\wood.png",
        "//../p/tex/wood.png",
        "//lost/wood.png",
    ];
    sandbox.write("p/a.blend", gzip(&needing(&spellings)));
    sandbox.touch(&["p/tex/wood.png"]);
    let moved = sandbox.into_pack(r"p --map-path P:\proj=p --find-missing");
    assert_eq!(moved.files_under("pack"), ["a.blend", "tex/wood.png"]);
    assert_eq!(moved.stored_paths("pack/a.blend"), ["//tex/wood.png"]);
    assert!(moved.read("pack/a.blend").starts_with(b"\x1F\x8B"));
}

#[test]
fn libraries_are_rewritten_from_their_new_places_even_in_a_circle() {
    let sandbox = Sandbox::new();
    let library = sandbox.absolute("far/lib/b.blend");
    let shot = sandbox.absolute("p/a.blend");
    let wood = sandbox.absolute("p/wood.png");
    sandbox.write("p/a.blend", blend(&[], &[&library]));
    sandbox.write("far/lib/b.blend", blend(&[&wood, "//../sky.png"], &[&shot]));
    sandbox.touch(&["p/wood.png", "far/sky.png"]);
    let moved = sandbox.into_pack("p/a.blend");
    let paths = ["//../../a.blend", "//../../wood.png", "//../far/sky.png"];
    assert_eq!(moved.stored_paths("pack/_outside/lib/b.blend"), paths);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[cfg(target_os = "linux")]
#[test]
fn files_with_one_name_stay_apart() {
    let sandbox = Sandbox::new();
    let files = [
        "p/a.png",
        "p/A.png",
        "x/tex/a.png",
        "y/Tex/a.png",
        "p/a:b.png",
    ];
    for (width, name) in (1..).zip(files) {
        sandbox.write(name, png(width, 1));
    }
    let paths = files.map(|name| sandbox.absolute(name));
    sandbox.write("p/s.blend", needing(&paths.each_ref().map(String::as_str)));
    let moved = sandbox.into_pack("p");
    let names = [
        "a-2.png",
        "A.png",
        "_outside/tex/a.png",
        "_outside/Tex-2/a.png",
        "a%3Ab.png",
    ];
    let mut stored = names.map(|name| format!("//{name}"));
    stored.sort();
    assert_eq!(moved.stored_paths("pack/s.blend"), stored);
    for (width, name) in (1..).zip(names) {
        assert_eq!(moved.read(&format!("pack/{name}")), png(width, 1));
    }
}

#[test]
fn tiles_and_frames_move_together() {
    let sandbox = Sandbox::new();
    let tiles = sandbox.absolute("far/Skin.<UDIM>.PNG");
    let tiled = [
        ("id.name", Text("IMskin")),
        ("name", Text(&tiles)),
        ("source", Int(IMA_SRC_TILED)),
        ("tiles.first", Int(10)),
    ];
    let mut file = Builder::new(Layout::LARGE, "");
    file.block("IM", "Image", 100, &tiled);
    let first_tile = [("next", Int(11)), ("tile_number", Int(1001))];
    file.block("DATA", "ImageTile", 10, &first_tile);
    file.block("DATA", "ImageTile", 11, &[("tile_number", Int(1002))]);
    file.image(101, "//gone/fire_01.png", IMA_SRC_SEQUENCE);
    sandbox.write("p/a.blend", file.finish().bytes);
    sandbox.touch(&["far/skin.1001.png", "p/fx/fire_01.png", "p/fx/fire_02.png"]);
    let run = sandbox.run("pack p -n --find-missing");
    run.says(1, "it lacks Skin.1002.PNG");

    sandbox.touch(&["far/skin.1002.png"]);
    let moved = sandbox.into_pack("p --find-missing");
    let paths = ["//_outside/far/skin.<UDIM>.png", "//fx/fire_01.png"];
    assert_eq!(moved.stored_paths("pack/a.blend"), paths);
    assert_eq!(moved.files_under("pack").len(), 5);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[test]
fn a_library_brings_what_is_not_linked_but_need_not_have_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", blend(&[], &["//b.blend"]));
    let images = ["//used.png", "//other.png", "//gone.png"];
    sandbox.write("b.blend", blend(&images, &[]));
    sandbox.touch(&["used.png", "other.png"]);
    let run = sandbox.run("pack a.blend -o all");
    run.says(0, "Lacking, but not loaded\n  //gone.png");
    let all = ["a.blend", "b.blend", "other.png", "used.png"];
    assert_eq!(sandbox.files_under("all"), all);

    let moved = sandbox.into_pack("a.blend --linked-only");
    let linked = ["a.blend", "b.blend", "used.png"];
    assert_eq!(moved.files_under("pack"), linked);
}

#[test]
fn nothing_is_written_while_something_is_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", blend(&["//gone\x1b[2J.png"], &["//cut.blend"]));
    sandbox.write("cut.blend", &blend(&[], &[])[..200]);
    let run = sandbox.run("pack a.blend -o out");
    run.says(1, "Missing\n  //gone\\x1b[2J.png\n    named in a.blend");
    run.says(1, "Damaged or unreadable\n  cut.blend");
    assert!(!run.err.contains('\x1b'));
    sandbox.run("pack cut.blend -o out").says(1, "nothing is");
    assert_eq!(sandbox.list(""), ["a.blend", "cut.blend"]);

    let run = sandbox.run("pack a.blend -o out --allow-missing");
    run.says(1, "not whole");
    assert_eq!(sandbox.files_under("out"), ["a.blend", "cut.blend"]);
}

#[test]
fn a_namesake_is_taken_only_if_it_is_the_only_one() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&[r"C:\art\Wood.png"]));
    sandbox.touch(&["one/wood.png"]);
    sandbox.run("pack . -n").says(1, "--find-missing");
    let run = sandbox.run("pack . -n --find-missing");
    run.says(0, "taken from one/wood.png");

    sandbox.touch(&["two/wood.png"]);
    let run = sandbox.run("pack . -n --find-missing");
    run.says(1, "it may be one/wood.png\n    it may be two/wood.png");
}

#[test]
fn a_path_that_does_not_fit_stops_even_a_dry_run() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["//wood.png"]));
    let deep = format!("{}/", "d".repeat(200)).repeat(6);
    sandbox.touch(&[&format!("{deep}wood.png")]);
    for flags in ["--dry-run", "--allow-missing"] {
        let run = sandbox.run(&format!("pack a.blend -o out --find-missing {flags}"));
        run.says(1, "Paths that don't fit\n  //wood.png");
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn the_records_tell_the_whole_plan() {
    let sandbox = Sandbox::new();
    let sky = sandbox.absolute("far/sky.png");
    sandbox.write("p/a.blend", needing(&[&sky, "//gone.png"]));
    sandbox.touch(&["far/sky.png"]);
    let run = sandbox.run("pack p --json -o out.zip --allow-missing");
    assert_eq!(run.column("type"), ["file", "file", "missing", "summary"]);
    let records = run.records();
    assert_eq!(records[0]["path"], "far/sky.png");
    assert_eq!(records[0]["outside"], true);
    assert_eq!(records[1]["rewritten"][0]["to"], "_outside/far/sky.png");
    assert_eq!(records[2]["user"], "p/a.blend");
    let size = sandbox.read("p/a.blend").len() + sandbox.read("far/sky.png").len();
    assert_eq!(records[3]["size"], size);
    assert_eq!(records[3]["whole"], false);
    assert_eq!(records[3]["written"], true);
}

#[test]
fn what_is_brought_in_lies_at_the_top_however_far_that_rises() {
    let sandbox = Sandbox::new();
    let sky = sandbox.absolute("far/sky.png");
    let wood = sandbox.absolute("film/tex/wood.png");
    let images = [&sky, &wood, "//../TEX/oak.png"];
    sandbox.write("film/shots/a.blend", needing(&images));
    sandbox.touch(&["far/sky.png", "film/tex/wood.png", "film/tex/oak.png"]);
    let moved = sandbox.into_pack("film/shots/a.blend");
    let names = [
        "_outside/far/sky.png",
        "shots/a.blend",
        "tex/oak.png",
        "tex/wood.png",
    ];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.audit("pack"), NOTHING);
}

#[test]
fn what_a_library_that_was_found_by_its_name_links_is_needed() {
    let sandbox = Sandbox::new();
    let mut shot = Builder::new(Layout::LARGE, "");
    shot.library(900, "//lost/set.blend", &["OBThing"]);
    shot.library(910, "//props.blend", &["IM101"]);
    sandbox.write("a.blend", shot.finish().bytes);
    sandbox.write("set.blend", blend(&[], &["//props.blend"]));
    sandbox.write("props.blend", blend(&["//gone.png", "//wood.png"], &[]));
    sandbox.touch(&["wood.png"]);
    let run = sandbox.run("pack a.blend -n --find-missing --linked-only");
    run.says(1, "Missing\n  //gone.png");
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf_8_are_spelt_out() {
    let sandbox = Sandbox::new();
    sandbox.write("p/a.blend", needing(&["//wood.png"]));
    sandbox.touch(&["p/wood.png"]);
    let script = r"mkdir t; mv p t/$(printf 'caf\351')";
    sandbox.shell(script).exits_with(0);
    let moved = sandbox.into_pack("t");
    let names = ["caf%E9/a.blend", "caf%E9/wood.png"];
    assert_eq!(moved.files_under("pack"), names);
    assert_eq!(moved.audit("pack"), NOTHING);
}
