//! Objects of many commands, and of too many bytes.

use b3dump_openbve::b3dump_core::Report;
use b3dump_openbve::{
    AnimatedFormat, DirectXFormat, Format, OpenBveFormat, Options, RouteFormat, TrainPartFormat,
    WavefrontFormat,
};

use crate::read::{NO_FINDINGS, TRIANGLE, b3d, read};

const CHANGES: [&str; 7] = [
    "Translate 0.5,-1,2",
    "Scale 1.25,-0.8,1",
    "Rotate 0,0.6,0.8,25",
    "Shear 0,1,0,1,0,0,0.25",
    "Mirror 0,0,1,1,0,0",
    "Color 1,2,3",
    "EmissiveColor 4,5,6",
];

/// Commands in an order that `seed` picks, whose faces join vertices of different ages.
fn shuffled_commands(seed: usize) -> String {
    let mut state = seed;
    let mut below = |end: usize| {
        state = (state * 1103 + 12_345) % 65_521;
        state % end
    };
    let mut text = String::new();
    for _ in 0..5 {
        text += "[MeshBuilder]\nVertex 0,0,0,0,1,0\nVertex 1,0,0,1,1,0\nVertex 0,1,0\n";
        for vertex in 3..3 + below(30) {
            text += &format!("Vertex {},{},{},1,2,3\n", below(99), below(99), below(99));
            text += &format!("Face {vertex},{},0,1\n", 2 + below(vertex - 2));
            let change = CHANGES[below(CHANGES.len())].replace("1,2,3", &below(255).to_string());
            text += &change.replacen(' ', ["All ", " "][below(2)], 1);
            text += "\n";
        }
    }
    text
}

#[track_caller]
fn assert_near(found: [f64; 3], expected: [f64; 3]) {
    for (found, expected) in found.into_iter().zip(expected) {
        assert!((found - expected).abs() < 1e-8, "{found} for {expected}");
    }
}

#[test]
fn changes_that_are_put_off_come_to_the_same() {
    // These go over so many vertices that all later changes are put off. The comments keep the
    // lines of the two objects in step.
    let cylinder = "[MeshBuilder]\nCylinder 1000,1,1,1\n";
    let idle = "Color 255,255,255\n".repeat(150);
    let comments = ";\n".repeat(150);
    for seed in 0..8 {
        let commands = shuffled_commands(seed);
        let at_once = read("a.b3d", format!("{cylinder}{comments}{commands}"));
        let put_off = read("a.b3d", format!("{cylinder}{idle}{commands}"));
        assert_eq!(put_off.findings, at_once.findings);
        assert_eq!(put_off.mesh.faces(), at_once.mesh.faces());
        assert_eq!(put_off.faces(), at_once.faces());
        for (found, expected) in put_off.mesh.vertices().iter().zip(at_once.mesh.vertices()) {
            assert_near(found.position, expected.position);
        }
        for face in at_once.mesh.faces() {
            for (found, expected) in put_off.mesh.corners(face).zip(at_once.mesh.corners(face)) {
                assert_near(found.normal, expected.normal);
            }
        }
    }
}

#[test]
fn many_changes_to_a_large_mesh_are_all_made() {
    // One by one, these would go over ten thousand million vertices and faces.
    const ROUNDS: usize = 6000;
    let mut round = String::new();
    for change in [
        "Translate 0,1,0",
        "Scale -2,1,1",
        "Scale 0.5,1,1",
        "Mirror 1,0,0",
        "Rotate 0,1,0,360",
        "Shear 0,1,0,1,0,0,0",
        "Color 1,2,3",
        "EmissiveColor 4,5,6",
    ] {
        round += &format!("{change}\n{}\n", change.replacen(' ', "All ", 1));
    }
    let read = b3d(&format!("Cylinder 50000,1,1,2\n{}", round.repeat(ROUNDS)));
    assert_eq!(read.findings, NO_FINDINGS);
    assert_eq!(read.positions()[0], [1.0, (2 * ROUNDS + 1) as f64, 0.0]);
    assert_eq!(read.mesh.faces()[0].color, [1, 2, 3, 255]);
}

#[test]
fn a_change_after_each_of_many_sections_reaches_all_before_it() {
    const SECTIONS: usize = 40_000;
    let section = format!("[MeshBuilder]\n{TRIANGLE}TranslateAll 0,0,1\n");
    let read = read("a.b3d", section.repeat(SECTIONS));
    assert_eq!(read.findings, NO_FINDINGS);
    for (index, triangle) in read.positions().chunks(3).enumerate() {
        assert_eq!(triangle[1], [1.0, 0.0, (SECTIONS - index) as f64]);
    }
}

#[test]
fn a_text_over_the_limit_is_not_read_at_all() {
    let cases: [(&dyn Format, &str, &str); 6] = [
        (&OpenBveFormat, "a.b3d", "Load a.png"),
        (&RouteFormat, "a.csv", "Structure.Rail(0) a.x"),
        (&AnimatedFormat, "a.animated", "[Include]\na.b3d"),
        (&TrainPartFormat, "ats.cfg", "a.dll"),
        (&WavefrontFormat, "a.obj", "mtllib a.mtl"),
        (
            &DirectXFormat,
            "a.x",
            "xof 0303txt 0032 TextureFilename { \"a.png\"; }",
        ),
    ];
    for (format, name, text) in cases {
        let within = |limit: usize| -> Report {
            let mut options = Options::for_file(name);
            options.limits.text_size = limit;
            format.inspect(text.as_bytes(), &options).unwrap()
        };
        assert_eq!(within(text.len()).dependencies.len(), 1, "{name}");

        let refused = within(text.len() - 1);
        assert!(refused.dependencies.is_empty(), "{name}");
        let [finding] = refused.findings.as_slice() else {
            panic!("{name} should have one finding");
        };
        assert_eq!(finding.rule.name, "limit-exceeded");
        assert!(finding.message.contains("text size limit"));
    }
}
