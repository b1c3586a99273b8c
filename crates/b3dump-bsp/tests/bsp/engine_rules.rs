//! What each engine asks of a map, and its game of the entities.

use b3dump_bsp::{BspFormat, Document, Format, Map, Options};
use b3dump_testdata::bsp::{ENTITIES, Room, Variant, texture};

use crate::room::{BSP, fog, room, with_entities};

const NONE: [&str; 0] = [];
const OVERFLOW: [&str; 1] = ["engine-overflow"];

fn rules_in(program: &str, bytes: &[u8]) -> Vec<&'static str> {
    let mut options = Options::default();
    options.program = BspFormat
        .programs()
        .into_iter()
        .find(|known| known.name == program);
    let report = Map::parse(bytes, &options).unwrap().report();
    report
        .findings
        .as_slice()
        .iter()
        .map(|finding| finding.rule.name)
        .collect()
}

fn with_more(entities: &str) -> Vec<u8> {
    with_entities(&format!("{ENTITIES}\n{entities}"))
}

#[test]
fn an_engine_refuses_other_versions() {
    let bytes = Room::new(Variant::Ibsp47).build().bytes;
    assert_eq!(rules_in("ioquake3", &bytes), ["refused-version"]);
    assert_eq!(rules_in("openjk", &bytes), ["refused-version"]);
    for program in ["etlegacy", "darkplaces", "daemon", "qfusion"] {
        assert_eq!(rules_in(program, &bytes), NONE, "{program}");
    }
}

#[test]
fn darkplaces_asks_less_than_ioquake3() {
    let entities = format!("{{ classname other }} {ENTITIES} {{ classname func_door }}");
    let bytes = room()
        .set("entities", entities.as_str())
        .set("effects", fog(-1))
        .build()
        .bytes;
    assert_eq!(rules_in("darkplaces", &bytes), NONE);
    assert_eq!(rules_in("ioquake3", &bytes).len(), 3);
}

#[test]
fn enemy_territory_has_its_own_flags() {
    for (variant, name) in [(Variant::Ibsp46, "flesh"), (Variant::Ibsp47, "splash")] {
        let bytes = Room::new(variant)
            .set("textures", texture("t", 0x40, 0))
            .build()
            .bytes;
        let map = Map::parse(&bytes, &Options::default()).unwrap();
        assert!(map.has_flag(&map.textures()[0], name), "{name}");
    }
}

#[test]
fn a_spawned_mover_or_trigger_needs_a_brush_model() {
    for entity in [
        "classname func_door",
        "classname trigger_hurt model a.md3",
        "classname func_train target gate",
        "classname func_plat notfree 1",
        "classname func_plat notfree 0 notteam 0",
        "classname light classname func_button",
    ] {
        let bytes = with_more(&format!("{{ {entity} }}"));
        assert_eq!(BSP.rules(bytes), ["missing-brush-model"], "{entity}");
    }
}

#[test]
fn what_the_game_skips_has_no_fault_and_no_needs() {
    let needs = BSP.needs(with_more(""));
    for entity in [
        "classname func_train",
        "classname func_other model *9 noise a",
        "classname FUNC_DOOR",
        "classname light model *9 noise a model2 b",
        "classname item_quad noise a model2 b",
        "classname func_door notfree 1 notteam 1 noise a",
        "classname func_door notfree 1 gametype ffa",
        "classname target_speaker gametype race",
    ] {
        let bytes = with_more(&format!("{{ {entity} }}"));
        assert_eq!(BSP.rules(&bytes), NONE, "{entity}");
        assert_eq!(BSP.needs(&bytes), needs, "{entity}");
    }
}

#[test]
fn a_speaker_plays_a_wav() {
    for (noise, file) in [("a", "a.wav"), ("a.wav", "a.wav"), ("a.ogg", "a.ogg.wav")] {
        let needs = BSP.needs(with_more(&format!(
            "{{ classname target_speaker noise {noise} }}"
        )));
        assert!(needs.contains(&format!("sound {file}")), "{needs:?}");
    }
}

#[test]
fn entities_are_counted_for_each_game_type() {
    let items = |keys: &str| format!("{{ classname item_quad {keys} }} ").repeat(500);
    assert_eq!(
        BSP.rules(with_more(&(items("") + &items("notfree 1")))),
        OVERFLOW
    );
    assert_eq!(
        BSP.rules(with_more(&(items("notteam 1") + &items("notfree 1")))),
        NONE
    );
    assert_eq!(
        BSP.rules(with_more(&"{ classname light } ".repeat(2000))),
        NONE
    );
}

#[test]
fn only_different_sounds_count() {
    let speaker = |number: usize| format!("{{ classname target_speaker noise s{number} }} ");
    let different: Vec<_> = (0..300).map(speaker).collect();
    assert_eq!(BSP.rules(with_more(&different.concat())), OVERFLOW);
    assert_eq!(BSP.rules(with_more(&speaker(0).repeat(300))), NONE);
}

#[test]
fn a_map_for_teams_or_for_a_mod_has_its_own_starts() {
    let rules = |class: &str, more: &str| {
        BSP.rules(with_entities(
            &(ENTITIES.replace("info_player_deathmatch", class) + more),
        ))
    };
    let intermission = " { classname info_player_intermission }";
    assert_eq!(rules("team_CTF_redspawn", intermission), NONE);
    assert_eq!(rules("info_ut_spawn", ""), NONE);
    assert_eq!(rules("team_CTF_redspawn", ""), ["no-spawn-point"]);
    assert_eq!(rules("light", intermission), ["no-spawn-point"]);
}
