//! What a release promised stays: the names that programs use, and the files that users stored.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::repository;
use crate::sandbox::{NOTHING, Sandbox, text_at};

/// Lines are only ever added to it: `B3DUMP_UPDATE=1 cargo test` adds what is new.
const RELEASED: &str = "crates/b3dump/tests/cli/released.txt";

const SAMPLES: [&str; 7] = [
    "shot.blend",
    "scene.blend",
    "edits/moved.blend",
    "crates.3ds",
    "arm.b3d",
    "baseq3/maps/room.bsp",
    "signal.csv",
];

/// A run of each command that prints JSON.
const RUNS: [&str; 13] = [
    "info .",
    "audit .",
    "deps .",
    "files .",
    "rules",
    "tree --hex . --glob !*.blend",
    "get OB.data scene.blend",
    "at arm.b3d 40",
    "sdna scene.blend ID",
    "diff scene.blend edits/moved.blend",
    "extract arm.b3d -o out",
    "export arm.b3d signal.csv -o exported",
    "preview arm.b3d -o arm.png",
];

/// Version 1 of a baseline, as it was released.
const STORED_BASELINE: &str = r#"{"version": 1, "findings": [
{"path":"signal.csv","rule":"missing-file","subject":"lamp.png","count":1},
{"path":"signal.csv","rule":"suspicious-number","subject":"AddVertex,0.2,3.5.0,-0.11","count":1}
]}"#;

/// Version 1 of an audit's record, as it was released.
const STORED_AUDIT: &str = concat!(
    r#"{"schema":1,"path":"a.blend","size":9,"format":"blend","status":"ok","#,
    r#""properties":{"version":279},"counts":{"blocks":9},"#,
    r#""dependencies":[{"path":"//a.png","kind":"image","resolved":[]}],"#,
    r#""findings":[{"rule":"missing-file","severity":"warning","message":"gone","#,
    r#""offset":1,"length":2}]}"#,
);

/// Adds the path of every key in `value`, however deep, after `prefix`.
fn add_keys(names: &mut BTreeSet<String>, prefix: &str, value: &Value) {
    match value {
        Value::Array(items) => {
            for item in items {
                add_keys(names, prefix, item);
            }
        }
        Value::Object(entries) => {
            for (key, inner) in entries {
                let path = format!("{prefix}.{key}");
                add_keys(names, &path, inner);
                names.insert(path);
            }
        }
        _ => {}
    }
}

/// The line for a record of `tree`: its file's extension, and the last name in its selector.
fn selector_line(node: &Value) -> String {
    let extension = text_at(node, "path").rsplit('.').next().unwrap();
    // What is in brackets comes from the file, and is no promise of ours.
    let selector = text_at(node, "selector");
    let without_brackets: String = selector.split(['[', ']']).step_by(2).collect();
    let name = without_brackets.rsplit('.').next().unwrap();
    format!("selector {extension} {name}")
}

/// Every flag, rule, key and selector that the command has today, as the lines of [`RELEASED`].
fn current_names() -> BTreeSet<String> {
    let sandbox = Sandbox::with(&SAMPLES);
    let mut names = BTreeSet::new();
    for command in sandbox.subcommands() {
        for flag in sandbox.flags(&command) {
            names.insert(format!("flag {command} {flag}"));
        }
    }
    for rule in sandbox.run("rules --json").column("name") {
        names.insert(format!("rule {rule}"));
    }
    for line in RUNS {
        let command = line.split(' ').next().unwrap();
        for record in sandbox.run(&format!("{line} --json")).records() {
            add_keys(&mut names, &format!("key {command} "), &record);
            if command == "tree" {
                names.insert(selector_line(&record));
            }
        }
    }
    names
}

#[test]
fn every_flag_rule_key_and_selector_that_was_released_is_still_there() {
    let current = current_names();
    let listed = repository::read(RELEASED);
    let released: BTreeSet<_> = listed.lines().map(str::to_owned).collect();
    let gone: Vec<_> = released.difference(&current).collect();
    assert_eq!(gone, NOTHING, "these were released, and must stay");

    if repository::is_updating() {
        let lines: String = current.iter().map(|name| format!("{name}\n")).collect();
        fs::write(repository::path(RELEASED), lines).unwrap();
    } else {
        let new: Vec<_> = current.difference(&released).collect();
        assert_eq!(
            new, NOTHING,
            "these are new; run the tests with B3DUMP_UPDATE=1"
        );
    }
}

#[test]
fn a_stored_baseline_and_a_stored_audit_open() {
    let sandbox = Sandbox::with(&["signal.csv"]);
    sandbox.write("known.json", STORED_BASELINE);
    sandbox
        .run("audit . --baseline known.json")
        .says(0, "accepts 2 findings");

    let rooted = STORED_BASELINE.replace(r#""findings""#, r#""root": "..", "findings""#);
    sandbox.write("ci/known.json", rooted);
    sandbox
        .run("audit . --baseline ci/known.json")
        .says(0, "accepts 2 findings");

    sandbox.write("saved.jsonl", STORED_AUDIT);
    sandbox
        .run("report saved.jsonl")
        .says(1, "warning[missing-file] at 0x1: gone");
    sandbox
        .run("audit . --baseline saved.jsonl")
        .says(2, "not a baseline");
}
