//! The audit's output, and splitting it among machines.

use b3dump_testdata::{hostile, openbve, read};
use serde_json::{Value, json};

use crate::repository;
use crate::sandbox::{Sandbox, needing};

/// Valid files of every format, damaged ones, one that is no asset, and one with missing images.
fn assets() -> Sandbox {
    let sandbox = Sandbox::with_assets(&["shot.blend", "props.blend", "signal.csv"]);
    for index in 0..40 {
        let object = openbve::sized(1 + index % 5, index);
        sandbox.write(&format!("assets/many/{index}.csv"), object);
    }
    sandbox.write("assets/cut.3ds", &read("crates.3ds")[..500]);
    sandbox.write("assets/cut.pk3", &read("baseq3/pak0.pk3")[..99]);
    sandbox.write("assets/people.csv", "name\nx");
    sandbox.write("assets/far.blend", needing(&["//../x.png", "//lamp.png"]));
    sandbox.touch(&["assets/empty.bsp", "assets/other/lamp.png"]);
    sandbox
}

fn read_sarif(sandbox: &Sandbox) -> Value {
    serde_json::from_slice(&sandbox.read("out.sarif")).unwrap()
}

/// Where one result of a SARIF log lies.
fn location(sarif: &Value, result: usize) -> &Value {
    &sarif["runs"][0]["results"][result]["locations"][0]["physicalLocation"]
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let sandbox = assets();
    for command in [
        "audit assets",
        "audit --json assets",
        "assets",
        "tree assets/many",
        "deps assets",
    ] {
        let on_one = sandbox.run(&format!("{command} -j 1"));
        let on_eight = sandbox.run(&format!("{command} -j 8"));
        assert_eq!(on_one, on_eight, "{command}");
    }
}

#[test]
fn any_split_merges_into_the_same_result() {
    const PARTS: usize = 3;
    let sandbox = assets();
    let listed = sandbox.run("files assets").out;
    for part in 0..PARTS {
        let paths: Vec<_> = listed.lines().skip(part).step_by(PARTS).collect();
        sandbox.write("list", paths.join("\n"));
        let run = sandbox.run("audit --json --root assets --files-from list");
        sandbox.write(&format!("{part}.jsonl"), run.out);
    }
    // The parts are out of order, and one comes twice.
    let merged = sandbox.run("report --json 2.jsonl 0.jsonl 1.jsonl 0.jsonl");
    assert_eq!(merged, sandbox.run("audit --json assets"));

    // A file that was passed over has no record, so a report can't count it.
    let passed_over = "Passed over 1 file with an asset's extension but other content.\n";
    let whole = sandbox.run("audit assets").out.replace(passed_over, "");
    assert_eq!(sandbox.run("report 0.jsonl 1.jsonl 2.jsonl").out, whole);
}

#[test]
fn results_that_are_cut_or_of_another_kind_are_refused_by_line() {
    let sandbox = assets();
    let saved = sandbox.run("audit --json assets/signal.csv").out;

    sandbox.write("cut.jsonl", format!("{saved}{{\"schema\":1,\"pa"));
    let cut = sandbox.run("report cut.jsonl");
    cut.says(2, "cut.jsonl:2: not a record");
    cut.says(2, "lamp.png");

    sandbox.write("info.jsonl", sandbox.run("info --json assets/arm.b3d").out);
    sandbox
        .run("report info.jsonl")
        .says(2, "save `audit --json`");

    sandbox.write("new.jsonl", saved.replace("\"schema\":1", "\"schema\":2"));
    sandbox.run("report new.jsonl").says(2, "upgrade");
}

#[test]
fn findings_past_twenty_are_counted_unless_all_are_asked_for() {
    let sandbox = Sandbox::new();
    let object: String = (0..25)
        .map(|index| format!("Load {index}.png\nVertx 1\n"))
        .collect();
    sandbox.write("a.b3d", object);

    let record = sandbox.run("audit --json a.b3d").first_record();
    assert_eq!(record["findings"].as_array().unwrap().len(), 40);
    assert_eq!(
        record["omitted"],
        json!({"missing-file": 5, "unknown-command": 5})
    );
    assert_eq!(sandbox.audit("--all a.b3d").len(), 50);

    let run = sandbox.run("audit a.b3d");
    run.says(1, "… 22 more of missing-file (--all)");
    run.says(1, "25 errors, 25 warnings");
}

/// The published schema allows new keys. This one allows only those that it names.
fn strict_schema() -> Value {
    let schema: Value = serde_json::from_str(&repository::read("docs/record.schema.json")).unwrap();
    let open = "\"additionalProperties\":true";
    let closed = "\"additionalProperties\":false";
    serde_json::from_str(&schema.to_string().replace(open, closed)).unwrap()
}

#[test]
fn every_record_fits_the_schema() {
    let sandbox = assets();
    for case in hostile::all() {
        if case.name.starts_with("deep") {
            sandbox.write(&format!("assets/{}", case.name), case.bytes);
        }
    }
    sandbox.run("audit assets/signal.csv --write-baseline known.json");
    let mut records = Vec::new();
    for line in [
        "audit --json assets absent",
        "info --json assets",
        "info --json --scene assets",
        "audit --json assets/signal.csv --baseline known.json",
    ] {
        records.extend(sandbox.run(line).records());
    }
    assert!(records.len() > 100);

    let validator = jsonschema::validator_for(&strict_schema()).unwrap();
    for record in &records {
        if let Err(error) = validator.validate(record) {
            panic!("{error}: {record}");
        }
    }
    let wrong = json!({"schema": 1, "path": "a", "status": "fine"});
    assert!(!validator.is_valid(&wrong));
}

#[test]
fn sarif_has_a_result_for_each_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("a b/ü.csv", read("signal.csv"));
    sandbox.write("c.3ds", read("crates.3ds"));
    sandbox.run("audit . --sarif out.sarif").says(1, "Failed");

    let sarif = read_sarif(&sandbox);
    let results = sarif["runs"][0]["results"].as_array().unwrap();
    assert_eq!(sarif["version"], "2.1.0");
    assert_eq!(results.len(), 3);

    let in_text = json!({
        "artifactLocation": {"uri": "a%20b/%C3%BC.csv"},
        "region": {"startLine": 16, "startColumn": 15},
    });
    assert_eq!(*location(&sarif, 0), in_text);
    assert!(location(&sarif, 2)["region"]["byteOffset"].is_u64());

    let driver = &sarif["runs"][0]["tool"]["driver"];
    let rules = driver["rules"].as_array().unwrap();
    assert!(rules.iter().any(|rule| rule["id"] == results[0]["ruleId"]));
}

#[test]
fn an_offset_in_a_compressed_file_says_so_and_is_no_region_of_it() {
    let sandbox = Sandbox::with(&["shot.blend"]);
    sandbox.write("plain.blend", needing(&["//a.png"]));
    let records = sandbox.run("audit . --json --sarif out.sarif").records();
    let [plain, compressed] = records.as_slice() else {
        panic!("want two records: {records:?}");
    };
    assert_ne!(plain["findings"][0]["unpacked"], true);
    assert_eq!(compressed["findings"][0]["unpacked"], true);

    let sarif = read_sarif(&sandbox);
    assert!(location(&sarif, 0)["region"]["byteOffset"].is_u64());
    assert_eq!(location(&sarif, 1)["region"], json!({"startLine": 1}));
}
