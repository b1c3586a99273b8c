//! Copies that name other pictures.

use b3dump_blitz3d::Blitz3dFormat;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const MODEL: Probe = Probe(&Blitz3dFormat, "a.b3d");

/// A model with `first` in two lists, an unknown chunk, and bytes after its end.
fn naming(first: &str, second: &str) -> Vec<u8> {
    let chunks = [
        textures(&[first, second]),
        leaf("ABCD", 7_u32),
        textures(&[first]),
        node("A", [0.0; 3], [cuboid()]),
    ];
    [file(chunks).bytes, b"end".to_vec()].concat()
}

#[test]
fn a_copy_is_the_model_as_if_made_with_the_new_names() {
    let original = naming("C:\\art\\a.png", "b.png");
    assert_eq!(MODEL.relink(&original, &[]), Ok(original.clone()));
    let changes = [("C:\\art\\a.png", "a.png"), ("b.png", "brick.png")];
    let copy = MODEL.relink(&original, &changes);
    assert_eq!(copy, Ok(naming("a.png", "brick.png")));
    assert!(MODEL.relink(&original, &[("b.png", "a\0b")]).is_err());
}

#[test]
fn a_name_stays_in_its_code_page() {
    let in_latin_1 = |name: &str| {
        let mut bytes = naming(&name.replace('é', "~"), "b");
        for byte in bytes.iter_mut().filter(|byte| **byte == b'~') {
            *byte = 0xE9;
        }
        bytes
    };
    let original = in_latin_1("art/café.png");
    let copy = MODEL.relink(&original, &[("art/café.png", "café.png")]);
    assert_eq!(copy, Ok(in_latin_1("café.png")));
    let refusal = MODEL.relink(&original, &[("art/café.png", "木.png")]);
    assert!(refusal.unwrap_err().contains("windows-1252"));
}

#[test]
fn a_damaged_model_keeps_its_pictures() {
    MODEL.relink_when_damaged(&naming("a.png", "b.png"));
}
