//! Each fault, from one changed field.
#![cfg(test)]

use b3dump_3ds::Autodesk3dsFormat;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;
use b3dump_testdata::{Fixture, Stored};

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    let file = crates();
    assert_eq!(STUDIO.findings(&file.bytes), []);
    let cases = [
        ("faces", 8_u16.stored(), "index-out-of-range"),
        ("material faces", 12_u16.stored(), "index-out-of-range"),
        ("faces", 2_u16.stored(), "degenerate-face"),
        ("vertices", f32::NAN.stored(), "non-finite"),
        ("vertex count", 9_u16.stored(), "bad-length"),
        ("key count", 2_u32.stored(), "bad-length"),
        ("4160.length", 0_u32.stored(), "bad-length"),
        ("4D4D.length", 9999_u32.stored(), "truncated"),
        ("face material", b"X".stored(), "dangling-reference"),
        ("node Pallet", b"X".stored(), "dangling-reference"),
        ("parent of Pallet", 77_u16.stored(), "dangling-reference"),
        ("parent of Pallet", 4_u16.stored(), "cycle"),
    ];
    for (field, value, rule) in cases {
        assert_eq!(
            STUDIO.findings(file.with(field, &value)),
            [(rule, file.offset(field))],
            "{field} = {value:?}"
        );
    }
    assert_eq!(
        STUDIO.rules(file.with("uv count", 7_u16)),
        ["count-mismatch"]
    );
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
    assert_eq!(
        STUDIO.messages(file([leaf(0x4000, *b"Box")], []).bytes),
        "the string in `named_object` has no closing NUL"
    );
}

#[test]
fn spare_bytes_and_padding_are_warnings() {
    let cube = || cuboid("A", [1.0; 3], [0.0; 3], "M");
    for spare in [vec![1_u8; 5], vec![0; 40]] {
        assert_eq!(
            STUDIO.rules(file([material("M", [0; 3], &[]), cube(), Fixture::of(spare)], []).bytes),
            ["spare-bytes"]
        );
    }
    assert_eq!(STUDIO.rules(crates().put(0_u8).bytes), ["spare-bytes"]);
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
    let points = vec![[0.5; 3]; 60_000];
    let large = |name: &str, corner| mesh(name, [vertices(&points), faces(&[[0, 1, corner]], [])]);
    let meshes = (0..25).map(|index| {
        large(
            &format!("M{}", index % 24),
            if index % 12 == 0 { 60_000 } else { 2 },
        )
    });
    let bytes = file(meshes, []).bytes;
    assert!(bytes.len() > 4 * b3dump_core::parallel::PART_SIZE);
    let report = STUDIO.report(&bytes);
    assert_eq!(
        [report.count("meshes"), report.count("vertices")],
        [Some(25), Some(1_500_000)]
    );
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
