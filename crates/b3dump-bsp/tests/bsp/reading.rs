//! Valid maps, and the questions that the library answers about them.

use b3dump_bsp::{BspFormat, Entities, Format, Map, Options, Unsupported};
use b3dump_core::Detection;
use b3dump_core::scalar::floats;
use b3dump_testdata::bsp::{Room, Variant, texture};

use crate::room::{BSP, EMPTY, VERTEX_LIT, room, with_entities};

/// Two of the floor, 32 of the arch and one of the door.
const TRIANGLES: usize = 2 + 32 + 1;

fn parse(bytes: &[u8]) -> Map<'_> {
    Map::parse(bytes, &Options::default()).unwrap()
}

#[test]
fn every_variant_has_the_same_content() {
    for variant in Variant::ALL {
        let bytes = Room::new(variant).build().bytes;
        assert_eq!(BSP.messages(&bytes), "", "{variant:?}");
        let report = BSP.report(&bytes);
        assert_eq!(report.count("entities"), Some(4));
        assert_eq!(report.count("vertices"), Some(16));
        assert_eq!(report.count("faces"), Some(4));
        assert_eq!(report.count("lightmaps"), Some(1));
        assert_eq!(BSP.get(&bytes, "faces[1].type"), "2 (patch)");
        assert_eq!(BSP.get(&bytes, "entities[func_door].model"), "*1");
    }
}

#[test]
fn every_variant_gives_the_same_answers_about_places() {
    for variant in Variant::ALL {
        let bytes = Room::new(variant).build().bytes;
        let map = parse(&bytes);
        assert_eq!(map.leaf_at([5.0, 0.0, 5.0]), Some(0));
        assert_eq!(map.leaf_at([-5.0, 0.0, 5.0]), Some(1));
        assert_eq!(map.leaf_at([5.0, 0.0, -5.0]), Some(2));

        // The red of each point of the room's grid is its number.
        assert_eq!(map.light_grid().unwrap().size, [5, 5, 2]);
        assert_eq!(map.light_at([-999.0; 3]).unwrap().ambient[0], 0);
        assert_eq!(map.light_at([0.0, -64.0, 0.0]).unwrap().ambient[0], 7);
        assert_eq!(map.light_at([999.0; 3]).unwrap().ambient[0], 49);

        let floor = map.faces().get(0).unwrap();
        let sample = floor.lightmap_sample_position(2.0, 1.0);
        assert_eq!(sample, Some([-96.0, -112.0, 0.0]));
    }
}

#[test]
fn the_row_of_the_visibility_data_is_the_viewers() {
    const OUTSIDE: i32 = -1;

    let bytes = room().build().bytes;
    let map = parse(&bytes);
    assert!(map.can_see(0, 1));
    assert!(!map.can_see(1, 0));
    assert!(map.can_see(1, 1));
    assert!(map.can_see(OUTSIDE, 0));
    assert!(!map.can_see(0, OUTSIDE));

    let without_data = room().set("visdata", EMPTY).build().bytes;
    assert!(parse(&without_data).can_see(1, 0));
}

#[test]
fn a_patch_passes_through_the_middle_of_its_curve() {
    let bytes = room().build().bytes;
    let map = parse(&bytes);
    let arch = map.triangulate(&map.faces().get(1).unwrap(), 2);
    assert_eq!(arch.vertices.len(), 9);
    assert_eq!(arch.triangles.len(), 8);
    assert_eq!(floats(&arch.vertices[4].position), [0.0, 0.0, 64.0]);
}

#[test]
fn a_patch_faces_as_a_polygon_does() {
    let bytes = room().build().bytes;
    let geometry = BSP.open(&bytes).geometry().unwrap();
    assert_eq!(geometry.triangle_count(), TRIANGLES);
    for surface in &geometry.surfaces {
        for triangle in &surface.triangles {
            let [a, b, c] = geometry.corners(*triangle);
            let normal_y = (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]);
            assert!(normal_y > 0.0, "faces up");
        }
    }
}

#[test]
fn foliage_is_drawn_once_for_each_instance() {
    const FOLIAGE: i32 = 5;

    // Two instances of one triangle take the place of the floor's two triangles.
    let mut room = Room::new(Variant::Ibsp47).unlit();
    let foliage = room.face([0, -1, FOLIAGE, 0, 5, 0, 3], VERTEX_LIT, [2, 3]);
    room.lump("faces")[..foliage.len()].copy_from_slice(&foliage);
    let bytes = room.build().bytes;
    assert_eq!(BSP.messages(&bytes), "");
    let geometry = BSP.open(&bytes).geometry().unwrap();
    assert_eq!(geometry.triangle_count(), TRIANGLES);
}

#[test]
fn gridsize_sets_the_cells_of_the_light_grid() {
    let bytes = with_entities(r#"{ "classname" "worldspawn" "gridsize" "128 128 128" }"#);
    assert_eq!(parse(&bytes).light_grid().unwrap().size, [3, 3, 2]);
}

#[test]
fn an_eighteenth_entry_is_told_from_a_signature_and_from_a_lump() {
    const ADVERTISEMENT_SIZE: usize = 128;

    for (signature, advertisements) in [
        ("a compiler", None),
        ("", None),
        ("a compiler", Some(0)),
        ("", Some(2)),
    ] {
        let mut room = Room::new(Variant::Ibsp47);
        room.signature = signature;
        if let Some(count) = advertisements {
            room.lumps.push(vec![0; count * ADVERTISEMENT_SIZE]);
        }
        let bytes = room.build().bytes;
        assert_eq!(BSP.messages(&bytes), "");

        let map = parse(&bytes);
        let entries = if advertisements.is_some() { 18 } else { 17 };
        assert_eq!(map.directory().count(), entries);
        assert_eq!(map.signature().is_some(), !signature.is_empty());
        assert_eq!(map.advertisements().len(), advertisements.unwrap_or(0));
    }
}

#[test]
fn flags_have_the_names_of_their_game_and_unknown_bits_stay() {
    for (variant, shown) in [
        (Variant::Fbsp, "2147491840 (nosteps | 0x80000000)"),
        (Variant::Rbsp, "2147491840 (sky | 0x80000000)"),
    ] {
        let texture = texture("a\0junk", 0x8000_2000, 0);
        let file = Room::new(variant).set("textures", texture).build();
        assert_eq!(BSP.get(file.bytes, "textures[a].flags"), shown);
    }
}

#[test]
fn other_families_are_named() {
    let cases: [(&[u8], &str); 6] = [
        (b"IBSP\x26\0\0\0", "Quake 2 map (IBSP 38)"),
        (b"VBSP\x14\0\0\0", "Source map (VBSP 20)"),
        (b"rBSP\x1D\0\0\0", "Titanfall or Apex Legends map (rBSP 29)"),
        (b"IBSP\x2D\0\0\0", "map of an unknown version (IBSP 45)"),
        (b"\x1E\0\0\0\0\0", "GoldSrc (Half-Life) map (version 30)"),
        (b"BSP2\0\0\0\0", "extended Quake 1 map (BSP2)"),
    ];
    for (start, what) in cases {
        let detection = BspFormat.detect(start, &Options::for_file("a.BSP"));
        let reason = Unsupported::new(format!("{what}: not supported"));
        assert_eq!(detection, Detection::Other(reason));
    }
}

#[test]
fn a_version_without_a_magic_counts_only_in_a_file_named_bsp() {
    let detection = BspFormat.detect(b"\x1E\0\0\0\0\0", &Options::for_file("a.dat"));
    assert_eq!(detection, Detection::No);
}

#[test]
fn entities_are_split_as_the_engine_does() {
    let text = b"// c\n{ /* \"x\" */ \"KEY\" \"a\\\" bare\xA0word//x \"key\" \"{\n// }\" }\
                 \0{ \"lost\" \"\" }";
    let entities: Vec<_> = Entities::new(text).collect();
    assert_eq!(entities.len(), 1, "the text ends at its NUL");

    let pairs: Vec<_> = entities[0]
        .pairs()
        .map(|pair| (pair.key, pair.value))
        .collect();
    let expected: [(&[u8], &[u8]); 3] = [
        // A backslash is no escape.
        (b"KEY", b"a\\"),
        // A byte past ASCII is white space, and no comment starts within a word.
        (b"bare", b"word//x"),
        // Nor does one start within quotes.
        (b"key", b"{\n// }"),
    ];
    assert_eq!(pairs, expected);
    assert_eq!(entities[0].get("key"), Some(&b"a\\"[..]));
}

#[test]
fn a_long_value_is_cut_as_the_engine_does() {
    let text = format!("{{ k {} }}", "v".repeat(2000));
    let entity = Entities::new(text.as_bytes()).next().unwrap();
    assert_eq!(entity.get("k").unwrap().len(), 1023);
}
