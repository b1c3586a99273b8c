//! The audit's output, and splitting it among machines.

use b3dump_testdata::{built_files, hostile, openbve, read};
use serde_json::Value;

use crate::sandbox::{Sandbox, needing};

fn assets() -> Sandbox {
    let sandbox = Sandbox::new();
    built_files()
        .into_iter()
        .for_each(|(name, bytes)| _ = sandbox.write(&format!("assets/{name}"), bytes));
    for name in ["shot.blend", "props.blend", "signal.csv"] {
        sandbox.write(&format!("assets/{name}"), read(name));
    }
    (0..40).for_each(|index| {
        _ = sandbox.write(
            &format!("assets/many/{index}.csv"),
            openbve::sized(1 + index % 5, index),
        )
    });
    sandbox
        .write("assets/cut.3ds", &read("crates.3ds")[..500])
        .write("assets/empty.bsp", "")
        .write("assets/cut.pk3", &read("baseq3/pak0.pk3")[..99]);
    sandbox
        .write("assets/people.csv", "name\nx")
        .write("assets/far.blend", needing(&["//../x.png", "//lamp.png"]))
        .write("assets/other/lamp.png", "");
    sandbox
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
        assert_eq!(
            sandbox.run(&format!("{command} -j 1")),
            sandbox.run(&format!("{command} -j 8")),
            "{command}"
        );
    }
}

#[test]
fn any_split_merges_into_the_same_result() {
    let sandbox = assets();
    let listed = sandbox.run("files assets").out;
    for part in 0..3 {
        sandbox.write(
            "list",
            listed
                .lines()
                .skip(part)
                .step_by(3)
                .collect::<Vec<_>>()
                .join("\n"),
        );
        sandbox.write(
            &format!("{part}.jsonl"),
            sandbox
                .run("audit --json --root assets --files-from list")
                .out,
        );
    }
    assert_eq!(
        sandbox.run("report --json 2.jsonl 0.jsonl 1.jsonl 0.jsonl"),
        sandbox.run("audit --json assets")
    );
    let whole = sandbox.run("audit assets").out.replace(
        "Passed over 1 file with an asset's extension but other content.\n",
        "",
    );
    assert_eq!(sandbox.run("report 0.jsonl 1.jsonl 2.jsonl").out, whole);
}

#[test]
fn results_that_are_cut_or_of_another_kind_are_refused_by_line() {
    let sandbox = assets();
    let saved = sandbox.run("audit --json assets/signal.csv").out;
    sandbox
        .write("cut.jsonl", format!("{saved}{{\"schema\":1,\"pa"))
        .write("info.jsonl", sandbox.run("info --json assets/arm.b3d").out);
    sandbox
        .run("report cut.jsonl")
        .says(2, "cut.jsonl:2: not a record");
    sandbox.run("report cut.jsonl").says(2, "lamp.png");
    sandbox
        .run("report info.jsonl")
        .says(2, "save `audit --json`");
    sandbox
        .write("new.jsonl", saved.replace("\"schema\":1", "\"schema\":2"))
        .run("report new.jsonl")
        .says(2, "upgrade");
}

#[test]
fn findings_past_twenty_are_counted_unless_all_are_asked_for() {
    let sandbox = Sandbox::new();
    let textures: String = (0..25)
        .map(|index| format!("Load {index}.png\nVertx 1\n"))
        .collect();
    sandbox.write("a.b3d", textures);
    let record = &sandbox.run("audit --json a.b3d").records()[0];
    assert_eq!(
        (
            record["findings"].as_array().unwrap().len(),
            &record["omitted"]
        ),
        (
            40,
            &serde_json::json!({"missing-file": 5, "unknown-command": 5})
        )
    );
    assert_eq!(sandbox.audit("--all a.b3d").len(), 50);
    sandbox
        .run("audit a.b3d")
        .says(1, "… 22 more of missing-file (--all)");
    sandbox.run("audit a.b3d").says(1, "25 errors, 25 warnings");
}

#[test]
fn every_record_fits_the_schema() {
    let schema: Value =
        serde_json::from_str(include_str!("../../../../docs/record.schema.json")).unwrap();
    // The published schema allows new keys. Here every key must be in it.
    let strict = serde_json::from_str(&schema.to_string().replace(
        "\"additionalProperties\":true",
        "\"additionalProperties\":false",
    ))
    .unwrap();
    let (validator, sandbox) = (jsonschema::validator_for(&strict).unwrap(), assets());
    hostile::all()
        .iter()
        .filter(|case| case.name.starts_with("deep"))
        .for_each(|case| _ = sandbox.write(&format!("assets/{}", case.name), &case.bytes));
    sandbox.run("audit assets/signal.csv --write-baseline known.json");
    let runs = [
        "audit --json assets absent",
        "info --json assets",
        "audit --json assets/signal.csv --baseline known.json",
    ];
    let records: Vec<_> = runs
        .iter()
        .flat_map(|line| sandbox.run(line).records())
        .collect();
    assert!(records.len() > 100);
    for record in &records {
        validator
            .validate(record)
            .unwrap_or_else(|error| panic!("{error}: {record}"));
    }
    assert!(!validator.is_valid(&serde_json::json!({"schema": 1, "path": "a", "status": "fine"})));
}

#[test]
fn sarif_has_a_result_for_each_finding() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a b/ü.csv", read("signal.csv"))
        .write("c.3ds", read("crates.3ds"))
        .run("audit . --sarif out.sarif")
        .says(1, "Failed");
    let sarif: Value = serde_json::from_slice(&sandbox.read("out.sarif")).unwrap();
    let (run, place) = (&sarif["runs"][0], |index: usize| {
        sarif["runs"][0]["results"][index]["locations"][0]["physicalLocation"].clone()
    });
    assert_eq!(
        (
            sarif["version"].as_str(),
            run["results"].as_array().unwrap().len()
        ),
        (Some("2.1.0"), 3)
    );
    assert_eq!(
        place(0),
        serde_json::json!({"artifactLocation": {"uri": "a%20b/%C3%BC.csv"}, "region": {"startLine": 16, "startColumn": 15}})
    );
    assert!(place(2)["region"]["byteOffset"].is_u64());
    assert!(
        run["tool"]["driver"]["rules"]
            .as_array()
            .unwrap()
            .iter()
            .any(|rule| rule["id"] == run["results"][0]["ruleId"])
    );
}

#[test]
fn an_offset_in_a_compressed_file_says_so_and_is_no_region_of_it() {
    let sandbox = Sandbox::with(&["shot.blend"]);
    let run = sandbox
        .write("plain.blend", crate::sandbox::needing(&["//a.png"]))
        .run("audit . --json --sarif out.sarif");
    let sarif: serde_json::Value = serde_json::from_slice(&sandbox.read("out.sarif")).unwrap();
    let is_unpacked = run
        .records()
        .iter()
        .map(|record| record["findings"][0]["unpacked"] == true)
        .collect::<Vec<_>>();
    let has_region = [0, 1].map(|index| {
        sarif["runs"][0]["results"][index]["locations"][0]["physicalLocation"]["region"].is_object()
    });
    assert_eq!(
        (is_unpacked, has_region),
        (vec![false, true], [true, false])
    );
}
