//! Each fault, from one changed field.
#![cfg(test)]

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::probe::Probe;
use b3dump_testdata::{Fixture, pack};

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

fn sound() -> Fixture {
    scene(Layout::LITTLE_64).finish()
}

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    let file = sound();
    assert_eq!(BLEND.findings(&file.bytes), []);
    let cases = [
        ("300/len", -8, "bad-length"),
        ("300/len", 1 << 30, "bad-length"),
        ("300/count", 2, "bad-length"),
        ("300/sdna", 999, "index-out-of-range"),
        ("11/old", 10, "duplicate-address"),
        ("10.size", 9, "bad-length"),
        ("TYPE", 0, "invalid-sdna"),
    ];
    for (field, value, rule) in cases {
        assert_eq!(
            BLEND.findings(file.with(field, value)),
            [(rule, file.offset(field))],
            "{field} = {value}"
        );
    }
    assert_eq!(
        BLEND.findings(file.with("structs", 999_u16)),
        [("invalid-sdna", file.offset("structs"))]
    );
    assert_eq!(
        BLEND.findings(file.with("length of TextLine", 16_u16)),
        [("struct-size-mismatch", file.offset("length of TextLine"))]
    );
    assert_eq!(
        BLEND.findings(file.with("11.next", 10_u64)),
        [("list-loop", file.offset("100.base.first"))]
    );
}

#[test]
fn a_cut_file_keeps_its_header_and_its_blocks_up_to_the_cut() {
    let file = sound();
    let cut = &file.bytes[..file.offset("300.totvert")];
    assert_eq!(BLEND.findings(cut), [("truncated", file.offset("300/len"))]);
    assert!(
        BLEND
            .messages(cut)
            .contains(&format!("ends at offset {}", cut.len())),
        "{}",
        BLEND.messages(cut)
    );
    assert_eq!(BLEND.get(cut, "header.version"), "304");
    assert_eq!(BLEND.report(cut).count("objects"), Some(2));
}

#[test]
fn what_blender_accepts_is_silent_or_a_note() {
    let file = sound();
    assert_eq!(
        BLEND.rules(&file.bytes[..file.bytes.len() - 16]),
        [""; 0],
        "the short ENDB of 2.25"
    );
    assert_eq!(
        BLEND.rules(file.with("200.parent", 12_345_u64)),
        [""; 0],
        "a stale pointer"
    );
    assert_eq!(
        BLEND.rules(file.with_at(file.offset("400/len") - 4, *b"ZZ")),
        [""; 0],
        "an unknown code"
    );
    assert_eq!(
        BLEND.findings(file.clone().put(0_u8).bytes),
        [("trailing-bytes", file.bytes.len())]
    );
    assert_eq!(
        BLEND.rules(scene(Layout::BIG_32).finish().bytes),
        ["big-endian"]
    );
}

#[test]
fn a_broken_stream_and_a_missing_sdna_are_damage() {
    let (file, mut packed) = (sound(), pack::gzip(&sound().bytes));
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert_eq!(BLEND.rules(packed), ["broken-stream"]);
    assert_eq!(
        BLEND.rules(file.with_at(file.offset("9/len") - 4, *b"DNA2")),
        ["invalid-sdna"]
    );
}

#[test]
fn a_seek_table_that_lies_is_not_believed() {
    let packed = Fixture::of(pack::zstd(&sound().bytes, 1000, true));
    let last_unpacked_size = packed.bytes.len() - 13;
    for claimed in [0_u32, 1, u32::MAX] {
        let report = BLEND.report(packed.with_at(last_unpacked_size, claimed));
        assert_eq!(
            (report.count("meshes"), report.findings.has_damage()),
            (Some(1), false),
            "{claimed}"
        );
    }
}

#[test]
fn a_future_header_is_named_and_not_called_corrupt() {
    let refusal = BlendFormat
        .inspect(b"BLENDER17-02v0600 and more", &Options::default())
        .unwrap_err();
    assert!(refusal.to_string().contains("newer"), "{refusal}");
}

#[test]
fn the_projects_blender_version_is_compared_with_the_oldest_reader() {
    let rules = |bytes: Vec<u8>, version| {
        let mut options = Options::default();
        options.blender_version = Some(version);
        BlendFormat
            .inspect(&bytes, &options)
            .unwrap()
            .findings
            .as_slice()
            .iter()
            .map(|finding| finding.rule.name)
            .collect::<Vec<_>>()
    };
    assert_eq!(rules(sound().bytes, 304), [""; 0]);
    assert_eq!(rules(sound().bytes, 303), ["too-new"]);
    assert_eq!(
        rules(sound().with("3.minversion", 300_i16), 303),
        ["newer-version"]
    );
}

#[test]
fn a_registered_text_runs_by_the_rules_of_its_version() {
    let file = sound();
    assert_eq!(
        BLEND.findings(file.with("600.flags", 16)),
        [("autorun-script", file.offset("600.flags"))]
    );
    assert!(
        BLEND
            .messages(file.with("600.flags", 16))
            .ends_with("`import bpy; print(1)`")
    );
    let runs = |version, name| {
        !BLEND
            .rules(
                Builder::new(
                    Layout {
                        version,
                        ..Layout::LITTLE_64
                    },
                    "",
                )
                .text(100, name, 16, &["x"])
                .finish()
                .bytes,
            )
            .is_empty()
    };
    assert_eq!(
        [
            runs(249, "a.py"),
            runs(279, "a"),
            runs(279, "a.py"),
            runs(300, "a")
        ],
        [false, false, true, true]
    );
}

#[test]
fn only_a_driver_that_is_more_than_arithmetic_is_reported() {
    let is_reported = |expression, kind| {
        let mut file = scene(Layout::LARGE);
        file.block(
            "DATA",
            "ChannelDriver",
            50,
            &[("expression", Text(expression)), ("type", Int(kind))],
        );
        BLEND.rules(file.finish().bytes) == ["autorun-script"]
    };
    assert!(!is_reported("sin(frame / 10) * max(var, 2)", 1));
    assert!(is_reported("__import__('os').system('x')", 1));
    assert!(
        !is_reported("__import__('os').system('x')", 2),
        "a sum ignores its expression"
    );
}

#[test]
fn a_driver_of_2_4_keeps_its_expression_in_its_name() {
    let mut file = Builder::new(Layout::BIG_32, "IpoDriver: char name[32], int type");
    file.block("OB", "Object", 100, &[("id.name", Text("OBa"))]);
    file.block(
        "DATA",
        "IpoDriver",
        10,
        &[("name", Text("__import__('os')")), ("type", Int(1))],
    );
    assert!(BLEND.rules(file.finish().bytes).contains(&"autorun-script"));
}
