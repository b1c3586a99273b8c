//! Normals of small meshes.

use glam::Vec3;

use super::corner_normals;
use crate::scene::polygons::{CustomNormals, Polygons};

/// The corner of a box, from a square that faces +Z and two triangles that face -Y and -X. Corners
/// 0, 4 and 7 are at the origin.
fn corner() -> Polygons {
    let positions = [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y, Vec3::NEG_Z];
    Polygons::from_faces(&positions, &[&[0, 1, 2, 3], &[0, 4, 1], &[0, 3, 4]])
}

#[track_caller]
fn assert_at_origin(mesh: &Polygons, expected: [[f32; 3]; 3]) {
    let normals = corner_normals(mesh);
    for (corner, expected) in [0, 4, 7].into_iter().zip(expected) {
        let normal = normals[corner];
        assert!(
            normal.abs_diff_eq(Vec3::from(expected).normalize(), 1e-3),
            "{corner}: {normal}"
        );
    }
}

const FLAT: [[f32; 3]; 3] = [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [-1.0, 0.0, 0.0]];
const SMOOTH: [[f32; 3]; 3] = [[-1.0, -1.0, 1.0]; 3];
const TOP_APART: [[f32; 3]; 3] = [[0.0, 0.0, 1.0], [-1.0, -1.0, 0.0], [-1.0, -1.0, 0.0]];

#[test]
fn smooth_faces_count_by_their_angle_and_not_by_their_area() {
    assert_at_origin(&corner(), SMOOTH);
}

#[test]
fn flat_faces_keep_their_own_normal() {
    let mut mesh = corner();
    mesh.sharp_faces = vec![true; 3];
    assert_at_origin(&mesh, FLAT);
    mesh.sharp_faces = vec![true, false, false];
    assert_at_origin(&mesh, TOP_APART);
}

#[test]
fn it_takes_two_sharp_edges_to_split_a_closed_fan() {
    let mut mesh = corner();
    mesh.sharp_edges = vec![false; mesh.edges.len()];
    mesh.sharp_edges[0] = true;
    assert_at_origin(&mesh, SMOOTH);
    mesh.sharp_edges[3] = true;
    assert_at_origin(&mesh, TOP_APART);
}

#[test]
fn auto_smooth_splits_edges_past_its_angle() {
    let mut mesh = corner();
    mesh.smooth_angle = Some(89_f32.to_radians());
    assert_at_origin(&mesh, FLAT);
    mesh.smooth_angle = Some(91_f32.to_radians());
    assert_at_origin(&mesh, SMOOTH);
}

#[test]
fn a_face_that_is_wound_the_other_way_joins_no_fan() {
    let faces: [&[u32]; 3] = [&[0, 3, 2, 1], &[0, 4, 1], &[0, 3, 4]];
    let mut mesh = Polygons::from_faces(&corner().positions, &faces);
    mesh.sharp_faces = vec![false; 3];
    mesh.custom_normals = CustomNormals::Encoded(vec![[0, 0]; 10]);
    assert_at_origin(&mesh, [[0.0, 0.0, -1.0], TOP_APART[1], TOP_APART[2]]);
}

#[test]
fn custom_angles_are_fractions_of_the_fan() {
    let mut mesh = corner();
    mesh.sharp_faces = vec![true; 3];
    let half = i16::MAX / 2;
    for (angles, expected) in [
        ([half, 0], [1.0, 0.0, 1.0]),
        ([i16::MAX, half], [1.0, 1.0, 0.0]),
        ([i16::MAX, -i16::MAX / 3], [0.0, -1.0, 0.0]),
    ] {
        let mut all = vec![[0, 0]; 10];
        all[0] = angles;
        mesh.custom_normals = CustomNormals::Encoded(all);
        assert_at_origin(&mesh, [expected, FLAT[1], FLAT[2]]);
    }
}

#[test]
fn normals_are_unit_vectors_at_any_size() {
    for scale in [0.0, 1e-30, 1e-12, 1e15, 3e38] {
        for sharp_faces in [vec![], vec![true; 3], vec![true, false, false]] {
            let mut mesh = corner();
            mesh.positions.iter_mut().for_each(|at| *at *= scale);
            mesh.sharp_faces = sharp_faces;
            let normals = corner_normals(&mesh);
            assert!(
                normals.iter().all(|normal| normal.is_normalized()),
                "{scale}"
            );
        }
    }
}
