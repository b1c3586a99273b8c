//! What is found with each release named, and with none.

use b3dump_openbve::b3dump_core::{Lookup, Report};
use b3dump_openbve::{Format, OpenBveFormat, Options};

use crate::read::TRIANGLE;

const RELEASES: [&str; 3] = ["", "openbve-1.13", "openbve-1.14"];

/// `body` follows a triangle.
fn report(release: &str, body: impl AsRef<[u8]>) -> Report {
    let mut options = Options::for_file("a.b3d");
    let mut programs = OpenBveFormat.programs().into_iter();
    options.program = programs.find(|program| program.name == release);
    let text = [b"[MeshBuilder]\n", TRIANGLE.as_bytes(), body.as_ref()].concat();
    OpenBveFormat.inspect(&text, &options).unwrap()
}

/// Expects these rules with no release, with 1.13 and with 1.14.
#[track_caller]
fn assert_rules(body: impl AsRef<[u8]>, expected: [&str; 3]) {
    let found = RELEASES.map(|release| {
        let mut rules = Vec::new();
        for finding in report(release, &body).findings.as_slice() {
            let names = |number| finding.message.contains(number);
            match release {
                "" => assert!(names("1.13") || names("1.14"), "{}", finding.message),
                "openbve-1.13" => assert!(!names("1.14"), "{}", finding.message),
                _ => assert!(!names("1.13"), "{}", finding.message),
            }
            rules.push(finding.rule.name);
        }
        rules.join(" ")
    });
    assert_eq!(found, expected);
}

#[test]
fn paths_are_judged_by_the_release() {
    let refused = ["illegal-path", "illegal-path", "lost-object"];
    assert_rules(r"Load C:\art\a.png", refused);
    assert_rules(r"Load art\..", refused);
    assert_rules("Load a.png, .", ["illegal-path", "", "lost-object"]);
    assert_rules("Load a.png ?? b.png", ["illegal-path", "illegal-path", ""]);
    assert_rules(
        "Load señal.png",
        ["guessed-encoding", "guessed-encoding", ""],
    );
    assert_rules(
        b"Load se\xF1al.png",
        ["guessed-encoding", "guessed-encoding", "code-page-path"],
    );
}

#[test]
fn lines_are_judged_by_the_release() {
    let fails_in_1_13 = ["needs-newer-release", "lost-object", ""];
    assert_rules("/* roof */", fails_in_1_13);
    assert_rules("Text", fails_in_1_13);
    assert_rules("Cube 1,1,1\nVertex 5,0,5\nFace 0,1,11", fails_in_1_13);
    assert_rules(
        "Translate\t1,0,0",
        ["needs-newer-release", "skipped-command", ""],
    );
    assert_rules(
        "Translate ,1,0",
        ["comma-after-command", "comma-after-command", ""],
    );
    assert_rules("the roof", ["stray-text", "stray-text", ""]);
    assert_rules("SetColor 1,2,3", ["other-dialect", "other-dialect", ""]);
    assert_rules("// roof", ["releases-differ", "", ""]);
    assert_rules(
        "/*\nCube 1,1,1\n*/",
        ["releases-differ", "", "not-a-comment"],
    );
    assert_rules("Cube 2", ["releases-differ", "", "bad-argument"]);
    assert_rules("Face 0,1,2,x", ["bad-number", "bad-number", "bad-argument"]);
}

#[test]
fn only_1_14_keeps_a_face_with_an_index_above_65535() {
    let body = format!("{}Face 0,1,65536", "Vertex 0,0,1\n".repeat(65_534));
    assert_rules(&body, ["index-out-of-range", "index-out-of-range", ""]);
    assert_eq!(report("openbve-1.14", &body).count("faces"), Some(2));
}

#[test]
fn a_report_names_only_a_release_that_was_named() {
    for release in RELEASES {
        let judged_by = report(release, "").judged_by;
        assert_eq!(judged_by.map_or("", |judge| judge.program.name), release);
    }
}

#[test]
fn a_texture_is_found_in_any_letter_case() {
    let report = report("", "Load A.png");
    assert!(matches!(&report.dependencies[0].lookup, Lookup::Path(lookup) if lookup.ignores_case));
}
