//! Valid files, with the quirks that real ones have.

use b3dump_blitz3d::{Blitz3dFormat, Format, Options};
use b3dump_testdata::Fixture;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const BLITZ: Probe = Probe(&Blitz3dFormat, "a.b3d");
const ORIGIN: [f32; 3] = [0.0; 3];
const NO_BRUSH: i32 = -1;

// The flags of a VRTS chunk.
const POSITIONS_ONLY: i32 = 0;
const NORMALS: i32 = 1;
const COLOURS: i32 = 2;

// The flags of a KEYS chunk.
const POSITION: i32 = 1;
const SCALE: i32 = 2;
const ROTATION: i32 = 4;
const WHOLE_POSE: i32 = POSITION | SCALE | ROTATION;

fn mesh(brush: i32, children: impl IntoIterator<Item = Fixture>) -> Fixture {
    chunk("MESH", Fixture::of(brush), children)
}

/// An ANIM chunk without flags, whose rate is 0.
fn animation(frames: i32) -> Fixture {
    chunk("ANIM", Fixture::of([0, frames]).put(0.0_f32), [])
}

/// A node with the same name as every other that this makes.
fn child_node(children: impl IntoIterator<Item = Fixture>) -> Fixture {
    node("Same", ORIGIN, children)
}

/// Expects no finding for a file whose root node holds these chunks.
#[track_caller]
fn assert_silent(children: impl IntoIterator<Item = Fixture>) {
    // An empty TEXS, and an empty BRUS of eight layers, are quirks of real files too.
    let no_textures = textures(&[]);
    let no_brushes = leaf("BRUS", 8_i32);
    let bytes = file([no_textures, no_brushes, node("Root", ORIGIN, children)]).bytes;
    assert_eq!(BLITZ.messages(bytes), "");
}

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

    let report = BLITZ.report(&bytes);
    assert_eq!(report.count("nodes"), Some(4));
    assert_eq!(report.count("bones"), Some(2));
    assert_eq!(report.count("faces"), Some(24));
    assert_eq!(report.count("materials"), Some(2));
}

#[test]
fn every_layout_of_keys_is_read() {
    for flags in 0..=WHOLE_POSE {
        let bytes = file([node("N", ORIGIN, [keys(flags, &[1, 5])])]).bytes;
        assert_eq!(BLITZ.get(&bytes, "..KEYS.keys.frame"), "1 5");
        if flags & POSITION != 0 {
            assert_eq!(
                BLITZ.get(&bytes, "..KEYS.keys[1].position"),
                "1 2 3",
                "flags {flags}"
            );
        }
        if flags & SCALE != 0 {
            assert_eq!(
                BLITZ.get(&bytes, "..KEYS.keys[1].scale"),
                "2 2 2",
                "flags {flags}"
            );
        }
        if flags & ROTATION != 0 {
            assert_eq!(
                BLITZ.get(&bytes, "..KEYS.keys[1].rotation"),
                "1 0 0 0",
                "flags {flags}"
            );
        }
    }
}

#[test]
fn indices_run_on_across_repeated_chunks() {
    // Brush 1 is in the second BRUS chunk, and its texture 2 is in the second TEXS chunk.
    let corners = vertices(POSITIONS_ONLY, 0, 0, &[ORIGIN; 8]);
    let children = [
        mesh(1, [corners, box_triangles(1, 0)]),
        keys(POSITION, &[1]),
        keys(ROTATION, &[1]),
    ];
    let model = file([
        textures(&["a.png"]),
        textures(&["", "b.png", "a.png"]),
        brush("A", [1.0; 3], &[]),
        brush("B", [1.0; 3], &[2, -1]),
        node("N", ORIGIN, children),
    ]);
    assert_eq!(BLITZ.messages(&model.bytes), "");
    assert_eq!(BLITZ.needs(&model.bytes), ["image a.png", "image b.png"]);
}

#[test]
fn a_new_major_version_is_refused_and_a_new_minor_one_is_read() {
    let new_major = arm().with("BB3D", 100);
    let inspected = Blitz3dFormat.inspect(&new_major, &Options::default());
    assert!(inspected.is_err());

    let new_minor = arm().with("BB3D", 2);
    assert_eq!(BLITZ.rules(new_minor), ["future-version"]);
}

#[test]
fn meshes_are_placed_by_their_nodes_and_face_outwards() {
    let inner = node("B", [0.0, 0.0, 5.0], [cuboid()]);
    let bytes = file([node("A", [10.0, 0.0, 0.0], [inner])]).bytes;

    // The geometry is right-handed, so z changes its sign.
    let bounds = BLITZ.open(&bytes).geometry().unwrap().bounds().unwrap();
    assert_eq!(bounds.min, [9.0, -1.0, -6.0]);
    assert_eq!(bounds.max, [11.0, 1.0, -4.0]);

    // The probe gives six times the volume, which would be negative if the box faced inwards.
    assert_eq!(BLITZ.volume(&bytes), 6.0 * 8.0);
}

#[test]
fn the_quirks_of_exporters_are_silent() {
    // Blender's exporter counts keys from 1, so its last key is one past the frames.
    let late_last_key = child_node([bone(0..8, 1.0), keys(WHOLE_POSE, &[1, 10])]);
    assert_silent([cuboid(), animation(9), late_last_key]);

    let zero_weights = child_node([bone(0..8, 0.0)]);
    let empty_bone = child_node([bone(0..0, 0.0)]);
    assert_silent([cuboid(), zero_weights, empty_bone]);

    let second_animation_without_keys = child_node([animation(0), keys(POSITION, &[])]);
    assert_silent([animation(0), second_animation_without_keys]);

    let one_vertex = vertices(NORMALS | COLOURS, 0, 2, &[ORIGIN]);
    assert_silent([mesh(NO_BRUSH, [one_vertex])]);

    // The bone belongs to the mesh above it, and not to the file's first, which is empty.
    let empty_mesh = mesh(NO_BRUSH, [vertices(POSITIONS_ONLY, 2, 2, &[])]);
    let skinned = child_node([cuboid(), child_node([bone(0..8, 1.0)])]);
    assert_silent([child_node([empty_mesh]), skinned]);

    let unknown_chunk = leaf("XXXX", [1_u8; 3]);
    assert_silent([unknown_chunk]);
}

#[test]
fn a_name_in_a_code_page_is_decoded() {
    let windows_1251 = *b"\xCD\xEE\xE2\xE0\xFF \xEF\xE0\xEF\xEA\xE0\\a.png\0";
    let settings = [0_i32; 7];
    let texture = Fixture::of(windows_1251).put(settings);
    let bytes = file([chunk("TEXS", texture, [])]).bytes;
    assert_eq!(BLITZ.needs(bytes), ["image Новая папка\\a.png"]);
}
