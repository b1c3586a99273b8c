//! Wherever a file is cut, it does not pass for whole.

use b3dump_core::{Limits, Options, Report};
use b3dump_io::Archive;
use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::bsp::game_files;
use b3dump_testdata::pack::{self, Method};
use b3dump_testdata::valid_files;

use crate::families::identify;

/// Small enough that the scene takes several frames.
const FRAME_SIZE: usize = 900;

/// The report, if the file is recognised and no damage is found.
fn read_as_whole(name: &str, bytes: &[u8]) -> Option<Report> {
    let format = identify(name, bytes)?;
    let report = format.inspect(bytes, &Options::for_file(name)).ok()?;
    if report.findings.has_damage() {
        return None;
    }
    Some(report)
}

/// How much of the file must be there. Blender itself needs only the code of the last block.
fn required_length(bytes: &[u8]) -> usize {
    const LAST_CODE: &[u8] = b"ENDB";
    if !bytes.starts_with(b"BLENDER") {
        return bytes.len();
    }
    let mut windows = bytes.windows(LAST_CODE.len());
    windows.rposition(|code| code == LAST_CODE).unwrap() + LAST_CODE.len()
}

#[test]
fn every_truncation_is_reported() {
    let plain = scene(Layout::LARGE).finish().bytes;
    let mut files = valid_files();
    files.push(("gzip.blend".into(), pack::gzip(&plain)));
    files.push(("zstd.blend".into(), pack::zstd(&plain, FRAME_SIZE, false)));

    for (name, bytes) in files {
        // An empty .b3d is a valid openBVE object.
        let shortest = if name.ends_with(".b3d") { 1 } else { 0 };
        for length in shortest..required_length(&bytes) {
            assert!(
                read_as_whole(&name, &bytes[..length]).is_none(),
                "{name} cut to {length} of {} bytes",
                bytes.len()
            );
        }
    }
}

#[test]
fn a_cut_in_the_seek_table_loses_nothing_and_any_other_is_reported() {
    let plain = scene(Layout::LARGE).finish().bytes;
    let packed = pack::zstd(&plain, FRAME_SIZE, true);
    let seek_table_offset = pack::zstd(&plain, FRAME_SIZE, false).len();
    for length in 0..packed.len() {
        if let Some(report) = read_as_whole("a.blend", &packed[..length]) {
            assert!(length >= seek_table_offset, "cut to {length}");
            assert_eq!(report.count("meshes"), Some(1), "cut to {length}");
        }
    }
}

#[test]
fn every_truncation_of_an_archive_is_reported() {
    let bytes = pack::zip(&game_files(), Method::Deflated);
    for length in 0..bytes.len() {
        if let Some(archive) = Archive::list(&bytes[..length], &Limits::default()) {
            assert!(archive.damage.is_some(), "cut to {length}");
        }
    }
}
