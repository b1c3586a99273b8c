//! A pack carries off no private file, and is written over no input.

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::pack::gzip;

use crate::sandbox::{Sandbox, needing};

/// A .blend with an ocean that is baked into `folder`.
fn ocean(folder: &str) -> Vec<u8> {
    let structs = "OceanModifierData: char cachepath[256], int cached";
    let mut file = Builder::new(Layout::LARGE, structs);
    file.block("OB", "Object", 100, &[("id.name", Text("OBSea"))]);
    let fields = [("cachepath", Text(folder)), ("cached", Int(1))];
    file.block("DATA", "OceanModifierData", 10, &fields);
    file.finish().bytes
}

#[test]
fn only_assets_are_taken_from_outside_and_from_hidden_places() {
    let sandbox = Sandbox::new();
    let key = sandbox.absolute("home/key");
    let paths = [&key, "//../home/notes.png", "//../home/mail.gz", "//.env"];
    sandbox.write("p/a.blend", needing(&paths));
    for name in ["home/key", "home/notes.png", "p/.env"] {
        sandbox.write(name, "a secret\n");
    }
    sandbox.write("home/mail.gz", gzip(b"a secret\n"));

    let run = sandbox.run("pack p -o out");
    run.says(1, "it is some text, outside the tree");
    run.says(1, "it is some text, in a hidden place");
    assert!(!sandbox.path("out").exists());
    sandbox.run("pack p -o out --allow-missing").exits_with(1);
    assert_eq!(sandbox.files_under("out"), ["a.blend"]);

    let run = sandbox.run("pack p -o all --allow-unknown");
    run.says(0, "From outside the tree\n  home/key\n");
    assert_eq!(sandbox.files_under("all").len(), 5);
}

#[test]
fn a_text_does_not_pass_for_an_asset_by_a_word_in_it() {
    let sandbox = Sandbox::new();
    let object = "ssh me@work\nCreateMeshBuilder\n";
    let texts = [
        ("history", object),
        ("todo.txt", "glTF export\n"),
        ("memo", "the moov atom\n"),
        ("seats", "P1 4 4 Ann\n"),
        ("hut.csv", object),
        ("hut.x", "xof 0303txt 0032\n"),
        ("logo.svg", "<svg></svg>"),
    ];
    let mut paths = Vec::new();
    for (name, text) in texts {
        sandbox.write(&format!("home/{name}"), text);
        paths.push(format!("//../home/{name}"));
    }
    let paths = Vec::from_iter(paths.iter().map(String::as_str));
    sandbox.write("p/a.blend", needing(&paths));
    let run = sandbox.run("pack p -o out --allow-missing");
    run.says(1, "home/todo.txt\n    named in p/a.blend: it is some text,");
    let names = ["hut.csv", "hut.x", "logo.svg"];
    assert_eq!(sandbox.files_under("out/_outside/home"), names);
}

#[test]
fn caches_are_known_by_their_first_bytes() {
    let sandbox = Sandbox::new();
    sandbox.write("far/a.abc", b"Ogawa\xFF\0\x01");
    sandbox.write("far/b.vdb", b" BDV\0\0\0\0\xE0\0");
    sandbox.write("far/c.usdc", b"PXR-USDC\0\x08");
    let paths = ["//../far/a.abc", "//../far/b.vdb", "//../far/c.usdc"];
    sandbox.write("p/a.blend", needing(&paths));
    assert_eq!(sandbox.into_pack("p").files_under("pack").len(), 4);
}

#[test]
fn what_is_no_asset_is_listed_even_from_the_tree() {
    let sandbox = Sandbox::new();
    let paths = ["//tax.pdf", "//wood.png"];
    sandbox.write("downloads/a.blend", needing(&paths));
    sandbox.write("downloads/sea.blend", ocean("//bake"));
    sandbox.write("downloads/tax.pdf", "%PDF-1.7\n");
    sandbox.touch(&["downloads/wood.png"]);
    for frame in 1..=12 {
        sandbox.write(&format!("downloads/bake/disp_{frame}.exr"), [1, 2, 3]);
    }
    let run = sandbox.run("pack downloads/a.blend downloads/sea.blend -o out");
    let list = "not known as assets\n  downloads/tax.pdf\n  downloads/bake/*.exr (12 files)\n\n";
    run.says(0, list);
}

#[cfg(unix)]
#[test]
fn a_link_counts_as_the_file_that_it_leads_to() {
    let sandbox = Sandbox::new();
    let paths = ["//key.png", "//far/key", "//sky.png", "//pipe.png"];
    sandbox.write("p/a.blend", needing(&paths));
    sandbox.write("home/key", "a secret\n");
    sandbox.touch(&["home/sky.png"]);
    let script = "cd p; ln -s ../home/key key.png; ln -s ../home/key key.blend; \
                  ln -s ../home far; ln -s ../home/sky.png .; mkfifo pipe.png";
    sandbox.shell(script).exits_with(0);

    let run = sandbox.run("pack p -o out --allow-missing");
    run.says(1, "From outside the tree\n  p/sky.png\n    by a link to");
    run.says(1, "it is no regular file");
    assert_eq!(sandbox.files_under("out"), ["a.blend", "sky.png"]);
    assert!(!sandbox.path("out/sky.png").is_symlink());
}

#[test]
fn a_cache_folder_is_taken_only_as_far_as_it_is_one() {
    let sandbox = Sandbox::new();
    sandbox.write("p/own.blend", ocean("//bake"));
    sandbox.write("p/here.blend", ocean("//"));
    sandbox.write("p/photos.blend", ocean("//../photos"));
    sandbox.touch(&["p/bake/disp_1.exr", "p/bake/foam_1.exr", "p/bake/.keep"]);
    sandbox.touch(&["p/disp_1.exr", "p/diary.txt", "photos/me.png"]);
    let inputs = "p/own.blend p/here.blend p/photos.blend";
    let run = sandbox.run(&format!("pack {inputs} -o out --allow-missing"));
    run.says(1, "it lacks disp_*.exr");
    let names = [
        "bake/disp_1.exr",
        "bake/foam_1.exr",
        "disp_1.exr",
        "here.blend",
        "own.blend",
        "photos.blend",
    ];
    assert_eq!(sandbox.files_under("out"), names);
}

#[test]
fn no_input_is_written_over() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["//tex/wood.png"]));
    sandbox.write("props/b.blend", needing(&[]));
    sandbox.touch(&["tex/wood.png"]);
    sandbox.run("pack a.blend -o old.zip").exits_with(0);
    let before = sandbox.files_under(".");
    for arguments in [
        "a.blend -o a.blend",
        "a.blend -o .",
        "a.blend -o tex",
        "a.blend -o tex/wood.png",
        "a.blend -o old.zip --search-path old.zip",
        ". -o props",
        ". -o .",
        "old.zip -o old.zip",
    ] {
        let run = sandbox.run(&format!("pack {arguments} --force"));
        run.says(2, "never writes to one");
    }
    assert_eq!(sandbox.files_under("."), before);
}

#[test]
fn an_earlier_pack_in_the_tree_is_replaced_and_not_packed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["//lost/wood.png"]));
    sandbox.touch(&["tex/wood.png"]);
    sandbox.run("pack . -o out --find-missing").exits_with(0);
    sandbox.write("out/notes.txt", "mine");
    for flags in ["", " --dry-run"] {
        let run = sandbox.run(&format!("pack . -o out --find-missing{flags}"));
        run.says(2, "--force overwrites it");
    }
    let run = sandbox.run("pack . -o out --find-missing --force");
    run.exits_with(0);
    let names = ["a.blend", "notes.txt", "tex/wood.png"];
    assert_eq!(sandbox.files_under("out"), names);
}

#[test]
fn what_cannot_be_packed_at_all_is_wrong_usage() {
    let sandbox = Sandbox::new();
    sandbox.run("pack . -o out").says(2, "found no asset");
    sandbox.run("pack a.blend -o out").says(2, "no such file");
    sandbox.run("pack - -o out").says(2, "standard input");
    sandbox.run("pack .").says(2, "--output");
}

#[cfg(unix)]
#[test]
fn linked_folders_do_not_make_a_pack_endless() {
    let sandbox = Sandbox::new();
    let text = "[Include]\nleft/a.animated\nright/a.animated\n";
    sandbox.write("a.animated", text);
    sandbox.shell("ln -s . left; ln -s . right").exits_with(0);
    let run = sandbox.run("pack a.animated -o out");
    run.says(1, "links give it more than 16 paths");
}
