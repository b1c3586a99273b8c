//! What is kept of a damaged mesh. [`read`] checks the polygons' invariants.

use b3dump_testdata::blend::Layout;
use b3dump_testdata::blend::Value::Int;
use glam::Vec2;

use super::read;
use super::tent::{ERAS, Era, Tent};

/// Damage that costs the square, and leaves the triangle with all its data.
fn assert_loses_the_square(eras: &[Era], damage: impl Fn(&mut Tent)) {
    for &era in eras {
        println!("{era:?}");
        let mut tent = Tent::new(era, Layout::LITTLE_64);
        damage(&mut tent);
        let read = read(&tent.file());
        assert_eq!(read.unevaluated, ["damaged-mesh"]);
        assert_eq!(read.polygons.corner_vertices, [3, 2, 4]);
        assert_eq!(read.polygons.face_slots, [1]);
        assert_eq!(read.polygons.uvs[0], Vec2::new(4.0, 0.5));
    }
}

#[test]
fn a_face_with_a_vertex_out_of_range_is_dropped() {
    assert_loses_the_square(&ERAS, |tent| tent.corner_vertices[1] = 5);
    assert_loses_the_square(&ERAS, |tent| tent.corner_vertices[1] = -1);
}

#[test]
fn a_face_with_a_vertex_that_is_not_finite_is_dropped() {
    assert_loses_the_square(&ERAS, |tent| tent.positions[1] = f32::NAN);
    assert_loses_the_square(&ERAS, |tent| tent.positions[1] = f32::INFINITY);
}

#[test]
fn a_face_with_bad_bounds_is_dropped() {
    for start in [-1, 2, 4, 99] {
        assert_loses_the_square(&ERAS[2..], |tent| tent.offsets[0] = start);
    }
}

#[test]
fn bad_edges_are_made_anew_and_the_others_keep_their_data() {
    for &era in &ERAS[1..] {
        let mut tent = Tent::new(era, Layout::LITTLE_64);
        tent.edges[0] = [0, 99];
        tent.corner_edges[5] = -1;
        let read = read(&tent.file());
        let mesh = read.polygons;
        assert_eq!(read.unevaluated, [""; 0]);
        assert_eq!(mesh.face_count(), 2);
        assert!(mesh.sharp_edges[mesh.corner_edges[2] as usize]);
        assert_eq!(mesh.sharp_edges.iter().filter(|&&is| is).count(), 1);
    }
}

#[test]
fn a_count_is_believed_no_further_than_its_array() {
    for &era in &ERAS[2..] {
        for count in ["totvert", "totedge", "totpoly", "totloop"] {
            for claimed in [i32::MAX.into(), -1] {
                let mut tent = Tent::new(era, Layout::LITTLE_64);
                tent.fields = vec![(count, Int(claimed))];
                let read = read(&tent.file());
                assert_eq!(read.unevaluated, ["damaged-mesh"], "{era:?} {count}");
                assert!(claimed < 0 || read.polygons.face_count() == 2);
            }
        }
    }
}

#[test]
fn short_or_infinite_uvs_become_zero() {
    let mut tent = Tent::new(Era::Layers, Layout::LITTLE_64);
    tent.uvs.truncate(12);
    tent.uvs[2] = f32::NAN;
    let read = read(&tent.file());
    assert_eq!(read.unevaluated, ["damaged-mesh"]);
    assert_eq!(read.polygons.uvs[1], Vec2::new(0.0, 0.5));
    assert_eq!(read.polygons.uvs[6], Vec2::ZERO);
}
