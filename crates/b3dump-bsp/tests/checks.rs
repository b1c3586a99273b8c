//! Each fault, from one changed field.
#![cfg(test)]

use b3dump_bsp::BspFormat;
use b3dump_testdata::Fixture;
use b3dump_testdata::bsp::{ENTITIES, LUMPS, Room, Variant};
use b3dump_testdata::probe::Probe;

const BSP: Probe = Probe(&BspFormat, "room.bsp");
const RANGE: &str = "index-out-of-range";
const NAN: i32 = 0x7FC0_0000;

fn room() -> Room {
    Room::new(Variant::Ibsp46)
}

#[test]
fn a_finding_points_at_the_field_that_was_changed() {
    const PATCH: usize = 104;
    #[rustfmt::skip]
    let cases = [
        ("planes", 12, NAN, "non-finite"), ("vertexes", 0, NAN, "non-finite"),
        ("nodes", 0, 6, RANGE), ("nodes", 4, 2, RANGE), ("nodes", 4, -4, RANGE), ("nodes", 40, 0, "cycle"),
        ("leafs", 0, 2, "count-mismatch"), ("leafs", 4, 256, "engine-limit"),
        ("leafs", 32, 3, RANGE), ("leafs", 36, i32::MAX, RANGE), ("leafs", 40, -1, RANGE), ("leafs", 44, -1, RANGE),
        ("leaffaces", 4, 4, RANGE), ("leafbrushes", 0, -1, RANGE),
        ("models", 28, 5, RANGE), ("models", 32, 1, RANGE),
        ("brushes", 0, 6, RANGE), ("brushes", 4, 5, "count-mismatch"), ("brushes", 8, 4, RANGE),
        ("brushsides", 0, 6, RANGE), ("brushsides", 4, -1, RANGE),
        ("meshverts", 20, 4, RANGE), ("effects", 64, 1, RANGE), ("effects", 68, 6, RANGE),
        ("faces", 0, 4, RANGE), ("faces", 4, 1, RANGE), ("faces", 8, 5, "invalid-value"), ("faces", 12, 16, RANGE),
        ("faces", 24, 7, RANGE), ("faces", 24, 4, "count-mismatch"), ("faces", 28, 1, "count-mismatch"), ("faces", 28, -5, "count-mismatch"),
        ("faces", PATCH + 12, 16, RANGE), ("faces", PATCH + 16, 8, "count-mismatch"),
        ("faces", PATCH + 96, 4, "invalid-value"), ("faces", PATCH + 96, 131, "invalid-value"),
        ("visdata", 0, 3, "bad-length"), ("visdata", 4, 0, RANGE),
        ("planes.offset", 0, -4, "bad-length"), ("planes.length", 0, -16, "bad-length"),
    ];
    let mut room = room();
    room.set(
        "effects",
        [vec![b'f'; 64], vec![0, 0, 0, 0, 255, 255, 255, 255]],
    );
    let file = room.build();
    for (lump, within, value, rule) in cases {
        let offset = file.offset(lump) + within;
        assert_eq!(
            BSP.findings(file.with_at(offset, value)),
            [(rule, offset)],
            "{lump} + {within} = {value}"
        );
    }
}

#[test]
fn a_changed_entry_of_the_directory_is_reported_there() {
    let file = room().build();
    let cases = [
        ("meshverts.length", 25, "bad-length"),
        ("lightmaps.length", 49_151, "count-mismatch"),
        ("lightvols.length", 392, "count-mismatch"),
        (
            "lightvols.offset",
            file.offset("lightmaps") as i32 + 4,
            "overlapping-lumps",
        ),
        (
            "entities.length",
            ENTITIES.len() as i32,
            "unterminated-entities",
        ),
        ("models.length", 0, "invalid-value"),
        ("visdata.length", 7, "bad-length"),
        ("visdata.length", 0, "unfinished-map"),
    ];
    for (field, value, rule) in cases {
        let findings = BSP.findings(file.with(field, value));
        assert!(
            findings.contains(&(rule, file.offset(field) / 8 * 8)),
            "{field} = {value}: {findings:?}"
        );
    }
    assert_eq!(
        BSP.findings(file.clone().put([0_u8; 4]).bytes),
        [("trailing-bytes", file.bytes.len())]
    );
}

#[test]
fn a_lump_past_the_end_costs_that_lump_alone() {
    let file = room().build();
    for lump in &LUMPS[..17] {
        let bytes = file.with(&format!("{lump}.offset"), 1 << 30);
        assert_eq!(
            BSP.findings(&bytes),
            [("truncated", file.offset(&format!("{lump}.offset")))],
            "{lump}"
        );
        assert!(*lump == "faces" || BSP.report(&bytes).count("faces") == Some(4));
    }
}

#[test]
fn many_misfits_mention_the_game_with_the_same_magic() {
    let file = Fixture::of(b"IBSP")
        .put(46)
        .put([[184, 20]; 22])
        .put([0_u8; 20]);
    assert_eq!(
        BSP.messages(file.bytes)
            .matches("Soldier of Fortune")
            .count(),
        1
    );
}

#[test]
fn faults_of_the_entities_are_found() {
    let many_keys = format!("\"gate\" {}", "k v ".repeat(64));
    let cases = [
        ("\"worldspawn\"", "\"light\"", "entity-syntax"),
        (
            "}\n{\n\"classname\" \"func",
            "}\n{\"classname\" \"func",
            "entity-syntax",
        ),
        (
            "}\n{\n\"classname\" \"func",
            "}\nx\n\"classname\" \"func",
            "entity-syntax",
        ),
        ("\"One room\"", "\"}\"", "entity-syntax"),
        (
            "\"target\" \"gate\"\n}",
            "\"target\" \"gate\"",
            "entity-syntax",
        ),
        ("\"*1\"", "\"*2\"", RANGE),
        ("\"*1\"", "\"a.md3\"", "unused-model"),
        (
            "\"target\" \"gate\"",
            "\"target\" \"gale\"",
            "unknown-target",
        ),
        ("target_relay", "target_speaker", "silent-speaker"),
        ("info_player_deathmatch", "light", "unfinished-map"),
        ("\"gate\"", &many_keys, "engine-limit"),
    ];
    for (old, new, rule) in cases {
        let rules = BSP.rules(
            room()
                .set("entities", ENTITIES.replacen(old, new, 1).as_str())
                .build()
                .bytes,
        );
        assert_eq!(rules[0], rule, "{new}");
    }
    assert_eq!(
        BSP.rules(
            room()
                .set("entities", ENTITIES.replacen("gate", "GATE", 1).as_str())
                .build()
                .bytes
        ),
        [""; 0]
    );
}

#[test]
fn limits_on_faces_hold_only_for_quake_3() {
    let rules = |variant| {
        let mut room = Room::new(variant).unlit();
        let (vertices, large) = (
            room.vertex([0.0; 3]).repeat(65),
            room.face([0, -1, 1, 0, 65, 0, 3], -3, [0, 0]),
        );
        room.lump("vertexes").extend(vertices);
        room.lump("faces").extend(large);
        BSP.rules(room.build().bytes)
    };
    assert_eq!(
        Variant::ALL.map(rules),
        [vec!["engine-limit"], vec![], vec![], vec![]]
    );
}

#[test]
fn the_light_array_indexes_the_pool() {
    let file = Room::new(Variant::Rbsp).build();
    assert_eq!(
        BSP.findings(file.with("extra", 50_u16)),
        [(RANGE, file.offset("extra"))]
    );
}

#[test]
fn a_map_that_is_split_among_threads_has_the_findings_of_a_small_one() {
    let findings = |lightmaps: usize| {
        let mut room = room();
        room.lump("lightmaps").resize(lightmaps * 128 * 128 * 3, 0);
        let (file, mut bytes) = (room.build(), room.build().bytes);
        for (lump, value) in [
            ("planes", NAN),
            ("brushsides", 99),
            ("vertexes", NAN),
            ("faces", 99),
            ("entities", 0x41),
        ] {
            bytes[file.offset(lump)..][..4].copy_from_slice(&value.to_le_bytes());
        }
        let mut rules = BSP.rules(&bytes);
        rules.sort_unstable();
        rules
    };
    assert_eq!(
        findings(1),
        ["entity-syntax", RANGE, RANGE, "non-finite", "non-finite"]
    );
    assert_eq!(findings(200), findings(1));
}
