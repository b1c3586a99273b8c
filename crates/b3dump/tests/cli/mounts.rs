//! Which packs a map sees, and what is said when they disagree.

use b3dump_testdata::bsp::{ENTITIES, Room, Variant};
use b3dump_testdata::media::named;
use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox};

type Member = (&'static str, Vec<u8>);

const FLOOR: &str = "textures/room/floor";

/// Maps of two editions differ.
fn map(edition: u32) -> Member {
    let entities = format!(r#"{ENTITIES}{{ "classname" "light" "light" "{edition}" }}"#);
    let mut room = Room::new(Variant::Ibsp46);
    room.set("entities", entities.as_str());
    ("maps/room.bsp", room.build().bytes)
}

fn floor(edition: u8) -> Member {
    let mut bytes = named("floor.tga");
    bytes.push(edition);
    ("textures/room/floor.tga", bytes)
}

fn script(name: &'static str, stage: &str) -> Member {
    let text = format!("{FLOOR}\n{{\n{{\n{stage}\n}}\n}}\n");
    (name, text.into())
}

fn needs(text: &str) -> Member {
    ("DEPS", text.into())
}

/// Each pack is a folder if its name ends in `dir`, and else an archive.
fn game(packs: &[(&str, &[Member])]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (pack, members) in packs {
        if pack.ends_with("dir") {
            for (name, bytes) in *members {
                sandbox.write(&format!("{pack}/{name}"), bytes);
            }
        } else {
            sandbox.write(pack, zip(members, Method::Deflated));
        }
    }
    sandbox
}

/// Where each map finds its floor.
fn floors(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let mut floors = Vec::new();
    for record in sandbox.run(&format!("deps --json {arguments}")).records() {
        let needed = &record["dependency"];
        if needed["path"] == FLOOR {
            let first = needed["resolved"][0].as_str().unwrap_or("missing");
            floors.push(first.replace(&format!("/{FLOOR}.tga"), ""));
        }
    }
    floors
}

/// The findings about packs, as `rule: message`.
fn conflicts(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let mut conflicts = Vec::new();
    for record in sandbox.run(&format!("audit --json {arguments}")).records() {
        for finding in record["findings"].as_array().into_iter().flatten() {
            let rule = finding["rule"].as_str().unwrap();
            if rule.starts_with("replaced-") || ["pack-conflict", "missing-pack"].contains(&rule) {
                conflicts.push(format!("{rule}: {}", finding["message"].as_str().unwrap()));
            }
        }
    }
    conflicts
}

#[test]
fn a_daemon_map_sees_only_the_packs_that_it_names() {
    let cases = [
        ("res\n", "tex_1.10.dpkdir"),
        ("\n tex 1.9\r\n", "tex_1.9.dpk!"),
        ("", "missing"),
    ];
    for (list, expected) in cases {
        let sandbox = game(&[
            ("map-room_1.dpkdir", &[map(1), needs(list)]),
            ("res_1.dpk", &[needs("map-room\ntex\n")]),
            ("tex_1.9.dpk", &[floor(1)]),
            ("tex_1.10.dpkdir", &[floor(2)]),
        ]);
        assert_eq!(floors(&sandbox, "."), [expected]);
    }
    let sandbox = game(&[("map-room_1.dpkdir", &[map(1), needs("tex 2")])]);
    assert_eq!(
        conflicts(&sandbox, "."),
        ["missing-pack: pack `tex 2`, which `map-room_1.dpkdir/DEPS` names, is missing"]
    );
}

#[test]
fn the_engines_take_a_shader_from_different_scripts() {
    let sandbox = game(&[
        (
            "a.pk3",
            &[map(1), script("scripts/z.shader", "map $lightmap")],
        ),
        ("b.pk3", &[script("scripts/a.shader", "map $whiteimage")]),
    ]);
    assert_eq!(floors(&sandbox, "."), ["a.pk3!/scripts/z.shader"]);
    assert_eq!(
        floors(&sandbox, ". --program darkplaces"),
        ["b.pk3!/scripts/a.shader"]
    );
}

#[test]
fn a_pack_alone_does_not_borrow_from_its_neighbours() {
    let sandbox = game(&[
        ("mod/room.pk3", &[map(1)]),
        ("mod/other.pk3", &[floor(1)]),
        ("base/pak0.pk3", &[floor(1)]),
    ]);
    let lacks_floor = |flags: &str| {
        let run = sandbox.run(&format!("audit mod/room.pk3 {flags}"));
        run.out.contains(&format!("`{FLOOR}` has neither"))
    };
    assert!(!lacks_floor(""));
    assert!(lacks_floor("--alone"));
    assert!(!lacks_floor("--alone --search-path base"));
}

#[test]
fn a_replaced_map_is_not_loaded_and_is_reported_once() {
    let sandbox = game(&[("room_b1.pk3", &[map(1)]), ("room_b2.pk3", &[map(2)])]);
    for inputs in [".", "room_b1.pk3", "room_b2.pk3"] {
        assert_eq!(
            conflicts(&sandbox, inputs),
            ["replaced-map: map `maps/room.bsp` wins over a different one in `room_b1.pk3`"]
        );
    }
    let older = sandbox.run("audit --json room_b1.pk3").first_record();
    assert_eq!(older["overridden_by"], "room_b2.pk3!/maps/room.bsp");
}

#[test]
fn a_replaced_image_is_reported_with_the_pack_that_wins() {
    let sandbox = game(&[("room.pk3", &[map(1), floor(1)]), ("z.pk3dir", &[floor(2)])]);
    let own_loss = format!(
        "replaced-asset: `z.pk3dir` has a different image `{FLOOR}`, which wins over the map's own"
    );
    assert_eq!(conflicts(&sandbox, "."), [own_loss]);

    let sandbox = game(&[
        ("mod/room.pk3", &[map(1), floor(1)]),
        ("pak0.pk3", &[floor(2)]),
    ]);
    let note = format!("pack-conflict: image `{FLOOR}` wins over a different one in `pak0.pk3`");
    assert_eq!(conflicts(&sandbox, "mod --search-path pak0.pk3"), [note]);
}

#[test]
fn patches_equal_copies_and_loose_files_are_no_conflicts() {
    let first = [map(1), floor(1)];
    let second = [map(2), floor(2)];
    let patched = game(&[("pak1-maps.pk3", &first), ("pak6-patch.pk3", &second)]);
    assert_eq!(conflicts(&patched, "."), NOTHING);

    let copied = game(&[("a.pk3", &first), ("b.pk3dir", &first), ("c.pk3", &first)]);
    assert_eq!(conflicts(&copied, "."), NOTHING);

    let loose = game(&[("gamedir/a.pk3", &first), ("gamedir", &second)]);
    assert_eq!(conflicts(&loose, "."), NOTHING);

    let base = game(&[("a.pk3", &first), ("b.pk3", &second)]);
    assert_eq!(conflicts(&base, ". --search-path ."), NOTHING);
}

#[test]
fn many_game_folders_and_pack_folders_each_find_their_own_floor() {
    const COUNT: usize = 150;
    let sandbox = game(&[("base/pak0.pk3", &[floor(0)])]);
    let (_, map) = map(1);
    let (floor_name, floor) = floor(1);
    let mut expected = Vec::new();
    for number in 0..COUNT {
        let folder = format!("mods/{number:03}");
        sandbox.write(&format!("{folder}/maps/room.bsp"), &map);
        if number % 2 == 0 {
            sandbox.write(&format!("{folder}/{floor_name}"), &floor);
            expected.push(folder);
        } else {
            expected.push("base/pak0.pk3!".to_owned());
        }
        sandbox.write(&format!("one/{number:03}.pk3dir/maps/{number}.bsp"), &map);
    }
    assert_eq!(floors(&sandbox, "mods --search-path base"), expected);

    sandbox.write(&format!("one/007.pk3dir/{floor_name}"), &floor);
    sandbox.write(&format!("one/070.pk3dir/{floor_name}"), &floor);
    assert_eq!(floors(&sandbox, "one"), ["one/070.pk3dir"; COUNT]);
}

#[test]
fn a_later_release_overrides_a_daemon_map_by_design() {
    let sandbox = game(&[
        ("map-room_1.dpkdir", &[map(1)]),
        ("map-room_2.dpkdir", &[map(2), needs("map-room 1")]),
    ]);
    assert_eq!(conflicts(&sandbox, "."), NOTHING);
    let older = sandbox.run("audit --json map-room_1.dpkdir").first_record();
    assert_eq!(older["overridden_by"], "map-room_2.dpkdir/maps/room.bsp");
}

#[test]
fn a_shader_conflicts_only_if_it_differs() {
    let own = [map(1), script("scripts/room.shader", "map $lightmap")];
    let same = script("scripts/a.shader", "  map  $lightmap // as it was");
    let sandbox = game(&[("room.pk3", &own), ("a.pk3", &[same])]);
    assert_eq!(conflicts(&sandbox, "."), NOTHING);

    // The weakest pack's script wins, unless a stronger pack hides it by its name.
    for (pack, name) in [
        ("a.pk3", "scripts/a.shader"),
        ("z.pk3", "scripts/room.shader"),
    ] {
        let other = script(name, "map $whiteimage");
        let sandbox = game(&[("room.pk3", &own), (pack, &[other])]);
        let own_loss = format!(
            "replaced-asset: `{pack}` has a different shader `{FLOOR}`, which wins over the map's own"
        );
        assert_eq!(conflicts(&sandbox, "."), [own_loss]);
    }
}

#[test]
fn a_dropped_script_is_reported_although_an_image_hides_the_loss() {
    let unclosed = script("scripts/room.shader", "{ map $lightmap");
    let sandbox = game(&[("room.pk3dir", &[map(1), floor(1), unclosed])]);
    assert_eq!(floors(&sandbox, "room.pk3dir/maps"), ["room.pk3dir"]);
    let findings = sandbox.audit("room.pk3dir/maps");
    let is_in_script = |finding: &String| finding.starts_with("room.pk3dir/scripts/room.shader ");
    assert!(findings.iter().any(is_in_script), "{findings:?}");
}
