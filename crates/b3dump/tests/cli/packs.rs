//! What is wrong with a pack itself.

use b3dump_testdata::bsp::{Room, SHADERS, Variant, game_files};
use b3dump_testdata::media;
use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox};

type Members<'name> = Vec<(&'name str, Vec<u8>)>;

const END_RECORD_SIZE: usize = 22;

fn map() -> Vec<u8> {
    Room::new(Variant::Ibsp46).build().bytes
}

/// The map comes first, then all that it needs, and then `others`.
fn pack<'name>(map_name: &'name str, others: Members<'name>) -> Vec<u8> {
    let members = [vec![(map_name, map())], game_files(), others].concat();
    zip(&members, Method::Stored)
}

fn with_pack(bytes: Vec<u8>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("room.pk3", bytes);
    sandbox
}

fn with_files(others: Members<'_>) -> Sandbox {
    with_pack(pack("maps/room.bsp", others))
}

fn media_file(name: &str) -> (&str, Vec<u8>) {
    (name, media::named(name))
}

/// Overwrites bytes of the first member's header, and of its entry in the directory.
fn patched(mut pack: Vec<u8>, header: &[(usize, &[u8])], entry: &[(usize, &[u8])]) -> Vec<u8> {
    let directory = pack.windows(4).position(|bytes| bytes == b"PK\x01\x02");
    for (start, patches) in [(0, header), (directory.unwrap(), entry)] {
        for (offset, bytes) in patches {
            pack[start + offset..][..bytes.len()].copy_from_slice(bytes);
        }
    }
    pack
}

/// Puts zip64's end record and its locator before the plain end record, which stays right.
fn with_zip64_end(mut pack: Vec<u8>) -> Vec<u8> {
    let end = pack.split_off(pack.len() - END_RECORD_SIZE);
    let widened = |field: &[u8]| [field, &[0; 8][field.len()..]].concat();
    let record_offset = pack.len() as u64;
    let parts: [&[u8]; 11] = [
        b"PK\x06\x06",
        &44_u64.to_le_bytes(),
        &[45, 0, 45, 0, 0, 0, 0, 0, 0, 0, 0, 0], // versions and disks
        &widened(&end[8..10]),
        &widened(&end[10..12]),
        &widened(&end[12..16]),
        &widened(&end[16..20]),
        b"PK\x06\x07\0\0\0\0",
        &record_offset.to_le_bytes(),
        &1_u32.to_le_bytes(),
        &end,
    ];
    [pack, parts.concat()].concat()
}

#[test]
fn zip64_is_an_error_only_where_a_plain_reader_fails() {
    const ERROR: [&str; 1] = ["room.pk3 pack-needs-zip64"];
    let plain = pack("maps/room.bsp", Vec::new());
    assert_eq!(with_pack(with_zip64_end(plain.clone())).audit("."), ERROR);

    let version: (usize, &[u8]) = (6, &[45]);
    let marks: (usize, &[u8]) = (18, &[0xFF; 8]);
    let sizes_come_later: (usize, &[u8]) = (6, &[8]);
    let marked = patched(plain.clone(), &[marks], &[version]);
    assert_eq!(with_pack(marked).audit("."), ERROR);
    let streamed = patched(plain.clone(), &[marks, sizes_come_later], &[version]);
    assert_eq!(with_pack(streamed).audit("."), NOTHING);
    assert_eq!(
        with_pack(patched(plain, &[], &[version])).audit("."),
        NOTHING
    );
}

#[test]
fn a_zip64_neighbour_matters_only_if_the_map_uses_it() {
    let sandbox = Sandbox::new();
    sandbox.write("maps/room.bsp", map());
    for (name, members) in [
        ("a.pk3", game_files()),
        ("b.pk3", vec![media_file("b.png")]),
    ] {
        sandbox.write(name, with_zip64_end(zip(&members, Method::Stored)));
    }
    assert_eq!(sandbox.audit("maps"), ["a.pk3 pack-needs-zip64"]);
}

#[test]
fn a_map_needs_a_method_that_the_engine_has() {
    let plain = pack("maps/room.bsp", Vec::new());
    let sandbox = with_pack(patched(plain, &[(8, &[14])], &[(10, &[14])]));
    assert_eq!(
        sandbox.audit("."),
        ["./room.pk3!/maps/room.bsp map-packing-method"]
    );
    sandbox.run("audit .").says(1, "LZMA");
}

#[test]
fn a_map_must_be_under_maps() {
    let wrapped = pack("My/maps/room.bsp", vec![("My/maps/hall.bsp", map())]);
    let sandbox = with_pack(wrapped.clone());
    assert_eq!(sandbox.audit("."), ["room.pk3 map-outside-maps"]);
    sandbox.run("audit .").says(1, "zip what is in `My`");

    let at_top = with_pack(pack("room.bsp", Vec::new()));
    at_top.run("audit .").says(1, "store it as `maps/room.bsp`");
    assert_eq!(
        with_pack(pack("MAPS/mp/room.bsp", Vec::new())).audit("."),
        NOTHING
    );

    let climbing = with_pack(pack("maps/../../up.bsp", Vec::new()));
    assert_eq!(climbing.audit("."), ["room.pk3 map-outside-maps"]);
    assert_eq!(
        climbing.run("audit --json .").records()[1]["needed_by"][0],
        "room.pk3!/up.bsp"
    );

    sandbox.write("plain.zip", wrapped);
    let findings = sandbox.audit("plain.zip").join("\n");
    assert!(!findings.contains("map-outside-maps"), "{findings}");
}

#[test]
fn a_member_stays_in_its_archive_whatever_its_name() {
    let room = Room::new(Variant::Ibsp46).unlit().build().bytes;
    for name in ["maps/../../up.bsp", "/up.bsp", "..\\..\\up.bsp"] {
        let sandbox = Sandbox::new();
        sandbox.write("in/a.pk3", zip(&[(name, room.clone())], Method::Stored));
        sandbox.run("audit in/a.pk3 --sarif s.json --write-baseline b.json");
        for output in ["s.json", "b.json"] {
            let text = sandbox.read_text(output);
            assert!(text.contains("a.pk3!/up.bsp\""), "{name}: {text}");
        }
        // The path that they give opens the member.
        sandbox.run("info in/a.pk3!/up.bsp").exits_with(0);

        let made = sandbox.shell(
            "b3dump export in/a.pk3 -o out/a/ > /dev/null
            b3dump pack in/a.pk3 -o out/b --allow-missing > /dev/null
            find . -name 'up.*' | cut -d/ -f2,3 | sort",
        );
        assert_eq!(made.out, "out/a\nout/b\n", "{name}");
    }
}

#[test]
fn a_baseline_that_has_a_member_outside_its_archive_still_accepts_its_findings() {
    let room = Room::new(Variant::Ibsp46).unlit().build().bytes;
    let sandbox = Sandbox::new();
    sandbox.write("a.pk3", zip(&[("maps/../../up.bsp", room)], Method::Stored));
    sandbox.run("audit . --write-baseline b.json");
    assert_ne!(sandbox.audit("."), NOTHING);
    let as_released = sandbox.read_text("b.json").replace("a.pk3!/up", "up");
    sandbox.write("b.json", as_released);
    assert_eq!(sandbox.audit(". --baseline b.json"), NOTHING);
}

#[test]
fn a_dpk_is_walked_like_a_pk3() {
    let sandbox = Sandbox::new();
    sandbox.write("room_1.dpk", pack("maps/room.bsp", Vec::new()));
    let paths = sandbox.run("audit --json .").column("path");
    assert!(
        paths.contains(&"./room_1.dpk!/maps/room.bsp".to_owned()),
        "{paths:?}"
    );
}

#[test]
fn an_arena_must_name_the_right_map() {
    const NOTE: [&str; 1] = ["room.pk3!/scripts/room.arena arena-wrong-map"];
    let with_arena = |text: &str| {
        let sandbox = with_files(vec![("scripts/room.arena", text.into())]);
        sandbox.write("maps/hall.bsp", map());
        sandbox
    };
    let other = with_arena("// map room\r\n{\r\n  map \"hall\"\r\n}");
    assert_eq!(other.audit("room.pk3"), NOTE);
    other.run("audit room.pk3").says(0, "at 3:8");
    assert_eq!(other.audit("."), NOTHING);

    assert_eq!(
        with_arena("{ MAP Room }\n{ map hall }").audit("room.pk3"),
        NOTHING
    );
    assert_eq!(
        with_arena("{ map room }\n{ map gone }").audit("room.pk3"),
        NOTE
    );
    let glued = with_arena("{map room }").audit("room.pk3");
    assert_eq!(glued, ["room.pk3!/scripts/room.arena arena-syntax"]);
}

#[test]
fn files_that_no_map_loads_are_one_note() {
    let shader = "textures/room/spare\n{\n{\nmap textures/room/fire.png\n}\n}\n";
    let sandbox = with_files(vec![
        ("scripts/spare.shader", shader.into()),
        ("readme.txt", "textures/room/old.png".into()),
        ("maps/room.map", "room/old".into()),
        ("models/lamp.skin", "bulb,textures/room/bulb.png".into()),
        media_file("textures/room/bulb.png"),
        media_file("textures/room/fire.png"),
        media_file("textures/room/old.png"),
        media_file("textures/room/floor_norm.png"),
        media_file("levelshots/hall.jpg"),
        media_file("sound/player/jump.wav"),
    ]);
    assert_eq!(sandbox.audit("room.pk3"), ["room.pk3 unused-in-pack"]);
    let run = sandbox.run("audit room.pk3");
    run.says(0, "2 files (");
    run.says(
        0,
        "loads: `textures/room/fire.png`, `textures/room/old.png`",
    );
    assert_eq!(sandbox.audit("."), NOTHING);
}

#[test]
fn no_file_is_called_unused_in_doubt() {
    let is_noted = |sandbox: &Sandbox| {
        sandbox
            .audit("room.pk3")
            .join("")
            .contains("unused-in-pack")
    };
    let mut cut_map = map();
    cut_map.truncate(cut_map.len() / 2);
    for doubt in [
        ("vm/cgame.qvm", b"code".to_vec()),
        ("maps/hall.bsp", b"no map".to_vec()),
        ("maps/hall.bsp", cut_map),
        ("scripts/open.shader", b"textures/a\n{\n{\n".to_vec()),
    ] {
        let name = doubt.0;
        let sandbox = with_files(vec![media_file("textures/room/old.png"), doubt]);
        assert!(!is_noted(&sandbox), "{name}");
    }

    // Without the other pack, the map loads its own shader's image again.
    let sandbox = with_files(Vec::new());
    let script = SHADERS.replace("glow", "floor").into_bytes();
    let hiding = [
        ("scripts/room.shader", script),
        media_file("music/theme.ogg"),
    ];
    sandbox.write("z.pk3", zip(&hiding, Method::Stored));
    assert!(!is_noted(&sandbox));
}
