//! Copies that name other pictures.

use b3dump_3ds::b3dump_core::Relink;
use b3dump_3ds::{Autodesk3dsFormat, Format, Options};
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");
const UNKNOWN_ID: u16 = 0x7777;

/// A file with `first` in two materials, an unknown chunk, and bytes after its end.
fn naming(first: &str, second: &str) -> Vec<u8> {
    let chunks = [
        material("A", [0; 3], &[first]),
        leaf(UNKNOWN_ID, 7_u32),
        material("B", [0; 3], &[second, first]),
        cuboid("Box", [1.0; 3], [0.0; 3], "A"),
    ];
    [file(chunks, []).bytes, b"end".to_vec()].concat()
}

#[test]
fn a_copy_is_the_file_as_if_made_with_the_new_names() {
    let original = naming("C:\\MAPS\\A.TGA", "B.TGA");
    assert_eq!(STUDIO.relink(&original, &[]), Ok(original.clone()));
    let shorter = STUDIO.relink(&original, &[("C:\\MAPS\\A.TGA", "a.tga")]);
    assert_eq!(shorter, Ok(naming("a.tga", "B.TGA")));
    let longer = STUDIO.relink(&original, &[("B.TGA", "maps/brick.tga")]);
    assert_eq!(longer, Ok(naming("C:\\MAPS\\A.TGA", "maps/brick.tga")));
}

#[test]
fn a_name_that_lib3ds_would_not_load_is_refused() {
    let relink = |length| STUDIO.relink(naming("a", "b"), &[("a", &"n".repeat(length))]);
    assert!(relink(63).is_ok());
    assert!(relink(64).unwrap_err().contains("is 64 bytes long"));
}

#[test]
fn a_name_for_celestia_counts_from_its_folders_of_textures() {
    let mut options = Options::for_file("a.3ds");
    options.program = Autodesk3dsFormat.programs().pop();
    let original = naming("A.*", "b");
    let report = Autodesk3dsFormat.inspect(&original, &options).unwrap();
    let relink = |path| {
        let changes = [Relink::new(&report.dependencies[0], path)];
        let mut copy = Vec::new();
        let outcome = Autodesk3dsFormat.relink(&original, &options, &changes, &mut copy);
        outcome.ok().map(|()| copy)
    };
    assert_eq!(relink("../textures/hires/a.dds"), Some(naming("a.*", "b")));
    assert_eq!(relink("a.dds"), None);
}

#[test]
fn a_damaged_file_keeps_its_pictures() {
    STUDIO.relink_when_damaged(&every_kind().bytes);
}
