//! Translate, Scale, Rotate, Shear and Mirror.

use crate::read::{Read, after_triangle, b3d, rounded};

/// The two orders that the corners of the face can have.
const KEPT: [usize; 3] = [0, 1, 2];
const REVERSED: [usize; 3] = [2, 1, 0];

/// A face whose first vertex is at (1, 2, 3), with the normal (1, 2, 2) / 3. `line` is line 6.
fn moved(line: &str) -> Read {
    b3d(&format!(
        "Vertex 1,2,3,1,2,2\nVertex 0,0,0,1,2,2\nVertex 1,0,0,1,2,2\nFace 0,1,2\n{line}"
    ))
}

/// Asserts where `line` puts the first vertex, which way its normal points, and the face's order.
#[track_caller]
fn assert_moves(line: &str, position: [f64; 3], direction: [f64; 3], order: [usize; 3]) {
    let read = moved(line);
    assert_eq!(read.positions()[0], position);
    assert_eq!(read.normal(0), unit(direction));
    assert_eq!(read.faces()[0], order);
}

fn unit([x, y, z]: [f64; 3]) -> [f64; 3] {
    let length = (x * x + y * y + z * z).sqrt();
    rounded([x / length, y / length, z / length])
}

#[test]
fn a_transform_acts_on_what_exists_and_all_reaches_back() {
    let body = "Vertex 0\n\
                [MeshBuilder]\nVertex 0\nTranslate 1,0,0\nTranslateAll 0,1,0\nVertex 0\n\
                [MeshBuilder]\nVertex 0";
    b3d(body).is(&[[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0; 3], [0.0; 3]], &[]);

    let cases = [
        ("ScaleAll 2,2,2", [2.0, 4.0, 6.0]),
        ("RotateAll 0,0,1,180", [-1.0, -2.0, 3.0]),
        ("ShearAll 1,0,0,0,1,0,1", [1.0, 3.0, 3.0]),
        ("MirrorAll 0,0,1", [1.0, 2.0, -3.0]),
    ];
    for (command, expected) in cases {
        let all = format!("[MeshBuilder]\n{command}");
        assert_eq!(moved(&all).positions()[0], expected);
        let section_only = all.replace("All", "");
        assert_eq!(moved(&section_only).positions()[0], [1.0, 2.0, 3.0]);
    }
}

#[test]
fn a_normal_whose_face_comes_later_is_not_turned() {
    let read = moved("Rotate 1,0,0,90\nFace 0,1,2");
    assert_eq!(read.normal(0), unit([1.0, -2.0, 2.0]));
    assert_eq!(read.normal(1), unit([1.0, 2.0, 2.0]));
}

#[test]
fn scale_divides_normals_and_reverses_faces_when_it_mirrors() {
    assert_moves("Scale 1,2,4", [1.0, 4.0, 12.0], [1.0, 1.0, 0.5], KEPT);
    assert_moves("Scale -1,1,1", [-1.0, 2.0, 3.0], [-1.0, 2.0, 2.0], REVERSED);
    assert_eq!(moved("Scale -1,-1,1").faces()[0], KEPT);
}

#[test]
fn a_factor_of_zero_is_1_and_an_unreadable_one_is_0() {
    let zero = moved("Scale 0,2,2");
    assert_eq!(zero.positions()[0], [1.0, 4.0, 6.0]);
    assert_eq!(zero.findings, ["6 bad-argument"]);

    let unreadable = moved("Scale x,2,2");
    assert_eq!(unreadable.positions()[0], [0.0, 4.0, 6.0]);
    assert_eq!(unreadable.findings, ["6 bad-number"]);
}

#[test]
fn rotate_turns_about_the_unit_axis() {
    let cases = [
        ("1,0,0", [1.0, -3.0, 2.0]),
        ("0,0.5,0", [3.0, 2.0, -1.0]),
        ("0,0,1", [-2.0, 1.0, 3.0]),
        ("0,0,0", [1.0, -3.0, 2.0]),
    ];
    for (axis, expected) in cases {
        let turned = moved(&format!("Rotate {axis},90"));
        assert_eq!(turned.positions()[0], expected, "{axis}");
    }

    let long_axis = moved("Rotate 0,90,0,90");
    assert_eq!(long_axis.positions()[0], [3.0, 2.0, -1.0]);
    assert_eq!(long_axis.findings, ["6 bad-argument"]);
}

#[test]
fn shear_uses_unit_vectors() {
    let line = "Shear 0,5,0,2,0,0,0.5";
    assert_moves(line, [2.0, 2.0, 3.0], [1.0, 1.5, 2.0], KEPT);
    assert_eq!(moved("Shear 0,0,0,1,0,0,9").positions()[0], [1.0, 2.0, 3.0]);
}

#[test]
fn mirror_negates_axes_and_has_its_own_flags_for_normals() {
    assert_moves(
        "Mirror 0,0,0.5",
        [1.0, 2.0, -3.0],
        [1.0, 2.0, -2.0],
        REVERSED,
    );
    assert_moves("Mirror 1,1,0", [-1.0, -2.0, 3.0], [-1.0, -2.0, 2.0], KEPT);
    assert_moves(
        "Mirror 1,0,0,0,1",
        [-1.0, 2.0, 3.0],
        [1.0, -2.0, 2.0],
        REVERSED,
    );
}

#[test]
fn a_corner_without_a_normal_has_its_faces() {
    assert_eq!(after_triangle("").normal(0), [0.0, 0.0, 1.0]);
    assert_eq!(after_triangle("Face 0,0,0").normal(1), [0.0, 1.0, 0.0]);
}
