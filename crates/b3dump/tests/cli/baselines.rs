//! Baselines, which accept the findings that a project already has.

use b3dump_testdata::blend::dna::{IMA_SRC_FILE, TXT_ISSCRIPT};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::read;

use crate::sandbox::{NOTHING, Sandbox};

/// A .blend with an image and a script, which `padding` bytes push along.
fn shot(padding: usize, image: &str, script: &str) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    file.raw("REND", 1, &vec![0; padding]);
    file.image(100, image, IMA_SRC_FILE);
    file.text(200, "a.py", TXT_ISSCRIPT, &[script]);
    file.finish().bytes
}

/// An openBVE object with `count` misspelled commands, no two alike.
fn typos(count: usize) -> String {
    (0..count)
        .map(|index| format!("Cube 1,1,1\nVertx {index}\n"))
        .collect()
}

#[test]
fn a_baseline_survives_a_save_that_moves_everything_and_fails_on_what_is_new() {
    let sandbox = Sandbox::new();
    let signal = read("signal.csv");
    sandbox.write("a/d/shot.blend", shot(16, "//t\\a.png", "rig()"));
    sandbox.write("a/signal.csv", &signal);
    sandbox
        .run("audit a --write-baseline known.json")
        .says(0, "accepts 4 findings");

    // The same faults, in another folder and at other offsets and lines.
    sandbox.write("b/d/shot.blend", shot(999, "//t/a.png", "rig()"));
    sandbox.write("b/signal.csv", [b"; new\r\n", signal.as_slice()].concat());
    for audited in ["b", "b/d", "b/d/shot.blend"] {
        sandbox
            .run(&format!("audit {audited} --baseline known.json"))
            .says(0, "The baseline accepts");
    }

    // Other faults in the same file, and the same faults in another file.
    sandbox.write("b/d/shot.blend", shot(16, "//t/b.png", "steal()"));
    sandbox.write("b/e/signal.csv", &signal);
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
    sandbox.write("a.b3d", typos(30));
    sandbox.run("audit a.b3d --write-baseline known.json");
    sandbox.write("a.b3d", typos(31));
    let new = sandbox.audit("a.b3d --baseline known.json");
    assert_eq!(new, ["a.b3d unknown-command"]);
}

#[test]
fn past_the_first_twenty_it_matters_not_who_wrote_a_baseline_or_who_reads_it() {
    let sandbox = Sandbox::new();
    let save = |object: String| {
        sandbox.write("art/a.b3d", object);
        sandbox.write("a.jsonl", sandbox.run("audit --json art").out);
    };
    let commands = ["audit art", "report a.jsonl"];
    for writer in commands {
        save(typos(30));
        sandbox
            .run(&format!("{writer} --write-baseline known.json"))
            .says(0, "accepts 30 findings");
        for (object, code, words) in [
            (typos(30), 0, "accepts 30 findings"),
            (typos(25), 0, "accepts 25 findings"),
            (typos(31), 1, "unknown-command"),
            (
                format!("Cube 1,1,1\nVertx 99\n{}", typos(30)),
                1,
                "unknown-command",
            ),
        ] {
            save(object);
            for reader in commands {
                let line = format!("{reader} --baseline known.json");
                sandbox.run(&line).says(code, words);
            }
        }
    }
}

#[test]
fn a_baseline_knows_its_tree_from_above_and_a_copy_of_it_still_works() {
    let sandbox = Sandbox::new();
    sandbox.write("repo/assets/signal.csv", read("signal.csv"));
    sandbox.run("audit repo/assets --write-baseline repo/known.json");
    let baseline = sandbox.read_text("repo/known.json");
    assert!(baseline.starts_with(r#"{"version": 1, "root": "assets", "#));
    for audited in ["repo", ".", "repo/assets/signal.csv"] {
        sandbox
            .run(&format!("audit {audited} --baseline repo/known.json"))
            .says(0, "accepts 2 findings");
    }

    // A file of the same name deeper in the tree is another file.
    sandbox.write("repo/assets/new/signal.csv", read("signal.csv"));
    let new = sandbox.audit("repo/assets/new --baseline repo/known.json");
    assert_eq!(new.len(), 2);

    sandbox.write("known.json", baseline);
    sandbox.write("assets/b/signal.csv", read("signal.csv"));
    assert_eq!(sandbox.audit("assets/b --baseline known.json"), NOTHING);
}
