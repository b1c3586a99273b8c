//! Each fault, from one changed field.

use b3dump_blitz3d::Blitz3dFormat;
use b3dump_testdata::Stored;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const BLITZ: Probe = Probe(&Blitz3dFormat, "a.b3d");
const ORIGIN: [f32; 3] = [0.0; 3];

/// Sets one labelled field of a valid file, and expects one finding, at that field.
#[track_caller]
fn assert_finding_at(field: &str, value: impl Stored, rule: &str) {
    let file = arm();
    let findings = BLITZ.findings(file.with(field, value));
    assert_eq!(findings, [(rule, file.offset(field))]);
}

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    assert_eq!(BLITZ.findings(arm().bytes), []);

    // The arm has 16 vertices, 2 brushes and 1 texture. A tag labels its chunk's first field.
    assert_finding_at("triangles", 16, "index-out-of-range");
    assert_finding_at("triangles", -1, "index-out-of-range");
    assert_finding_at("TRIS", 2, "index-out-of-range");
    assert_finding_at("MESH", 2, "index-out-of-range");
    assert_finding_at("BONE", 16, "index-out-of-range");
    assert_finding_at("texture ids", 1, "dangling-reference");

    assert_finding_at("vertices", f32::INFINITY, "non-finite");
    assert_finding_at("keys", 0, "key-order");

    assert_finding_at("BB3D.length", 9999, "truncated");
    assert_finding_at("PIVO.length", 50, "bad-length");
    assert_finding_at("PIVO.length", -8, "bad-length");
}

#[test]
fn keys_must_be_finite_and_in_order() {
    let file = arm();
    let after_first_frame = file.offset("keys") + size_of::<i32>();
    let with_nan = file.with_at(after_first_frame, f32::NAN);
    assert_eq!(BLITZ.rules(with_nan), ["non-finite"]);

    let late_first_key = file.with("keys", 30);
    assert_eq!(BLITZ.rules(late_first_key), ["key-order"]);
}

#[test]
fn more_than_eight_layers_or_sets_of_coordinates_are_invalid() {
    let file = arm();
    let nine_layers = file.with("BRUS", 9);
    assert!(BLITZ.rules(nine_layers).contains(&"invalid-value"));

    let after_flags = file.offset("VRTS") + size_of::<i32>();
    let nine_sets = file.with_at(after_flags, 9);
    assert!(BLITZ.rules(nine_sets).contains(&"invalid-value"));
}

#[test]
fn a_partial_record_is_damage_and_the_rest_is_read() {
    let cut_texture = leaf("TEXS", *b"a.png\0short");
    let bytes = file([cut_texture, node("N", ORIGIN, [cuboid()])]).bytes;
    assert_eq!(BLITZ.rules(&bytes), ["bad-length"]);
    assert_eq!(BLITZ.report(&bytes).count("faces"), Some(12));
}

#[test]
fn odd_but_loadable_files_get_no_error() {
    let newline_at_end = arm().put(b'\n');
    assert_eq!(BLITZ.rules(newline_at_end.bytes), ["trailing-bytes"]);

    let two_roots = file([node("A", ORIGIN, []), node("B", ORIGIN, [])]);
    assert_eq!(BLITZ.rules(two_roots.bytes), ["several-roots"]);

    let mut children = vec![cuboid()];
    for _ in 0..5 {
        children.push(node("B", ORIGIN, [bone(0..1, 0.2)]));
    }
    let five_bones_on_one_vertex = file([node("A", ORIGIN, children)]);
    assert_eq!(
        BLITZ.rules(five_bones_on_one_vertex.bytes),
        ["too-many-weights"]
    );
}
