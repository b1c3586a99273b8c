//! Modifiers on a bent strip of two quads. The figures are those of Blender 5.0.

use b3dump_testdata::blend::Value::Text;
use glam::Vec3;

use super::*;

/// One struct stands for all kinds, since they are read by the names of their fields.
const STRUCTS: &str = "
ModifierData: ModifierData *next, ModifierData *prev, int type, int mode
PointCache: int startframe, int endframe
AnyModifierData: ModifierData modifier, PointCache point_cache, Object *ob_source, int data_types, int weight, int repeat, float lambda, float factor, char filepath[8], Object *object, Object *start_cap, int flag, int flags, int mode, int count, int fit_type, int offset_type, int quad_method, float offset[3], float scale[3], float offset_fac, float offset_clamp, float tolerance, float merge_dist, float length, float split_angle, float value";

const LATTICE: i64 = 2;
const MIRROR: i64 = 5;
const ARRAY: i64 = 12;
const EDGE_SPLIT: i64 = 13;
const EXPLODE: i64 = 21;
const CLOTH: i64 = 22;
const COLLISION: i64 = 23;
const BEVEL: i64 = 24;
const MASK: i64 = 27;
const SOLIDIFY: i64 = 33;
const WEIGHT_EDIT: i64 = 36;
const TRIANGULATE: i64 = 44;
const MESH_CACHE: i64 = 46;
const DATA_TRANSFER: i64 = 49;
const CORRECTIVE_SMOOTH: i64 = 51;
const WEIGHTED_NORMAL: i64 = 54;
const WELD: i64 = 55;

const X: i64 = 1 << 3;
const NO_MERGE: i64 = 1 << 7;
const BISECT: i64 = 1 << 8;
const BISECT_FLIP: i64 = 1 << 11;

const RIM: i64 = 1;
const EVEN: i64 = 1 << 1;
const HIGH_QUALITY: i64 = 1 << 2;
const FLIP: i64 = 1 << 5;
const ONLY_RIM: i64 = 1 << 6;

const STRIP: u64 = 901;

type Modifier = (i64, Vec<Field<'static>>);

fn mirror(flag: i64) -> Modifier {
    (
        MIRROR,
        vec![("flag", Int(flag)), ("tolerance", Floats(&[0.001]))],
    )
}

fn solid(flag: i64) -> Modifier {
    (
        SOLIDIFY,
        vec![
            ("offset", Floats(&[0.5])),
            ("offset_fac", Floats(&[-1.0])),
            ("flag", Int(flag)),
        ],
    )
}

/// An object for each stack, from the address 100 on.
fn scene_with_stacks(stacks: &[&[Modifier]], options: &Options<'_>) -> Scene {
    let mut stage = stage(STRUCTS);
    let positions = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [1.0, 1.0, 0.25],
        [0.0, 1.0, 0.0],
        [2.0, 0.0, 1.0],
        [2.0, 1.5, 1.0],
    ];
    stage.mesh(
        STRIP,
        "Strip",
        &[],
        &positions,
        &[&[0, 1, 2, 3], &[1, 4, 5, 2]],
    );
    let objects: Vec<u64> = (100..).take(stacks.len()).collect();
    stage.scene(&objects, &[]);
    for (&object, stack) in objects.iter().zip(stacks) {
        stage.mesh_object(object, "Strip", STRIP, &[("modifiers.first", Int(1))]);
        for (address, (kind, own)) in (1..).zip(*stack) {
            let next = if address == stack.len() as i64 {
                0
            } else {
                address + 1
            };
            let usual = [
                ("modifier.next", Int(next)),
                ("modifier.type", Int(*kind)),
                ("modifier.mode", Int(1)),
            ];
            let fields = [&usual, own.as_slice()].concat();
            stage
                .file
                .block("DATA", "AnyModifierData", address as u64, &fields);
        }
    }
    scene_with(&stage.bytes(), &NoFiles, options)
}

/// The volume is that between the faces and the origin.
#[track_caller]
fn assert_figures(stack: &[Modifier], triangles: usize, area: f32, volume: f32) {
    let scene = scene_with_stacks(&[stack], &Options::default());
    let mut own_area = 0.0;
    let mut own_volume = 0.0;
    for shown in scene.shown() {
        for triangle in shown.triangles() {
            let [a, b, c] = triangle.map(|vertex| Vec3::from(shown.positions[vertex as usize]));
            let normal = (b - a).cross(c - a) / 2.0;
            own_area += normal.length();
            own_volume += normal.dot(a) / 3.0;
        }
    }
    assert_eq!(unevaluated(&scene), []);
    assert_eq!(scene.triangle_count(), triangles);
    assert!((own_area - area).abs() < 1e-3, "area {own_area}");
    assert!((own_volume - volume).abs() < 1e-3, "volume {own_volume}");
}

fn features(stack: &[Modifier]) -> Vec<String> {
    let scene = scene_with_stacks(&[stack], &Options::default());
    scene
        .unevaluated
        .into_iter()
        .map(|item| item.feature)
        .collect()
}

#[test]
fn only_what_may_change_the_faces_is_named() {
    let bevel = |more: Field<'static>| (BEVEL, vec![("value", Floats(&[0.1])), more]);
    assert_eq!(features(&[bevel(("flag", Int(0)))]), ["modifier:bevel"]);
    assert_eq!(features(&[(1000, vec![])]), ["modifier:unknown"]);
    let complex = (SOLIDIFY, vec![("mode", Int(1))]);
    assert_eq!(features(&[complex]), ["modifier:solidify:complex"]);

    let idle = [
        bevel(("modifier.mode", Int(0))),
        (LATTICE, vec![]),
        (COLLISION, vec![]),
        (WEIGHT_EDIT, vec![]),
    ];
    assert_eq!(features(&idle), [""; 0]);
}

#[test]
fn equal_stacks_share_a_mesh() {
    let stacks: [&[Modifier]; 3] = [&[mirror(X)], &[solid(RIM)], &[mirror(X)]];
    assert_eq!(
        scene_with_stacks(&stacks, &Options::default()).meshes.len(),
        2
    );
}

#[test]
fn arrays_of_arrays_stop_at_the_limit() {
    let mut options = Options::default();
    options.limits.scene_triangles = 10_000;
    let stack = vec![(ARRAY, vec![("count", Int(1000))]); 3];
    let scene = scene_with_stacks(&[&stack], &options);
    assert_eq!(scene.cut_short, Some(options.limits.triangles()));
}

#[test]
fn arrays_that_are_each_others_caps_are_named() {
    let capped_by = |object| [(ARRAY, vec![("start_cap", Int(object))])];
    let scene = scene_with_stacks(&[&capped_by(101), &capped_by(100)], &Options::default());
    assert!(unevaluated(&scene).contains(&("Strip", "modifier:array:cap")));
}

#[test]
fn a_mirror_merges_its_seam_unless_told_not_to() {
    let stack = [mirror(X), solid(RIM)];
    assert_figures(&stack, 36, 18.0246, 2.7849);
    let stack = [mirror(X | NO_MERGE), solid(RIM)];
    assert_figures(&stack, 40, 18.8430, 2.7625);
}

#[test]
fn a_mirror_bisects_and_keeps_either_side() {
    let stack = [
        (
            ARRAY,
            vec![
                ("count", Int(2)),
                ("offset_type", Int(1)),
                ("offset", Floats(&[-1.5, 0.0, 0.0])),
            ],
        ),
        mirror(X | BISECT),
    ];
    assert_figures(&stack, 12, 7.2145, -0.4792);
    let stack = [
        (
            ARRAY,
            vec![
                ("count", Int(2)),
                ("offset_type", Int(1)),
                ("offset", Floats(&[-1.5, 0.0, 0.0])),
            ],
        ),
        mirror(X | BISECT | BISECT_FLIP),
    ];
    assert_figures(&stack, 8, 3.5504, 0.2812);
}

#[test]
fn an_array_has_its_count_or_as_many_as_fit() {
    let stack = [(
        ARRAY,
        vec![
            ("offset_type", Int(2)),
            ("scale", Floats(&[1.0, 0.0, 0.0])),
            ("count", Int(3)),
        ],
    )];
    assert_figures(&stack, 12, 8.0825, -3.4375);
    let stack = [(
        ARRAY,
        vec![
            ("offset_type", Int(2)),
            ("scale", Floats(&[1.0, 0.0, 0.0])),
            ("fit_type", Int(1)),
            ("length", Floats(&[6.0])),
        ],
    )];
    assert_figures(&stack, 16, 10.7767, -6.1667);
}

#[test]
fn merged_copies_have_no_rim_between_them() {
    let stack = [
        mirror(X),
        (
            ARRAY,
            vec![
                ("offset_type", Int(2)),
                ("scale", Floats(&[1.0, 0.0, 0.0])),
                ("count", Int(2)),
                ("flags", Int(1)),
                ("merge_dist", Floats(&[0.01])),
            ],
        ),
        solid(RIM),
    ];
    assert_figures(&stack, 68, 33.1302, 5.1222);
}

#[test]
fn solidify_follows_its_options() {
    let stack = [solid(RIM)];
    assert_figures(&stack, 20, 9.4215, 1.3764);
    let stack = [solid(RIM | EVEN)];
    assert_figures(&stack, 20, 9.4937, 1.4070);
    let stack = [solid(RIM | HIGH_QUALITY)];
    assert_figures(&stack, 20, 9.4305, 1.3811);
    let stack = [solid(RIM | FLIP)];
    assert_figures(&stack, 20, 9.4215, -1.3860);
    let stack = [solid(RIM | ONLY_RIM)];
    assert_figures(&stack, 16, 6.4128, 0.5099);
    let stack = [(
        SOLIDIFY,
        vec![
            ("offset", Floats(&[0.5])),
            ("offset_fac", Floats(&[-1.0])),
            ("flag", Int(1)),
            ("offset_clamp", Floats(&[2.5])),
        ],
    )];
    assert_figures(&stack, 20, 8.9135, 1.1928);
}

#[test]
fn split_faces_thicken_apart_until_they_are_welded() {
    let stack = [
        (
            EDGE_SPLIT,
            vec![("flags", Int(2)), ("split_angle", Floats(&[0.3]))],
        ),
        solid(RIM),
    ];
    assert_figures(&stack, 24, 10.0397, 1.3304);
    let stack = [
        (
            EDGE_SPLIT,
            vec![("flags", Int(2)), ("split_angle", Floats(&[0.3]))],
        ),
        (WELD, vec![("merge_dist", Floats(&[0.001]))]),
        solid(RIM),
    ];
    assert_figures(&stack, 20, 9.4215, 1.3764);
}

#[test]
fn each_quad_method_takes_its_diagonal() {
    let stack = [(TRIANGULATE, vec![("quad_method", Int(0))])];
    assert_figures(&stack, 4, 2.6859, -0.3333);
    let stack = [(TRIANGULATE, vec![("quad_method", Int(1))])];
    assert_figures(&stack, 4, 2.6942, -0.3542);
    let stack = [(TRIANGULATE, vec![("quad_method", Int(2))])];
    assert_figures(&stack, 4, 2.6859, -0.3333);
    let stack = [(TRIANGULATE, vec![("quad_method", Int(3))])];
    assert_figures(&stack, 4, 2.6859, -0.3333);
    let stack = [(TRIANGULATE, vec![("quad_method", Int(4))])];
    assert_figures(&stack, 4, 2.6942, -0.3542);
}

#[test]
fn a_modifier_is_named_only_if_it_has_something_to_do() {
    let is_named = |stack: &[Modifier]| {
        let scene = scene_with_stacks(&[stack], &Options::default());
        !scene.unevaluated.is_empty()
    };
    let cloth = |start| (CLOTH, vec![("point_cache.startframe", Int(start))]);
    let cache = |path| {
        (
            MESH_CACHE,
            vec![("factor", Floats(&[1.0])), ("filepath", Text(path))],
        )
    };
    let transfer = |kinds| {
        (
            DATA_TRANSFER,
            vec![("ob_source", Int(100)), ("data_types", Int(kinds))],
        )
    };
    let smooth = || {
        (
            CORRECTIVE_SMOOTH,
            vec![
                ("lambda", Floats(&[0.5])),
                ("scale", Floats(&[1.0])),
                ("repeat", Int(5)),
            ],
        )
    };
    assert!(!is_named(&[
        (EXPLODE, vec![]),
        cloth(1),
        cache("//"),
        transfer(0),
        smooth()
    ]));
    assert!(is_named(&[cloth(0)]));
    assert!(is_named(&[cache("//a.mdd")]));
    assert!(is_named(&[transfer(1 << 24)]));
    assert!(is_named(&[solid(RIM), smooth()]));
}

#[test]
fn a_mask_hides_all_of_a_mesh_without_weights() {
    for (inverts, triangles) in [(0, 0), (1, 4)] {
        let scene = scene_with_stacks(
            &[&[(MASK, vec![("flag", Int(inverts))])]],
            &Options::default(),
        );
        assert_eq!(scene.triangle_count(), triangles);
        assert_eq!(unevaluated(&scene), []);
    }
}

#[test]
fn weighted_normals_lean_to_the_larger_face() {
    for (mode, weight, [x, y, z]) in [
        (0, 50, [-0.464, -0.098, 0.88]),
        (0, 60, [-0.598, -0.082, 0.797]),
        (1, 50, [-0.385, -0.105, 0.917]),
    ] {
        let stack = [(
            WEIGHTED_NORMAL,
            vec![("mode", Int(mode)), ("weight", Int(weight))],
        )];
        let scene = scene_with_stacks(&[&stack], &Options::default());
        let strip = &scene.meshes[0].primitives[0];
        let vertex = strip.positions.iter().position(|at| *at == [1.0, 0.0, 0.0]);
        let normal = Vec3::from(strip.normals[vertex.unwrap()]);
        assert!(normal.distance(Vec3::new(x, z, -y)) < 2e-3, "{normal}");
    }
}
