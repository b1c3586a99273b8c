//! An ID that is too large to hold gets the findings that a small one would.

use b3dump_blend::BlendFormat;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::pack;
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

const STRUCTS: &str = "
Stroke: Stroke *next, char points[1000]
Mesh: ID id, MVert *mvert, ListBase strokes, int totvert
";

/// An ID with a block of this length is huge.
const PADDING: usize = 33 << 20;
/// So many blocks of a kilobyte that the later half is left out.
const BLOCKS: i64 = 2000;
const VERTICES: usize = 5000;

// Addresses.
const MESH: u64 = 10;
const POSITIONS: i64 = 11;
const PAD: u64 = 12;
const END: u64 = 13;
const FIRST_STROKE: i64 = 10_000;
const FIRST_RAW: i64 = 20_000;

/// A block of mostly zeros, that does not pack well enough to be refused.
fn pad(file: &mut Builder) {
    let mut bytes = vec![0; PADDING];
    let mut noise = 1_u32;
    for byte in bytes.iter_mut().take(PADDING / 32) {
        noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        *byte = noise.to_be_bytes()[0];
    }
    file.raw("DATA", PAD, &bytes);
}

/// A mesh with many small blocks, whose last vertex is at `x` and whose last stroke has `last_next`.
fn mesh(x: f32, last_next: i64) -> Builder {
    let mut file = Builder::new(Layout::LARGE, STRUCTS);
    let fields = [
        ("id.name", Text("MEGround")),
        ("mvert", Int(POSITIONS)),
        ("strokes.first", Int(FIRST_STROKE)),
        ("totvert", Int(VERTICES as i64)),
    ];
    file.block("ME", "Mesh", MESH, &fields);
    let position = [x];
    let last = [("co", Floats(&position))];
    let mut vertices = vec![&[][..]; VERTICES - 1];
    vertices.push(&last);
    file.array("DATA", "MVert", POSITIONS as u64, &vertices);
    pad(&mut file);
    for index in 0..BLOCKS {
        let stroke = FIRST_STROKE + index;
        let is_last = index + 1 == BLOCKS;
        let next = if is_last { last_next } else { stroke + 1 };
        file.block("DATA", "Stroke", stroke as u64, &[("next", Int(next))]);
        file.raw("DATA", (FIRST_RAW + index) as u64, &[0; 1000]);
    }
    file
}

/// The messages, which must be the same however the file is stored.
fn messages(file: &mut Builder) -> String {
    let plain = file.raw("DATA", END, &[0; 8]).finish().bytes;
    let expected = BLEND.report(&plain);
    for has_seek_table in [false, true] {
        let report = BLEND.report(pack::zstd(&plain, 1 << 20, has_seek_table));
        assert_eq!(report.findings.as_slice(), expected.findings.as_slice());
        assert_eq!(report.counts, expected.counts);
    }
    BLEND.messages(&plain)
}

#[test]
fn blocks_that_are_left_out_are_counted() {
    let mut file = mesh(0.0, 0);
    assert_eq!(messages(&mut file), "");
    // Besides the small ones: the mesh, its two arrays, its end, DNA1 and ENDB.
    let blocks = BLEND.report(file.finish().bytes).count("blocks");
    assert_eq!(blocks, Some(2 * BLOCKS as usize + 6));
}

#[test]
fn a_large_array_is_fetched_for_its_check() {
    let found = messages(&mut mesh(f32::NAN, 0));
    assert!(
        found.contains("NaN in the position of vertex 4999"),
        "{found}"
    );
}

#[test]
fn a_list_loops_through_blocks_that_would_be_left_out() {
    let found = messages(&mut mesh(0.0, FIRST_STROKE + BLOCKS - 5));
    assert!(found.contains("loops after 2,000 items"), "{found}");
}

#[test]
fn blocks_that_would_be_left_out_share_an_address() {
    let mut file = mesh(0.0, 0);
    let addresses = [FIRST_RAW, FIRST_RAW + BLOCKS - 1];
    for address in addresses {
        file.raw("DATA", address as u64, &[0; 8]);
    }
    let found = messages(&mut file);
    for address in addresses {
        assert!(found.contains(&format!("address {address:#x}")), "{found}");
    }
}

#[test]
fn a_long_text_is_read_to_its_last_line() {
    let mut lines = vec!["pass"; 30_000];
    lines.push("import os");
    let mut small = Builder::new(Layout::LARGE, STRUCTS);
    small.text(FIRST_RAW, "a.py", 0, &lines);
    let mut huge = small.clone();
    pad(&mut huge);

    let texts = |bytes: &[u8]| {
        let mut properties = BLEND.report(bytes).properties.into_iter();
        format!("{:?}", properties.find(|(key, _)| *key == "texts").unwrap())
    };
    let expected = texts(&small.finish().bytes);
    assert!(expected.contains("30001"), "{expected}");
    let plain = huge.finish().bytes;
    assert_eq!(texts(&plain), expected);
    assert_eq!(texts(&pack::zstd(&plain, 1 << 20, true)), expected);
}

#[test]
fn a_cut_is_found_in_a_large_block_and_in_a_small_one() {
    let plain = mesh(0.0, 0).finish().bytes;
    for length in [PADDING, plain.len() - 100_000] {
        let cut = &plain[..length];
        assert_eq!(BLEND.rules(cut), ["truncated"]);
        let packed = pack::zstd(cut, 1 << 20, false);
        assert_eq!(BLEND.findings(packed), BLEND.findings(cut));
    }
}
