//! From text to commands.

use b3dump_openbve::{Object, Options};

use crate::read::{B3D, after_triangle, b3d, csv, on_lines, read};

/// The positions of a mesh whose only vertex is `1,2,3`.
const ONE: &[[f64; 3]] = &[[1.0, 2.0, 3.0]];

#[test]
fn each_line_ending_counts_and_cr_cr_lf_counts_twice() {
    let read = b3d("Vertx 1\rVertx 1\r\nVertx 1\r\r\nVertx 1");
    assert_eq!(read.findings, on_lines(&[2, 3, 4, 6], "unknown-command"));
}

#[test]
fn a_semicolon_starts_a_comment_and_nothing_is_quoted() {
    csv("AddVertex,1,2,3 ; ,4,5\n;AddVertex,9").is(ONE, &[]);
    // The plain lines keep the quotes from being taken for a spreadsheet's habit.
    let plain = "AddVertex,1,2,3\n".repeat(3);
    let quoted = csv(&format!("\"AddVertex\",9\nAddVertex,\"1\",2,3\n{plain}"));
    assert_eq!(quoted.positions()[0], [0.0, 2.0, 3.0]);
    assert_eq!(quoted.findings, ["2 unknown-command", "3 bad-number"]);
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
    let lines = [2, 3, 4, 5];
    let prose = b3d("Faces\nColour of the roof\nTextures by me\nLoads of detail.");
    assert_eq!(prose.findings, on_lines(&lines, "stray-text"));
    let prose = csv("Face of the clock\nTexture by me\nLoad this first\nCubes");
    assert_eq!(prose.findings, on_lines(&lines, "stray-text"));
    let lost = csv("LoadTexture a.png\nLoadTextur,a.png\nCreateMeshBuider\nSetBlendMode Additive");
    assert_eq!(lost.findings, on_lines(&lines, "unknown-command"));
}

#[test]
fn a_name_may_have_more_slips_the_longer_it_is() {
    let cases = [
        ("vERTX 1", "did you mean `Vertex`?"),
        ("Vretex 1", "did you mean `Vertex`?"),
        ("Coordnats 1", "did you mean `Coordinates`?"),
        ("Coord 1", "did you mean `Coordinates`?"),
        ("Vretxe 1", "put a `;` before a comment"),
        ("Cub 1", "put a `;` before a comment"),
    ];
    for (line, advice) in cases {
        assert!(B3D.messages(line).ends_with(advice), "{line}");
    }
}

#[test]
fn a_commands_name_as_a_remark_starts_no_second_object() {
    csv("AddVertex,1,2,3,0,0,0,Cube").is(ONE, &["2 surplus-arguments"]);
}

#[test]
fn paths_in_quotes_are_no_sign_of_a_spreadsheet() {
    assert_eq!(
        csv(&"LoadTexture,\"a.png\"\n".repeat(3)).findings,
        on_lines(&[2, 3, 4], "illegal-path")
    );
}

#[test]
fn a_second_object_beside_the_first_is_read_after_it() {
    let lines = [
        "CreateMeshBuilder,,CreateMeshBuilder",
        "AddVertex,1,,AddVertex,3",
        "AddVertex,2",
        ",,,AddVertex,4",
    ];
    let both = read("a.csv", lines.join("\n"));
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
    let position = finding.position.unwrap();
    assert_eq!(position.line, 5);
    assert_eq!(position.column, 13);
    assert_eq!(finding.span.slice(text.as_bytes()), b"b?.png");
    let excerpt = finding.excerpt.clone().unwrap();
    assert_eq!(excerpt.text.get(excerpt.marked), Some("b?.png"));

    let object = Object::parse(text.as_bytes(), &Options::for_file("a.b3d")).unwrap();
    let cube = object.commands().nth(1).unwrap();
    assert_eq!(cube.name(), "Cube");
    assert_eq!(cube.arguments().collect::<Vec<_>>(), ["1"]);
    assert_eq!(cube.position().line, 2);
    assert_eq!(cube.span().offset, 14);
}
