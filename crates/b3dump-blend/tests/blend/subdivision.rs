//! The subdivision modifier. The figures are those that Blender 5.0 gives for the same meshes.

use b3dump_blend::BlendFormat;
use b3dump_core::Scene;
use b3dump_core::scene::NoFiles;
use b3dump_testdata::blend::Value::{Floats, Int, Text};
use b3dump_testdata::blend::{Field, Layout, Stage};
use b3dump_testdata::probe::Probe;

const STRUCTS: &str = "
ModifierData: ModifierData *next, ModifierData *prev, int type, int mode
SubsurfModifierData: ModifierData modifier, short subdivType, short levels, short renderLevels, short flags, short uv_smooth, short quality, short boundary_smooth, short pad
MLoopUV: float uv[2]
CustomDataLayer: int type, char name[12], void *data
CustomData: CustomDataLayer *layers, int totlayer, int pad
Mesh: CustomData edata, CustomData ldata, int cd_flag, int pad
";

/// Three rows of three.
const HILL: [[f32; 3]; 9] = [
    [0.0, 0.0, 0.0],
    [1.0, 0.0, 0.5],
    [2.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [1.0, 1.0, 1.0],
    [2.0, 1.0, 0.25],
    [0.0, 2.0, 0.5],
    [1.0, 2.0, 0.0],
    [2.0, 2.0, 0.0],
];
const QUADS: [&[i64]; 4] = [&[0, 1, 4, 3], &[1, 2, 5, 4], &[3, 4, 7, 6], &[4, 5, 8, 7]];

const SMOOTH: [i64; 2] = [0; 2];
const USES_CREASES: i64 = 1 << 4;
const STOPS_SHORT_OF_LIMIT: i64 = 1 << 6;

/// The hill with a modifier of Blender's defaults, but for `settings`. The edges of its middle row
/// have `creases`, out of 255, and its fourth face is a UV island.
fn subdivided(faces: &[&[i64]], creases: [i64; 2], settings: &[Field<'_>]) -> Scene {
    let mut stage = Stage::new(Layout::LITTLE_64, STRUCTS);
    stage.scene(&[100], &[]);
    stage.mesh_object(100, "Hill", 101, &[("modifiers.first", Int(1))]);
    let usual = [
        ("modifier.type", Int(1)),
        ("modifier.mode", Int(1)),
        ("levels", Int(1)),
        ("quality", Int(3)),
        ("uv_smooth", Int(4)),
        ("flags", Int(USES_CREASES)),
    ];
    let modifier = [&usual, settings].concat();
    stage
        .file
        .block("DATA", "SubsurfModifierData", 1, &modifier);

    let layers = [
        ("cd_flag", Int(4)),
        ("edata.layers", Int(10)),
        ("edata.totlayer", Int(1)),
        ("ldata.layers", Int(11)),
        ("ldata.totlayer", Int(1)),
    ];
    stage.mesh(101, "Hill", &layers, &HILL, faces);
    add_edges(&mut stage, faces, creases);
    add_uvs(&mut stage, faces);
    let bytes = stage.bytes();
    let document = Probe(&BlendFormat, "a.blend").open(&bytes);
    document.scene(&NoFiles).unwrap()
}

/// The same edges as the stage's own, with creases.
fn add_edges(stage: &mut Stage, faces: &[&[i64]], creases: [i64; 2]) {
    let mut known = Vec::new();
    let mut edges = Vec::new();
    for face in faces {
        for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
            let ends = [from.min(to), from.max(to)];
            if !known.contains(&ends) {
                known.push(ends);
                let crease = Int(match ends {
                    [3, 4] => creases[0],
                    [4, 5] => creases[1],
                    _ => 0,
                });
                edges.push([
                    ("v1", Int(ends[0])),
                    ("v2", Int(ends[1])),
                    ("crease", crease),
                ]);
            }
        }
    }
    let edges: Vec<_> = edges.iter().map(|edge| &edge[..]).collect();
    let layer = [("type", Int(3)), ("data", Int(12))];
    stage.file.block("DATA", "CustomDataLayer", 10, &layer);
    stage.file.array("DATA", "MEdge", 12, &edges);
}

fn add_uvs(stage: &mut Stage, faces: &[&[i64]]) {
    let mut uvs = Vec::new();
    for (index, face) in faces.iter().enumerate() {
        for &vertex in *face {
            let [x, y, z] = HILL[vertex as usize];
            uvs.push([x + f32::from(index == 3), y + z]);
        }
    }
    let corners: Vec<_> = uvs.iter().map(|uv| [("uv", Floats(uv))]).collect();
    let corners: Vec<_> = corners.iter().map(|corner| &corner[..]).collect();
    let layer = [("type", Int(16)), ("name", Text("UV")), ("data", Int(13))];
    stage.file.block("DATA", "CustomDataLayer", 11, &layer);
    stage.file.array("DATA", "MLoopUV", 13, &corners);
}

fn is_near(one: &[f32], other: &[f32]) -> bool {
    one.iter().zip(other).all(|(a, b)| (a - b).abs() < 2e-4)
}

/// The points are in Blender's axes.
#[track_caller]
fn assert_passes_through(scene: &Scene, points: &[[f32; 3]]) {
    assert_eq!(scene.unevaluated, []);
    let shown: Vec<_> = scene.shown().flat_map(|shown| shown.positions).collect();
    for &[x, y, z] in points {
        let is_there = shown.iter().any(|point| is_near(point, &[x, z, -y]));
        assert!(is_there, "no ({x}, {y}, {z}) in {shown:?}");
    }
}

#[test]
fn every_level_lies_on_the_limit_surface() {
    for (levels, triangles) in [(1, 32), (3, 512)] {
        let scene = subdivided(&QUADS, SMOOTH, &[("levels", Int(levels))]);
        assert_eq!(scene.triangle_count(), triangles);
        let points = [
            [0.1641, 0.1641, 0.082],
            [1.0, 0.0, 0.3333],
            [1.0, 1.0, 0.5417],
        ];
        assert_passes_through(&scene, &points);
    }
}

#[test]
fn the_limit_surface_can_be_turned_off() {
    let scene = subdivided(&QUADS, SMOOTH, &[("flags", Int(STOPS_SHORT_OF_LIMIT))]);
    let points = [
        [0.125, 0.125, 0.0625],
        [1.0, 0.0, 0.375],
        [1.0, 1.0, 0.6406],
    ];
    assert_passes_through(&scene, &points);
}

#[test]
fn simple_subdivision_moves_no_vertex() {
    let scene = subdivided(&QUADS, SMOOTH, &[("subdivType", Int(1))]);
    assert_eq!(scene.triangle_count(), 32);
    assert_passes_through(&scene, &HILL);
}

#[test]
fn corners_can_be_kept() {
    let scene = subdivided(&QUADS, SMOOTH, &[("boundary_smooth", Int(1))]);
    assert_passes_through(&scene, &[[0.0; 3], [1.0, 0.0, 0.3333]]);
}

#[test]
fn a_crease_lifts_the_ridge_as_deep_as_the_quality_follows_it() {
    for (crease, quality, levels, height) in [
        (51, 3, 1, 0.575),
        (102, 3, 1, 0.65),
        (204, 3, 1, 0.6875),
        (255, 3, 1, 0.7083),
        (204, 6, 1, 0.7057),
        (204, 1, 2, 0.625),
    ] {
        let settings = [("quality", Int(quality)), ("levels", Int(levels))];
        let scene = subdivided(&QUADS, [crease; 2], &settings);
        assert_passes_through(&scene, &[[1.0, 1.0, height]]);
    }
    let ignored = subdivided(&QUADS, [255; 2], &[("flags", Int(0))]);
    assert_passes_through(&ignored, &[[1.0, 1.0, 0.5417]]);
}

#[test]
fn a_full_crease_that_meets_a_softer_one_ends_in_a_corner() {
    let scene = subdivided(&QUADS, [255, 204], &[]);
    assert_passes_through(&scene, &[[1.0, 1.0, 0.7129]]);
}

#[test]
fn triangles_and_larger_faces_become_a_quad_at_each_corner() {
    let faces: [&[i64]; 4] = [&[0, 1, 2, 5, 4, 3], &[3, 4, 7, 6], &[4, 5, 8], &[4, 8, 7]];
    let scene = subdivided(&faces, SMOOTH, &[]);
    assert_eq!(scene.triangle_count(), 32);
    assert_passes_through(&scene, &[[1.0, 0.0, 0.3359], [1.1111, 1.2222, 0.5046]]);
}

#[test]
fn a_vertex_stays_where_its_faces_are_no_plain_surface() {
    let flipped = [QUADS[0], QUADS[1], QUADS[2], &[7, 8, 5, 4]];
    assert_passes_through(&subdivided(&flipped, SMOOTH, &[]), &[[1.0; 3]]);
    let touching = subdivided(&[QUADS[0], QUADS[3]], SMOOTH, &[]);
    assert_passes_through(&touching, &[[1.0; 3], [0.8359, 0.1641, 0.5]]);
}

#[test]
fn each_option_keeps_its_own_uvs() {
    for (option, expected) in [
        (0, [[0.0, 0.0], [1.0, 0.5], [1.0, 2.0]]),
        (1, [[0.0, 0.0], [1.0, 0.3333], [1.1667, 1.875]]),
        (2, [[0.0, 0.0], [1.0, 0.3333], [1.1667, 1.875]]),
        (3, [[0.0, 0.0], [1.0, 0.3333], [1.0, 2.0]]),
        (4, [[0.0, 0.0], [1.0, 0.5], [1.0, 2.0]]),
        (5, [[0.1641, 0.2461], [1.0, 0.3333], [1.1667, 1.875]]),
    ] {
        let scene = subdivided(&QUADS, SMOOTH, &[("uv_smooth", Int(option))]);
        let uvs = &scene.meshes[0].primitives[0].uvs;
        for [u, v] in expected {
            let is_there = uvs.iter().any(|uv| is_near(uv, &[u, 1.0 - v]));
            assert!(is_there, "option {option}: no ({u}, {v}) in {uvs:?}");
        }
    }
}

#[test]
fn too_many_levels_name_the_limit() {
    for levels in [13, 32, i64::from(i16::MAX)] {
        let scene = subdivided(&QUADS, SMOOTH, &[("levels", Int(levels))]);
        assert!(scene.cut_short.is_some(), "{levels} levels");
    }
}
