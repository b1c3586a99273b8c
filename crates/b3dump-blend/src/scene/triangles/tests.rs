//! Triangles of small meshes.

use b3dump_core::scene::{Influences, Mesh};
use glam::{Vec2, Vec3, Vec4};

use super::{MOST_CLIPPED_CORNERS, Paint, Triangulator, mesh};
use crate::scene::polygons::{Polygons, ShapeKey};

fn face(points: &[[f32; 2]]) -> Polygons {
    Polygons {
        positions: points.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect(),
        face_starts: vec![0, points.len() as u32],
        corner_vertices: (0..points.len() as u32).collect(),
        ..Polygons::default()
    }
}

fn cut(points: &[[f32; 2]]) -> Vec<[u32; 3]> {
    let mut triangulator = Triangulator::default();
    triangulator.cut(&face(points), 0..points.len()).to_vec()
}

/// The area of each triangle, which is negative if it is clockwise.
fn areas(points: &[[f32; 2]]) -> Vec<f32> {
    let area = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|corner| Vec2::from(points[corner as usize]));
        (b - a).perp_dot(c - a) / 2.0
    };
    cut(points).into_iter().map(area).collect()
}

/// A bar with teeth, of which each adds 3 to the area. Its base has corners on a straight line.
fn comb(teeth: usize) -> Vec<[f32; 2]> {
    let mut points: Vec<_> = (0..=teeth).map(|at| [2.0 * at as f32, 0.0]).collect();
    for tooth in (0..teeth).rev() {
        let x = 2.0 * tooth as f32;
        points.extend([[x + 2.0, 2.0], [x + 1.0, 2.0], [x + 1.0, 1.0], [x, 1.0]]);
    }
    points
}

#[test]
fn a_quad_is_cut_along_its_first_diagonal_unless_that_folds_it() {
    let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let dart = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [1.0, 2.0]];
    assert_eq!(cut(&square), [[0, 1, 2], [0, 2, 3]]);
    assert_eq!(cut(&dart), [[0, 1, 3], [1, 2, 3]]);
}

#[test]
fn a_round_face_loses_every_other_corner_first() {
    let hexagon: Vec<_> = (0..6)
        .map(|at| Vec2::from_angle(at as f32).to_array())
        .collect();
    assert_eq!(cut(&hexagon), [[5, 0, 1], [1, 2, 3], [3, 4, 5], [1, 3, 5]]);
}

#[test]
fn a_dented_face_is_covered_once_and_keeps_its_winding() {
    for teeth in [2, 7, 200] {
        let mut points = comb(teeth);
        for sign in [1.0, -1.0] {
            let areas = areas(&points);
            assert_eq!(areas.len(), points.len() - 2);
            assert!(areas.iter().all(|area| area * sign >= 0.0));
            assert_eq!(areas.iter().sum::<f32>(), sign * 3.0 * teeth as f32);
            points.reverse();
        }
    }
}

#[test]
fn any_face_gives_two_triangles_fewer_than_its_corners() {
    for count in [5, 40, 300, MOST_CLIPPED_CORNERS + 1] {
        for scale in [0.0, 1.0, 3e36] {
            let scattered = |at: usize| [at * 37 % 101, at * at % 89].map(|x| x as f32 * scale);
            let points: Vec<_> = (0..count).map(scattered).collect();
            let triangles = cut(&points);
            assert_eq!(triangles.len(), count - 2);
            assert!(triangles.iter().flatten().all(|&at| (at as usize) < count));
        }
    }
}

/// Two squares that meet at a right angle, along the edge from vertex 2 to 3.
fn bench() -> Polygons {
    let seat = [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y];
    let positions = [&seat[..], &[Vec3::ONE, Vec3::Y + Vec3::Z]].concat();
    Polygons::from_faces(&positions, &[&[0, 1, 2, 3], &[3, 2, 4, 5]])
}

/// Slots 0 and 2 have the same material, and only slot 0 shows colours.
fn convert(polygons: &Polygons) -> Mesh {
    mesh("Bench", polygons, &[], None, |slot, image| Paint {
        material: Some(usize::from(slot % 2) + image as usize),
        has_colors: slot % 2 == 0,
    })
}

fn vertex_count(polygons: &Polygons) -> usize {
    convert(polygons).primitives[0].positions.len()
}

#[test]
fn y_is_up_and_v_goes_down() {
    let mut polygons = bench();
    polygons.uvs = vec![Vec2::new(0.5, 0.25); 8];
    let mesh = convert(&polygons);
    let primitive = &mesh.primitives[0];
    assert_eq!(primitive.positions[2], [1.0, 0.0, -1.0]);
    assert_eq!(primitive.normals[0], [0.0, 1.0, 0.0]);
    assert_eq!(primitive.uvs[0], [0.5, 0.75]);
    assert_eq!(
        primitive.triangles,
        [[0, 1, 2], [0, 2, 3], [3, 2, 4], [3, 4, 5]]
    );
}

#[test]
fn corners_share_a_vertex_only_if_they_agree() {
    let mut polygons = bench();
    assert_eq!(vertex_count(&polygons), 6);
    polygons.uvs = vec![Vec2::ZERO; 8];
    polygons.uvs[4] = Vec2::ONE;
    assert_eq!(vertex_count(&polygons), 7);
    polygons.colors = vec![Vec4::ONE; 8];
    polygons.colors[5] = Vec4::ZERO;
    assert_eq!(vertex_count(&polygons), 8);

    let mut flat = bench();
    flat.sharp_faces = vec![true; 2];
    assert_eq!(vertex_count(&flat), 8);
}

#[test]
fn each_paint_has_one_primitive() {
    let materials = |polygons: &Polygons| -> Vec<_> {
        let primitives = convert(polygons).primitives.into_iter();
        primitives
            .map(|part| (part.material.unwrap(), part.colors.len()))
            .collect()
    };
    let mut polygons = bench();
    polygons.colors = vec![Vec4::ONE; 8];
    polygons.face_slots = vec![1, 0];
    assert_eq!(materials(&polygons), [(0, 4), (1, 0)]);
    polygons.face_slots = vec![2, 0];
    assert_eq!(materials(&polygons), [(0, 6)]);
    polygons.face_images = vec![1, 0];
    polygons.face_image_addresses = vec![0, 70];
    assert_eq!(materials(&polygons), [(0, 4), (70, 4)]);
}

#[test]
fn morph_targets_and_joints_follow_their_vertices() {
    let mut polygons = bench();
    polygons.sharp_faces = vec![true; 2];
    // It lays the back of the bench flat.
    let mut offsets = vec![Vec3::ZERO; 6];
    offsets[4..].fill(Vec3::Y - Vec3::Z);
    let name = "Bed".into();
    polygons.shape_keys = vec![ShapeKey {
        name,
        value: 1.0,
        offsets,
    }];
    let joints = (0..6).map(|joint| Influences {
        joints: [joint; 4],
        weights: [0.25; 4],
    });
    let paint = Paint {
        material: None,
        has_colors: false,
    };

    let mesh = mesh("Bench", &polygons, &[joints.collect()], None, |_, _| paint);
    let primitive = &mesh.primitives[0];
    let last = primitive.positions.len() - 1;
    assert_eq!(mesh.morph_targets[0].weight, 1.0);
    assert_eq!(primitive.positions[last], [0.0, 1.0, -1.0]);
    assert_eq!(primitive.morph_offsets[0][last], [0.0, -1.0, -1.0]);
    assert_eq!(primitive.normals[last], [0.0, 1.0, 0.0]);
    assert_eq!(primitive.influences[0][last].joints, [5; 4]);
}
