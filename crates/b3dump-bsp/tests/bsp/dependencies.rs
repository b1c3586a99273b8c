//! The files that maps and shader scripts load.

use b3dump_bsp::{BspFormat, parse_shader_script};
use b3dump_testdata::Stored;
use b3dump_testdata::bsp::{ENTITIES, Room, Variant, texture};
use b3dump_testdata::probe::Probe;

use crate::room::{BSP, EMPTY, room};

#[test]
fn only_what_is_drawn_or_played_is_needed() {
    const NODRAW: u32 = 0x80;

    let mut entities = ENTITIES.replace(
        r#""music/theme""#,
        r#""m/intro m/loop" "remapshader1" "t/old;t/remap""#,
    );
    entities += r#"
        { "classname" "target_speaker" "noise" "*jump1.wav" }
        { "classname" "func_static" "noise" "/s/a" "model2" "m.md3" "model" "*1"
          "music" "no" "targetShaderName" "t/old" "targetShaderNewName" "t/new" }
        { "classname" "misc_model" "model" "baked.md3" }
    "#;
    let mut room = room();
    room.set("entities", entities.as_str());
    // The second texture is the patch's.
    let hidden = texture("textures/room/arch", NODRAW, 0);
    room.lump("textures")[hidden.len()..][..hidden.len()].copy_from_slice(&hidden);

    let expected = [
        "sound /s/a",
        "model m.md3",
        "sound m/intro",
        "sound m/loop",
        "shader t/new",
        "shader t/remap",
        "shader textures/room/floor",
        "shader textures/room/mist",
    ];
    assert_eq!(BSP.needs(room.build().bytes), expected);
}

#[test]
fn external_lightmaps_are_named_after_the_map() {
    let bytes = room().set("lightmaps", EMPTY).build().bytes;
    assert_eq!(BSP.rules(&bytes), ["external-lightmaps"]);
    for (file, folder) in [
        ("maps/mp/room.bsp", "mp/room"),
        ("MAPS/mp/a.bsp", "mp/a"),
        ("maps/x.pk3!/a.bsp", "a"),
        ("a.bsp", "a"),
    ] {
        let needs = Probe(&BspFormat, file).needs(&bytes);
        assert_eq!(needs[0], format!("image maps/{folder}/lm_0000.tga"));
    }
}

#[test]
fn each_lit_style_of_a_raven_face_needs_its_lightmap() {
    const LM_STYLES: usize = 28;
    const SECOND_LM_INDEX: usize = 40;
    const UNUSED: u8 = 255;

    // The second style has lightmap 7. The third has 9, but is not in use.
    let mut room = Room::new(Variant::Rbsp);
    room.set("lightmaps", EMPTY);
    let floor = room.lump("faces");
    floor[LM_STYLES..][..4].copy_from_slice(&[0, 1, UNUSED, UNUSED]);
    floor[SECOND_LM_INDEX..][..8].copy_from_slice(&[7, 9].stored());

    let needs = BSP.needs(room.build().bytes);
    let images: Vec<_> = needs
        .iter()
        .filter_map(|needed| needed.strip_prefix("image maps/mp/room/"))
        .collect();
    assert_eq!(images, ["lm_0000.tga", "lm_0007.tga"]);
}

/// The paths that the shader `Tex/A` loads if this is its body, with spaces between them.
fn shader_needs(body: &str) -> String {
    let script = format!("Tex/A\n{{\n{body}\n}}");
    let definitions = parse_shader_script(script.as_bytes());
    let shader = &definitions[0];
    assert_eq!(shader.name, "tex/a");
    let paths: Vec<_> = shader
        .needs
        .iter()
        .map(|needed| needed.path.as_str())
        .collect();
    paths.join(" ")
}

#[test]
fn a_shader_loads_what_its_keywords_name() {
    assert_eq!(
        shader_needs("{ map a.tga } { CLAMPMAP b } { map $lightmap } { map *white } { map\n c }"),
        "a.tga b"
    );
    assert_eq!(
        shader_needs("{ animMap 5 1 2 3 4 5 6 7 8 9\n videoMap v.roq\n videoMap x/v }"),
        "1 2 3 4 5 6 7 8 video/v.roq x/v"
    );
    assert_eq!(
        shader_needs("skyParms e 512 -"),
        "e_rt.tga e_bk.tga e_lf.tga e_ft.tga e_up.tga e_dn.tga"
    );
    assert_eq!(
        shader_needs("skyparms full 512 -\nqer_editorimage q\nq3map_lightimage r\nmap s"),
        ""
    );
    assert_eq!(shader_needs("implicitMask -"), "Tex/A");
}

#[test]
fn unmatched_braces_lose_the_whole_script() {
    let shaders = parse_shader_script(b"t/a { } t/b { { map x } t/c { }");
    let names: Vec<_> = shaders.iter().map(|shader| shader.name.as_str()).collect();
    assert_eq!(names, ["t/a", "t/b", "t/c"]);
    assert!(shaders.iter().all(|shader| shader.is_refused));
}
