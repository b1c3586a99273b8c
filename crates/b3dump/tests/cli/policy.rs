//! What fails an audit: its flags, and the config file.

use b3dump_testdata::read;

use crate::sandbox::{Sandbox, needing};

#[test]
fn only_findings_at_the_threshold_fail() {
    // The signal has two warnings, and the old scene a note.
    let sandbox = Sandbox::with(&["signal.csv", "old/powerpc.blend"]);
    let cases = [
        ("audit signal.csv", 1),
        ("audit signal.csv --fail-on error", 0),
        ("audit old", 0),
        ("audit old --fail-on note", 1),
        (
            "audit signal.csv --ignore missing-file --ignore suspicious-number",
            0,
        ),
    ];
    for (line, code) in cases {
        assert_eq!(sandbox.run(line).code, Some(code), "{line}");
    }
    let selected = sandbox.audit("signal.csv --select missing-file,cycle");
    assert_eq!(selected, ["signal.csv missing-file"]);

    sandbox.write("cut.3ds", &read("crates.3ds")[..40]);
    sandbox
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

/// Files on which each key of [`CONFIG`] has an effect.
fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("b3dump.toml", CONFIG);
    for name in ["assets/a.csv", "assets/a.bak.csv", "assets/attic/b.csv"] {
        sandbox.write(name, read("signal.csv"));
    }
    sandbox.write("assets/new.blend", needing(&["p:\\PROJ\\t\\a.png"]));
    sandbox.write("assets/scene.blend", read("scene.blend"));
    sandbox.touch(&["shared/lamp.png", "assets/t/a.png"]);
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
    let sandbox = project();
    let expected = sandbox.run("audit assets");

    let text = format!("\u{FEFF}{}", CONFIG.replace('\n', "\r\n"));
    sandbox.write("b3dump.toml", &text);
    assert_eq!(sandbox.run("audit assets"), expected);

    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("b3dump.toml", utf16);
    assert_eq!(sandbox.run("audit assets"), expected);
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
    let sandbox = Sandbox::new();
    for (text, words) in cases {
        sandbox.write("b3dump.toml", text);
        sandbox.run("audit .").says(2, words);
    }
}

/// The exit status of a run whose output nobody reads, which must make no complaint.
#[cfg(unix)]
fn status_with_closed_pipe(sandbox: &Sandbox, line: &str) -> i32 {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = crate::sandbox::Run::of(sandbox.command(line).stdout(writer));
    assert_eq!(run.err, "");
    run.code.unwrap()
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_does_not_change_the_verdict() {
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend"]);
    for index in 0..300 {
        sandbox.write(&format!("t/{index}.b3d"), read("hut.b3d"));
    }
    assert_eq!(status_with_closed_pipe(&sandbox, "audit t --json"), 0);

    // The one file with findings comes last, long after the first write has failed.
    sandbox.write("t/z.csv", read("signal.csv"));
    sandbox.write("all.jsonl", sandbox.run("audit t --json").out);
    for line in [
        "audit t --json",
        "audit t",
        "report all.jsonl --json",
        "diff scene.blend edits/moved.blend",
    ] {
        assert_eq!(status_with_closed_pipe(&sandbox, line), 1, "{line}");
    }
}
