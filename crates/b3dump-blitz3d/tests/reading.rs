//! Sound files, with the quirks that real ones have.
#![cfg(test)]

use b3dump_blitz3d::{Blitz3dFormat, Format, Options};
use b3dump_testdata::Fixture;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const BLITZ: Probe = Probe(&Blitz3dFormat, "a.b3d");

#[test]
fn all_ten_chunks_and_both_extensions_are_decoded() {
    let bytes = arm().bytes;
    assert_eq!(BLITZ.get(&bytes, "..ANIM.frames"), "20");
    assert_eq!(BLITZ.get(&bytes, "..SEQS[wave].first_frame"), "11");
    assert_eq!(BLITZ.get(&bytes, "..NODE[Grip].PIVO.tag"), "PIVO");
    assert_eq!(
        BLITZ.get(&bytes, "..NODE[Elbow].BONE.weights[0].vertex_id"),
        "8"
    );
    assert_eq!(
        BLITZ.get(&bytes, "..TEXS.textures[0].flags"),
        "9 (colour | mipmapped)"
    );
    assert_eq!(
        BLITZ.get(&bytes, "..BRUS[1].brushes[Lower].fx"),
        "17 (full-bright | two-sided)"
    );
    assert_eq!(
        BLITZ.outline(&bytes, "Skeleton"),
        [(0, "Shoulder".into()), (1, "Elbow".into())]
    );
    assert_eq!(
        ["nodes", "bones", "faces", "materials"]
            .map(|name| BLITZ.report(&bytes).count(name).unwrap()),
        [4, 2, 24, 2]
    );
}

#[test]
fn every_layout_of_keys_is_read() {
    for flags in 0..8 {
        let bytes = file([node("N", [0.0; 3], [keys(flags, &[1, 5])])]).bytes;
        assert_eq!(BLITZ.get(&bytes, "..KEYS.keys.frame"), "1 5");
        for (bit, field, due) in [
            (1, "position", "1 2 3"),
            (2, "scale", "2 2 2"),
            (4, "rotation", "1 0 0 0"),
        ] {
            assert!(
                flags & bit == 0 || BLITZ.get(&bytes, &format!("..KEYS.keys[1].{field}")) == due,
                "{field} with {flags}"
            );
        }
    }
}

#[test]
fn indices_run_on_across_repeated_chunks() {
    let mesh = chunk(
        "MESH",
        Fixture::of(1_i32),
        [vertices(0, 0, 0, &[[0.0; 3]; 8]), box_triangles(1, 0)],
    );
    let parts = [
        textures(&["a.png"]),
        textures(&["", "b.png", "a.png"]),
        brush("A", [1.0; 3], &[]),
        brush("B", [1.0; 3], &[2, -1]),
    ];
    let bytes = file(parts.into_iter().chain([node(
        "N",
        [0.0; 3],
        [mesh, keys(1, &[1]), keys(4, &[1])],
    )]))
    .bytes;
    assert_eq!(
        (BLITZ.messages(&bytes), BLITZ.needs(&bytes)),
        (
            String::new(),
            vec!["image a.png".into(), "image b.png".into()]
        )
    );
}

#[test]
fn a_new_major_version_is_refused_and_a_new_minor_one_is_read() {
    assert!(
        Blitz3dFormat
            .inspect(&arm().with("BB3D", 100), &Options::default())
            .is_err()
    );
    assert_eq!(BLITZ.rules(arm().with("BB3D", 2)), ["future-version"]);
}

#[test]
fn meshes_are_placed_by_their_nodes_and_face_outwards() {
    let bytes = file([node(
        "A",
        [10.0, 0.0, 0.0],
        [node("B", [0.0, 0.0, 5.0], [cuboid()])],
    )])
    .bytes;
    let bounds = BLITZ.open(&bytes).geometry().unwrap().bounds().unwrap();
    assert_eq!(
        (bounds.min, bounds.max),
        ([9.0, -1.0, -6.0], [11.0, 1.0, -4.0])
    );
    assert_eq!(BLITZ.volume(&bytes), 48.0);
}

#[test]
fn the_quirks_of_exporters_are_silent() {
    let animation = |frames: i32| chunk("ANIM", Fixture::of([0, frames]).put(0.0_f32), []);
    let bone_node = |parts: Vec<Fixture>| node("Same", [0.0; 3], parts);
    let quirks = [
        (
            "a last key past the frames",
            vec![
                cuboid(),
                animation(9),
                bone_node(vec![bone(0..8, 1.0), keys(7, &[1, 10])]),
            ],
        ),
        (
            "zero weights, an empty bone and repeated names",
            vec![
                cuboid(),
                bone_node(vec![bone(0..8, 0.0)]),
                bone_node(vec![bone(0..0, 0.0)]),
            ],
        ),
        (
            "several ANIM without keys",
            vec![animation(0), bone_node(vec![animation(0), keys(1, &[])])],
        ),
        (
            "a mesh without triangles",
            vec![chunk(
                "MESH",
                Fixture::of(-1_i32),
                [vertices(3, 0, 2, &[[0.0; 3]]), leaf("TRIS", -1_i32)],
            )],
        ),
        (
            "bones on a later mesh",
            vec![
                bone_node(vec![chunk(
                    "MESH",
                    Fixture::of(-1_i32),
                    [vertices(0, 2, 2, &[])],
                )]),
                bone_node(vec![cuboid(), bone_node(vec![bone(0..8, 1.0)])]),
            ],
        ),
        ("an unknown chunk", vec![leaf("XXXX", [1_u8; 3])]),
    ];
    for (quirk, children) in quirks {
        let bytes = file([
            textures(&[]),
            leaf("BRUS", 8_i32),
            node("Root", [0.0; 3], children),
        ])
        .bytes;
        assert_eq!(BLITZ.messages(bytes), "", "{quirk}");
    }
}

#[test]
fn a_name_in_a_code_page_is_decoded() {
    let name = Fixture::of(*b"\xCD\xEE\xE2\xE0\xFF \xEF\xE0\xEF\xEA\xE0\\a.png\0").put([0_i32; 7]);
    assert_eq!(
        BLITZ.needs(file([chunk("TEXS", name, [])]).bytes),
        ["image Новая папка\\a.png"]
    );
}
