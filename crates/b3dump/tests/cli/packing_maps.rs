//! `pack` on maps.

use b3dump_testdata::bsp::{ENTITIES, Room, SHADERS, Variant, game_files, md3};
use b3dump_testdata::media;
use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox, text_at};

type Files<'name> = Vec<(&'name str, Vec<u8>)>;

/// Another definition of the room's arch.
const OTHER_ARCH: &str = "textures/room/arch { { map textures/own/arch.tga } }";

fn map() -> Vec<u8> {
    Room::new(Variant::Ibsp46).build().bytes
}

fn map_with_door(keys: &str) -> Vec<u8> {
    let entities = format!(r#"{ENTITIES}{{ "classname" "func_door" "model" "*1" {keys} }}"#);
    let mut room = Room::new(Variant::Ibsp46);
    room.set("entities", entities.as_str());
    room.build().bytes
}

fn pk3(files: &Files<'_>) -> Vec<u8> {
    zip(files, Method::Deflated)
}

/// The base game in `base` has all that the map in `mod` needs.
fn mod_and_base() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("base/pak0.pk3", pk3(&game_files()));
    sandbox.write("mod/maps/room.bsp", map());
    sandbox
}

/// The same with both in `game`.
fn game() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("game/pak0.pk3", pk3(&game_files()));
    sandbox.write("game/maps/room.bsp", map());
    sandbox
}

/// Packs without a gap, and gives the names. Those of made scripts have `*` for their hash.
#[track_caller]
fn pack(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let run = sandbox.run(&format!("pack --json {arguments}"));
    run.exits_with(0);
    let mut names = Vec::new();
    for file in run.records().iter().filter(|file| file["type"] == "file") {
        let name = text_at(file, "name");
        names.push(match name.rsplit_once('_') {
            Some((start, _)) if name.ends_with(".shader") => format!("{start}_*.shader"),
            _ => name.to_owned(),
        });
    }
    names
}

fn only_script(sandbox: &Sandbox) -> String {
    let mut scripts = sandbox.list("out/scripts");
    scripts.retain(|name| name.ends_with(".shader"));
    assert_eq!(scripts.len(), 1);
    sandbox.read_text(&format!("out/scripts/{}", scripts[0]))
}

#[test]
fn a_pack_has_what_its_map_loads_and_no_more() {
    let sandbox = game();
    sandbox.write(
        "game/maps/room.bsp",
        map_with_door(r#""model2" "models\a.md3""#),
    );
    sandbox.write("game/models/a.md3", md3("models/skin.tga"));
    sandbox.write("game/models/a_1.md3", md3("models/far.tga"));
    let script = "models/skin { { map models/paint.tga } }\nunused { { map unused.tga } }\n\
                  levelshots/room { { map gfx/shot.tga } }";
    sandbox.write("game/scripts/more.shader", script);
    let arenas = "{ map other }\n{\nmap \"Room\"\ntype ffa\n}";
    sandbox.write("game/scripts/arenas.txt", arenas);
    sandbox.touch(&[
        "game/models/paint.jpg",
        "game/models/far.tga",
        "game/unused.tga",
    ]);
    sandbox.touch(&["game/levelshots/room.jpg", "game/gfx/shot.tga"]);

    let expected = [
        "gfx/shot.tga",
        "levelshots/room.jpg",
        "maps/room.bsp",
        "models/a.md3",
        "models/a_1.md3",
        "models/far.tga",
        "models/paint.jpg",
        "music/theme.ogg",
        "scripts/room.arena",
        "scripts/room_*.shader",
        "textures/room/floor.jpg",
        "textures/room/glow.png",
    ];
    assert_eq!(pack(&sandbox, "game/maps/room.bsp -o out"), expected);
    let script = only_script(&sandbox);
    assert!(script.contains("models/skin {") && !script.contains("unused"));
    let arena = sandbox.read_text("out/scripts/room.arena");
    assert_eq!(arena, "{\nmap \"Room\"\ntype ffa\n}\n");
    // A walk comes upon the script too, and still takes only what is used.
    assert_eq!(pack(&sandbox, "game -o room.pk3"), expected);
    // The built model has no version, which is all that is wrong with the original too.
    let findings = sandbox.audit("--alone out");
    assert_eq!(findings, ["out/models/a.md3 unloadable-asset"]);
}

#[test]
fn what_the_search_path_provides_is_left_out() {
    let sandbox = mod_and_base();
    sandbox.write("mod/textures/room/floor.jpg", media::jpeg(8, 8));
    sandbox.write("mod/textures/room/glow.png", media::png(4, 4));
    sandbox.write("mod/scripts/copy.shader", SHADERS);
    let names = pack(&sandbox, "mod/maps/room.bsp --search-path base -o room.pk3");
    assert_eq!(names, ["maps/room.bsp", "textures/room/glow.png"]);
    let findings = sandbox.audit("--alone room.pk3 --search-path base");
    assert_eq!(findings, ["room.pk3 pack-conflict"]);
}

#[test]
fn loose_files_in_the_base_games_folder_are_the_maps_own() {
    let sandbox = game();
    sandbox.touch(&["game/textures/room/floor.tga"]);
    let names = pack(&sandbox, "game/maps/room.bsp --search-path game -n");
    assert_eq!(names, ["maps/room.bsp", "textures/room/floor.tga"]);
}

#[test]
fn a_maps_own_version_is_kept_even_if_it_loses() {
    let sandbox = mod_and_base();
    sandbox.write("mod/scripts/own.shader", OTHER_ARCH);
    sandbox.touch(&["mod/textures/own/arch.tga", "mod/textures/room/floor.png"]);
    let expected = [
        "maps/room.bsp",
        "scripts/room_*.shader",
        "textures/own/arch.tga",
        "textures/room/floor.png",
    ];
    let arguments = "mod/maps/room.bsp --search-path base";
    assert_eq!(pack(&sandbox, &format!("{arguments} -o out")), expected);
    assert_eq!(only_script(&sandbox).trim(), OTHER_ARCH);
    let run = sandbox.run(&format!("pack -n {arguments}"));
    run.says(0, "the base game's wins");
}

#[test]
fn a_script_that_wins_by_hiding_the_base_games_keeps_its_name() {
    let sandbox = mod_and_base();
    let lava = |image| format!("textures/lava {{ {{ map textures/{image}.tga }} }}");
    sandbox.write(
        "base/scripts/room.shader",
        format!("{SHADERS}{}", lava("old")),
    );
    sandbox.touch(&["mod/textures/new.tga"]);
    let script = format!("{OTHER_ARCH}\n{SHADERS}{}", lava("new"));
    sandbox.write("mod/scripts/room.shader", &script);
    sandbox.touch(&["mod/textures/own/arch.tga"]);
    pack(&sandbox, "mod/maps/room.bsp --search-path base -o out");
    assert_eq!(sandbox.read_text("out/scripts/room.shader"), script);
    // The base game's maps now get this script's lava.
    assert!(sandbox.path("out/textures/new.tga").exists());
    let deps = sandbox.run("deps out/maps/room.bsp --search-path base");
    deps.says(0, "textures/own/arch.tga");
}

#[test]
fn of_rival_definitions_the_one_that_the_engine_picks_is_packed() {
    let sandbox = game();
    sandbox.write("game/scripts/loose.shader", OTHER_ARCH);
    pack(&sandbox, "game/maps/room.bsp -o out");
    assert!(only_script(&sandbox).contains("glow.tga"));
}

#[test]
fn a_misplaced_map_moves_to_maps_with_its_lightmaps() {
    let mut room = Room::new(Variant::Ibsp46);
    room.lump("lightmaps").clear();
    let own = [
        ("room.bsp", room.build().bytes),
        ("room/lm_0000.tga", media::tga(8, 8)),
    ];
    for (root, folder) in [("", ""), ("", "work/"), ("wrapper/", "wrapper/maps/")] {
        let mut files = Vec::new();
        for (start, group) in [(root, game_files()), (folder, own.to_vec())] {
            for (name, bytes) in group {
                files.push((format!("{start}{name}"), bytes));
            }
        }
        let files = files.iter().map(|(name, bytes)| (&**name, bytes.clone()));
        let sandbox = Sandbox::new();
        sandbox.write("in/room.pk3", pk3(&files.collect()));
        let names = pack(&sandbox, "in/room.pk3 -o room.pk3");
        assert_eq!(names[..2], ["maps/room.bsp", "maps/room/lm_0000.tga"]);
        let findings = sandbox.audit("--alone room.pk3");
        assert_eq!(findings, ["room.pk3!/maps/room.bsp external-lightmaps"]);
    }
}

#[test]
fn each_copy_of_a_map_gets_its_own_companions() {
    let sandbox = Sandbox::new();
    sandbox.write("game/pak0.pk3", pk3(&game_files()));
    for (name, side) in [("game/room_b1.pk3", 4), ("game/room_b2.pk3", 8)] {
        let files = vec![
            (
                "maps/room.bsp",
                map_with_door(&format!("\"lip\" \"{side}\"")),
            ),
            ("maps/room.aas", b"EAAS\x04\0\0\0\0\0\0\0".to_vec()),
            ("levelshots/room.tga", media::tga(side, side)),
        ];
        sandbox.write(name, pk3(&files));
    }
    let older = sandbox.run("pack game/room_b1.pk3 -o old");
    older.says(0, "another compile");
    assert_eq!(sandbox.list("old/maps"), ["room.bsp"]);
    assert_eq!(sandbox.read("old/levelshots/room.tga"), media::tga(4, 4));
    sandbox.run("pack game -o new").says(0, "room_b1.pk3");
    assert_eq!(sandbox.read("new/levelshots/room.tga"), media::tga(8, 8));
}

#[test]
fn a_lost_file_is_a_gap_unless_its_namesake_is_taken() {
    let sandbox = game();
    sandbox.write(
        "game/maps/room.bsp",
        map_with_door(r#""noise" "sound/hum.wav""#),
    );
    sandbox.touch(&["game/attic/hum.wav"]);
    sandbox
        .run("pack game/maps/room.bsp -o out")
        .says(1, "sound/hum.wav");
    assert!(!sandbox.path("out").exists());
    let names = pack(&sandbox, "game/maps/room.bsp -o out --find-missing");
    assert!(names.contains(&"sound/hum.wav".into()));
    assert_eq!(sandbox.audit("--alone out"), NOTHING);
}

#[test]
fn a_file_that_is_no_sound_is_not_carried_off_as_one() {
    let sandbox = game();
    sandbox.write(
        "game/maps/room.bsp",
        map_with_door(r#""noise" "notes/diary.txt""#),
    );
    sandbox.write("game/notes/diary.txt", "Dear diary");
    sandbox
        .run("pack game/maps/room.bsp -n")
        .says(1, "withheld");
    let names = pack(&sandbox, "game/maps/room.bsp -n --allow-unknown");
    assert!(names.contains(&"notes/diary.txt".into()));
}

#[test]
fn a_pk3_holds_one_file_for_all_spellings() {
    let sandbox = game();
    sandbox.write(
        "game/maps/room.bsp",
        map_with_door(r#""noise" "Music/THEME.ogg""#),
    );
    let names = pack(&sandbox, "game/maps/room.bsp -o room.pk3");
    let is_theme = |name: &&String| name.eq_ignore_ascii_case("music/theme.ogg");
    assert_eq!(names.iter().filter(is_theme).count(), 1);
    assert_eq!(sandbox.audit("--alone room.pk3"), NOTHING);
}

#[test]
fn daemons_list_keeps_only_the_packs_that_are_not_folded_in() {
    let sandbox = Sandbox::new();
    sandbox.write("base/res-base_1.dpk", pk3(&game_files()));
    sandbox.write("pkg/map-room_1.dpkdir/maps/room.bsp", map());
    sandbox.write("pkg/map-room_1.dpkdir/DEPS", "tex-own\n");
    sandbox.write("pkg/tex-own_1.dpkdir/DEPS", "res-base 1\n");
    let script = "table pulse { { 0, 1 } }\ntable idle { { 0 } }\n\
                  textures/room/floor\n{\n{\nmap $whiteimage\nred pulse[time]\n}\n}";
    sandbox.write("pkg/tex-own_1.dpkdir/scripts/own.shader", script);
    pack(&sandbox, "pkg/map-room_1.dpkdir --search-path base -o out");
    assert_eq!(sandbox.read_text("out/DEPS"), "res-base 1\n");
    let script = only_script(&sandbox);
    assert!(script.starts_with("table pulse") && !script.contains("idle"));
}

#[test]
fn darkplaces_gets_the_files_that_it_loads_by_their_names() {
    let sandbox = game();
    let extras = [
        "maps/room.mapinfo",
        "maps/room.ent",
        "textures/room/floor_norm.tga",
    ];
    for name in extras {
        sandbox.touch(&[&format!("game/{name}")]);
    }
    let names = pack(&sandbox, "game/maps/room.bsp -n");
    for name in extras {
        assert!(names.contains(&name.into()), "{name}");
    }
}

#[test]
fn an_own_image_that_the_base_games_shader_draws_is_no_loser() {
    let sandbox = mod_and_base();
    let script = "textures/room/floor { { map textures/room/floor.tga } }";
    sandbox.write("base/scripts/floor.shader", script);
    sandbox.touch(&["mod/textures/room/floor.tga"]);
    let run = sandbox.run("pack mod/maps/room.bsp --search-path base -n --json");
    assert_eq!(run.column("type"), ["file", "file", "summary"]);
}

#[test]
fn a_name_that_the_engine_spells_in_other_bytes_is_remarked_on() {
    let sandbox = game();
    sandbox.touch(&["game/textures/café.tga"]);
    for (name, is_remarked_on) in [(&b"caf\xE9"[..], true), ("café".as_bytes(), false)] {
        let script = [
            b"textures/room/floor { { map \"textures/",
            name,
            b".tga\" } }",
        ];
        sandbox.write("game/scripts/floor.shader", script.concat());
        let run = sandbox.run("pack game/maps/room.bsp -n");
        run.says(0, "textures/café.tga");
        assert_eq!(run.out.contains("UTF-8"), is_remarked_on);
    }
}

#[test]
fn a_shader_that_ends_in_an_open_quote_gets_nothing_after_it() {
    // The engine takes this for a closing brace, but only at the very end of a script.
    let script = "textures/own/door { { map $whiteimage } \"}";
    let sandbox = mod_and_base();
    let map = map_with_door(r#""model2" "models/a.md3""#);
    sandbox.write("mod/maps/room.bsp", map);
    sandbox.write("mod/models/a.md3", md3("textures/own/door"));
    sandbox.write("mod/scripts/own.shader", script);
    pack(&sandbox, "mod/maps/room.bsp --search-path base -o out");
    assert_eq!(only_script(&sandbox), script);
}
