//! Cube and Cylinder.

use crate::read::{B3D, b3d, rounded};

#[test]
fn a_cube_has_its_vertices_and_faces_in_order() {
    let cube = b3d("Vertex 9,9,9\nCube 1,2,3");
    let signs = [
        [1, 1, -1],
        [1, -1, -1],
        [-1, -1, -1],
        [-1, 1, -1],
        [1, 1, 1],
        [1, -1, 1],
        [-1, -1, 1],
        [-1, 1, 1],
    ];
    assert_eq!(
        cube.positions()[1..],
        signs.map(|[x, y, z]| [x, 2 * y, 3 * z].map(f64::from))
    );
    assert_eq!(
        cube.faces(),
        [
            [1, 2, 3, 4],
            [1, 5, 6, 2],
            [1, 4, 8, 5],
            [7, 6, 5, 8],
            [7, 8, 4, 3],
            [7, 3, 2, 6]
        ]
    );
    assert_eq!(
        B3D.volume("Cube 1,2,3"),
        6.0 * 48.0,
        "its triangles face outwards"
    );
}

#[test]
fn an_omitted_size_equals_the_first_and_an_invalid_one_is_1() {
    let cases = [
        ("Cube", [0.0; 3]),
        ("Cube 2", [2.0; 3]),
        ("Cube 2,,3", [2.0, 2.0, 3.0]),
        ("Cube x,2", [1.0, 2.0, 1.0]),
        ("Cube 5,x,2", [5.0, 1.0, 2.0]),
    ];
    for (line, sizes) in cases {
        // Vertex 4 is the corner that is positive on every axis.
        assert_eq!(b3d(line).positions()[4], sizes, "{line}");
    }
}

#[test]
fn a_cylinder_has_its_sides_and_then_its_lower_and_upper_caps() {
    let cylinder = b3d("Cylinder 4,1,2,6");
    assert_eq!(
        cylinder.positions()[..4],
        [
            [1.0, 3.0, 0.0],
            [2.0, -3.0, 0.0],
            [0.0, 3.0, 1.0],
            [0.0, -3.0, 2.0]
        ]
    );
    assert_eq!(
        cylinder.faces(),
        [
            [2, 3, 1, 0],
            [4, 5, 3, 2],
            [6, 7, 5, 4],
            [0, 1, 7, 6],
            [1, 3, 5, 7],
            [6, 4, 2, 0]
        ]
    );
    assert_eq!(cylinder.normal(4), [0.0, -1.0, 0.0]);
    assert_eq!(cylinder.normal(5), [0.0, 1.0, 0.0]);
}

#[test]
fn a_radius_of_zero_or_less_has_no_cap() {
    for (radii, faces) in [("1,1", 5), ("0,1", 4), ("1,-1", 4), ("-1,0", 3)] {
        let cylinder = b3d(&format!("Cylinder 3,{radii},1"));
        assert_eq!(cylinder.faces().len(), faces, "{radii}");
    }
    assert_eq!(
        b3d("Cylinder 3,-2,-3,2").positions()[..2],
        [[2.0, 1.0, 0.0], [3.0, -1.0, 0.0]]
    );
}

#[test]
fn a_cylinders_defaults_differ_for_omitted_and_invalid_arguments() {
    let omitted = b3d("Cylinder").positions();
    assert_eq!(omitted.len(), 16);
    assert_eq!(omitted[..2], [[0.0, 0.5, 0.0], [0.0, -0.5, 0.0]]);

    let invalid = b3d("Cylinder x,x,x,x").positions();
    assert_eq!(invalid.len(), 16);
    assert_eq!(invalid[..2], [[1.0, 0.5, 0.0], [1.0, -0.5, 0.0]]);

    let one_side = b3d("Cylinder 1,1,1,1");
    assert_eq!(one_side.positions().len(), 16);
    assert_eq!(one_side.findings, ["2 bad-argument"]);
}

#[test]
fn side_normals_lean_with_the_slope_and_turn_in_with_a_negative_height() {
    // The last side starts at the edge on the x axis.
    let last = 3;
    let [lean, ..] = rounded([0.5_f64.sqrt(); 3]);
    assert_eq!(b3d("Cylinder 4,0,1,1").normal(last), [lean, lean, 0.0]);
    assert_eq!(b3d("Cylinder 4,0,1,-1").normal(last), [-lean, -lean, 0.0]);
    assert_eq!(b3d("Cylinder 4,0,1,0").normal(last), [1.0, 0.0, 0.0]);
}
