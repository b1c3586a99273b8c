//! Colours, blending and textures.

use b3dump_core::Lookup;
use b3dump_openbve::{BlendMode, Material, Wrap};

use super::*;

fn material(body: &str) -> (Material, Vec<String>) {
    let read = after_triangle(body);
    (read.mesh.sections()[0].material.clone(), read.findings)
}

#[test]
fn channels_are_clamped_and_default_to_zero_but_for_alpha() {
    let color = |arguments: &str| {
        let read = after_triangle(&format!("Color {arguments}"));
        (read.mesh.faces()[0].color, read.findings.len())
    };
    assert_eq!(
        ["10", "300,-5,7,999", "x,1,2,y", "1,2,3,-4"].map(color),
        [
            ([10, 0, 0, 255], 0),
            ([255, 0, 7, 255], 3),
            ([0, 1, 2, 255], 2),
            ([1, 2, 3, 255], 1)
        ]
    );
}

#[test]
fn a_colour_reaches_the_faces_made_so_far() {
    let read = after_triangle(&format!(
        "[MeshBuilder]\n{TRIANGLE}EmissiveColorAll 1,2,3,4\nColor 9,9,9\nFace2 0,1,2"
    ));
    let faces: Vec<_> = read
        .mesh
        .faces()
        .iter()
        .map(|face| (face.color[0], face.emissive, face.is_two_sided))
        .collect();
    assert_eq!(
        faces,
        [
            (255, Some([1, 2, 3, 4]), false),
            (9, Some([1, 2, 3, 4]), false),
            (255, None, true)
        ]
    );
    assert_eq!(
        after_triangle("[MeshBuilder]\nColorAll 5\nEmissiveColor 5")
            .mesh
            .faces()[0]
            .color,
        [5, 0, 0, 255]
    );
}

#[test]
fn many_colours_cost_no_memory() {
    assert_eq!(
        after_triangle(&"Color 1,2,3\n".repeat(5000)).mesh.faces()[0].color,
        [1, 2, 3, 255]
    );
}

#[test]
fn releases_differ_only_on_faces_after_the_last_colour() {
    assert_eq!(
        after_triangle("Color 1,2,3\nFace 0,2,1\nColor 4,5,6").findings,
        [""; 0]
    );
    assert_eq!(
        after_triangle("Color 1,2,3\nColor 4,5,6\nFace 0,2,1").findings,
        ["7 releases-differ"]
    );
}

#[test]
fn the_last_setting_of_a_section_wins() {
    let (set, findings) = material(
        "Load a.png, n.png\nLoad b c.png\nTransparent 1,2,3\nTransparent 0,0,255\nBlendMode Normal\nBlendMode glow,50,divideexponent2\nWrapMode RepeatClamp\nCrossfading TRUE\nDisableShadowCasting true",
    );
    assert_eq!(
        (
            set.daytime_texture.as_deref(),
            set.nighttime_texture,
            set.transparent
        ),
        (Some("b c.png"), None, Some([0, 0, 255]))
    );
    assert_eq!(
        (
            set.blend,
            set.glow.map(|glow| (glow.half_distance, glow.exponent))
        ),
        (BlendMode::Additive, Some((50, 2)))
    );
    assert_eq!(
        (
            set.wrap,
            set.crossfading,
            set.shadow_casting_disabled,
            findings.len()
        ),
        (Some([Wrap::Repeat, Wrap::Clamp]), true, true, 0)
    );
}

#[test]
fn an_unknown_word_gives_the_default() {
    let (set, findings) = material("BlendMode Add,0,x\nWrapMode Tile\nCrossfading yes");
    assert_eq!(
        (set, findings),
        (
            Material::default(),
            [6, 6, 7, 8]
                .map(|line| format!("{line} bad-argument"))
                .into()
        )
    );
    assert_eq!(material("Transparent").0.transparent, Some([0; 3]));
    assert_eq!(material("Transparent").1, ["6 bad-argument"]);
}

#[test]
fn text_has_a_font_strict_colours_and_padding() {
    let (set, findings) = material(
        "Text Stop here\nFont Serif\nTextColor 1,2,3,4\nBackgroundColor 1.5,0,0\nTextPadding 2,3",
    );
    let label = set.label.unwrap();
    assert_eq!(
        (
            &*label.text,
            label.font.as_deref(),
            label.color,
            label.background,
            label.padding
        ),
        (
            "Stop here",
            Some("Serif"),
            Some([1, 2, 3, 4]),
            None,
            [2.0, 3.0]
        )
    );
    assert_eq!(findings, ["9 bad-argument"]);
}

#[test]
fn coordinates_go_to_their_vertex() {
    let read = after_triangle(
        "Coordinates 3,9,9\nCoordinates x,1,2\nLightMap l.png\nCoordinates 2,3,4,5,6",
    );
    let coordinates: Vec<_> = read
        .mesh
        .vertices()
        .iter()
        .map(|vertex| [vertex.uv, vertex.lightmap_uv].concat())
        .collect();
    assert_eq!(
        coordinates,
        [[1.0, 2.0, 0.0, 0.0], [0.0; 4], [3.0, 4.0, 5.0, 6.0]]
    );
    assert_eq!(read.findings, ["6 index-out-of-range", "7 bad-number"]);
}

#[test]
fn a_path_that_openbve_refuses_leaves_the_faces_untextured() {
    for path in [
        "C:\\a.png",
        "a*.png",
        "a?.png",
        "a|b.png",
        "<a>.png",
        "a\x07.png",
    ] {
        let (set, findings) = material(&format!("Load {path}"));
        assert_eq!(
            (set.daytime_texture, findings),
            (None, vec!["6 illegal-path".into()]),
            "{path}"
        );
    }
}

#[test]
fn a_path_is_always_relative_and_dots_climb() {
    let looked_up = |path: &str| match &B3D.report(format!("Load {path}")).dependencies[0].lookup {
        Lookup::Path(lookup) => lookup.path.clone(),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        [
            "\\a\\\\b/c.png",
            "\\\\host\\a.png",
            "...\\.\\a.png",
            "..\\a.png"
        ]
        .map(looked_up),
        ["a/b/c.png", "host/a.png", "../../a.png", "../a.png"]
    );
}
