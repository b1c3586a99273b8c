//! Translate, Scale, Rotate, Shear and Mirror.

use super::*;

/// A face whose first vertex is at (1, 2, 3), with the normal (1, 2, 2) / 3. `line` is line 6.
fn moved(line: &str) -> Read {
    b3d(&format!(
        "Vertex 1,2,3,1,2,2\nVertex 0,0,0,1,2,2\nVertex 1,0,0,1,2,2\nFace 0,1,2\n{line}"
    ))
}

fn outcome(line: &str) -> ([f64; 3], [f64; 3], bool) {
    let read = moved(line);
    (
        read.positions()[0],
        read.normal(0),
        read.faces()[0] == [2, 1, 0],
    )
}

fn unit([x, y, z]: [f64; 3]) -> [f64; 3] {
    rounded([x, y, z].map(|axis| axis / (x * x + y * y + z * z).sqrt()))
}

#[test]
fn a_transform_acts_on_what_exists_and_all_reaches_back() {
    let body = "Vertex 0\n[MeshBuilder]\nVertex 0\nTranslate 1,0,0\nTranslateAll 0,1,0\nVertex 0\n[MeshBuilder]\nVertex 0";
    b3d(body).is(&[[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0; 3], [0.0; 3]], &[]);
    for (command, due) in [
        ("ScaleAll 2,2,2", [2.0, 4.0, 6.0]),
        ("RotateAll 0,0,1,180", [-1.0, -2.0, 3.0]),
        ("ShearAll 1,0,0,0,1,0,1", [1.0, 3.0, 3.0]),
        ("MirrorAll 0,0,1", [1.0, 2.0, -3.0]),
    ] {
        assert_eq!(
            moved(&format!("[MeshBuilder]\n{command}")).positions()[0],
            due
        );
        assert_eq!(
            moved(&format!("[MeshBuilder]\n{}", command.replace("All", ""))).positions()[0],
            [1.0, 2.0, 3.0]
        );
    }
}

#[test]
fn a_normal_whose_face_comes_later_is_not_turned() {
    let read = moved("Rotate 1,0,0,90\nFace 0,1,2");
    assert_eq!(
        [read.normal(0), read.normal(1)],
        [unit([1.0, -2.0, 2.0]), unit([1.0, 2.0, 2.0])]
    );
}

#[test]
fn scale_divides_normals_and_reverses_faces_when_it_mirrors() {
    assert_eq!(
        outcome("Scale 1,2,4"),
        ([1.0, 4.0, 12.0], unit([1.0, 1.0, 0.5]), false)
    );
    assert_eq!(
        outcome("Scale -1,1,1"),
        ([-1.0, 2.0, 3.0], unit([-1.0, 2.0, 2.0]), true)
    );
    assert!(!outcome("Scale -1,-1,1").2);
}

#[test]
fn a_factor_of_zero_is_1_and_an_unreadable_one_is_0() {
    assert_eq!(
        (outcome("Scale 0,2,2").0, moved("Scale 0,2,2").findings),
        ([1.0, 4.0, 6.0], vec!["6 bad-argument".into()])
    );
    assert_eq!(
        (outcome("Scale x,2,2").0, moved("Scale x,2,2").findings),
        ([0.0, 4.0, 6.0], vec!["6 bad-number".into()])
    );
}

#[test]
fn rotate_turns_about_the_unit_axis() {
    let turned =
        ["1,0,0", "0,0.5,0", "0,0,1", "0,0,0"].map(|axis| outcome(&format!("Rotate {axis},90")).0);
    assert_eq!(
        turned,
        [
            [1.0, -3.0, 2.0],
            [3.0, 2.0, -1.0],
            [-2.0, 1.0, 3.0],
            [1.0, -3.0, 2.0]
        ]
    );
    assert_eq!(
        (
            outcome("Rotate 0,90,0,90").0,
            moved("Rotate 0,90,0,90").findings
        ),
        ([3.0, 2.0, -1.0], vec!["6 bad-argument".into()])
    );
}

#[test]
fn shear_uses_unit_vectors() {
    assert_eq!(
        outcome("Shear 0,5,0,2,0,0,0.5"),
        ([2.0, 2.0, 3.0], unit([1.0, 1.5, 2.0]), false)
    );
    assert_eq!(outcome("Shear 0,0,0,1,0,0,9").0, [1.0, 2.0, 3.0]);
}

#[test]
fn mirror_negates_axes_and_has_its_own_flags_for_normals() {
    assert_eq!(
        outcome("Mirror 0,0,0.5"),
        ([1.0, 2.0, -3.0], unit([1.0, 2.0, -2.0]), true)
    );
    assert_eq!(
        outcome("Mirror 1,1,0"),
        ([-1.0, -2.0, 3.0], unit([-1.0, -2.0, 2.0]), false)
    );
    assert_eq!(
        outcome("Mirror 1,0,0,0,1"),
        ([-1.0, 2.0, 3.0], unit([1.0, -2.0, 2.0]), true)
    );
}

#[test]
fn a_corner_without_a_normal_has_its_faces() {
    assert_eq!(after_triangle("").normal(0), [0.0, 0.0, 1.0]);
    assert_eq!(after_triangle("Face 0,0,0").normal(1), [0.0, 1.0, 0.0]);
}
