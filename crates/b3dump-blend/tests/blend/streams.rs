//! Compressed files that Blender did not write itself.

use b3dump_blend::{BlendFormat, Format, Options};
use b3dump_core::Detection;
use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::pack;
use b3dump_testdata::probe::Probe;

const BLEND: Probe = Probe(&BlendFormat, "a.blend");

fn skippable_frame(lowest_magic_byte: u8, length: u32) -> Vec<u8> {
    let magic = [lowest_magic_byte, 0x2A, 0x4D, 0x18];
    [&magic[..], &length.to_le_bytes(), &vec![7; length as usize]].concat()
}

#[test]
fn zstd_may_start_with_skippable_frames() {
    let plain = scene(Layout::LARGE).finish().bytes;
    let start = [skippable_frame(0x50, 0), skippable_frame(0x5F, 300_000)].concat();
    for has_seek_table in [false, true] {
        let packed = [start.clone(), pack::zstd(&plain, 333, has_seek_table)].concat();
        let detection = BlendFormat.detect(&packed, &Options::default());
        assert!(matches!(detection, Detection::Yes));
        assert_eq!(BLEND.findings(&packed), []);
        assert_eq!(BLEND.open(&packed).bytes(), plain);
    }
    let detection = BlendFormat.detect(&start, &Options::default());
    assert!(matches!(detection, Detection::No));
}

#[test]
fn only_the_first_member_of_gzip_is_read() {
    let plain = scene(Layout::LITTLE_64).finish().bytes;
    let (front, back) = plain.split_at(1000);
    let split = [pack::gzip(front), pack::gzip(back)].concat();
    assert_eq!(BLEND.rules(&split), ["broken-stream"]);
    assert!(BLEND.messages(&split).contains("only the first, of 1,000"));

    let followed = [pack::gzip(&plain), pack::gzip(b"more")].concat();
    assert_eq!(BLEND.findings(&followed), []);
    assert_eq!(BLEND.open(&followed).bytes(), plain);
}
