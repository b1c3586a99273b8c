use std::f32::consts::FRAC_PI_2;

use super::*;

const CONSTRAINTS: &str = "
bLocateLikeConstraint: Object *tar, int flag
bConstraint: bConstraint *next, bConstraint *prev, void *data, int type, int flag, float enforce";
const COPY_LOCATION: i64 = 9;
const SHRINKWRAP: i64 = 20;

fn corner_with(fields: &[Field<'_>]) -> [f32; 3] {
    let mut stage = stage("");
    stage
        .scene(&[100], &[])
        .mesh_object(100, "Tile", SQUARE, fields);
    stage.mesh_object(
        101,
        "Parent",
        SQUARE,
        &[at(&[0.0, 0.0, 5.0]), ("size", Floats(&[2.0; 3]))],
    );
    corners(&scene_of(&stage))[0]
}

#[test]
fn rotations_follow_their_mode() {
    let angles = ("rot", Floats(&[FRAC_PI_2, 0.0, FRAC_PI_2]));
    assert_eq!(corner_with(&[angles]), [0.0, 1.0, 1.0]);
    assert_eq!(
        corner_with(&[angles, ("rotmode", Int(6))]),
        [-1.0, 0.0, 1.0]
    );
    let quaternion = ("quat", Floats(&[3.0, 0.0, 0.0, 3.0]));
    assert_eq!(
        corner_with(&[quaternion, ("rotmode", Int(0))]),
        [-1.0, 1.0, 0.0]
    );
}

#[test]
fn a_child_takes_all_of_an_object_but_only_the_place_of_a_vertex() {
    assert_eq!(corner_with(&[child_of(101)]), [2.0, 2.0, 5.0]);
    let on_vertex = [child_of(101), ("partype", Int(5)), ("par1", Int(1))];
    assert_eq!(corner_with(&on_vertex), [3.0, 1.0, 5.0]);
}

#[test]
fn a_long_chain_of_parents_is_followed_and_a_cycle_is_named() {
    const LENGTH: i64 = 3000;
    let mut stage = stage("");
    stage.scene(&[1000, 100], &[]);
    stage.mesh_object(1000, "End", SQUARE, &[child_of(1001)]);
    for link in 1001..=1000 + LENGTH {
        stage.object(
            link as u64,
            "Link",
            &[child_of(link + 1), at(&[1.0, 0.0, 0.0])],
        );
    }
    stage.mesh_object(100, "Loop", SQUARE, &[child_of(100)]);
    let scene = scene_of(&stage);
    assert_eq!(corners(&scene)[0], [3001.0, 1.0, 0.0]);
    assert_eq!(unevaluated(&scene), [("Loop", "dependency-cycle")]);
}

fn constrained(kind: i64, more_structs: &str, fields: &[Field<'_>]) -> Scene {
    let mut stage = stage(&format!("{CONSTRAINTS}\n{more_structs}"));
    stage
        .scene(&[100], &[])
        .object(101, "Target", &[at(&[4.0, 5.0, 6.0])]);
    let fields = [&[("constraints.first", Int(1))], fields].concat();
    stage.mesh_object(100, "Tile", SQUARE, &fields);
    let constraint = vec![
        ("type", Int(kind)),
        ("data", Int(2)),
        ("enforce", Floats(&[1.0])),
    ];
    stage.list("bConstraint", 1, vec![constraint]);
    let x_and_z = [("tar", Int(101)), ("flag", Int(0b101))];
    stage
        .file
        .block("DATA", "bLocateLikeConstraint", 2, &x_and_z);
    scene_of(&stage)
}

#[test]
fn a_constraint_is_evaluated_or_taken_from_the_stored_matrix_or_named() {
    let copied = constrained(COPY_LOCATION, "", &[]);
    assert_eq!(corners(&copied), [[5.0, 1.0, 6.0]]);
    assert_eq!(unevaluated(&copied), []);

    let mut matrix = Stage::IDENTITY;
    matrix[14] = 7.0;
    let stored = constrained(
        SHRINKWRAP,
        "Object: float obmat[4][4]",
        &[("obmat", Floats(&matrix))],
    );
    assert_eq!(corners(&stored), [[1.0, 1.0, 7.0]]);
    assert_eq!(unevaluated(&stored), []);

    let unknown = constrained(SHRINKWRAP, "", &[]);
    assert_eq!(unevaluated(&unknown), [("Tile", "constraint")]);
}

#[test]
fn a_location_that_is_no_number_is_named() {
    let mut stage = stage("");
    stage
        .scene(&[100], &[])
        .mesh_object(100, "Lost", SQUARE, &[at(&[f32::NAN; 3])]);
    let scene = scene_of(&stage);
    assert_eq!(corners(&scene), [[1.0, 1.0, 0.0]]);
    assert_eq!(unevaluated(&scene), [("Lost", "invalid-transform")]);
}

#[test]
fn the_geometry_is_the_scene_in_world_space() {
    let mut stage = stage("");
    stage
        .scene(&[100], &[])
        .mesh_object(100, "Tile", SQUARE, &[at(&[0.0, 0.0, 5.0])]);
    let bytes = stage.bytes();
    let blend = Blend::parse(&bytes, &Options::default()).unwrap();
    let geometry = blend.geometry().unwrap();
    assert_eq!(geometry.triangle_count(), 2);
    assert_eq!(geometry.surfaces[0].object, "Tile");
    assert_eq!(geometry.bounds().unwrap().min[1], 5.0);
}
