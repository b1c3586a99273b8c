//! Sound maps, and the questions that the library answers about them.
#![cfg(test)]

use b3dump_bsp::{BspFormat, Entities, Format, Map, Options, parse_shader_script};
use b3dump_core::Detection;
use b3dump_core::scalar::floats;
use b3dump_testdata::bsp::{ENTITIES, Room, Variant, texture};
use b3dump_testdata::probe::Probe;
use b3dump_testdata::{Fixture, Stored};

const BSP: Probe = Probe(&BspFormat, "maps/mp/room.bsp");

fn room() -> Room {
    Room::new(Variant::Ibsp46)
}

fn parse(bytes: &[u8]) -> Map<'_> {
    Map::parse(bytes, &Options::default()).unwrap()
}

#[test]
fn every_variant_gives_the_same_answers() {
    for variant in Variant::ALL {
        let bytes = Room::new(variant).build().bytes;
        let (map, report) = (parse(&bytes), BSP.report(&bytes));
        assert_eq!(BSP.messages(&bytes), "", "{variant:?}");
        assert_eq!(
            ["entities", "vertices", "faces", "lightmaps"].map(|name| report.count(name).unwrap()),
            [4, 16, 4, 1]
        );
        assert_eq!(BSP.get(&bytes, "faces[1].type"), "2 (patch)");
        assert_eq!(BSP.get(&bytes, "entities[func_door].model"), "*1");
        assert_eq!(
            [[5.0, 0.0, 5.0], [-5.0, 0.0, 5.0], [5.0, 0.0, -5.0]].map(|point| map.leaf_at(point)),
            [Some(0), Some(1), Some(2)]
        );
        assert_eq!(map.light_grid().unwrap().size, [5, 5, 2]);
        assert_eq!(
            [[-999.0; 3], [0.0, -64.0, 0.0], [999.0; 3]]
                .map(|point| map.light_at(point).unwrap().ambient[0]),
            [0, 7, 49]
        );
        assert_eq!(
            map.faces()
                .get(0)
                .unwrap()
                .lightmap_sample_position(2.0, 1.0),
            Some([-96.0, -112.0, 0.0])
        );
    }
}

#[test]
fn the_row_of_the_visibility_data_is_the_viewers() {
    let bytes = room().build().bytes;
    assert_eq!(
        [(0, 1), (1, 0), (1, 1), (-1, 0), (0, -1)]
            .map(|(viewer, seen)| parse(&bytes).can_see(viewer, seen)),
        [true, false, true, true, false]
    );
    assert!(parse(&room().set("visdata", [0_u8; 0]).build().bytes).can_see(1, 0));
}

#[test]
fn a_patch_passes_through_the_middle_of_its_curve_and_faces_as_a_polygon_does() {
    let bytes = room().build().bytes;
    let map = parse(&bytes);
    let arch = map.triangulate(&map.faces().get(1).unwrap(), 2);
    assert_eq!(
        (
            arch.vertices.len(),
            arch.triangles.len(),
            floats(&arch.vertices[4].position)
        ),
        (9, 8, [0.0, 0.0, 64.0])
    );
    let geometry = BSP.open(&bytes).geometry().unwrap();
    assert_eq!(geometry.triangle_count(), 2 + 32 + 1);
    for [a, b, c] in geometry
        .surfaces
        .iter()
        .flat_map(|surface| &surface.triangles)
        .map(|triangle| geometry.corners(*triangle))
    {
        assert!(
            (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]) > 0.0,
            "faces up"
        );
    }
}

#[test]
fn foliage_is_drawn_once_for_each_instance() {
    let mut room = Room::new(Variant::Ibsp47).unlit();
    let foliage = room.face([0, -1, 5, 0, 5, 0, 3], -3, [2, 3]);
    room.lump("faces")[..foliage.len()].copy_from_slice(&foliage);
    let bytes = room.build().bytes;
    assert_eq!(
        (
            BSP.messages(&bytes),
            BSP.open(&bytes).geometry().unwrap().triangle_count()
        ),
        (String::new(), 2 + 32 + 1)
    );
}

#[test]
fn gridsize_sets_the_cells_of_the_light_grid() {
    let bytes = room()
        .set(
            "entities",
            r#"{ "classname" "worldspawn" "gridsize" "128 128 128" }"#,
        )
        .build()
        .bytes;
    assert_eq!(parse(&bytes).light_grid().unwrap().size, [3, 3, 2]);
}

#[test]
fn an_eighteenth_entry_is_told_from_a_signature_and_from_a_lump() {
    let entries = |signature, extra: Option<Vec<u8>>| {
        let mut room = Room::new(Variant::Ibsp47);
        room.signature = signature;
        room.lumps.extend(extra);
        let bytes = room.build().bytes;
        assert_eq!(BSP.messages(&bytes), "");
        (
            parse(&bytes).directory().count(),
            parse(&bytes).signature().is_some(),
            parse(&bytes).advertisements().len(),
        )
    };
    assert_eq!(entries("a compiler", None), (17, true, 0));
    assert_eq!(entries("", None), (17, false, 0));
    assert_eq!(entries("a compiler", Some(Vec::new())), (18, true, 0));
    assert_eq!(entries("", Some(vec![0; 256])), (18, false, 2));
}

#[test]
fn flags_have_the_names_of_their_game_and_unknown_bits_stay() {
    let flags = |variant| {
        BSP.get(
            Room::new(variant)
                .set("textures", texture("a\0junk", 0x8000_2000, 0))
                .build()
                .bytes,
            "textures[a].flags",
        )
    };
    assert_eq!(flags(Variant::Fbsp), "2147491840 (nosteps | 0x80000000)");
    assert_eq!(flags(Variant::Rbsp), "2147491840 (sky | 0x80000000)");
}

#[test]
fn other_families_are_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"IBSP\x26\0\0\0", "Quake 2 map (IBSP 38): not supported"),
        (b"VBSP\x14\0\0\0", "Source map (VBSP 20): not supported"),
        (
            b"rBSP\x1D\0\0\0",
            "Titanfall or Apex Legends map (rBSP 29): not supported",
        ),
        (
            b"IBSP\x2D\0\0\0",
            "map of an unknown version (IBSP 45): not supported",
        ),
        (
            b"\x1E\0\0\0\0\0",
            "GoldSrc (Half-Life) map (version 30): not supported",
        ),
        (
            b"BSP2\0\0\0\0",
            "extended Quake 1 map (BSP2): not supported",
        ),
    ];
    for (start, reason) in cases {
        assert_eq!(
            BspFormat.detect(start, &Options::for_file("a.BSP")),
            Detection::Other(b3dump_bsp::Unsupported::new(reason))
        );
    }
    assert_eq!(
        BspFormat.detect(b"\x1E\0\0\0\0\0", &Options::for_file("a.dat")),
        Detection::No
    );
}

#[test]
fn entities_are_split_as_the_engine_does() {
    let text =
        b"// c\n{ /* \"x\" */ \"KEY\" \"a\\\" bare\xA0word//x \"key\" \"{\n// }\" }\0{ \"lost\" \"\" }";
    let entities: Vec<_> = Entities::new(text).collect();
    let pairs: Vec<_> = entities
        .iter()
        .flat_map(|entity| entity.pairs())
        .map(|pair| (pair.key, pair.value))
        .collect();
    assert_eq!(
        pairs,
        [
            (&b"KEY"[..], &b"a\\"[..]),
            (b"bare", b"word//x"),
            (b"key", b"{\n// }")
        ]
    );
    assert_eq!(entities[0].get("key"), Some(&b"a\\"[..]));
    let long = format!("{{ k {} }}", "v".repeat(2000));
    assert_eq!(
        Entities::new(long.as_bytes())
            .next()
            .unwrap()
            .get("k")
            .unwrap()
            .len(),
        1023
    );
}

#[test]
fn only_what_is_drawn_or_played_is_needed() {
    let more = r#"{ "noise" "*jump1.wav" } { "noise" "/s/a" "model2" "m.md3" "model" "baked.md3" "music" "no" "targetShaderNewName" "t/new" }"#;
    let entities = ENTITIES.replace(
        "music/theme\"",
        "m/intro m/loop\" \"remapshader1\" \"t/old;t/remap\"",
    ) + more;
    let mut room = room();
    room.set("entities", entities.as_str()).lump("textures")[72..144].copy_from_slice(&texture(
        "textures/room/arch",
        0x80,
        0,
    ));
    let shaders = [
        "shader t/new",
        "shader t/remap",
        "shader textures/room/floor",
        "shader textures/room/mist",
    ];
    assert_eq!(
        BSP.needs(room.build().bytes),
        [
            &["sound /s/a", "model m.md3", "sound m/intro", "sound m/loop"][..],
            &shaders
        ]
        .concat()
    );
}

#[test]
fn external_lightmaps_are_named_after_the_map() {
    let bytes = room().set("lightmaps", [0_u8; 0]).build().bytes;
    assert_eq!(
        (BSP.rules(&bytes), &*BSP.needs(&bytes)[0]),
        (vec!["external-lightmaps"], "image maps/mp/room/lm_0000.tga")
    );
    for (file, folder) in [
        ("MAPS/mp/a.bsp", "mp/a"),
        ("maps/x.pk3!/a.bsp", "a"),
        ("a.bsp", "a"),
    ] {
        assert_eq!(
            Probe(BSP.0, file).needs(&bytes)[0],
            format!("image maps/{folder}/lm_0000.tga")
        );
    }
}

#[test]
fn each_lit_style_of_a_raven_face_needs_its_lightmap() {
    let mut room = Room::new(Variant::Rbsp);
    room.set("lightmaps", [0_u8; 0]).lump("faces")[28..32].copy_from_slice(&[0, 1, 255, 255]);
    room.lump("faces")[40..48].copy_from_slice(&[7, 9].stored());
    let needs = BSP.needs(room.build().bytes);
    let images: Vec<_> = needs
        .iter()
        .filter_map(|needed| needed.strip_prefix("image maps/mp/room/"))
        .collect();
    assert_eq!(images, ["lm_0000.tga", "lm_0007.tga"]);
}

#[test]
fn a_shader_loads_what_its_keywords_name() {
    let needs = |body: &str| {
        let definitions = parse_shader_script(format!("Tex/A\n{{\n{body}\n}}").as_bytes());
        assert_eq!(definitions[0].name, "tex/a");
        definitions[0]
            .needs
            .iter()
            .map(|needed| needed.path.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        needs("{ map a.tga } { CLAMPMAP b } { map $lightmap } { map *white } { map\n c }"),
        "a.tga b"
    );
    assert_eq!(
        needs("{ animMap 5 1 2 3 4 5 6 7 8 9\n videoMap v.roq\n videoMap x/v }"),
        "1 2 3 4 5 6 7 8 video/v.roq x/v"
    );
    assert_eq!(
        needs("skyParms e 512 -"),
        "e_rt.tga e_bk.tga e_lf.tga e_ft.tga e_up.tga e_dn.tga"
    );
    assert_eq!(
        needs("skyparms full 512 -\nqer_editorimage q\nq3map_lightimage r\nmap s"),
        ""
    );
    assert_eq!(needs("implicitMask -"), "Tex/A");
    let lost = parse_shader_script(b"t/a { } t/b { { map x } t/c { }");
    assert_eq!(
        lost.iter()
            .map(|shader| (shader.name.as_str(), shader.is_refused))
            .collect::<Vec<_>>(),
        [("t/a", true), ("t/b", true), ("t/c", true)],
        "unmatched braces lose the whole script"
    );
}

#[test]
fn the_quirks_of_compilers_are_silent() {
    let mut room = room();
    room.lump("lightmaps").extend(vec![0; 49_152]);
    room.lump("leafs")[4..8].copy_from_slice(&(-1).stored());
    room.lump("planes")[28..32].copy_from_slice(&0.05_f32.stored());
    let file = room.build();
    let junk_in_padding = Fixture::of(file.with_at(file.offset("textures") - 1, 0xEE_u8));
    assert_eq!(
        BSP.messages([&[0], &junk_in_padding.bytes[..]].concat().split_at(1).1),
        ""
    );
    let global_fog = |variant| {
        BSP.rules(
            Room::new(variant)
                .set("effects", [vec![b'f'; 64], [-1, -1].stored()])
                .build()
                .bytes,
        )
    };
    assert_eq!(
        (global_fog(Variant::Ibsp47), global_fog(Variant::Ibsp46)),
        (vec![], vec!["index-out-of-range"])
    );
}
