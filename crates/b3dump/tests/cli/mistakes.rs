//! What a slip on the command line is answered with.

use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::Sandbox;

/// Two assets, and a folder whose only file is an archive without any.
fn project() -> Sandbox {
    let sandbox = Sandbox::with(&["scene.blend", "hut.b3d"]);
    let archive = zip(&[("a.png", Vec::new())], Method::Stored);
    sandbox.write("empty/art.pk3", archive);
    sandbox
}

#[test]
fn a_misspelled_name_is_offered_the_nearest() {
    let sandbox = project();
    let cases = [
        ("audti . --html out.html", "b3dump audit"),
        ("scnee.blend", "scene.blend"),
        ("audit Hut.b3d", "hut.b3d"),
        ("deps hat.b3d", "hut.b3d"),
        ("files emtpy", "empty"),
        ("diff scene.blend scene.blen", "scene.blend"),
        ("info --files-from emtpy/art.pk3", "empty/art.pk3"),
    ];
    for (line, meant) in cases {
        sandbox
            .run(line)
            .says(2, &format!("did you mean `{meant}`?"));
    }
    sandbox
        .run("audit . --htm out.html")
        .says(2, "a similar argument exists: '--html'");
    sandbox
        .run("get SC.r.xsh scene.blend")
        .says(1, "(did you mean `xsch`?)");
    sandbox
        .run("get OB[cube] scene.blend")
        .says(1, "(did you mean `Cube`?)");
}

#[test]
fn each_slip_is_told_what_to_do_next() {
    let sandbox = project();
    let refused = [
        ("get scene.blend SC.r.xsch", "write the selector first"),
        (
            "diff scene.blend hut.b3d",
            "can't compare scene.blend (blend) with hut.b3d (openbve)",
        ),
        (
            "audit . --baseline known.json",
            "`--write-baseline` makes one",
        ),
        ("audit . --html -", "name one, or /dev/stdout"),
        (
            "empty/art.pk3!/a.bsp",
            "`b3dump info ARCHIVE` lists its assets",
        ),
        ("at empty/art.pk3 0", "empty/art.pk3 holds no asset"),
    ];
    for (line, words) in refused {
        sandbox.run(line).says(2, words);
    }
    sandbox
        .run("empty/art.pk3")
        .says(1, "file in empty/art.pk3");
    sandbox
        .run("audit empty")
        .says(0, "there was no asset to judge");
    sandbox
        .run("audit hut.b3d --map-path P:=gone")
        .says(0, "paths are mapped to gone, which is no directory");

    sandbox.write("b3dump.toml", "search-paths = ['gone']");
    sandbox
        .run("audit hut.b3d")
        .says(0, "search path gone is not there");
}

#[test]
fn an_input_that_a_wildcard_made_the_output_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("crate.b3d", "[MeshBuilder]\nCube 1,1,1\nLoad crate.png");
    sandbox.write("crate.png", "texture");
    sandbox.write("0.jsonl", "first");
    sandbox.write("1.jsonl", "");
    // A shell makes this of `report --html *.jsonl`.
    sandbox
        .run("report --html 0.jsonl 1.jsonl")
        .says(2, "is no report");
    sandbox
        .run("audit --sarif crate.png crate.b3d")
        .says(2, "is no report");
    sandbox
        .run("preview crate.b3d -o crate.png")
        .says(2, "never writes to one");
    assert_eq!(sandbox.read_text("crate.png"), "texture");
    assert_eq!(sandbox.read_text("0.jsonl"), "first");

    // A picture that the model does not load may be replaced.
    sandbox.write("view.png", "old");
    let run = sandbox.run("preview crate.b3d -o view.png --json");
    assert_eq!(run.column("written"), ["view.png"]);
    assert!(sandbox.read("view.png").starts_with(b"\x89PNG"));
}

#[test]
fn help_takes_its_colour_from_the_flag() {
    const ESCAPE: char = '\x1b';
    let sandbox = Sandbox::new();
    let always = sandbox.shell("b3dump --color always audit --help");
    assert!(always.out.contains(ESCAPE));
    let never = sandbox.shell("CLICOLOR_FORCE=1 b3dump audit --color=never --help");
    assert!(!never.out.contains(ESCAPE));
}
