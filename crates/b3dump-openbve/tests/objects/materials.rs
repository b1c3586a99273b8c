//! Colours, blending and textures.

use b3dump_core::Lookup;
use b3dump_openbve::{BlendMode, Material, Wrap};

use crate::read::{B3D, NO_FINDINGS, Read, TRIANGLE, after_triangle, on_lines};

/// The material of the first section.
fn material(read: &Read) -> &Material {
    &read.mesh.sections()[0].material
}

/// Where the texture `path` is looked for, from the object's folder.
fn looked_up(path: &str) -> String {
    let report = B3D.report(format!("Load {path}"));
    match &report.dependencies[0].lookup {
        Lookup::Path(lookup) => lookup.path.clone(),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn assert_color(line: &str, color: [u8; 4], finding_count: usize) {
    let read = after_triangle(line);
    assert_eq!(read.mesh.faces()[0].color, color);
    assert_eq!(read.findings.len(), finding_count);
}

#[test]
fn channels_are_clamped_and_default_to_zero_but_for_alpha() {
    assert_color("Color 10", [10, 0, 0, 255], 0);
    assert_color("Color 300,-5,7,999", [255, 0, 7, 255], 3);
    assert_color("Color x,1,2,y", [0, 1, 2, 255], 2);
    assert_color("Color 1,2,3,-4", [1, 2, 3, 255], 1);
}

#[test]
fn a_colour_reaches_the_faces_made_so_far() {
    let read = after_triangle(&format!(
        "[MeshBuilder]\n{TRIANGLE}EmissiveColorAll 1,2,3,4\nColor 9,9,9\nFace2 0,1,2"
    ));
    let [earlier_section, before, after] = read.mesh.faces() else {
        panic!("expected three faces");
    };
    assert_eq!(earlier_section.color[0], 255);
    assert_eq!(earlier_section.emissive, Some([1, 2, 3, 4]));
    assert!(!earlier_section.is_two_sided);
    assert_eq!(before.color[0], 9);
    assert_eq!(before.emissive, Some([1, 2, 3, 4]));
    assert!(!before.is_two_sided);
    assert_eq!(after.color[0], 255);
    assert_eq!(after.emissive, None);
    assert!(after.is_two_sided);

    let read = after_triangle("[MeshBuilder]\nColorAll 5\nEmissiveColor 5");
    assert_eq!(read.mesh.faces()[0].color, [5, 0, 0, 255]);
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
        NO_FINDINGS
    );
    assert_eq!(
        after_triangle("Color 1,2,3\nColor 4,5,6\nFace 0,2,1").findings,
        ["7 releases-differ"]
    );
}

#[test]
fn the_last_setting_of_a_section_wins() {
    let lines = [
        "Load a.png, n.png",
        "Load b c.png",
        "Transparent 1,2,3",
        "Transparent 0,0,255",
        "BlendMode Normal",
        "BlendMode glow,50,divideexponent2",
        "WrapMode RepeatClamp",
        "Crossfading TRUE",
        "DisableShadowCasting true",
    ];
    let read = after_triangle(&lines.join("\n"));
    assert_eq!(read.findings, NO_FINDINGS);

    let material = material(&read);
    assert_eq!(material.daytime_texture.as_deref(), Some("b c.png"));
    assert_eq!(material.nighttime_texture, None);
    assert_eq!(material.transparent, Some([0, 0, 255]));
    assert_eq!(material.blend, BlendMode::Additive);
    assert_eq!(material.glow.unwrap().half_distance, 50);
    assert_eq!(material.glow.unwrap().exponent, 2);
    assert_eq!(material.wrap, Some([Wrap::Repeat, Wrap::Clamp]));
    assert!(material.crossfading);
    assert!(material.shadow_casting_disabled);
}

#[test]
fn an_unknown_word_gives_the_default() {
    let read = after_triangle("BlendMode Add,0,x\nWrapMode Tile\nCrossfading yes");
    assert_eq!(*material(&read), Material::default());
    assert_eq!(read.findings, on_lines(&[6, 6, 7, 8], "bad-argument"));

    let read = after_triangle("Transparent");
    assert_eq!(material(&read).transparent, Some([0; 3]));
    assert_eq!(read.findings, ["6 bad-argument"]);
}

#[test]
fn text_has_a_font_strict_colours_and_padding() {
    let read = after_triangle(
        "Text Stop here\nFont Serif\nTextColor 1,2,3,4\nBackgroundColor 1.5,0,0\nTextPadding 2,3",
    );
    let label = material(&read).label.as_ref().unwrap();
    assert_eq!(label.text, "Stop here");
    assert_eq!(label.font.as_deref(), Some("Serif"));
    assert_eq!(label.color, Some([1, 2, 3, 4]));
    assert_eq!(label.background, None);
    assert_eq!(label.padding, [2.0, 3.0]);
    assert_eq!(read.findings, ["9 bad-argument"]);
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
    let paths = [
        "C:\\a.png",
        "a*.png",
        "a?.png",
        "a|b.png",
        "<a>.png",
        "a\x07.png",
    ];
    for path in paths {
        let read = after_triangle(&format!("Load {path}"));
        assert_eq!(material(&read).daytime_texture, None, "{path}");
        assert_eq!(read.findings, ["6 illegal-path"], "{path}");
    }
}

#[test]
fn a_path_is_always_relative_and_dots_climb() {
    assert_eq!(looked_up(r"\a\\b/c.png"), "a/b/c.png");
    assert_eq!(looked_up(r"\\host\a.png"), "host/a.png");
    assert_eq!(looked_up(r"...\.\a.png"), "../../a.png");
    assert_eq!(looked_up(r"..\a.png"), "../a.png");
}
