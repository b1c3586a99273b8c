//! From text to commands.

use super::*;

const ONE: &[[f64; 3]] = &[[1.0, 2.0, 3.0]];

#[test]
fn each_line_ending_counts_and_cr_cr_lf_counts_twice() {
    assert_eq!(
        b3d("Vertx 1\rVertx 1\r\nVertx 1\r\r\nVertx 1").findings,
        [2, 3, 4, 6].map(|line| format!("{line} unknown-command"))
    );
}

#[test]
fn a_semicolon_starts_a_comment_and_nothing_is_quoted() {
    csv("AddVertex,1,2,3 ; ,4,5\n;AddVertex,9").is(ONE, &[]);
    let quoted = csv(
        "\"AddVertex\",9\nAddVertex,\"1\",2,3\nAddVertex,1,2,3\nAddVertex,1,2,3\nAddVertex,1,2,3",
    );
    assert_eq!(
        (quoted.positions()[0], quoted.findings),
        (
            [0.0, 2.0, 3.0],
            vec!["2 unknown-command".into(), "3 bad-number".into()]
        )
    );
}

#[test]
fn two_slashes_start_a_comment_unless_the_line_names_an_image() {
    assert_eq!(
        B3D.needs("Load a//b.PNG\nLoad c//d.dds"),
        ["image a//b.PNG", "image c"]
    );
    b3d("// old.png\nVertex 1,2,3 // ,4").is(ONE, &["2 stray-text", "3 releases-differ"]);
}

#[test]
fn a_block_comment_hides_lines_and_never_loses_the_object() {
    b3d("/*\nVertex 9,9,9\nx */\nVertex 1,2,3").is(ONE, &["2 releases-differ"]);
    b3d("/* x */\nVertex 1,2,3").is(ONE, &["2 needs-newer-release"]);
    b3d("/*\n*/ Vertex 1,2,3").is(ONE, &["2 releases-differ", "3 needs-newer-release"]);
}

#[test]
fn cells_are_trimmed_and_empty_ones_take_their_default() {
    csv(",,,,\n \u{3000}AddVertex\t,\u{A0}1 ,  2,3\u{3000},,,,,,,, ").is(ONE, &[]);
    csv("AddVertex,,2").is(&[[0.0, 2.0, 0.0]], &[]);
}

#[test]
fn a_csv_command_has_the_first_cell_to_itself() {
    csv(",AddVertex,1,2,3\n,a remark\nAddVertex 1,2,3")
        .is(&[], &["2 stray-text", "4 unknown-command"]);
}

#[test]
fn a_b3d_command_ends_at_a_space() {
    b3d("Vertex\t1,2,3").is(ONE, &["2 needs-newer-release"]);
    b3d("Vertex\t 1,2,3").is(ONE, &[]);
    b3d("Vertex,1,2,3\nVertex ,2,3\nVertex,").is(
        &[[0.0; 3]; 3],
        &["2 comma-after-command", "3 comma-after-command"],
    );
    assert_eq!(
        after_triangle("Face ,1,2").findings,
        ["6 comma-after-command"]
    );
    b3d("Vertex 1 2 3").is(&[[123.0, 0.0, 0.0]], &["2 suspicious-number"]);
    assert!(
        B3D.messages("[MeshBuilder]\nVertex 1 2 3")
            .contains("puts x at 123")
    );
}

#[test]
fn names_ignore_case_and_brackets() {
    b3d("MESHBUILDER\ntexture\n[Texture]\n[vertex] 1,2,3").is(ONE, &[]);
    csv("[addvertex],1,2,3").is(ONE, &[]);
    b3d("[ MeshBuilder ]\nMy house\nVertx 1,2,3").is(
        &[],
        &["2 unknown-command", "3 stray-text", "4 unknown-command"],
    );
}

#[test]
fn prose_that_looks_like_a_command_is_no_error() {
    let stray = |lines: std::ops::RangeInclusive<u32>| {
        lines
            .map(|line| format!("{line} stray-text"))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        b3d("Faces\nColour of the roof\nTextures by me\nLoads of detail.").findings,
        stray(2..=5)
    );
    assert_eq!(
        csv("Face of the clock\nTexture by me\nLoad this first\nCubes").findings,
        stray(2..=5)
    );
    let lost = csv("LoadTexture a.png\nLoadTextur,a.png\nCreateMeshBuider\nSetBlendMode Additive")
        .findings;
    assert_eq!(
        lost,
        [2, 3, 4, 5].map(|line| format!("{line} unknown-command"))
    );
}

#[test]
fn a_commands_name_as_a_remark_starts_no_second_object() {
    csv("AddVertex,1,2,3,0,0,0,Cube").is(ONE, &["2 surplus-arguments"]);
}

#[test]
fn paths_in_quotes_are_no_sign_of_a_spreadsheet() {
    assert_eq!(
        csv(&"LoadTexture,\"a.png\"\n".repeat(3)).findings,
        [2, 3, 4].map(|line| format!("{line} illegal-path"))
    );
}

#[test]
fn a_second_object_beside_the_first_is_read_after_it() {
    let both = read(
        "a.csv",
        "CreateMeshBuilder,,CreateMeshBuilder\nAddVertex,1,,AddVertex,3\nAddVertex,2\n,,,AddVertex,4",
    );
    both.is(
        &[1.0, 2.0, 3.0, 4.0].map(|x| [x, 0.0, 0.0]),
        &["1 needs-newer-release"],
    );
    assert_eq!(both.mesh.sections().len(), 2);
    assert_eq!(csv("SetText,Cube").mesh.vertices().len(), 0);
}

#[test]
fn a_first_section_is_implicit_and_a_forgotten_header_is_pointed_out() {
    read("a.b3d", "Vertex 1,2,3\nVertex 1,2,3")
        .is(&[ONE[0]; 2], &["1 missing-section", "2 missing-section"]);
    b3d("Load a.png\nVertex 1,2,3\n[MeshBuilder]\nVertex 1,2,3")
        .is(&[ONE[0]; 2], &["3 missing-section"]);
}

#[test]
fn a_number_is_not_a_command() {
    csv("2,1,2,3\n200,1").is(&[], &["2 stray-text", "3 stray-text"]);
}

#[test]
fn nodes_and_findings_know_their_line_column_and_bytes() {
    let text = "[MeshBuilder]\nCube 1\n; ü\n[MeshBuilder]\nLoad ü.png, b?.png";
    assert_eq!(B3D.get(text, "section[1].Load.*"), "ü.png b?.png");
    let report = B3D.report(text);
    let finding = report.findings.as_slice().last().unwrap();
    let (position, excerpt) = (finding.position.unwrap(), finding.excerpt.clone().unwrap());
    assert_eq!(
        (
            position.line,
            position.column,
            finding.span.slice(text.as_bytes())
        ),
        (5, 13, &b"b?.png"[..])
    );
    assert_eq!(excerpt.text.get(excerpt.marked), Some("b?.png"));
    let object = Object::parse(text.as_bytes(), &Options::for_file("a.b3d")).unwrap();
    let cube = object.commands().nth(1).unwrap();
    assert_eq!(
        (
            cube.name(),
            cube.arguments().collect::<Vec<_>>(),
            cube.position().line,
            cube.span().offset
        ),
        ("Cube", vec!["1"], 2, 14)
    );
}
