//! Policy, the config file and baselines.

use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::read;

use crate::sandbox::{Sandbox, needing};

#[test]
fn only_findings_at_the_threshold_fail() {
    let sandbox = Sandbox::with(&["signal.csv", "old/powerpc.blend"]);
    let code = |arguments: &str| sandbox.run(&format!("audit {arguments}")).code.unwrap();
    assert_eq!(
        [
            "signal.csv",
            "signal.csv --fail-on error",
            "old",
            "old --fail-on note"
        ]
        .map(code),
        [1, 0, 0, 1]
    );
    assert_eq!(
        sandbox.audit("signal.csv --select missing-file,cycle"),
        ["signal.csv missing-file"]
    );
    assert_eq!(
        code("signal.csv --ignore missing-file --ignore suspicious-number"),
        0
    );
    sandbox
        .write("cut.3ds", &read("crates.3ds")[..40])
        .run("audit cut.3ds --ignore truncated")
        .says(0, "Passed");
    sandbox
        .run("audit . --ignore missing-fle")
        .says(2, "did you mean `missing-file`?");
}

/// Version 1 as it was released. It must open in every later release, unchanged.
const CONFIG: &str = r#"version = 1
fail-on = "error"
ignore = ["suspicious-number"]
exclude = ["attic", "*.bak.csv"]
search-paths = ["shared"]
blender-version = "4.2"

[severity]
too-new = "error"

[map-paths]
'P:\proj' = "assets"
"#;

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["assets/a.csv", "assets/a.bak.csv", "assets/attic/b.csv"] {
        sandbox.write(name, read("signal.csv"));
    }
    sandbox
        .write("shared/lamp.png", "")
        .write("assets/t/a.png", "")
        .write("assets/new.blend", needing(&["p:\\PROJ\\t\\a.png"]));
    sandbox
        .write("assets/scene.blend", read("scene.blend"))
        .write("b3dump.toml", CONFIG);
    sandbox
}

#[test]
fn the_config_file_is_found_above_and_flags_win_over_it() {
    let sandbox = project();
    assert_eq!(
        sandbox.audit("assets"),
        [
            "assets/new.blend newer-version",
            "assets/scene.blend too-new"
        ]
    );
    sandbox.run("audit assets").says(1, "error[too-new]");
    sandbox
        .run("audit assets --blender-version 5.0")
        .says(0, "no findings in 3 files");
    assert_eq!(
        sandbox.audit("assets --select suspicious-number"),
        ["assets/a.csv suspicious-number"]
    );
    assert_eq!(sandbox.audit("assets --no-config").len(), 8);
    assert_eq!(sandbox.run("files assets").out.lines().count(), 3);
}

#[test]
fn the_config_file_may_come_from_windows() {
    let (sandbox, marked) = (
        project(),
        format!("\u{FEFF}{}", CONFIG.replace('\n', "\r\n")),
    );
    let due = sandbox.run("audit assets");
    assert_eq!(
        sandbox.write("b3dump.toml", &marked).run("audit assets"),
        due
    );
    assert_eq!(
        sandbox
            .write(
                "b3dump.toml",
                marked
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect::<Vec<_>>()
            )
            .run("audit assets"),
        due
    );
}

#[test]
fn a_fault_in_the_config_file_is_named_with_its_place() {
    let cases = [
        (
            "\nignore = [\"cycle\", \"cicle\"]",
            "there is no rule `cicle`; did you mean `cycle`?",
        ),
        (
            "\n\nfail_on = \"note\"",
            "b3dump.toml:3:1: unknown field `fail_on`",
        ),
        (
            "fail-on = \"fatal\"",
            "expected one of `error`, `warning`, `note`",
        ),
        ("blender-version = 4.2", "in quotes"),
        ("exclude = [\"a[\"]", "the glob `a[` is not valid"),
        ("version = 2\nnew-key = 1", "upgrade"),
    ];
    for (text, words) in cases {
        Sandbox::new()
            .write("b3dump.toml", text)
            .run("audit .")
            .says(2, words);
    }
}

#[test]
fn a_baseline_survives_a_save_that_moves_everything_and_fails_on_what_is_new() {
    let sandbox = Sandbox::new();
    let shot = |padding: usize, path: &str, code: &str| {
        Builder::new(Layout::LARGE, "")
            .raw("REND", 1, &vec![0; padding])
            .image(100, path, 1)
            .text(200, "a.py", 16, &[code])
            .finish()
            .bytes
    };
    sandbox
        .write("a/d/shot.blend", shot(16, "//t\\a.png", "rig()"))
        .write("a/signal.csv", read("signal.csv"));
    sandbox
        .run("audit a --write-baseline known.json")
        .says(0, "accepts 4 findings");

    sandbox
        .write("b/d/shot.blend", shot(999, "//t/a.png", "rig()"))
        .write(
            "b/signal.csv",
            [b"; new\r\n", &read("signal.csv")[..]].concat(),
        );
    for audited in ["b", "b/d", "b/d/shot.blend"] {
        sandbox
            .run(&format!("audit {audited} --baseline known.json"))
            .says(0, "The baseline accepts");
    }
    sandbox
        .write("b/d/shot.blend", shot(16, "//t/b.png", "steal()"))
        .write("b/e/signal.csv", read("signal.csv"));
    let new = [
        "b/d/shot.blend missing-file",
        "b/d/shot.blend autorun-script",
        "b/e/signal.csv suspicious-number",
        "b/e/signal.csv missing-file",
    ];
    assert_eq!(sandbox.audit("b --baseline known.json"), new);
}

#[test]
fn a_baseline_covers_findings_past_the_first_twenty() {
    let sandbox = Sandbox::new();
    let typos = |count| {
        (0..count)
            .map(|index| format!("Cube 1,1,1\nVertx {index}\n"))
            .collect::<String>()
    };
    sandbox
        .write("a.b3d", typos(30))
        .run("audit a.b3d --write-baseline known.json");
    assert_eq!(
        sandbox
            .write("a.b3d", typos(31))
            .audit("a.b3d --baseline known.json"),
        ["a.b3d unknown-command"]
    );
}

#[test]
fn a_baseline_knows_its_tree_from_above_and_a_copy_of_it_still_works() {
    let sandbox = Sandbox::new();
    sandbox.write("repo/assets/signal.csv", read("signal.csv"));
    sandbox.run("audit repo/assets --write-baseline repo/known.json");
    assert!(
        sandbox
            .read("repo/known.json")
            .starts_with(br#"{"version": 1, "root": "assets", "#)
    );
    for audited in ["repo", ".", "repo/assets/signal.csv"] {
        sandbox
            .run(&format!("audit {audited} --baseline repo/known.json"))
            .says(0, "accepts 2 findings");
    }
    sandbox.write("repo/assets/new/signal.csv", read("signal.csv"));
    assert_eq!(
        sandbox
            .audit("repo/assets/new --baseline repo/known.json")
            .len(),
        2
    );

    sandbox
        .write("known.json", sandbox.read("repo/known.json"))
        .write("assets/b/signal.csv", read("signal.csv"));
    assert_eq!(sandbox.audit("assets/b --baseline known.json"), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_does_not_change_the_verdict() {
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend"]);
    (0..300).for_each(|index| _ = sandbox.write(&format!("t/{index}.b3d"), read("hut.b3d")));
    let unread = |line: &str| {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = std::process::Command::new(crate::sandbox::BINARY);
        let output = command
            .args(line.split(' '))
            .current_dir(sandbox.path(""))
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(output.stderr, b"");
        output.status.code().unwrap()
    };
    assert_eq!(unread("audit t --json"), 0);
    sandbox
        .write("t/z.csv", read("signal.csv"))
        .write("all.jsonl", sandbox.run("audit t --json").out);
    let lines = [
        "audit t --json",
        "audit t",
        "report all.jsonl --json",
        "diff scene.blend edits/moved.blend",
    ];
    assert_eq!(lines.map(unread), [1; 4]);
}
