//! Valid files, with the quirks that real ones have.

use b3dump_3ds::{Autodesk3dsFormat, Format, Options};
use b3dump_core::Detection;
use b3dump_testdata::Fixture;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;

use crate::id;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");
const CORNERS: [[f32; 3]; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

/// An object with a mesh of one triangle, and `more` chunks in that mesh.
fn triangle(name: &str, more: impl IntoIterator<Item = Fixture>) -> Fixture {
    let mut parts = vec![vertices(&CORNERS), faces(&[[0, 1, 2]], [])];
    parts.extend(more);
    mesh(name, parts)
}

/// A material that holds `settings` after its name.
fn material_with(settings: impl IntoIterator<Item = Fixture>) -> Fixture {
    let mut children = vec![leaf(id::MATERIAL_NAME, "M")];
    children.extend(settings);
    group(id::MATERIAL, children)
}

/// Expects no finding for a scene whose editor data holds these chunks.
#[track_caller]
fn assert_silent(editor: impl IntoIterator<Item = Fixture>) {
    let scene = group(id::SCENE_ROOT, [group(id::EDITOR_DATA, editor)]);
    assert_eq!(STUDIO.messages(scene.bytes), "");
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

    let report = STUDIO.report(&bytes);
    assert_eq!(report.count("cameras"), Some(1));
    assert_eq!(report.count("lights"), Some(1));
    assert_eq!(report.count("meshes"), Some(1));
}

#[test]
fn keys_have_their_optional_fields() {
    let bytes = every_kind().bytes;
    let fields = [
        ("frame", "10"),
        ("tension", "0.5"),
        ("bias", "-0.5"),
        ("ease_from", "0.25"),
        ("value", "4 5 6"),
    ];
    for (field, expected) in fields {
        let selector = format!("..position_track.keys[1].{field}");
        assert_eq!(STUDIO.get(&bytes, &selector), expected, "{field}");
    }
}

#[test]
fn the_hierarchy_of_a_to_p_is_rebuilt_from_positions() {
    let names: Vec<String> = ('A'..='P').map(String::from).collect();
    let parents = [NO_PARENT, 0, 1, 2, 1, 4, 5, 1, 7, 8, 0, 10, 11, 0, 13, 14];
    let depths = [0, 1, 2, 3, 2, 3, 4, 2, 3, 4, 1, 2, 3, 1, 2, 3];

    let mut objects = Vec::new();
    let mut nodes = Vec::new();
    for (name, parent) in names.iter().zip(parents) {
        objects.push(triangle(name, []));
        nodes.push(node(None, name, parent, []));
    }
    let bytes = file(objects, nodes).bytes;

    let expected: Vec<_> = depths.into_iter().zip(names).collect();
    assert_eq!(STUDIO.outline(&bytes, "Hierarchy"), expected);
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
    assert_eq!(bounds.min, [-2.5, -1.5, -1.5]);
    assert_eq!(bounds.max, [2.5, 3.0, 1.5]);

    // The probe gives six times the volume, and a box that faced inwards would count as negative.
    let crate_volume = 8.0;
    let pallet_volume = 7.5;
    let expected = 6.0 * (3.0 * crate_volume + pallet_volume);
    assert!((STUDIO.volume(&bytes) - expected).abs() < 0.01);
}

#[test]
fn projects_and_material_libraries_are_roots_too() {
    // A project's settings name folders and files, but those are no dependencies.
    let setting = leaf(id::PROJECT_SETTING, "C:\\3DS\\MAPS");
    let editor = group(id::EDITOR_DATA, [triangle("A", [])]);
    let project = group(id::PROJECT_ROOT, [setting, editor]).bytes;
    assert_eq!(STUDIO.report(&project).count("meshes"), Some(1));
    assert!(STUDIO.needs(&project).is_empty());

    let library = group(id::LIBRARY_ROOT, [material("M", [0; 3], &["A.GIF"])]).bytes;
    assert_eq!(STUDIO.needs(library), ["image A.GIF"]);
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
    let beside_the_faces = [material_faces("M", 0..1), leaf(id::SMOOTHING_GROUPS, 1_u32)];
    assert_silent([material("M", [0; 3], &[]), triangle("A", beside_the_faces)]);

    let scale_in_a_material = material_with([leaf(id::MASTER_SCALE, 1.0_f32)]);
    assert_silent([scale_in_a_material, triangle("A", [])]);

    let flags_without_a_count = leaf(id::VERTEX_FLAGS, [0x7FFF_u16; 3]);
    assert_silent([triangle("A", [flags_without_a_count])]);

    let colour_with_a_child = chunk(
        id::BYTE_COLOUR,
        Fixture::of([1_u8; 3]),
        [group(id::UNKNOWN, [])],
    );
    assert_silent([
        group(id::AMBIENT_LIGHT, [colour_with_a_child]),
        triangle("A", []),
    ]);

    let bytes_after_a_nul = leaf(id::MATERIAL_NAME, *b"M\0junk");
    assert_silent([group(id::MATERIAL, [bytes_after_a_nul]), triangle("A", [])]);

    let wrapped_bump_amount = group(id::BUMP_AMOUNT, [leaf(id::PERCENTAGE, 5_i16)]);
    assert_silent([material_with([wrapped_bump_amount]), triangle("A", [])]);

    let mirrored_matrix = [
        [-1.0_f32, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0],
        [0.0, 0.0, 0.0],
    ];
    assert_silent([triangle("A", [leaf(id::MESH_MATRIX, mirrored_matrix)])]);

    // Here the face has no material, either.
    let unused_material = material("M", [0; 3], &[]);
    assert_silent([unused_material, triangle("A", [])]);

    let long_name = "a name far longer than the ten bytes of DOS";
    let control_characters = "\x1b\x07";
    assert_silent([triangle(long_name, []), triangle(control_characters, [])]);

    // Counts and indices are unsigned, so they may pass 32,767.
    let many: Vec<_> = (0..40_000).map(|index| [index as f32, 0.0, 1.0]).collect();
    assert_silent([mesh("A", [faces(&[[0, 1, 39_999]], []), vertices(&many)])]);
}

#[test]
fn every_map_name_is_a_dependency_unless_it_is_empty_or_unused() {
    let two_names = [
        leaf(id::MAP_FILE_NAME, "A.GIF"),
        leaf(id::MAP_FILE_NAME, "B.GIF"),
    ];
    let empty_name = [leaf(id::MAP_FILE_NAME, "")];
    let maps = [
        group(id::BUMP_MAP, two_names),
        group(id::TEXTURE_1, empty_name),
    ];
    let unused_background = leaf(id::BACKGROUND_BITMAP, "UNUSED.GIF");
    let bytes = file([unused_background, material_with(maps)], []).bytes;
    assert_eq!(STUDIO.needs(bytes), ["image A.GIF", "image B.GIF"]);
}

#[test]
fn a_name_in_a_code_page_is_decoded() {
    let windows_1251 = *b"\xCA\xEE\xF0\xEE\xE1\xEA\xE0\0";
    let object = chunk(id::NAMED_OBJECT, Fixture::of(windows_1251), []);
    let bytes = file([object], []).bytes;
    assert_eq!(STUDIO.get(bytes, "..named_object.name"), "Коробка");
}
