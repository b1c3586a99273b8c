//! What a release promised stays: the names that programs use, and the files that users stored.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::sandbox::Sandbox;

/// Lines are only ever added to it: `B3DUMP_UPDATE=1 cargo test` adds what is new.
const RELEASED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/released.txt");
const SAMPLES: [&str; 7] = [
    "shot.blend",
    "scene.blend",
    "edits/moved.blend",
    "crates.3ds",
    "arm.b3d",
    "baseq3/maps/room.bsp",
    "signal.csv",
];

fn add_keys(names: &mut BTreeSet<String>, prefix: &str, value: &Value) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| add_keys(names, prefix, item)),
        Value::Object(entries) => entries.iter().for_each(|(key, value)| {
            names.insert(format!("{prefix}.{key}"));
            add_keys(names, &format!("{prefix}.{key}"), value);
        }),
        _ => {}
    }
}

fn names() -> BTreeSet<String> {
    let (sandbox, mut names) = (Sandbox::with(&SAMPLES), BTreeSet::new());
    for command in sandbox.commands() {
        names.extend(
            sandbox
                .flags(&command)
                .iter()
                .map(|flag| format!("flag {command} {flag}")),
        );
    }
    names.extend(
        sandbox
            .run("rules --json")
            .column("name")
            .iter()
            .map(|rule| format!("rule {rule}")),
    );
    let runs = [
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
        "preview arm.b3d -o arm.png",
    ];
    for run in runs {
        let (command, records) = (
            run.split(' ').next().unwrap(),
            sandbox.run(&format!("{run} --json")).records(),
        );
        add_keys(
            &mut names,
            &format!("key {command} "),
            &records.clone().into(),
        );
        for record in records.iter().filter(|_| command == "tree") {
            let [path, selector] = ["path", "selector"].map(|key| record[key].as_str().unwrap());
            let steps = selector.split(['[', ']']).step_by(2).collect::<String>();
            let (format, name) = (
                path.rsplit('.').next().unwrap(),
                steps.rsplit('.').next().unwrap(),
            );
            names.insert(format!("selector {format} {name}"));
        }
    }
    names
}

#[test]
fn every_flag_rule_key_and_selector_that_was_released_is_still_there() {
    let (names, text) = (names(), fs::read_to_string(RELEASED).unwrap());
    let released: BTreeSet<_> = text.lines().map(str::to_owned).collect();
    assert_eq!(
        released.difference(&names).collect::<Vec<_>>(),
        [""; 0],
        "these were released, and must stay"
    );
    if std::env::var_os("B3DUMP_UPDATE").is_some() {
        fs::write(
            RELEASED,
            names
                .iter()
                .map(|name| format!("{name}\n"))
                .collect::<String>(),
        )
        .unwrap();
    } else {
        let new: Vec<_> = names.difference(&released).collect();
        assert_eq!(
            new, [""; 0],
            "these are new; run the tests with B3DUMP_UPDATE=1"
        );
    }
}

/// Version 1 of each as it was released.
#[test]
fn a_stored_baseline_and_a_stored_audit_open() {
    let baseline = r#"{"version": 1, "findings": [
{"path":"signal.csv","rule":"missing-file","subject":"lamp.png","count":1},
{"path":"signal.csv","rule":"suspicious-number","subject":"AddVertex,0.2,3.5.0,-0.11","count":1}
]}"#;
    let audit = r#"{"schema":1,"path":"a.blend","size":9,"format":"blend","status":"ok","properties":{"version":279},"counts":{"blocks":9},"dependencies":[{"path":"//a.png","kind":"image","resolved":[]}],"findings":[{"rule":"missing-file","severity":"warning","message":"gone","offset":1,"length":2}]}"#;
    let sandbox = Sandbox::with(&["signal.csv"]);
    sandbox
        .write("known.json", baseline)
        .run("audit . --baseline known.json")
        .says(0, "accepts 2 findings");
    let rooted = baseline.replace(r#""findings""#, r#""root": "..", "findings""#);
    sandbox
        .write("ci/known.json", rooted)
        .run("audit . --baseline ci/known.json")
        .says(0, "accepts 2 findings");
    sandbox
        .write("saved.jsonl", audit)
        .run("report saved.jsonl")
        .says(1, "warning[missing-file] at 0x1: gone");
    sandbox
        .run("audit . --baseline saved.jsonl")
        .says(2, "not a baseline");
}
