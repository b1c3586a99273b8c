//! SARIF as GitHub takes it.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, needing, text_at};

fn read_run(sandbox: &Sandbox) -> Value {
    let mut log: Value = serde_json::from_slice(&sandbox.read("out.sarif")).unwrap();
    log["runs"][0].take()
}

fn notifications(run: &Value) -> String {
    run["invocations"][0]["toolExecutionNotifications"].to_string()
}

fn fingerprints(sandbox: &Sandbox) -> BTreeSet<String> {
    sandbox.run("audit . --sarif out.sarif").exits_with(1);
    let run = read_run(sandbox);
    assert_eq!(notifications(&run), "[]");
    let mut fingerprints = BTreeSet::new();
    for result in run["results"].as_array().unwrap() {
        assert!(result["locations"][0]["physicalLocation"]["region"]["startLine"].is_u64());
        let fingerprint = text_at(&result["partialFingerprints"], "primaryLocationLineHash");
        assert!(fingerprints.insert(fingerprint.to_owned()));
    }
    fingerprints
}

#[test]
fn fingerprints_differ_between_findings_and_survive_a_save_in_another_checkout() {
    let before = Sandbox::new();
    before.write("a.blend", needing(&["//t/a.png", "//t/b.png"]));
    before.write("b.blend", needing(&["//t/a.png"]));
    before.write("c.b3d", "Cube 1,1,1\nVertx\nVertx\n");
    let after = Sandbox::new();
    after.write("a.blend", needing(&["//t/b.png", "//t\\a.png"]));
    after.write("b.blend", needing(&["//t/a.png"]));
    after.write("c.b3d", "\n\nCube 1,1,1\nVertx\n\nVertx\n");
    assert_eq!(fingerprints(&before).len(), 5);
    assert_eq!(fingerprints(&before), fingerprints(&after));
}

#[test]
fn findings_that_a_saved_audit_only_counted_are_owned_up_to() {
    let sandbox = Sandbox::new();
    sandbox.write("a.b3d", "Cube 1,1,1\n".to_owned() + &"Vertx\n".repeat(30));
    sandbox.write("a.jsonl", sandbox.run("audit --json a.b3d").out);
    sandbox
        .run("report a.jsonl --sarif out.sarif")
        .says(1, "lacks 10 findings");
    assert!(notifications(&read_run(&sandbox)).contains("lacks 10 findings"));
}

#[test]
fn of_too_many_results_the_worst_are_kept() {
    let mut saved = String::new();
    for (path, severity, count) in [
        ("a", "note", 5),
        ("b", "warning", 25_000),
        ("c", "error", 7),
    ] {
        let finding = json!({"rule": "missing-file", "severity": severity, "message": "m"});
        let findings = vec![finding; count];
        let record = json!({"schema": 1, "path": path, "status": "ok", "findings": findings});
        saved += &format!("{record}\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.jsonl", saved);
    let said = "only the worst 25,000 of 25,012 findings";
    let report = sandbox.run("report a.jsonl --all --json --sarif out.sarif");
    assert!(report.err.contains(said), "{}", report.err);

    let run = read_run(&sandbox);
    assert!(notifications(&run).contains(said));
    let results = run["results"].as_array().unwrap();
    let count = |level: &str| results.iter().filter(|one| one["level"] == level).count();
    assert_eq!(["note", "warning", "error"].map(count), [0, 24_993, 7]);
}
