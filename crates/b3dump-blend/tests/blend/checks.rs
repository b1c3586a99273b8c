//! Each fault, from one changed field.

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::{Builder, Layout, scene};
use b3dump_testdata::probe::Probe;
use b3dump_testdata::{Fixture, pack};

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

const NO_RULES: [&str; 0] = [];
/// The bit of `Text.flags` that makes it run on loading.
const REGISTERED: i64 = 16;
// The values of a driver's `type`.
const PYTHON_DRIVER: i64 = 1;
const SUM_DRIVER: i64 = 2;

/// Its fields are labelled by the address of their block: `300/len` is in a block's header, and
/// `300.totvert` in its struct.
fn intact() -> Fixture {
    scene(Layout::LITTLE_64).finish()
}

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    let file = intact();
    assert_eq!(BLEND.findings(&file.bytes), []);
    let assert_found = |field, value: i32, rule| {
        let findings = BLEND.findings(file.with(field, value));
        assert_eq!(findings, [(rule, file.offset(field))], "{field} = {value}");
    };
    assert_found("300/len", -8, "bad-length");
    assert_found("300/len", 1 << 30, "bad-length");
    assert_found("300/count", 2, "bad-length");
    assert_found("300/sdna", 999, "index-out-of-range");
    assert_found("11/old", 10, "duplicate-address");
    assert_found("10.size", 9, "bad-length");
    assert_found("TYPE", 0, "invalid-sdna");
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
    let file = intact();
    let cut = &file.bytes[..file.offset("300.totvert")];
    assert_eq!(BLEND.findings(cut), [("truncated", file.offset("300/len"))]);
    let messages = BLEND.messages(cut);
    let due = format!("ends at offset {}", cut.len());
    assert!(messages.contains(&due), "{messages}");
    assert_eq!(BLEND.get(cut, "header.version"), "304");
    assert_eq!(BLEND.report(cut).count("objects"), Some(2));
}

/// Where the code of the block at `address` is. It comes just before the length.
fn code_offset(file: &Fixture, address: u64) -> usize {
    file.offset(&format!("{address}/len")) - size_of::<u32>()
}

#[test]
fn what_blender_accepts_is_silent_or_a_note() {
    let file = intact();
    // Of the 24 bytes of ENDB's header, 8 are left.
    assert_eq!(
        BLEND.rules(&file.bytes[..file.bytes.len() - 16]),
        NO_RULES,
        "the short ENDB of 2.25"
    );
    assert_eq!(
        BLEND.rules(file.with("200.parent", 12_345_u64)),
        NO_RULES,
        "a stale pointer"
    );
    assert_eq!(
        BLEND.rules(file.with_at(code_offset(&file, 400), *b"ZZ")),
        NO_RULES,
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
    let file = intact();
    let mut packed = pack::gzip(&file.bytes);
    // A gzip file ends with a checksum and a length, of four bytes each.
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert_eq!(BLEND.rules(packed), ["broken-stream"]);
    assert_eq!(
        BLEND.rules(file.with_at(code_offset(&file, 9), *b"DNA2")),
        ["invalid-sdna"]
    );
}

#[test]
fn a_seek_table_that_lies_is_not_believed() {
    let packed = Fixture::of(pack::zstd(&intact().bytes, 1000, true));
    // The last entry ends with this size, and a footer of nine bytes follows.
    let last_unpacked_size = packed.bytes.len() - 13;
    for claimed in [0_u32, 1, u32::MAX] {
        let report = BLEND.report(packed.with_at(last_unpacked_size, claimed));
        assert_eq!(report.count("meshes"), Some(1), "{claimed}");
        assert!(!report.findings.has_damage(), "{claimed}");
    }
}

#[test]
fn a_future_header_is_named_and_not_called_corrupt() {
    let refusal = BlendFormat
        .inspect(b"BLENDER17-02v0600 and more", &Options::default())
        .unwrap_err();
    assert!(refusal.to_string().contains("newer"), "{refusal}");
}

/// The rules that a file breaks in a project that uses the Blender `version`.
fn rules_in_project(bytes: &[u8], version: u32) -> Vec<&'static str> {
    let mut options = Options::default();
    options.blender_version = Some(version);
    let report = BlendFormat.inspect(bytes, &options).unwrap();
    let findings = report.findings.as_slice();
    findings.iter().map(|finding| finding.rule.name).collect()
}

#[test]
fn the_projects_blender_version_is_compared_with_the_oldest_reader() {
    let file = intact();
    assert_eq!(rules_in_project(&file.bytes, 304), NO_RULES);
    assert_eq!(rules_in_project(&file.bytes, 303), ["too-new"]);
    let opens_in_3_0 = file.with("3.minversion", 300_i16);
    assert_eq!(rules_in_project(&opens_in_3_0, 303), ["newer-version"]);
}

/// Whether a registered text called `name` is reported in a file of that version.
fn text_runs(version: u32, name: &str) -> bool {
    let layout = Layout {
        version,
        ..Layout::LITTLE_64
    };
    let mut file = Builder::new(layout, "");
    file.text(100, name, REGISTERED, &["x"]);
    !BLEND.rules(file.finish().bytes).is_empty()
}

#[test]
fn a_registered_text_runs_by_the_rules_of_its_version() {
    let file = intact();
    let registered = file.with("600.flags", REGISTERED as i32);
    assert_eq!(
        BLEND.findings(&registered),
        [("autorun-script", file.offset("600.flags"))]
    );
    let messages = BLEND.messages(&registered);
    assert!(messages.ends_with("`import bpy; print(1)`"));

    assert!(!text_runs(249, "a.py"));
    assert!(!text_runs(279, "a"));
    assert!(text_runs(279, "a.py"));
    assert!(text_runs(300, "a"));
}

fn driver_is_reported(expression: &str, driver_type: i64) -> bool {
    let mut file = scene(Layout::LARGE);
    let driver = [("expression", Text(expression)), ("type", Int(driver_type))];
    file.block("DATA", "ChannelDriver", 50, &driver);
    BLEND.rules(file.finish().bytes) == ["autorun-script"]
}

#[test]
fn only_a_driver_that_is_more_than_arithmetic_is_reported() {
    let arithmetic = "sin(frame / 10) * max(pi, 2)";
    let command = "__import__('os').system('x')";
    assert!(!driver_is_reported(arithmetic, PYTHON_DRIVER));
    assert!(driver_is_reported(command, PYTHON_DRIVER));
    assert!(
        !driver_is_reported(command, SUM_DRIVER),
        "a sum ignores its expression"
    );
}

#[test]
fn a_driver_of_2_4_keeps_its_expression_in_its_name() {
    let mut file = Builder::new(Layout::BIG_32, "IpoDriver: char name[32], int type");
    let driver = [
        ("name", Text("__import__('os')")),
        ("type", Int(PYTHON_DRIVER)),
    ];
    file.block("OB", "Object", 100, &[("id.name", Text("OBa"))]);
    file.block("DATA", "IpoDriver", 10, &driver);
    assert!(BLEND.rules(file.finish().bytes).contains(&"autorun-script"));
}
