//! Each fault, from one changed field.

use b3dump_3ds::Autodesk3dsFormat;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;
use b3dump_testdata::{Fixture, Stored};

use crate::id;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");

/// Sets one labelled field of a valid file, and expects one finding, at that field.
#[track_caller]
fn assert_finding_at(field: &str, value: impl Stored, rule: &str) {
    let file = crates();
    let findings = STUDIO.findings(file.with(field, value));
    assert_eq!(findings, [(rule, file.offset(field))]);
}

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    assert_eq!(STUDIO.findings(crates().bytes), []);

    // The crate has 8 vertices and 12 faces, so these are the first indices that are too large.
    assert_finding_at("faces", 8_u16, "index-out-of-range");
    assert_finding_at("material faces", 12_u16, "index-out-of-range");
    assert_finding_at("faces", 2_u16, "degenerate-face");
    assert_finding_at("vertices", f32::NAN, "non-finite");

    assert_finding_at("vertex count", 9_u16, "bad-length");
    assert_finding_at("key count", 2_u32, "bad-length");
    assert_finding_at("4160.length", 0_u32, "bad-length");
    assert_finding_at("4D4D.length", 9999_u32, "truncated");

    assert_finding_at("face material", *b"X", "dangling-reference");
    assert_finding_at("node Pallet", *b"X", "dangling-reference");
    assert_finding_at("parent of Pallet", 77_u16, "dangling-reference");
    assert_finding_at("parent of Pallet", 4_u16, "cycle");
}

#[test]
fn fewer_uvs_than_vertices_are_a_mismatch() {
    let bytes = crates().with("uv count", 7_u16);
    assert_eq!(STUDIO.rules(bytes), ["count-mismatch"]);
}

#[test]
fn a_chunk_that_overruns_is_clamped_and_the_rest_is_read() {
    let file = crates();
    let bytes = file.with("4100.length", 5000_u32);
    assert_eq!(
        STUDIO.findings(&bytes),
        [("bad-length", file.offset("4100.length"))]
    );
    assert_eq!(
        STUDIO.messages(&bytes),
        "`triangle_mesh` claims 5,000 bytes, but `named_object` has only 431 left"
    );
    assert_eq!(STUDIO.report(&bytes).count("faces"), Some(24));
}

#[test]
fn an_unterminated_name_is_damage() {
    let bytes = file([leaf(id::NAMED_OBJECT, *b"Box")], []).bytes;
    assert_eq!(
        STUDIO.messages(bytes),
        "the string in `named_object` has no closing NUL"
    );
}

#[test]
fn spare_bytes_and_padding_are_warnings() {
    let less_than_a_header = vec![1_u8; 5];
    let padding = vec![0_u8; 40];
    for spare in [less_than_a_header, padding] {
        let cube = cuboid("A", [1.0; 3], [0.0; 3], "M");
        let editor = [material("M", [0; 3], &[]), cube, Fixture::of(spare)];
        assert_eq!(STUDIO.rules(file(editor, []).bytes), ["spare-bytes"]);
    }

    let byte_after_root = crates().put(0_u8).bytes;
    assert_eq!(STUDIO.rules(byte_after_root), ["spare-bytes"]);
}

#[test]
fn emptiness_and_repeated_names_are_notes() {
    assert_eq!(STUDIO.rules(file([], []).bytes), ["no-geometry"]);
    assert_eq!(
        STUDIO.rules(file([mesh("A", []), mesh("A", [])], []).bytes),
        ["no-geometry", "duplicate-name", "no-geometry"]
    );
}

#[test]
fn a_count_that_wrapped_is_an_error() {
    let parts = [vertices(&vec![[0.0; 3]; 65_540]), faces(&[[0, 1, 2]], [])];
    assert_eq!(
        STUDIO.rules(file([mesh("A", parts)], []).bytes),
        ["wrapped-count"]
    );
}

#[test]
fn a_file_that_is_split_among_threads_is_counted_and_checked_whole() {
    const VERTICES: u16 = 60_000;
    let points = vec![[0.5; 3]; VERTICES.into()];
    let mut meshes = Vec::new();
    for index in 0..25 {
        // The last mesh has the name of the first.
        let name = format!("M{}", index % 24);
        // The first, the middle and the last one use a vertex that they don't have.
        let corner = if index % 12 == 0 { VERTICES } else { 2 };
        meshes.push(mesh(
            &name,
            [vertices(&points), faces(&[[0, 1, corner]], [])],
        ));
    }
    let bytes = file(meshes, []).bytes;
    assert!(bytes.len() > 4 * b3dump_core::parallel::PART_SIZE);

    let report = STUDIO.report(&bytes);
    assert_eq!(report.count("meshes"), Some(25));
    assert_eq!(report.count("vertices"), Some(1_500_000));
    assert_eq!(
        STUDIO.rules(&bytes),
        [
            "index-out-of-range",
            "index-out-of-range",
            "duplicate-name",
            "index-out-of-range"
        ]
    );
}
