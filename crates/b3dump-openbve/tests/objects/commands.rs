//! The two dialects' names, and the arguments that any command can get wrong.

use b3dump_testdata::openbve::EVERY_COMMAND;

use crate::read::{B3D, TRIANGLE, after_triangle, b3d, csv, read};

/// The B3D and CSV names of the commands that have two.
const NAMES: [(&str, &str); 21] = [
    ("[MeshBuilder]", "CreateMeshBuilder"),
    ("Vertex", "AddVertex"),
    ("Face", "AddFace"),
    ("Face2", "AddFace2"),
    ("[Texture]", "GenerateNormals"),
    ("Color", "SetColor"),
    ("ColorAll", "SetColorAll"),
    ("EmissiveColor", "SetEmissiveColor"),
    ("EmissiveColorAll", "SetEmissiveColorAll"),
    ("BlendMode", "SetBlendMode"),
    ("WrapMode", "SetWrapMode"),
    ("Load", "LoadTexture"),
    ("Transparent", "SetDecalTransparentColor"),
    ("Coordinates", "SetTextureCoordinates"),
    ("Crossfading", "EnableCrossfading"),
    ("LightMap", "LoadLightMap"),
    ("Text", "SetText"),
    ("Font", "SetFont"),
    ("TextColor", "SetTextColor"),
    ("BackgroundColor", "SetBackgroundColor"),
    ("TextPadding", "SetTextPadding"),
];

/// A line of a .b3d, as a .csv has it.
fn csv_line(line: &str) -> String {
    let (name, arguments) = line.split_once(' ').unwrap_or((line, ""));
    match NAMES.iter().find(|(b3d_name, _)| *b3d_name == name) {
        Some((_, csv_name)) => format!("{csv_name},{arguments}\n"),
        None => format!("{name},{arguments}\n"),
    }
}

#[test]
fn both_dialects_make_the_same_mesh_of_every_command() {
    let translated: String = EVERY_COMMAND.lines().map(csv_line).collect();
    let from_b3d = read("a.B3D", EVERY_COMMAND);
    let from_csv = read("a.CSV", translated);
    assert_eq!(from_b3d.findings.len(), 0);
    assert_eq!(from_csv.findings.len(), 0);
    assert_eq!(from_b3d.mesh.vertices().len(), 23);
    assert_eq!(
        format!("{:?}", from_b3d.mesh),
        format!("{:?}", from_csv.mesh)
    );
}

#[test]
fn the_other_dialects_name_runs_with_a_warning() {
    b3d("AddVertex 1,2,3").is(&[[1.0, 2.0, 3.0]], &["2 other-dialect"]);
    csv("Vertex,1,2,3").is(&[[1.0, 2.0, 3.0]], &["2 other-dialect"]);
    b3d("EnableCrossfading true\nLoadLightMap a.png\nBlendingMode Glow\nSetBlendingMode Glow")
        .is(&[], &["5 other-dialect"]);
    csv("Crossfading,true\nLightMap,a.png\nBlendingMode,Glow").is(&[], &[]);
}

#[test]
fn surplus_arguments_are_ignored_and_missing_ones_are_defaults() {
    b3d("Vertex 1\nTranslate 0,1,0,9").is(&[[1.0, 1.0, 0.0]], &["3 surplus-arguments"]);
    assert_eq!(
        after_triangle("Coordinates 0,1,1,x").findings,
        ["6 surplus-arguments"]
    );
    assert_eq!(
        after_triangle("LightMap l.png\nCoordinates 0,1,1,x").findings,
        ["7 bad-number"]
    );
    b3d("[MeshBuilder],roof").is(&[], &["2 surplus-arguments"]);
}

#[test]
fn a_bad_face_is_dropped_with_one_error() {
    let cases = [
        ("0,1", "bad-face"),
        ("0,,1,2", "bad-face"),
        ("0,x,y", "bad-number"),
        ("0,-1,-2", "index-out-of-range"),
        ("0,1,3", "index-out-of-range"),
    ];
    for (indices, rule) in cases {
        let read = after_triangle(&format!("Face {indices}\nVertex 1,1,1"));
        assert_eq!(read.faces().len(), 1, "{indices}");
        assert_eq!(read.findings, [format!("6 {rule}")], "{indices}");
    }
    assert_eq!(
        b3d("Cylinder 40000,1,1,1\nFace 0,1,65535\nFace 0,1,65536").findings,
        ["4 index-out-of-range"]
    );
}

#[test]
fn indices_count_within_the_section() {
    assert_eq!(
        after_triangle(&format!("[MeshBuilder]\n{TRIANGLE}")).faces(),
        [[0, 1, 2], [3, 4, 5]]
    );
    assert_eq!(
        after_triangle("[MeshBuilder]\nFace 0,1,2").findings,
        ["7 index-out-of-range"]
    );
}

#[test]
fn odd_faces_are_kept_and_only_noted() {
    let corners = "Vertex 2,0,0\nVertex 0.2,0.2,0\nVertex 1,1,0.5\n";
    let read = after_triangle(&format!(
        "{corners}Face 0,0,1\nFace 0,1,3\nFace 0,1,4,2\nFace 0,1,5,2"
    ));
    assert_eq!(read.faces().len(), 5);
    assert_eq!(
        read.findings,
        ["9 degenerate-face", "10 degenerate-face", "11 concave-face"]
    );
}

#[test]
fn a_section_without_faces_keeps_its_vertices_and_gets_a_note() {
    assert_eq!(B3D.rules("[MeshBuilder]\nVertex 1,2,3"), ["no-geometry"]);
    assert_eq!(
        B3D.report("[MeshBuilder]\nVertex 1,2,3").count("vertices"),
        Some(1)
    );
}

#[test]
fn what_makes_1_13_abort_is_read_and_warned_of() {
    assert_eq!(
        b3d("Text\nFont").findings,
        ["2 needs-newer-release", "3 needs-newer-release"]
    );
    let read = b3d("Cube 1,1,1\nVertex 5,5,5,0,0,1\nFace 8,0,1\nFace 0,1,2");
    assert_eq!(read.normal(6), [0.0, 0.0, 1.0]);
    assert_eq!(read.findings, ["4 needs-newer-release"]);
}

#[test]
fn what_1_14_reads_otherwise_gets_a_note() {
    for line in [
        "Cube 2",
        "Cube",
        "Cylinder",
        "Cylinder 4",
        "Cylinder 4.6,1,1,1",
        "Scale 2",
        "Shear 2,0,0,0,1,0,1",
        "Color 9,9,9\nCube 1,1,1",
    ] {
        assert_eq!(b3d(line).findings, ["2 releases-differ"], "{line}");
    }
}

#[test]
fn what_would_take_too_long_is_refused_by_name_and_the_rest_is_read() {
    let text = "[MeshBuilder]\nCylinder 2000000000,1,1,1\nCube 1,1,1";
    let message = B3D.messages(text);
    assert!(message.ends_with("generated vertices limit of 500,000 vertices"));
    assert_eq!(B3D.rules(text), ["limit-exceeded"]);
    assert_eq!(B3D.report(text).count("vertices"), Some(8));
}
