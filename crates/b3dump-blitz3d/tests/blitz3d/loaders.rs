//! Where the loaders of Blitz3D, Irrlicht and Luanti differ.

use b3dump_blitz3d::b3dump_core::{Lookup, Report};
use b3dump_blitz3d::{Blitz3dFormat, Format, Options};
use b3dump_testdata::Fixture;
use b3dump_testdata::blitz3d::*;

const ORIGIN: [f32; 3] = [0.0; 3];
const NO_BRUSH: i32 = -1;

fn report(name: &str, model: &Fixture) -> Report {
    let mut options = Options::for_file("a.b3d");
    let mut programs = Blitz3dFormat.programs().into_iter();
    options.program = programs.find(|program| program.name == name);
    Blitz3dFormat.inspect(&model.bytes, &options).unwrap()
}

/// The rules that `model` breaks in Blitz3D, in Irrlicht and in Luanti.
fn rules(model: &Fixture) -> [String; 3] {
    ["blitz3d", "irrlicht", "luanti"].map(|name| {
        let report = report(name, model);
        assert_eq!(report.judged_by.unwrap().program.name, name);
        let findings = report.findings.as_slice().iter();
        let rules: Vec<_> = findings.map(|finding| finding.rule.name).collect();
        rules.join(" ")
    })
}

fn mesh(parts: impl IntoIterator<Item = Fixture>) -> Fixture {
    chunk("MESH", Fixture::of(NO_BRUSH), parts)
}

fn model(parts: impl IntoIterator<Item = Fixture>) -> Fixture {
    file([node("A", ORIGIN, [mesh(parts)])])
}

fn triangles(corners: &[i32]) -> Fixture {
    chunk("TRIS", Fixture::of(NO_BRUSH).put(corners), [])
}

#[test]
fn irrlicht_takes_two_sets_of_three_coordinates() {
    let with = |sets, size| rules(&model([vertices(0, sets, size, &[ORIGIN])]));
    let refused = ["", "too-many-coordinates", "too-many-coordinates"];
    assert_eq!(with(2, 3), [""; 3]);
    assert_eq!(with(3, 2), refused);
    assert_eq!(with(1, 4), refused);
}

#[test]
fn one_list_of_triangles_can_use_65536_vertices_whatever_their_ids() {
    let points = vec![ORIGIN; 70_000];
    let using = |count: i32| {
        let corners: Vec<i32> = (0..69_000).map(|corner| 1000 + corner % count).collect();
        rules(&model([vertices(0, 0, 0, &points), triangles(&corners)]))
    };
    assert_eq!(using(65_536), [""; 3]);
    assert_eq!(using(65_537), ["too-many-vertices"; 3]);
}

#[test]
fn empty_lists_of_triangles_get_one_note() {
    let empty = model([triangles(&[]), triangles(&[])]);
    assert_eq!(rules(&empty), ["no-geometry"; 3]);
}

#[test]
fn irrlicht_binds_a_bone_to_the_mesh_read_last() {
    let moving = |ids| {
        let child = node("Hat", ORIGIN, [mesh([vertices(0, 0, 0, &[ORIGIN; 3])])]);
        let bone = node("Bone", ORIGIN, [bone(ids, 1.0)]);
        rules(&file([node("Body", ORIGIN, [cuboid(), child, bone])]))
    };
    assert_eq!(
        moving(0..3),
        ["", "bone-on-other-mesh", "bone-on-other-mesh"]
    );
    assert_eq!(
        moving(0..4),
        ["", "index-out-of-range", "index-out-of-range"]
    );
    assert_eq!(rules(&arm()), [""; 3]);
}

#[test]
fn only_blitz3d_minds_a_later_version_or_a_second_root() {
    let two_roots = file([node("A", ORIGIN, []), node("B", ORIGIN, [])]);
    assert_eq!(rules(&two_roots), ["several-roots", "", ""]);
    let later = chunk("BB3D", Fixture::of(2), []);
    assert_eq!(rules(&later), ["future-version", "", ""]);
}

#[test]
fn luanti_needs_no_texture_and_follows_no_path() {
    let textured = file([textures(&[r"C:\art\Skin.png"])]);
    assert!(!report("irrlicht", &textured).dependencies[0].optional);

    let texture = report("luanti", &textured).dependencies.remove(0);
    assert!(texture.optional);
    assert_eq!(texture.path, r"C:\art\Skin.png");
    assert!(matches!(texture.lookup, Lookup::Path(lookup) if lookup.path == "Skin.png"));
}
