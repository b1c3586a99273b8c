//! What a file shows. A stored `(x, y, z)` is `(x, z, -y)` in a scene.

use b3dump_3ds::{Autodesk3dsFormat, Format, Options};
use b3dump_core::Scene;
use b3dump_core::scene::{Alpha, NoFiles, Wrap};
use b3dump_testdata::Fixture;
use b3dump_testdata::probe::Probe;
use b3dump_testdata::studio::*;

use crate::id;

const STUDIO: Probe = Probe(&Autodesk3dsFormat, "a.3ds");
const CORNERS: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [1.0, 1.0, 0.0]];

fn scene(file: Fixture) -> Scene {
    STUDIO.open(&file.bytes).scene(&NoFiles).unwrap()
}

fn one_face() -> [Fixture; 2] {
    [vertices(&CORNERS), faces(&[[0, 1, 2]], [])]
}

fn key(track_id: u16, value: &[f32]) -> Fixture {
    track(track_id, &[(0, 0, value)])
}

fn rounded(vector: [f32; 3]) -> [f32; 3] {
    vector.map(|axis| (axis * 1000.0).round() / 1000.0)
}

/// Where the first vertex of each instance is shown.
fn places(scene: &Scene) -> Vec<[f32; 3]> {
    scene.shown().map(|it| rounded(it.positions[0])).collect()
}

#[test]
fn instances_share_a_mesh_under_their_dummy() {
    let scene = scene(crates());
    let names: Vec<&str> = scene.nodes.iter().map(|it| it.name.as_str()).collect();
    let expected = ["Stack", "Crate.left", "Crate.right", "Crate.top", "Pallet"];
    assert_eq!(names, expected);
    assert!(scene.nodes[1..].iter().all(|node| node.parent == Some(0)));
    assert_eq!(scene.meshes.len(), 2);
    assert_eq!(scene.triangle_count(), 48);
    assert_eq!(STUDIO.report(crates().bytes).count("triangles"), Some(24));
}

#[test]
fn a_parent_is_posed_like_its_instanced_children() {
    let moved = |x| [key(id::POSITION_TRACK, &[x, 0.0, 0.0])];
    let nodes = [
        node(None, "Car", NO_PARENT, moved(100.0)),
        node(None, "Wheel", 0, moved(-5.0)),
        node(None, "Wheel", 0, moved(5.0)),
    ];
    let objects = [mesh("Car", one_face()), mesh("Wheel", one_face())];
    let expected = [[101.0, 0.0, 0.0], [96.0, 0.0, 0.0], [106.0, 0.0, 0.0]];
    assert_eq!(places(&scene(file(objects, nodes))), expected);
}

#[test]
fn each_instance_turns_about_its_own_pivot() {
    let turned = |pivot: f32| {
        let quarter = [std::f32::consts::FRAC_PI_2, 0.0, 0.0, 1.0];
        let parts = [
            leaf(id::PIVOT, [pivot, 0.0, 0.0]),
            key(id::ROTATION_TRACK, &quarter),
        ];
        node(None, "A", NO_PARENT, parts)
    };
    let scene = scene(file([mesh("A", one_face())], [turned(-1.0), turned(-4.0)]));
    assert_eq!(places(&scene), [[0.0, 0.0, 2.0], [0.0, 0.0, 5.0]]);
    assert_eq!(scene.meshes.len(), 1);
}

#[test]
fn a_mirrored_frame_is_flipped_in_x() {
    let mirrored: [[f32; 3]; 4] = [[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];
    let parts = one_face().into_iter();
    let object = mesh("A", parts.chain([leaf(id::MESH_MATRIX, mirrored)]));
    let scale = key(id::SCALE_TRACK, &[-1.0, 1.0, 1.0]);
    let scene = scene(file([object], [node(None, "A", NO_PARENT, [scale])]));
    assert_eq!(places(&scene), [[-1.0, 0.0, 0.0]]);
}

#[test]
fn meshes_that_no_node_can_place_stay_where_they_are() {
    let far = |name| node(None, name, NO_PARENT, [key(id::POSITION_TRACK, &[9.0; 3])]);
    let objects = ["Twin", "Twin", "Alone"].map(|name| mesh(name, one_face()));
    let scene = scene(file(objects, [far("Twin"), far("Twin")]));
    assert_eq!(places(&scene), [[1.0, 0.0, 0.0]; 3]);
}

#[test]
fn parts_whose_matrices_were_reset_are_not_scattered() {
    let part = |name| cuboid(name, [1.0; 3], [0.0; 3], "M");
    let stale = |name| {
        let parts = [
            leaf(id::PIVOT, [1.0_f32; 3]),
            key(id::POSITION_TRACK, &[9.0; 3]),
        ];
        node(None, name, NO_PARENT, parts)
    };
    let scene = scene(file(["A", "B"].map(part), ["A", "B"].map(stale)));
    assert_eq!(scene.bounds().unwrap().max, [1.0; 3]);
}

#[test]
fn a_hidden_object_is_not_shown() {
    let parts = [group(id::HIDDEN, []), group(id::TRIANGLE_MESH, one_face())];
    let hidden = chunk(id::NAMED_OBJECT, Fixture::of("A"), parts);
    let scene = scene(file([hidden, mesh("B", one_face())], []));
    let shown: Vec<_> = scene.shown().map(|it| it.node.name.as_str()).collect();
    assert_eq!(shown, ["B"]);
}

#[test]
fn an_edge_is_smooth_where_its_faces_share_a_group() {
    let normals = |masks: [u32; 2]| {
        let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let groups = leaf(id::SMOOTHING_GROUPS, masks);
        let parts = [vertices(&points), faces(&[[0, 1, 2], [0, 3, 1]], [groups])];
        let scene = scene(file([mesh("A", parts)], []));
        scene.meshes[0].primitives[0].normals.clone()
    };
    let between = rounded([0.0, 0.5_f32.sqrt(), -0.5_f32.sqrt()]);
    assert_eq!(rounded(normals([1, 1])[0]), between);
    assert_eq!(normals([1, 1]).len(), 4);
    assert_eq!(rounded(normals([1, 3])[0]), between);
    assert_eq!(normals([1, 2])[0], [0.0, 1.0, 0.0]);
    assert_eq!(normals([0, 2])[0], [0.0, 1.0, 0.0]);
    assert!(normals([0, 0]).is_empty());
}

#[test]
fn a_material_keeps_its_colour_transparency_and_map() {
    let map = [
        leaf(id::MAP_FILE_NAME, "GLOW.PNG"),
        leaf(id::TILING, 2_u16),
        leaf(id::U_SCALE, 4.0_f32),
        leaf(id::U_OFFSET, 0.125_f32),
    ];
    let settings = [
        leaf(id::MATERIAL_NAME, "M"),
        group(id::DIFFUSE, [leaf(id::BYTE_COLOUR, [255_u8, 128, 0])]),
        group(id::TRANSPARENCY, [leaf(id::PERCENTAGE, 25_i16)]),
        group(id::TWO_SIDED, []),
        group(id::ADDITIVE, []),
        group(id::TEXTURE_1, map),
    ];
    let object = cuboid("A", [1.0; 3], [0.0; 3], "M");
    let file = file([group(id::MATERIAL, settings), object], []);
    let geometry = STUDIO.open(&file.bytes).geometry().unwrap();
    assert_eq!(geometry.surfaces[0].color, [1.0, 128.0 / 255.0, 0.0]);

    let scene = scene(file);
    let material = &scene.materials[0];
    assert_eq!(material.base_color, [1.0, 1.0, 1.0, 0.75]);
    let without_texture = material.color_without_texture.unwrap();
    assert_eq!(rounded(without_texture), [1.0, 0.216, 0.0]);
    assert_eq!(material.alpha, Alpha::Add);
    assert!(material.is_two_sided);
    assert_eq!(scene.textures[0].stored_path.as_deref(), Some("GLOW.PNG"));
    assert_eq!(scene.textures[0].wrap, [Wrap::Mirror; 2]);
    // The stored coordinates are (0.25, 0.75).
    assert_eq!(scene.meshes[0].primitives[0].uvs[0], [0.5, 0.25]);
}

#[test]
fn instances_end_at_the_limit_on_triangles() {
    let bytes = crates().bytes;
    let mut options = Options::for_file("a.3ds");
    options.limits.scene_triangles = 30;
    let document = Autodesk3dsFormat.open(&bytes, &options).unwrap();
    let scene = document.scene(&NoFiles).unwrap();
    assert_eq!(scene.triangle_count(), 24);
    assert_eq!(scene.cut_short, Some(options.limits.triangles()));
}

#[test]
fn faces_with_a_bad_corner_are_left_out() {
    let points = [CORNERS[0], CORNERS[1], CORNERS[2], [f32::NAN; 3]];
    let triangles = faces(&[[0, 1, 2], [0, 1, 3], [0, 1, 4]], []);
    let scene = scene(file([mesh("A", [vertices(&points), triangles])], []));
    assert_eq!(scene.triangle_count(), 1);
    assert_eq!(scene.meshes[0].primitives[0].positions.len(), 3);
}
