//! The export of a generated file of any format reads back with the scene's triangles.

#[expect(dead_code, reason = "the rest is for that crate's own tests")]
#[path = "../../../b3dump-scene/tests/scene/read_back.rs"]
mod read_back;

use b3dump_core::scene::NoFiles;
use b3dump_core::{Limits, Options};
use b3dump_fuzz::invariants::check_scene;
use b3dump_testdata::blend::Value::{Floats, Int};
use b3dump_testdata::blend::{Layout, Stage};
use b3dump_testdata::bsp::{Room, Variant};
use b3dump_testdata::{Fixture, blitz3d, studio};
use glam::Vec3;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::families::{identify, seeded_cases};

const VERTICES: u16 = 8;
/// How far a corner may be off, as a share of the scene's size.
const TOLERANCE: f32 = 1e-4;

/// A mesh, and where to put it.
#[derive(Debug)]
struct Shape {
    points: Vec<[f32; 3]>,
    triangles: Vec<[u16; 3]>,
    place: [f32; 3],
    turn: [f32; 3],
    scale: [f32; 3],
}

prop_compose! {
    fn shape()(
        points in vec([-9.0_f32..9.0, -9.0_f32..9.0, -9.0_f32..9.0], usize::from(VERTICES)),
        faces in vec(subsequence(Vec::from_iter(0..VERTICES), 3).prop_shuffle(), 1..12),
        place in [-9.0_f32..9.0, -9.0_f32..9.0, -9.0_f32..9.0],
        turn in [-3.0_f32..3.0, -3.0_f32..3.0, -3.0_f32..3.0],
        // One axis may mirror.
        scale in [select(&[-2.0_f32, 1.0][..]), select(&[0.5, 1.0][..]), select(&[1.0, 3.0][..])],
    ) -> Shape {
        let triangles = faces.iter().map(|face| [face[0], face[1], face[2]]).collect();
        Shape { points, triangles, place, turn, scale }
    }
}

/// Checks both exports, and gives the number of triangles.
fn export(name: &str, bytes: &[u8]) -> usize {
    let format = identify(name, bytes).unwrap();
    let document = format.open(bytes, &Options::for_file(name)).unwrap();
    let scene = document.scene(&NoFiles).unwrap();
    // That compares each corner of the OBJ, and the number of corners of the .glb.
    check_scene(&scene, &Limits::default());

    let mut expected = Vec::new();
    for shown in scene.shown() {
        for triangle in &shown.primitive.triangles {
            expected.push(triangle.map(|corner| Vec3::from(shown.positions[corner as usize])));
        }
    }
    let corners = expected.as_flattened().iter();
    let size = corners.map(|corner| corner.length()).fold(1.0, f32::max);
    for read in read_back::triangles(&read_back::exported(&scene)) {
        let is_same = |triangle: &[Vec3; 3]| {
            let mut pairs = triangle.iter().zip(read);
            pairs.all(|(one, other)| one.distance(other) < TOLERANCE * size)
        };
        let Some(index) = expected.iter().position(is_same) else {
            panic!("the scene has no {read:?}");
        };
        expected.swap_remove(index);
    }
    assert!(expected.is_empty(), "the .glb lacks {expected:?}");
    scene.triangle_count()
}

/// A parent and its child show the mesh. An uneven scale shears the child.
fn blend(shape: &Shape, layout: Layout) -> Vec<u8> {
    let faces: Vec<_> = shape
        .triangles
        .iter()
        .map(|face| face.map(i64::from))
        .collect();
    let faces: Vec<_> = faces.iter().map(|face| face.as_slice()).collect();
    let placed = [
        ("loc", Floats(&shape.place)),
        ("rot", Floats(&shape.turn)),
        ("size", Floats(&shape.scale)),
    ];
    let child = [placed.as_slice(), &[("parent", Int(100))]].concat();
    let mut stage = Stage::new(layout, "");
    stage.scene(&[100, 101], &[]);
    stage.mesh_object(100, "Parent", 200, &placed);
    stage.mesh_object(101, "Child", 200, &child);
    stage.mesh(200, "Mesh", &[], &shape.points, &faces).bytes()
}

fn blitz_model(shape: &Shape, flags: i32) -> Vec<u8> {
    let no_brush = || Fixture::of(-1_i32);
    let corners: Vec<_> = shape
        .triangles
        .iter()
        .map(|face| face.map(i32::from))
        .collect();
    let vertices = blitz3d::vertices(flags, 1, 2, &shape.points);
    let triangles = blitz3d::chunk("TRIS", no_brush().put(corners), []);
    let mesh = blitz3d::chunk("MESH", no_brush(), [vertices, triangles]);
    let child = blitz3d::node("Child", shape.turn, [mesh]);
    blitz3d::file([blitz3d::node("Parent", shape.place, [child])]).bytes
}

fn openbve_object(shape: &Shape, face_command: &str) -> String {
    let mut text = "CreateMeshBuilder\n".to_owned();
    for [x, y, z] in &shape.points {
        text += &format!("AddVertex,{x},{y},{z}\n");
    }
    for [a, b, c] in &shape.triangles {
        text += &format!("{face_command},{a},{b},{c}\n");
    }
    for (command, [x, y, z]) in [("Scale", shape.scale), ("Translate", shape.place)] {
        text += &format!("{command},{x},{y},{z}\n");
    }
    text
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 50, ..seeded_cases() })]

    #[test]
    fn a_blend_exports_its_triangles(shape in shape(), layout in select(&[Layout::LITTLE_64, Layout::LARGE][..])) {
        prop_assert_eq!(export("a.blend", &blend(&shape, layout)), 2 * shape.triangles.len());
    }

    #[test]
    fn a_3ds_file_exports_its_triangles(shape in shape()) {
        let parts = [studio::vertices(&shape.points), studio::faces(&shape.triangles, [])];
        let bytes = studio::file([studio::mesh("M", parts)], []).bytes;
        prop_assert_eq!(export("a.3ds", &bytes), shape.triangles.len());
    }

    #[test]
    fn a_blitz3d_model_exports_its_triangles(shape in shape(), flags in 0..4) {
        prop_assert_eq!(export("a.b3d", &blitz_model(&shape, flags)), shape.triangles.len());
    }

    #[test]
    fn an_openbve_object_exports_its_triangles(
        shape in shape(),
        command in select(&["AddFace", "AddFace2"][..]),
    ) {
        let text = openbve_object(&shape, command);
        prop_assert_eq!(export("a.csv", text.as_bytes()), shape.triangles.len());
    }

    #[test]
    fn a_map_exports_its_triangles(shape in shape(), variant in select(&Variant::ALL[..])) {
        let mut room = Room::new(variant).unlit();
        let count = room.lump("vertexes").len() / room.vertex([0.0; 3]).len();
        let points = shape.points.iter().cycle().take(count);
        let vertices: Vec<_> = points.map(|point| room.vertex(*point)).collect();
        room.set("vertexes", vertices);
        prop_assert!(export("a.bsp", &room.build().bytes) > 0);
    }
}

#[test]
fn a_skinned_and_animated_model_exports_its_triangles() {
    assert!(export("arm.b3d", &blitz3d::arm().bytes) > 0);
}
