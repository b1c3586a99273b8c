//! Sound files, with the quirks that real ones have.
#![cfg(test)]

use b3dump_3ds::{Autodesk3dsFormat, Format, Options};
use b3dump_core::Detection;
use b3dump_testdata::Fixture;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");
const CORNERS: [[f32; 3]; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

fn triangle(name: &str, more: impl IntoIterator<Item = Fixture>) -> Fixture {
    mesh(
        name,
        [vertices(&CORNERS), faces(&[[0, 1, 2]], [])]
            .into_iter()
            .chain(more),
    )
}

#[test]
fn lights_cameras_fog_and_viewports_are_decoded() {
    let bytes = every_kind().bytes;
    assert_eq!(
        STUDIO.get(&bytes, "..named_object[Lamp].light.spot.hotspot"),
        "30"
    );
    assert_eq!(STUDIO.get(&bytes, "..0x4700.lens"), "35");
    assert_eq!(STUDIO.get(&bytes, "..fog.far"), "900");
    assert_eq!(STUDIO.get(&bytes, "..0x7012.camera"), "Eye");
    assert_eq!(
        STUDIO.get(&bytes, "..0xBEEF"),
        "010203",
        "an unknown chunk keeps its id and its bytes"
    );
    assert_eq!(STUDIO.needs(&bytes), ["image SKY.TGA", "image SLIDE.GIF"]);
    assert_eq!(
        ["cameras", "lights", "meshes"].map(|name| STUDIO.report(&bytes).count(name)),
        [Some(1); 3]
    );
}

#[test]
fn keys_have_their_optional_fields() {
    let bytes = every_kind().bytes;
    let key = |field: &str| STUDIO.get(&bytes, &format!("..position_track.keys[1].{field}"));
    assert_eq!(
        ["frame", "tension", "bias", "ease_from", "value"].map(key),
        ["10", "0.5", "-0.5", "0.25", "4 5 6"]
    );
}

#[test]
fn the_hierarchy_of_a_to_p_is_rebuilt_from_positions() {
    let parents = [NO_PARENT, 0, 1, 2, 1, 4, 5, 1, 7, 8, 0, 10, 11, 0, 13, 14];
    let names: Vec<String> = ('A'..='P').map(String::from).collect();
    let bytes = file(
        names.iter().map(|name| triangle(name, [])),
        names
            .iter()
            .zip(parents)
            .map(|(name, parent)| node(None, name, parent, [])),
    )
    .bytes;
    let depths = [0, 1, 2, 3, 2, 3, 4, 2, 3, 4, 1, 2, 3, 1, 2, 3];
    assert_eq!(
        STUDIO.outline(&bytes, "Hierarchy"),
        depths.into_iter().zip(names).collect::<Vec<_>>()
    );
}

#[test]
fn a_parent_is_an_id_and_not_a_position() {
    let nodes = [
        node(Some(1), "A", 0, []),
        node(Some(2), "B", 1, []),
        node(Some(0), "C", NO_PARENT, []),
    ];
    let bytes = file(["A", "B", "C"].map(|name| triangle(name, [])), nodes).bytes;
    assert_eq!(
        STUDIO.outline(&bytes, "Hierarchy"),
        [(0, "C".into()), (1, "A".into()), (2, "B".into())]
    );
}

#[test]
fn each_instance_is_placed_and_faces_outwards() {
    let bytes = crates().bytes;
    let geometry = STUDIO.open(&bytes).geometry().unwrap();
    assert_eq!(geometry.triangle_count(), 48);
    let bounds = geometry.bounds().unwrap();
    assert_eq!(
        (bounds.min, bounds.max),
        ([-2.5, -1.5, -1.5], [2.5, 3.0, 1.5])
    );
    assert!((STUDIO.volume(&bytes) - 6.0 * (3.0 * 8.0 + 7.5)).abs() < 0.01);
}

#[test]
fn projects_and_material_libraries_are_roots_too() {
    let project = group(
        0xC23D,
        [
            leaf(0xC010, "C:\\3DS\\MAPS"),
            group(0x3D3D, [triangle("A", [])]),
        ],
    );
    assert_eq!(
        (
            STUDIO.report(&project.bytes).count("meshes"),
            STUDIO.needs(&project.bytes).len()
        ),
        (Some(1), 0)
    );
    assert_eq!(
        STUDIO.needs(group(0x3DAA, [material("M", [0; 3], &["A.GIF"])]).bytes),
        ["image A.GIF"]
    );
}

#[test]
fn a_tiff_is_not_a_3ds() {
    let tiff = b"MM\0*\0\0\0\x08\0\x01\x01\0\0\x03\0\0\0\x01";
    assert_ne!(
        Autodesk3dsFormat.detect(tiff, &Options::for_file("a.3ds")),
        Detection::Yes
    );
    assert_eq!(
        Autodesk3dsFormat.detect(&crates().bytes, &Options::for_file("a.tif")),
        Detection::Yes
    );
}

#[test]
fn the_quirks_of_exporters_are_silent() {
    let plain = || material("M", [0; 3], &[]);
    let long =
        "a name far longer than the ten bytes of DOS, and longer than the sixty-three of lib3ds";
    let many: Vec<_> = (0..40_000).map(|index| [index as f32, 0.0, 1.0]).collect();
    let quirks = [
        (
            "face lists under the mesh",
            vec![
                plain(),
                triangle("A", [material_faces("M", 0..1), leaf(0x4150, 1_u32)]),
            ],
        ),
        (
            "a scale in a material",
            vec![
                group(0xAFFF, [leaf(0xA000, "M"), leaf(0x0100, 1.0_f32)]),
                triangle("A", []),
            ],
        ),
        (
            "flags without a count",
            vec![triangle("A", [leaf(0x4111, [0x7FFF_u16; 3])])],
        ),
        (
            "a leaf with more in it",
            vec![
                group(
                    0x2100,
                    [chunk(0x0011, Fixture::of([1_u8; 3]), [group(0xFFFF, [])])],
                ),
                triangle("A", []),
            ],
        ),
        (
            "bytes after a NUL",
            vec![
                group(0xAFFF, [leaf(0xA000, *b"M\0junk")]),
                triangle("A", []),
            ],
        ),
        (
            "a wrapped bump amount",
            vec![
                group(
                    0xAFFF,
                    [leaf(0xA000, "M"), group(0xA252, [leaf(0x0030, 5_i16)])],
                ),
                triangle("A", []),
            ],
        ),
        (
            "a mirrored matrix",
            vec![triangle(
                "A",
                [leaf(
                    0x4160,
                    [
                        -1.0_f32, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0,
                    ],
                )],
            )],
        ),
        (
            "an unused material, and faces without one",
            vec![plain(), triangle("A", [])],
        ),
        (
            "long and odd names",
            vec![triangle(long, []), triangle("\x1b\x07", [])],
        ),
        (
            "a count past 32,767",
            vec![mesh("A", [faces(&[[0, 1, 39_999]], []), vertices(&many)])],
        ),
    ];
    for (quirk, editor) in quirks {
        assert_eq!(
            STUDIO.messages(group(0x4D4D, [group(0x3D3D, editor)]).bytes),
            "",
            "{quirk}"
        );
    }
}

#[test]
fn every_map_name_is_a_dependency_unless_it_is_empty_or_unused() {
    let twice = group(
        0xAFFF,
        [
            leaf(0xA000, "M"),
            group(0xA230, [leaf(0xA300, "A.GIF"), leaf(0xA300, "B.GIF")]),
            group(0xA200, [leaf(0xA300, "")]),
        ],
    );
    assert_eq!(
        STUDIO.needs(file([leaf(0x1100, "UNUSED.GIF"), twice], []).bytes),
        ["image A.GIF", "image B.GIF"]
    );
}

#[test]
fn a_name_in_a_code_page_is_decoded() {
    let object = chunk(0x4000, Fixture::of(*b"\xCA\xEE\xF0\xEE\xE1\xEA\xE0\0"), []);
    assert_eq!(
        STUDIO.get(file([object], []).bytes, "..named_object.name"),
        "Коробка"
    );
}
