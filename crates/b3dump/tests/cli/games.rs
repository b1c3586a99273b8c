//! Dependencies that are names in a game folder.

use b3dump_testdata::bsp::{ENTITIES, Room, Variant, game_files, md3, texture};
use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox};

const MAP: &str = "baseq3/maps/room.bsp";
/// It holds everything that the map needs.
const PAK0: &str = "baseq3/pak0.pk3";

/// A member without text gets a small valid file of its kind.
fn pk3(members: &[(&str, &str)]) -> Vec<u8> {
    let content = |name, text: &str| match text {
        "" => b3dump_testdata::media::named(name),
        _ => text.into(),
    };
    let members: Vec<_> = members
        .iter()
        .map(|&(name, text)| (name, content(name, text)))
        .collect();
    zip(&members, Method::Deflated)
}

/// The first file that was found for a dependency of the map.
fn found(sandbox: &Sandbox, name: &str) -> String {
    for record in sandbox.run(&format!("deps --json {MAP}")).records() {
        let needed = &record["dependency"];
        if needed["path"] == name {
            let first = needed["resolved"][0].as_str();
            return first.unwrap_or("missing").to_owned();
        }
    }
    "not needed".to_owned()
}

/// A game whose map has an entity with these keys and a model, whose skin is `models/skin.tga`.
fn with_model(keys: &str) -> Sandbox {
    let entities = format!(
        r#"{ENTITIES}{{ "classname" "func_static" "model" "*1" "model2" "/models/a.md3" {keys} }}"#
    );
    let mut room = Room::new(Variant::Ibsp46);
    room.set("entities", entities.as_str());

    let sandbox = Sandbox::with(&[PAK0]);
    sandbox.write(MAP, room.build().bytes);
    sandbox.write("baseq3/models/a.md3", md3("models/skin.tga"));
    sandbox
}

/// A map whose third texture is `flare`, which only a flare uses.
fn map_with_flare() -> Vec<u8> {
    const TEXTURE: usize = 2;
    const NO_EFFECT: i32 = -1;
    const FLARE: i32 = 4;
    let mut room = Room::new(Variant::Ibsp46);
    let flare = room.face([TEXTURE as i32, NO_EFFECT, FLARE, 0, 0, 0, 0], 0, [0, 0]);
    room.lump("faces").extend(flare);
    let record = texture("flare", 0, 0);
    let offset = TEXTURE * record.len();
    room.lump("textures")[offset..offset + record.len()].copy_from_slice(&record);
    room.build().bytes
}

#[test]
fn shaders_images_and_sounds_are_found_with_other_extensions_and_cases() {
    let sandbox = Sandbox::with(&[MAP, PAK0]);
    assert_eq!(sandbox.audit("baseq3"), NOTHING);
    let cases = [
        ("music/theme", "music/theme.ogg"),
        ("textures/room/arch", "scripts/room.shader"),
        ("textures/room/floor", "textures/room/Floor.jpg"),
        ("textures/room/glow.tga", "textures/room/glow.png"),
    ];
    for (name, member) in cases {
        assert_eq!(found(&sandbox, name), format!("{PAK0}!/{member}"));
    }
    let run = sandbox.run(&format!("deps --paths {MAP}"));
    assert_eq!(run.out, "baseq3/pak0.pk3\n");
}

#[test]
fn later_archives_win_and_loose_files_win_over_all() {
    const FLOOR: &str = "textures/room/floor";
    let sandbox = Sandbox::with(&[MAP, PAK0]);

    // The engine sorts names in upper case, where `_` comes after `Z`.
    let archive = pk3(&[("TEXTURES\\room\\floor.jpg", "")]);
    sandbox.write("baseq3/_a.pk3", &archive);
    sandbox.write("baseq3/z.pk3", &archive);
    assert_eq!(
        found(&sandbox, FLOOR),
        "baseq3/_a.pk3!/TEXTURES/room/floor.jpg"
    );

    let unpacked = "baseq3/_b.pk3dir/textures/room/floor.jpg";
    sandbox.touch(&[unpacked]);
    assert_eq!(found(&sandbox, FLOOR), unpacked);

    let loose = "baseq3/textures/room/floor.jpg";
    sandbox.touch(&[loose]);
    assert_eq!(found(&sandbox, FLOOR), loose);

    // Each extension is tried everywhere before the next one is.
    sandbox.write("baseq3/a.pk3", pk3(&[("textures/room/floor.tga", "")]));
    assert_eq!(
        found(&sandbox, FLOOR),
        "baseq3/a.pk3!/textures/room/floor.tga"
    );
}

#[test]
fn the_lowest_archives_shader_wins_unless_its_script_is_shadowed() {
    let sandbox = Sandbox::with(&[MAP, PAK0]);
    let script = "textures/room/arch { { map new.tga } } textures/room/mist { }";
    sandbox.write("baseq3/pak1.pk3", pk3(&[("scripts/other.shader", script)]));
    assert_eq!(found(&sandbox, "new.tga"), "not needed");

    sandbox.write("baseq3/pak1.pk3", pk3(&[("scripts/ROOM.shader", script)]));
    let missing = "image `new.tga`, which `textures/room/arch` loads, is missing";
    sandbox.run("audit baseq3").says(1, missing);
}

#[test]
fn a_named_archives_siblings_count_and_a_search_path_adds_the_base_game() {
    let mut base_files = game_files();
    base_files.push(("flare.tga", b3dump_testdata::media::tga(8, 8)));
    let base_game = zip(&base_files, Method::Stored);
    let add_on = zip(&[("maps/mp/a.bsp", map_with_flare())], Method::Deflated);
    let sandbox = Sandbox::new();
    sandbox.write("base/pak0.pk3", &base_game);
    sandbox.write("mod/map.pk3", add_on);

    assert_eq!(sandbox.audit("mod").len(), 1);
    sandbox.run("audit mod").says(
        1,
        "4 of the map's 4 textures are missing: the base game is probably not on the search path",
    );
    assert_eq!(sandbox.audit("mod --search-path base"), NOTHING);

    sandbox.write("mod/pak0.pk3", base_game);
    assert_eq!(sandbox.audit("mod/map.pk3"), NOTHING);
}

#[test]
fn a_model_names_further_images_and_a_path_may_not_climb() {
    let sandbox = with_model(r#""noise" "../secret.wav""#);
    sandbox.touch(&["baseq3/models/skin.jpg", "secret.wav"]);
    assert_eq!(found(&sandbox, "models/skin.tga"), "baseq3/models/skin.jpg");
    assert_eq!(found(&sandbox, "../secret.wav"), "missing");
}

#[test]
fn of_two_scripts_in_an_archive_the_one_stored_later_wins() {
    let sandbox = Sandbox::with(&[MAP]);
    let scripts = [
        ("scripts/z.shader", "textures/room/arch { }"),
        ("scripts/a.shader", "textures/room/arch { }"),
    ];
    sandbox.write("baseq3/p.pk3", pk3(&scripts));
    assert_eq!(
        found(&sandbox, "textures/room/arch"),
        "baseq3/p.pk3!/scripts/a.shader"
    );
}

#[test]
fn a_script_that_the_engine_drops_is_named() {
    let sandbox = Sandbox::with(&[MAP, PAK0]);
    let unclosed = "textures/room/arch { { map a.tga }";
    sandbox.write("baseq3/scripts/room.shader", unclosed);
    let hint = "`room.shader` has it, but the engine drops a script whose braces don't match";
    sandbox.run("audit baseq3").says(1, hint);
}

#[test]
fn lightmaps_and_companions_are_found_from_within_the_maps_folder() {
    let mut room = Room::new(Variant::Ibsp46);
    room.lump("lightmaps").clear();
    let sandbox = Sandbox::with(&[PAK0]);
    sandbox.write("baseq3/maps/mp/a.bsp", room.build().bytes);
    sandbox.touch(&[
        "baseq3/maps/mp/a/lm_0000.jpg",
        "baseq3/maps/mp/a/lm_0001.jpg",
        "baseq3/maps/mp/a.aas",
        "baseq3/levelshots/mp/a.jpg",
        "baseq3/levelshots/b.jpg",
    ]);

    let from_within = sandbox.shell("cd baseq3/maps/mp; b3dump audit --json a.bsp");
    // The few bytes that stand in for the bots' map are none, which shows that it was found.
    let expected = ["a.bsp external-lightmaps", "a.aas unusable-bot-map"];
    assert_eq!(from_within.findings(), expected);
    let unused = sandbox.run("deps --unused baseq3");
    // No map needs `b.jpg`, but a game loads level shots by convention.
    assert_eq!(unused.out, "");
    unused.says(0, "left out 1 file that no asset needs");
    sandbox
        .run("deps --paths baseq3")
        .says(0, "baseq3/maps/mp/a.aas");
}

#[test]
fn a_skin_whose_shader_loads_an_image_of_its_own_name_needs_that_image() {
    let sandbox = with_model("");
    let script = "models/skin { { map models/skin.tga } }";
    sandbox.write("baseq3/scripts/skin.shader", script);
    let missing = "image `models/skin.tga`, which `/models/a.md3` loads, is missing";
    sandbox.run("audit baseq3").says(1, missing);
}

#[test]
fn a_script_over_the_limit_on_a_text_is_named_and_not_read() {
    let script = format!("textures/unused\n{{\n}}\n{}", " ".repeat(4096));
    let packed = pk3(&[("scripts/long.shader", &script)]);
    let cases = [
        ("baseq3/scripts/long.shader", "", script.as_bytes()),
        ("baseq3/pak1.pk3", "!/scripts/long.shader", &packed),
    ];
    for (file, member, bytes) in cases {
        let sandbox = Sandbox::with(&[PAK0]);
        sandbox.write(MAP, Room::new(Variant::Ibsp46).build().bytes);
        sandbox.write(file, bytes);
        let line = format!("audit --json --select limit-exceeded {MAP}");
        assert_eq!(sandbox.run(&line).findings(), NOTHING);

        let run = sandbox.run(&format!("{line} --max-text 4K"));
        assert_eq!(run.findings(), [format!("{file}{member} limit-exceeded")]);
        run.says(1, "--max-text raises it");
    }
}
