//! A needed file must be more than present.

use b3dump_testdata::{blitz3d, studio};

use crate::sandbox::{Sandbox, needing};

#[test]
fn a_stand_in_is_reported_once_under_its_own_path_for_every_format() {
    let sandbox = Sandbox::new();
    let material = studio::material("M", [0; 3], &["wood.png"]);
    sandbox.write("a.3ds", studio::file([material], []).bytes);
    sandbox.write(
        "b.b3d",
        blitz3d::file([blitz3d::textures(&["wood.png"])]).bytes,
    );
    sandbox.write("c.blend", needing(&["//wood.png"]));
    sandbox.write(
        "d.csv",
        "CreateMeshBuilder\nCube,1,1,1\nLoadTexture,wood.png",
    );

    let stand_ins = [
        ("", "empty"),
        (
            "version https://git-lfs.github.com/spec/v1\n",
            "Git LFS pointer",
        ),
        ("<!DOCTYPE html><html><title>404</title>", "web page"),
        ("404: Not Found", "text"),
    ];
    for (content, words) in stand_ins {
        sandbox.write("wood.png", content);
        let run = sandbox.run("audit . --select unusable-file");
        run.says(1, "wood.png (needed by a.3ds and 3 more)");
        run.says(1, words);
        run.says(1, "1 warning");
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_is_never_opened_and_is_not_called_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", needing(&["//wood.png"]));
    let run = sandbox.shell("mkfifo wood.png && b3dump audit a.blend");
    run.says(1, "image `//wood.png` can't be read: it is no regular file");
}

#[test]
fn a_path_without_the_two_slashes_counts_from_the_working_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("shots/a.blend", needing(&["tex/wood.png"]));
    sandbox.touch(&["shots/tex/wood.png"]);
    sandbox.run("audit shots").says(1, "it is beside this file");
    assert_eq!(sandbox.run("deps shots --unused").out, "");

    sandbox.touch(&["tex/wood.png"]);
    let expected = ["shots/a.blend working-directory-path"];
    assert_eq!(sandbox.audit("shots"), expected);
}

#[test]
fn an_audit_of_nothing_does_not_pass() {
    let sandbox = Sandbox::new();
    sandbox.write("t/prices.csv", "item,price\ntea,2\n");
    let run = sandbox.run("audit t --all");
    run.says(0, "  t/prices.csv\nNothing to audit");
    assert!(!run.out.contains("Passed"), "{run:?}");
    sandbox.run("audit t --fail-on-empty").exits_with(1);
    sandbox
        .run("audit t --json --all")
        .says(0, "passed over t/prices.csv");
}
