//! What a slip on the command line is answered with.

use crate::sandbox::Sandbox;
use b3dump_testdata::pack::{Method, zip};

#[test]
fn each_slip_is_told_what_to_do_next() {
    let sandbox = Sandbox::with(&["scene.blend", "hut.b3d"]);
    sandbox.write(
        "empty/art.pk3",
        zip(&[("a.png", Vec::new())], Method::Stored),
    );
    let cases = [
        ("audti . --html out.html", 2, "did you mean `b3dump audit`?"),
        (
            "audit . --htm out.html",
            2,
            "a similar argument exists: '--html'",
        ),
        ("scnee.blend", 2, "did you mean `scene.blend`?"),
        ("audit Hut.b3d", 2, "did you mean `hut.b3d`?"),
        ("deps hat.b3d", 2, "did you mean `hut.b3d`?"),
        ("files emtpy", 2, "did you mean `empty`?"),
        (
            "diff scene.blend scene.blen",
            2,
            "did you mean `scene.blend`?",
        ),
        (
            "info --files-from emtpy/art.pk3",
            2,
            "did you mean `empty/art.pk3`?",
        ),
        ("get scene.blend SC.r.xsch", 2, "write the selector first"),
        ("get SC.r.xsh scene.blend", 1, "(did you mean `xsch`?)"),
        ("get OB[cube] scene.blend", 1, "(did you mean `Cube`?)"),
        (
            "diff scene.blend hut.b3d",
            2,
            "can't compare scene.blend (blend) with hut.b3d (openbve)",
        ),
        (
            "audit . --baseline known.json",
            2,
            "`--write-baseline` makes one",
        ),
        ("audit . --html -", 2, "name one, or /dev/stdout"),
        ("audit empty", 0, "there was no asset to judge"),
        (
            "audit hut.b3d --map-path P:=gone",
            0,
            "paths are mapped to gone, which is no directory",
        ),
        ("empty/art.pk3", 1, "file in empty/art.pk3"),
        (
            "empty/art.pk3!/a.bsp",
            2,
            "`b3dump info ARCHIVE` lists its assets",
        ),
        ("at empty/art.pk3 0", 2, "empty/art.pk3 holds no asset"),
    ];
    for (line, code, words) in cases {
        sandbox.run(line).says(code, words);
    }
    sandbox
        .write("b3dump.toml", "search-paths = ['gone']")
        .run("audit hut.b3d")
        .says(0, "search path gone is not there");
}

#[test]
fn an_input_that_a_wildcard_made_the_output_is_kept() {
    let sandbox = Sandbox::new();
    let model = "[MeshBuilder]\nCube 1,1,1\nLoad crate.png";
    sandbox
        .write("crate.b3d", model)
        .write("crate.png", "texture")
        .write("0.jsonl", "first")
        .write("1.jsonl", "");
    sandbox
        .run("report --html 0.jsonl 1.jsonl")
        .says(2, "is no report");
    sandbox
        .run("audit --sarif crate.png crate.b3d")
        .says(2, "is no report");
    sandbox
        .run("preview crate.b3d -o crate.png")
        .says(2, "never writes to one");
    assert_eq!(
        [sandbox.read("crate.png"), sandbox.read("0.jsonl")],
        [&b"texture"[..], b"first"]
    );
    let written = sandbox
        .write("view.png", "old")
        .run("preview crate.b3d -o view.png --json")
        .column("written");
    assert_eq!(
        (written, &sandbox.read("view.png")[1..4]),
        (vec!["view.png".into()], &b"PNG"[..])
    );
}

#[test]
fn help_takes_its_colour_from_the_flag() {
    let is_styled = |line: &str| Sandbox::new().shell(line).out.contains('\x1b');
    assert!(is_styled("b3dump --color always audit --help"));
    assert!(!is_styled(
        "CLICOLOR_FORCE=1 b3dump audit --color=never --help"
    ));
}
