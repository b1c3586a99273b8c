//! Each fault, from one changed field.
#![cfg(test)]

use b3dump_blitz3d::Blitz3dFormat;
use b3dump_testdata::Stored;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const BLITZ: Probe = Probe(&Blitz3dFormat, "a.b3d");

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    let file = arm();
    assert_eq!(BLITZ.findings(&file.bytes), []);
    let cases = [
        ("triangles", 16.stored(), "index-out-of-range"),
        ("triangles", (-1).stored(), "index-out-of-range"),
        ("TRIS", 2.stored(), "index-out-of-range"),
        ("MESH", 2.stored(), "index-out-of-range"),
        ("BONE", 16.stored(), "index-out-of-range"),
        ("texture ids", 1.stored(), "dangling-reference"),
        ("vertices", f32::INFINITY.stored(), "non-finite"),
        ("keys", 0.stored(), "key-order"),
        ("BB3D.length", 9999.stored(), "truncated"),
        ("PIVO.length", 50.stored(), "bad-length"),
        ("PIVO.length", (-8).stored(), "bad-length"),
    ];
    for (field, value, rule) in cases {
        assert_eq!(
            BLITZ.findings(file.with(field, &value)),
            [(rule, file.offset(field))],
            "{field} = {value:?}"
        );
    }
    assert_eq!(
        BLITZ.rules(file.with_at(file.offset("keys") + 4, f32::NAN)),
        ["non-finite"]
    );
    assert_eq!(BLITZ.rules(file.with("keys", 30)), ["key-order"]);
    assert!(BLITZ.rules(file.with("BRUS", 9)).contains(&"invalid-value"));
    assert!(
        BLITZ
            .rules(file.with_at(file.offset("VRTS") + 4, 9))
            .contains(&"invalid-value")
    );
}

#[test]
fn a_partial_record_is_damage_and_the_rest_is_read() {
    let bytes = file([
        leaf("TEXS", *b"a.png\0short"),
        node("N", [0.0; 3], [cuboid()]),
    ])
    .bytes;
    assert_eq!(
        (BLITZ.rules(&bytes), BLITZ.report(&bytes).count("faces")),
        (vec!["bad-length"], Some(12))
    );
}

#[test]
fn odd_but_loadable_files_get_no_error() {
    assert_eq!(BLITZ.rules(arm().put(b'\n').bytes), ["trailing-bytes"]);
    assert_eq!(
        BLITZ.rules(file([node("A", [0.0; 3], []), node("B", [0.0; 3], [])]).bytes),
        ["several-roots"]
    );
    let bones = (0..5).map(|_| node("B", [0.0; 3], [bone(0..1, 0.2)]));
    assert_eq!(
        BLITZ.rules(file([node("A", [0.0; 3], [cuboid()].into_iter().chain(bones))]).bytes),
        ["too-many-weights"]
    );
}
