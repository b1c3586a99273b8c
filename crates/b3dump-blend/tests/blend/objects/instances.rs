use b3dump_core::{LimitExceeded, Limits};

use super::*;

#[test]
fn instances_of_a_collection_share_its_mesh_and_count_from_its_origin() {
    let mut stage = stage("");
    stage.scene(&[100, 101], &[]);
    stage.object(100, "Here", &instancer_of(200));
    stage.object(
        101,
        "There",
        &[&instancer_of(200)[..], &[at(&[10.0, 0.0, 0.0])]].concat(),
    );
    stage.collection(
        200,
        "Set",
        &[("dupli_ofs", Floats(&[0.0, 0.0, 1.0]))],
        &[102],
        &[],
    );
    stage.mesh_object(102, "Tile", SQUARE, &[at(&[0.0, 2.0, 0.0])]);
    let scene = scene_of(&stage);
    assert_eq!(corners(&scene), [[1.0, 3.0, -1.0], [11.0, 3.0, -1.0]]);
    assert_eq!(scene.meshes.len(), 1);
}

#[test]
fn a_collection_that_instances_itself_ends() {
    let mut stage = stage("");
    stage.scene(&[], &[(200, 0)]);
    stage.collection(200, "Set", &[], &[100, 101], &[]);
    stage.object(100, "Again", &instancer_of(200));
    stage.mesh_object(101, "Tile", SQUARE, &[]);
    assert_eq!(shown(&scene_of(&stage)), ["Tile", "Tile"]);
}

#[test]
fn children_are_instanced_on_vertices_and_faces() {
    let corners_on = |flag| {
        let mut stage = stage("");
        stage.scene(&[100, 101], &[]);
        stage.mesh_object(100, "Floor", SQUARE, &[("transflag", Int(flag))]);
        stage.mesh_object(101, "Tile", SQUARE, &[child_of(100), at(&[0.0, 0.0, 1.0])]);
        // The two objects themselves come first.
        corners(&scene_of(&stage)).split_off(2)
    };
    let on_vertices = [
        [1.0, 1.0, 1.0],
        [2.0, 1.0, 1.0],
        [2.0, 2.0, 1.0],
        [1.0, 2.0, 1.0],
    ];
    assert_eq!(corners_on(1 << 4), on_vertices);
    assert_eq!(corners_on(1 << 9), [[1.5, 1.5, 1.0]]);
}

/// Each level instances the next `width` times, and the last holds a square.
fn pyramid(levels: u64, width: u64) -> Stage {
    let mut stage = stage("");
    stage.scene(&[], &[(200, 0)]);
    for level in 0..levels {
        let members: Vec<_> = (0..width).map(|index| 1000 * (level + 1) + index).collect();
        stage.collection(200 + level, "Level", &[], &members, &[]);
        for member in members {
            stage.object(member, "", &instancer_of(201 + level as i64));
        }
    }
    stage.collection(200 + levels, "Last", &[], &[100], &[]);
    stage.mesh_object(100, "Tile", SQUARE, &[]);
    stage
}

#[test]
fn instances_nest_as_deeply_as_in_blender() {
    assert_eq!(scene_of(&pyramid(7, 1)).triangle_count(), 2);
    assert_eq!(scene_of(&pyramid(8, 1)).triangle_count(), 0);
}

#[test]
fn too_many_nodes_cut_the_scene_short() {
    let scene = scene_of(&pyramid(5, 100));
    assert_eq!(scene.cut_short, Some(LimitExceeded::SCENE_NODES));
    assert_eq!(scene.nodes.len(), Limits::SCENE_NODES);
}

#[test]
fn every_instance_counts_towards_the_limit_on_triangles() {
    let bytes = pyramid(2, 3).bytes();
    let mut options = Options::default();
    options.limits.scene_triangles = 18;
    let whole = scene_with(&bytes, &NoFiles, &options);
    assert_eq!((whole.triangle_count(), whole.cut_short), (18, None));

    options.limits.scene_triangles = 17;
    let cut = scene_with(&bytes, &NoFiles, &options);
    assert_eq!(cut.cut_short, Some(options.limits.triangles()));
    assert_eq!(unevaluated(&cut), [("Tile", "too-many-triangles")]);
}
