//! What a model shows. A stored `(x, y, z)` is `(x, y, -z)` in a scene.

use std::sync::Mutex;

use b3dump_blitz3d::{Blitz3dFormat, Format, Options};
use b3dump_core::scene::{
    Alpha, Keys, NoFiles, SceneFile, SceneFiles, SharedBytes, Transform, Wrap,
};
use b3dump_core::{Dependency, Scene};
use b3dump_testdata::Fixture;
use b3dump_testdata::blitz3d::*;
use b3dump_testdata::probe::Probe;

const BLITZ: Probe = Probe(&Blitz3dFormat, "a.b3d");
const ORIGIN: [f32; 3] = [0.0; 3];
const NO_BRUSH: i32 = -1;

// The flags of a KEYS chunk.
const POSITION: i32 = 1;
const ROTATION: i32 = 4;

fn scene(file: Fixture) -> Scene {
    BLITZ.open(&file.bytes).scene(&NoFiles).unwrap()
}

/// A triangle with colours. Its coordinates are (0, 1) in the first set and (2, 3) in the second.
fn triangle(mesh_brush: i32, own_brush: i32) -> Fixture {
    const COLOURS: i32 = 2;
    let points = [ORIGIN, [0.0, 1.0, 0.0], [1.0, 0.0, 0.0]];
    let parts = [
        vertices(COLOURS, 2, 2, &points),
        leaf("TRIS", [own_brush, 0, 1, 2]),
    ];
    let mesh = chunk("MESH", Fixture::of(mesh_brush), parts);
    node("N", ORIGIN, [mesh])
}

/// A KEYS chunk of frames, each with a position along x.
fn moves(keys: &[(i32, f32)]) -> Fixture {
    let keys = keys
        .iter()
        .map(|&(frame, x)| Fixture::of(frame).put([x, 0.0, 0.0]));
    chunk("KEYS", Fixture::of(POSITION), keys)
}

#[test]
fn the_hierarchy_and_the_clip_are_kept() {
    let scene = scene(arm());
    let nodes = scene.nodes.iter();
    let nodes: Vec<_> = nodes.map(|it| (it.name.as_str(), it.parent)).collect();
    let expected = [
        ("Arm", None),
        ("Shoulder", Some(0)),
        ("Elbow", Some(1)),
        ("Grip", Some(0)),
    ];
    assert_eq!(nodes, expected);

    assert_eq!(scene.clips.len(), 1);
    let elbow = scene.clips[0].channels.last().unwrap();
    assert_eq!(elbow.node, 2);
    assert_eq!(elbow.times, [0.0, 9.0 / 24.0, 19.0 / 24.0]);
    assert_eq!(BLITZ.report(arm().bytes).count("triangles"), Some(24));
}

#[test]
fn keys_are_merged_sorted_and_start_at_frame_1() {
    let no_rate = leaf("ANIM", [0_i32; 3]);
    let first = moves(&[(61, 7.0), (0, 0.0), (31, f32::NAN)]);
    let second = moves(&[(2, 4.0), (61, 9.0)]);
    let scene = scene(file([node("N", ORIGIN, [no_rate, first, second])]));

    let channel = &scene.clips[0].channels[0];
    assert_eq!(channel.times, [0.0, 1.0 / 60.0, 1.0]);
    let Keys::Translation(values) = &channel.keys else {
        panic!("{:?}", channel.keys);
    };
    assert_eq!(*values, [2.0, 4.0, 9.0].map(|x| [x, 0.0, 0.0]));
}

#[test]
fn a_rotation_is_turned_and_normalised() {
    let key = Fixture::of(1_i32).put([2.0_f32; 4]);
    let keys = chunk("KEYS", Fixture::of(ROTATION), [key]);
    let scene = scene(file([node("N", ORIGIN, [keys])]));
    let Keys::Rotation(values) = &scene.clips[0].channels[0].keys else {
        panic!("no rotation");
    };
    assert_eq!(*values, [[0.5, 0.5, -0.5, 0.5]]);
}

#[test]
fn bones_share_a_vertex_and_leave_the_others_with_the_mesh() {
    let pulling = node("A", [0.0, 3.0, 0.0], [bone(0..1, 0.125)]);
    let resting = node("B", ORIGIN, [bone(0..1, 0.375), bone(1..99, 0.0)]);
    let mesh = node("Mesh", [0.0, 0.0, 5.0], [cuboid(), pulling, resting]);
    let mut scene = scene(file([mesh]));
    let at_rest = scene.shown().next().unwrap().positions;
    assert_eq!(scene.bounds().unwrap().min, [-1.0, -1.0, -6.0]);

    scene.nodes[1].transform = Transform::IDENTITY;
    let posed = scene.shown().next().unwrap().positions;
    let pairs = at_rest.iter().zip(posed);
    let mut drops: Vec<f32> = pairs.map(|(from, to)| from[1] - to[1]).collect();
    drops.retain(|drop| *drop != 0.0);
    assert_eq!(drops, [0.75]);
}

#[test]
fn a_bone_moves_the_mesh_above_it_or_else_the_last_one() {
    let joint = |name| node(name, ORIGIN, [bone(0..8, 1.0)]);
    let inner = node("Inner", ORIGIN, [cuboid()]);
    let outer = node("Outer", ORIGIN, [cuboid(), inner, joint("Within")]);
    let scene = scene(file([node("Root", ORIGIN, [outer, joint("Beside")])]));

    let mut bindings = Vec::new();
    for skin in &scene.skins {
        let joint = &scene.nodes[skin.joints[0].node];
        bindings.push(format!("{} by {}", skin.name, joint.name));
    }
    assert_eq!(bindings, ["Outer by Within", "Inner by Beside"]);
}

#[test]
fn a_vertex_keeps_more_than_four_bones() {
    let bones = (0..5).map(|_| node("Bone", ORIGIN, [bone(0..8, 1.0)]));
    let parts = [cuboid()].into_iter().chain(bones);
    let scene = scene(file([node("Mesh", ORIGIN, parts)]));
    let lists = &scene.meshes[0].primitives[0].influences;
    assert_eq!(lists[0][0].weights, [0.2; 4]);
    assert_eq!(lists[1][0].weights, [0.2, 0.0, 0.0, 0.0]);
}

#[test]
fn without_a_brush_or_normals_a_triangle_has_its_colours_and_faces_front() {
    let scene = scene(file([triangle(NO_BRUSH, NO_BRUSH)]));
    let primitive = &scene.meshes[0].primitives[0];
    assert_eq!(primitive.normals, [[0.0, 0.0, 1.0]; 3]);
    let [red, _, _, opacity] = primitive.colors[0];
    assert!((red - 0.01435).abs() < 1e-5);
    assert_eq!(opacity, 0.125);
}

#[test]
fn the_brush_of_a_mesh_multiplies_that_of_its_triangles() {
    let model = file([
        brush("Mesh", [0.5, 1.0, 1.0], &[]),
        brush("Own", [1.0, 0.25, 1.0], &[]),
        triangle(0, 1),
    ]);
    let geometry = BLITZ.open(&model.bytes).geometry().unwrap();
    assert_eq!(geometry.surfaces[0].color, [0.5, 0.25, 1.0]);

    let scene = scene(model);
    let material = &scene.materials[0];
    assert_eq!(material.name, "Own");
    assert!(material.is_unlit && material.is_two_sided);
    // Neither brush asks for the colours of the vertices.
    assert!(scene.meshes[0].primitives[0].colors.is_empty());
}

#[test]
fn the_colour_texture_is_told_from_a_lightmap_and_a_reflection() {
    const MASKED_AND_CLAMPED_IN_V: i32 = 4 | 32;
    const SPHERE_MAP: i32 = 64;
    const SECOND_UV_SET: i32 = 65536;
    const MULTIPLY: i32 = 2;
    // The placement is an offset, a scale and a turn.
    let texture = |name: &str, flags: i32, placement: [f32; 5]| {
        let data = Fixture::of(name).put([flags, MULTIPLY]).put(placement);
        chunk("TEXS", data, [])
    };
    let in_place = [0.0, 0.0, 1.0, 1.0, 0.0];
    let scene = scene(file([
        texture("light.png", SECOND_UV_SET, in_place),
        texture("sky.png", SPHERE_MAP, in_place),
        texture(
            "fence.png",
            MASKED_AND_CLAMPED_IN_V,
            [0.5, 1.0, 1.0, 3.0, 0.0],
        ),
        brush("Wall", [1.0; 3], &[0, 1, 2]),
        triangle(NO_BRUSH, 0),
    ]));

    let shown = scene.shown().next().unwrap();
    let texture = shown.texture.unwrap();
    assert_eq!(texture.name, "fence.png");
    assert_eq!(texture.wrap, [Wrap::Repeat, Wrap::Clamp]);
    assert_eq!(texture.transparent_color, Some([0; 3]));
    assert_eq!(shown.material.unwrap().alpha, Alpha::Cutout(0.5));
    assert_eq!(shown.primitive.uvs[0], [0.5, 4.0]);

    let lightmap = shown.primitive.lightmap.unwrap();
    assert_eq!(scene.textures[lightmap].name, "light.png");
    assert_eq!(shown.primitive.lightmap_uvs[0], [2.0, 3.0]);
}

#[test]
fn a_texture_is_asked_for_as_the_report_names_it() {
    struct Recorder(Mutex<Vec<Dependency>>);
    impl SceneFiles for Recorder {
        fn read(&self, needed: &Dependency, _: Option<&SceneFile>) -> Option<SceneFile> {
            self.0.lock().unwrap().push(needed.clone());
            Some(SceneFile::new("wood.png", SharedBytes::new(b"pixels")))
        }
    }
    let bytes = arm().bytes;
    let files = Recorder(Mutex::default());
    let scene = BLITZ.open(&bytes).scene(&files).unwrap();
    assert_eq!(scene.textures[0].source.file_bytes().unwrap(), b"pixels");
    let asked = files.0.into_inner().unwrap();
    let reported = BLITZ.report(&bytes).dependencies;
    assert_eq!(format!("{asked:?}"), format!("{reported:?}"));
}

#[test]
fn a_limit_or_a_cut_leaves_what_came_before() {
    let bytes = sized(3);
    let mut options = Options::for_file("a.b3d");
    options.limits.scene_triangles = 30;
    let document = Blitz3dFormat.open(&bytes, &options).unwrap();
    let limited = document.scene(&NoFiles).unwrap();
    assert_eq!(limited.triangle_count(), 24);
    assert_eq!(limited.cut_short, Some(options.limits.triangles()));

    let cut = BLITZ.open(&bytes[..bytes.len() - 1]).scene(&NoFiles);
    assert_eq!(cut.unwrap().triangle_count(), 35);
}
