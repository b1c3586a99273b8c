//! Dependencies that are names in a game folder.

use b3dump_testdata::bsp::{ENTITIES, Room, Variant, game_files, texture};
use b3dump_testdata::pack::{Method, zip};
use b3dump_testdata::{Fixture, read};

use crate::sandbox::Sandbox;

const MAP: &str = "baseq3/maps/room.bsp";

fn pk3(members: &[(&str, &str)]) -> Vec<u8> {
    zip(
        &members
            .iter()
            .map(|(name, text)| (*name, text.as_bytes().to_vec()))
            .collect::<Vec<_>>(),
        Method::Deflated,
    )
}

/// The first file that was found for a dependency of the map.
fn found(sandbox: &Sandbox, name: &str) -> String {
    let needs = sandbox.run(&format!("deps --json {MAP}")).records();
    let needed = needs
        .iter()
        .map(|record| &record["dependency"])
        .find(|needed| needed["path"] == name);
    needed
        .map_or("not needed", |needed| {
            needed["resolved"][0].as_str().unwrap_or("missing")
        })
        .to_owned()
}

#[test]
fn shaders_images_and_sounds_are_found_with_other_extensions_and_cases() {
    let sandbox = Sandbox::with(&[MAP, "baseq3/pak0.pk3"]);
    assert_eq!(sandbox.audit("baseq3"), [""; 0]);
    let names = [
        "music/theme",
        "textures/room/arch",
        "textures/room/floor",
        "textures/room/glow.tga",
    ];
    let files = [
        "music/theme.ogg",
        "scripts/room.shader",
        "textures/room/Floor.jpg",
        "textures/room/glow.png",
    ];
    assert_eq!(
        names.map(|name| found(&sandbox, name)),
        files.map(|file| format!("baseq3/pak0.pk3!/{file}"))
    );
    assert_eq!(
        sandbox.run(&format!("deps --paths {MAP}")).out,
        "baseq3/pak0.pk3\n"
    );
}

#[test]
fn later_archives_win_and_loose_files_win_over_all() {
    let (sandbox, floor) = (
        Sandbox::with(&[MAP, "baseq3/pak0.pk3"]),
        [("TEXTURES\\room\\floor.jpg", "")],
    );
    sandbox
        .write("baseq3/_a.pk3", pk3(&floor))
        .write("baseq3/z.pk3", pk3(&floor));
    assert_eq!(
        found(&sandbox, "textures/room/floor"),
        "baseq3/_a.pk3!/TEXTURES/room/floor.jpg"
    );
    sandbox.write("baseq3/_b.pk3dir/textures/room/floor.jpg", "");
    assert_eq!(
        found(&sandbox, "textures/room/floor"),
        "baseq3/_b.pk3dir/textures/room/floor.jpg"
    );
    sandbox.write("baseq3/textures/room/floor.jpg", "");
    assert_eq!(
        found(&sandbox, "textures/room/floor"),
        "baseq3/textures/room/floor.jpg"
    );
    sandbox.write("baseq3/a.pk3", pk3(&[("textures/room/floor.tga", "")]));
    assert_eq!(
        found(&sandbox, "textures/room/floor"),
        "baseq3/a.pk3!/textures/room/floor.tga",
        "each extension is tried everywhere first"
    );
}

#[test]
fn the_lowest_archives_shader_wins_unless_its_script_is_shadowed() {
    let (sandbox, script) = (
        Sandbox::with(&[MAP, "baseq3/pak0.pk3"]),
        "textures/room/arch { { map new.tga } } textures/room/mist { }",
    );
    sandbox.write("baseq3/pak1.pk3", pk3(&[("scripts/other.shader", script)]));
    assert_eq!(found(&sandbox, "new.tga"), "not needed");
    sandbox.write("baseq3/pak1.pk3", pk3(&[("scripts/ROOM.shader", script)]));
    sandbox.run("audit baseq3").says(
        1,
        "image `new.tga`, which `textures/room/arch` loads, is missing",
    );
}

#[test]
fn a_named_archives_siblings_count_and_a_search_path_adds_the_base_game() {
    let (sandbox, mut room) = (Sandbox::new(), Room::new(Variant::Ibsp46));
    let flare = room.face([2, -1, 4, 0, 0, 0, 0], 0, [0, 0]);
    room.lump("faces").extend(flare);
    room.lump("textures")[144..216].copy_from_slice(&texture("flare", 0, 0));
    let base = zip(
        &[game_files(), vec![("flare.tga", Vec::new())]].concat(),
        Method::Stored,
    );
    sandbox
        .write(
            "mod/map.pk3",
            zip(&[("maps/mp/a.bsp", room.build().bytes)], Method::Deflated),
        )
        .write("base/pak0.pk3", &base);

    assert_eq!(sandbox.audit("mod").len(), 1);
    sandbox.run("audit mod").says(
        1,
        "4 of the map's 4 textures are missing: the base game is probably not on the search path",
    );
    assert_eq!(sandbox.audit("mod --search-path base"), [""; 0]);
    assert_eq!(
        sandbox.write("mod/pak0.pk3", base).audit("mod/map.pk3"),
        [""; 0]
    );
}

/// A map with an entity that has these keys and a model, whose skin is `models/skin.tga`.
fn with_model(keys: &str) -> Sandbox {
    let surface = Fixture::of([0_u8; 76])
        .put([1_i32, 0, 0, 0, 108, 0, 0, 176])
        .put("models/skin.tga")
        .put([0_u8; 52]);
    let model = Fixture::of(b"IDP3")
        .put([0_u8; 80])
        .put([1_i32, 0, 0, 0, 108, 0])
        .then([surface]);
    let entities = format!(r#"{ENTITIES}{{ "model2" "/models/a.md3" {keys} }}"#);
    let sandbox = Sandbox::new();
    sandbox
        .write(
            MAP,
            Room::new(Variant::Ibsp46)
                .set("entities", entities.as_str())
                .build()
                .bytes,
        )
        .write("baseq3/pak0.pk3", read("baseq3/pak0.pk3"));
    sandbox.write("baseq3/models/a.md3", model.bytes);
    sandbox
}

#[test]
fn a_model_names_further_images_and_a_path_may_not_climb() {
    let sandbox = with_model(r#""noise" "../secret.wav""#);
    sandbox
        .write("baseq3/models/skin.jpg", "")
        .write("secret.wav", "");
    assert_eq!(
        ["models/skin.tga", "../secret.wav"].map(|name| found(&sandbox, name)),
        ["baseq3/models/skin.jpg", "missing"]
    );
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
    let sandbox = Sandbox::with(&[MAP, "baseq3/pak0.pk3"]);
    sandbox.write(
        "baseq3/scripts/room.shader",
        "textures/room/arch { { map a.tga }",
    );
    sandbox.run("audit baseq3").says(
        1,
        "`room.shader` has it, but the engine drops a script whose braces don't match",
    );
}

#[test]
fn lightmaps_and_companions_are_found_from_within_the_maps_folder() {
    let sandbox = Sandbox::with(&["baseq3/pak0.pk3"]);
    sandbox.write(
        "baseq3/maps/mp/a.bsp",
        Room::new(Variant::Ibsp46)
            .set("lightmaps", [0_u8; 0])
            .build()
            .bytes,
    );
    for name in [
        "maps/mp/a/lm_0000.jpg",
        "maps/mp/a/lm_0001.jpg",
        "maps/mp/a.aas",
        "levelshots/mp/a.jpg",
        "levelshots/b.jpg",
    ] {
        sandbox.write(&format!("baseq3/{name}"), "");
    }
    assert_eq!(
        sandbox
            .shell("cd baseq3/maps/mp; b3dump audit --json a.bsp")
            .findings(),
        ["a.bsp external-lightmaps"]
    );
    assert_eq!(
        sandbox.run("deps --unused baseq3").out,
        "baseq3/levelshots/b.jpg\n"
    );
    sandbox
        .run("deps --paths baseq3")
        .says(0, "baseq3/maps/mp/a.aas");
}

#[test]
fn a_skin_whose_shader_loads_an_image_of_its_own_name_needs_that_image() {
    let sandbox = with_model("");
    sandbox.write(
        "baseq3/scripts/skin.shader",
        "models/skin { { map models/skin.tga } }",
    );
    sandbox.run("audit baseq3").says(
        1,
        "image `models/skin.tga`, which `/models/a.md3` loads, is missing",
    );
}
