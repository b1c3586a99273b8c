//! Each fault, from one changed field.

use b3dump_testdata::bsp::{ENTITIES, LUMPS, Room, Variant};
use b3dump_testdata::{Fixture, Stored};

use crate::room::{BSP, LIGHTMAP_SIZE, VERTEX_LIT, fog, room, with_entities};

const RANGE: &str = "index-out-of-range";
const MISMATCH: &str = "count-mismatch";
/// The bits of a float that is not a number.
const NAN: i32 = 0x7FC0_0000;

/// Writes `value` at `within` bytes into `lump`, and expects one finding of `rule` right there.
#[track_caller]
fn assert_found(lump: &str, within: usize, value: i32, rule: &str) {
    let file = room().set("effects", fog(0)).build();
    let offset = file.offset(lump) + within;
    assert_eq!(BSP.findings(file.with_at(offset, value)), [(rule, offset)]);
}

#[test]
fn a_finding_points_at_the_number_that_is_not_finite() {
    const PLANE_DIST: usize = 12;

    assert_found("planes", PLANE_DIST, NAN, "non-finite");
    assert_found("vertexes", 0, NAN, "non-finite");
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_node() {
    const PLANE: usize = 0;
    const CHILDREN: usize = 4;
    const SECOND_NODE: usize = 36;

    assert_found("nodes", PLANE, 6, RANGE);
    assert_found("nodes", CHILDREN, 2, RANGE);
    assert_found("nodes", CHILDREN, -4, RANGE);
    assert_found("nodes", SECOND_NODE + CHILDREN, 0, "cycle");
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_leaf() {
    const CLUSTER: usize = 0;
    const AREA: usize = 4;
    const LEAFFACE: usize = 32;
    const N_LEAFFACES: usize = 36;
    const LEAFBRUSH: usize = 40;
    const N_LEAFBRUSHES: usize = 44;

    assert_found("leafs", CLUSTER, 2, MISMATCH);
    assert_found("leafs", AREA, 256, "engine-limit");
    assert_found("leafs", LEAFFACE, 3, RANGE);
    assert_found("leafs", N_LEAFFACES, i32::MAX, RANGE);
    assert_found("leafs", LEAFBRUSH, -1, RANGE);
    assert_found("leafs", N_LEAFBRUSHES, -1, RANGE);
}

#[test]
fn a_finding_points_at_the_changed_index_of_a_list() {
    const INDEX_SIZE: usize = 4;

    assert_found("leaffaces", INDEX_SIZE, 4, RANGE);
    assert_found("leafbrushes", 0, -1, RANGE);
    assert_found("meshverts", 5 * INDEX_SIZE, 4, RANGE);
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_model() {
    const N_FACES: usize = 28;
    const BRUSH: usize = 32;

    assert_found("models", N_FACES, 5, RANGE);
    assert_found("models", BRUSH, 1, RANGE);
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_brush_or_a_side() {
    const BRUSHSIDE: usize = 0;
    const N_BRUSHSIDES: usize = 4;
    const TEXTURE: usize = 8;
    const SIDE_PLANE: usize = 0;
    const SIDE_TEXTURE: usize = 4;

    assert_found("brushes", BRUSHSIDE, 6, RANGE);
    assert_found("brushes", N_BRUSHSIDES, 5, MISMATCH);
    assert_found("brushes", TEXTURE, 4, RANGE);
    assert_found("brushsides", SIDE_PLANE, 6, RANGE);
    assert_found("brushsides", SIDE_TEXTURE, -1, RANGE);
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_fog() {
    const BRUSH: usize = 64;
    const VISIBLE_SIDE: usize = 68;

    assert_found("effects", BRUSH, 1, RANGE);
    assert_found("effects", VISIBLE_SIDE, 6, RANGE);
}

#[test]
fn a_finding_points_at_the_changed_field_of_a_face() {
    const TEXTURE: usize = 0;
    const EFFECT: usize = 4;
    const TYPE: usize = 8;
    const VERTEX: usize = 12;
    const N_VERTEXES: usize = 16;
    const N_MESHVERTS: usize = 24;
    const LM_INDEX: usize = 28;
    const SIZE: usize = 96;
    /// The second face is a patch.
    const PATCH: usize = 104;

    assert_found("faces", TEXTURE, 4, RANGE);
    assert_found("faces", EFFECT, 1, RANGE);
    assert_found("faces", TYPE, 5, "invalid-value");
    assert_found("faces", VERTEX, 16, RANGE);
    assert_found("faces", N_MESHVERTS, 7, RANGE);
    assert_found("faces", N_MESHVERTS, 4, MISMATCH);
    assert_found("faces", LM_INDEX, 1, MISMATCH);
    assert_found("faces", LM_INDEX, -5, MISMATCH);
    assert_found("faces", PATCH + VERTEX, 16, RANGE);
    assert_found("faces", PATCH + N_VERTEXES, 8, MISMATCH);
    assert_found("faces", PATCH + SIZE, 4, "invalid-value");
    assert_found("faces", PATCH + SIZE, 131, "invalid-value");
}

#[test]
fn a_finding_points_at_the_changed_field_of_the_visibility_data() {
    const N_VECS: usize = 0;
    const SZ_VECS: usize = 4;

    assert_found("visdata", N_VECS, 3, "bad-length");
    assert_found("visdata", SZ_VECS, 0, RANGE);
}

#[test]
fn a_finding_points_at_the_negative_field_of_an_entry() {
    assert_found("planes.offset", 0, -4, "bad-length");
    assert_found("planes.length", 0, -16, "bad-length");
}

/// Sets a field of the directory, and expects a finding of `rule` at its entry.
#[track_caller]
fn assert_found_at_entry(field: &str, value: usize, rule: &str) {
    const ENTRY_SIZE: usize = 8;

    let file = room().build();
    let entry = file.offset(field) / ENTRY_SIZE * ENTRY_SIZE;
    let findings = BSP.findings(file.with(field, value as i32));
    assert!(findings.contains(&(rule, entry)), "{findings:?}");
}

#[test]
fn a_changed_entry_of_the_directory_is_reported_there() {
    let within_lightmaps = room().build().offset("lightmaps") + 4;
    assert_found_at_entry("meshverts.length", 25, "bad-length");
    assert_found_at_entry("lightmaps.length", LIGHTMAP_SIZE - 1, MISMATCH);
    assert_found_at_entry("lightvols.length", 392, MISMATCH);
    assert_found_at_entry("lightvols.offset", within_lightmaps, "overlapping-lumps");
    assert_found_at_entry("entities.length", ENTITIES.len(), "unterminated-entities");
    assert_found_at_entry("models.length", 0, "invalid-value");
    assert_found_at_entry("visdata.length", 7, "bad-length");
    assert_found_at_entry("visdata.length", 0, "unfinished-map");
}

#[test]
fn bytes_after_the_last_lump_are_reported() {
    let file = room().build();
    let end = file.bytes.len();
    let longer = file.put([0_u8; 4]);
    assert_eq!(BSP.findings(longer.bytes), [("trailing-bytes", end)]);
}

#[test]
fn a_lump_past_the_end_costs_that_lump_alone() {
    let file = room().build();
    // The room has no 18th entry.
    for lump in &LUMPS[..17] {
        let field = format!("{lump}.offset");
        let bytes = file.with(&field, 1 << 30);
        assert_eq!(
            BSP.findings(&bytes),
            [("truncated", file.offset(&field))],
            "{lump}"
        );
        if *lump != "faces" {
            assert_eq!(BSP.report(&bytes).count("faces"), Some(4), "{lump}");
        }
    }
}

#[test]
fn many_misfits_mention_the_game_with_the_same_magic() {
    // Soldier of Fortune has 22 lumps. Here they are all the same 20 bytes after the directory.
    let directory = [[184, 20]; 22];
    let file = Fixture::of(b"IBSP").put(46).put(directory).put([0_u8; 20]);
    let messages = BSP.messages(file.bytes);
    assert_eq!(messages.matches("Soldier of Fortune").count(), 1);
}

/// The rules that the room breaks with the first `old` of its entities replaced by `new`.
fn rules_with(old: &str, new: &str) -> Vec<&'static str> {
    BSP.rules(with_entities(&ENTITIES.replacen(old, new, 1)))
}

#[test]
fn syntax_errors_of_the_entities_are_found() {
    let door = "}\n{\n\"classname\" \"func";
    let cases = [
        ("\"worldspawn\"", "\"light\""),
        // Without white space after it, the brace and the key are one token.
        (door, "}\n{\"classname\" \"func"),
        (door, "}\nx\n\"classname\" \"func"),
        // A brace counts even in quotes.
        ("\"One room\"", "\"}\""),
        ("\"target\" \"gate\"\n}", "\"target\" \"gate\""),
    ];
    for (old, new) in cases {
        assert_eq!(rules_with(old, new)[0], "entity-syntax", "{new}");
    }
}

#[test]
fn faults_in_what_the_entities_say_are_found() {
    assert_eq!(rules_with("\"*1\"", "\"*2\"")[0], RANGE);
    assert!(rules_with("\"*1\"", "\"a.md3\"").contains(&"unused-model"));
    assert_eq!(
        rules_with("\"target\" \"gate\"", "\"target\" \"gale\"")[0],
        "unknown-target"
    );
    assert_eq!(
        rules_with("target_relay", "target_speaker")[0],
        "silent-speaker"
    );
    assert_eq!(
        rules_with("info_player_deathmatch", "light")[0],
        "no-spawn-point"
    );
    let many_keys = format!("\"gate\" {}", "k v ".repeat(64));
    assert_eq!(rules_with("\"gate\"", &many_keys)[0], "engine-overflow");
}

#[test]
fn a_target_is_found_in_any_letter_case() {
    assert_eq!(rules_with("gate", "GATE"), [""; 0]);
}

fn rules_with_large_polygon(variant: Variant) -> Vec<&'static str> {
    const POLYGON: i32 = 1;
    const VERTICES: i32 = 65;

    let mut room = Room::new(variant).unlit();
    let vertices = room.vertex([0.0; 3]).repeat(VERTICES as usize);
    let polygon = room.face([0, -1, POLYGON, 0, VERTICES, 0, 3], VERTEX_LIT, [0, 0]);
    room.lump("vertexes").extend(vertices);
    room.lump("faces").extend(polygon);
    BSP.rules(room.build().bytes)
}

#[test]
fn limits_on_faces_hold_only_for_quake_3() {
    assert_eq!(rules_with_large_polygon(Variant::Ibsp46), ["engine-limit"]);
    for variant in [Variant::Ibsp47, Variant::Rbsp, Variant::Fbsp] {
        assert_eq!(rules_with_large_polygon(variant), [""; 0], "{variant:?}");
    }
}

#[test]
fn the_light_array_indexes_the_pool() {
    const POOL_SIZE: u16 = 50;

    let file = Room::new(Variant::Rbsp).build();
    let findings = BSP.findings(file.with("extra", POOL_SIZE));
    assert_eq!(findings, [(RANGE, file.offset("extra"))]);
}

/// The rules that a room of so many lightmaps breaks, with a fault in each part that is checked.
fn rules_with_a_fault_in_each_part(lightmaps: usize) -> Vec<&'static str> {
    let mut room = room();
    room.lump("lightmaps").resize(lightmaps * LIGHTMAP_SIZE, 0);
    let faults = [
        ("planes", NAN),
        ("brushsides", 99),
        ("vertexes", NAN),
        ("faces", 99),
        ("entities", i32::from(b'A')),
    ];
    for (lump, value) in faults {
        room.lump(lump)[..4].copy_from_slice(&value.stored());
    }
    let mut rules = BSP.rules(room.build().bytes);
    rules.sort_unstable();
    rules
}

#[test]
fn a_map_that_is_split_among_threads_has_the_findings_of_a_small_one() {
    let small = rules_with_a_fault_in_each_part(1);
    assert_eq!(
        small,
        ["entity-syntax", RANGE, RANGE, "non-finite", "non-finite"]
    );
    assert_eq!(rules_with_a_fault_in_each_part(200), small);
}

#[test]
fn the_quirks_of_compilers_are_silent() {
    const LEAF_AREA: usize = 4;
    const SECOND_PLANE_DIST: usize = 28;

    // An unused lightmap, a leaf with a cluster but no area, and planes that are not quite a pair.
    let mut room = room();
    room.lump("lightmaps").extend(vec![0; LIGHTMAP_SIZE]);
    room.lump("leafs")[LEAF_AREA..][..4].copy_from_slice(&(-1).stored());
    room.lump("planes")[SECOND_PLANE_DIST..][..4].copy_from_slice(&0.05_f32.stored());
    let file = room.build();

    // Junk in the padding between two lumps.
    let mut bytes = file.with_at(file.offset("textures") - 1, 0xEE_u8);
    // In a pk3, a map may start at an odd address.
    bytes.insert(0, 0);
    assert_eq!(BSP.messages(&bytes[1..]), "");
}

fn rules_with_global_fog(variant: Variant) -> Vec<&'static str> {
    let file = Room::new(variant).set("effects", fog(-1)).build();
    BSP.rules(file.bytes)
}

#[test]
fn a_fog_without_a_brush_is_a_fault_only_in_quake_3() {
    assert_eq!(rules_with_global_fog(Variant::Ibsp47), [""; 0]);
    assert_eq!(rules_with_global_fog(Variant::Ibsp46), [RANGE]);
}
