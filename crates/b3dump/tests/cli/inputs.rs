//! Which files are read, and what is said of those that can't be.

use b3dump_testdata::pack::{Method, zip, zip_fixture};
use b3dump_testdata::{blitz3d, read, studio};

use crate::sandbox::Sandbox;

#[test]
fn a_walk_takes_asset_extensions_in_any_case_and_passes_over_strangers() {
    let sandbox = Sandbox::new();
    for name in [
        "t/a.3DS",
        "t/.hidden/b.blend12",
        "t/c.bak",
        "t/.git/d.3ds",
        "t/a-b/e.mli",
    ] {
        sandbox.write(name, read("crates.3ds"));
    }
    sandbox
        .write("t/people.csv", "name,age\nx,1")
        .write("t/empty.csv", "")
        .write("t/turbo.prj", "Turbo C")
        .write("t/empty.b3d", "");
    assert_eq!(
        sandbox.run("info --json t").column("path"),
        [
            "t/.hidden/b.blend12",
            "t/a-b/e.mli",
            "t/a.3DS",
            "t/empty.b3d"
        ]
    );
    assert_eq!(
        sandbox.run("info --json t --glob *.3ds").column("path"),
        ["t/a.3DS"]
    );
    assert_eq!(
        sandbox
            .run("info --json t -g !a-b -g !.hidden/")
            .column("path"),
        ["t/a.3DS", "t/empty.b3d"]
    );
    assert_eq!(
        sandbox
            .run("info --json t/c.bak t/empty.csv t/people.csv")
            .column("status"),
        ["ok", "ok", "unsupported"]
    );
    sandbox.run("audit t").says(1, "Passed over 3 files");
}

#[test]
fn what_is_no_asset_gets_one_sentence_and_its_own_rule() {
    let crlf = |bytes: Vec<u8>| {
        bytes
            .into_iter()
            .flat_map(|byte| {
                if byte == b'\n' {
                    b"\r\n".to_vec()
                } else {
                    vec![byte]
                }
            })
            .collect::<Vec<_>>()
    };
    let cases: [(&str, Vec<u8>, &str, &str); 7] = [
        ("a.blend", Vec::new(), "empty-file", "the file is empty"),
        (
            "b.blend",
            b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n".into(),
            "lfs-pointer",
            "Git LFS pointer",
        ),
        (
            "c.pk3",
            b"\n<!DOCTYPE html><title>404".into(),
            "not-an-asset",
            "HTML page",
        ),
        ("d.3ds", b"MM\0*\0\0\0\x08".into(), "not-an-asset", "TIFF"),
        (
            "e.bsp",
            b"IBSP\x26\0\0\0".into(),
            "unsupported-format",
            "Quake 2 map (IBSP 38): not supported",
        ),
        ("f.3ds", blitz3d::arm().bytes, "wrong-extension", "Blitz3D"),
        (
            "g.3ds",
            crlf(studio::sized(20)),
            "mangled-line-endings",
            "copied as text",
        ),
    ];
    let sandbox = Sandbox::new();
    for (name, bytes, rule, words) in cases {
        sandbox.write(name, bytes);
        assert!(
            sandbox.audit(name).contains(&format!("{name} {rule}")),
            "{name}: {:?}",
            sandbox.audit(name)
        );
        sandbox
            .run(name)
            .says(i32::from(rule != "wrong-extension"), words);
    }
}

#[test]
fn one_bad_file_never_stops_the_others_and_the_worst_decides_the_exit_status() {
    let sandbox = Sandbox::with(&["arm.b3d"]);
    sandbox.write("cut.blend", &read("old/powerpc.blend")[..900]);
    let run = sandbox.run("info --json cut.blend arm.b3d");
    assert_eq!(
        (run.code, run.column("status")),
        (Some(1), vec!["ok".into(), "damaged".into()])
    );
    sandbox
        .run("cut.blend")
        .says(1, "the file ends at offset 900");
    sandbox.run("tree cut.blend").says(1, "header");
    let run = sandbox.run("info --json absent.b3d arm.b3d");
    assert_eq!(
        (run.code, run.column("status")),
        (Some(2), vec!["unreadable".into(), "ok".into()])
    );
    sandbox
        .run("audit absent.b3d arm.b3d")
        .says(2, "absent.b3d: no such file");
}

#[test]
fn an_archive_is_read_like_a_directory() {
    let members = [
        ("maps/B.bsp", read("baseq3/maps/room.bsp")),
        ("a.b3d", read("arm.b3d")),
        ("textures/wood.png", Vec::new()),
        ("x.txt", Vec::new()),
    ];
    let sandbox = Sandbox::new();
    sandbox
        .write("a.pk3", zip(&members, Method::Deflated))
        .write("b.zip", zip(&members, Method::Stored));
    for io in ["auto", "mmap", "read"] {
        assert_eq!(
            sandbox
                .run(&format!("info --json --io {io} . b.zip"))
                .column("path"),
            [
                "./a.pk3!/a.b3d",
                "./a.pk3!/maps/B.bsp",
                "b.zip!/a.b3d",
                "b.zip!/maps/B.bsp"
            ]
        );
    }
    assert_eq!(
        sandbox.run("get entities[0].message a.pk3!/maps/b.bsp").out,
        "One room\n"
    );
    assert_eq!(
        sandbox.run("info --json a.pk3!/maps").column("path"),
        ["a.pk3!/maps/B.bsp"]
    );
    sandbox.run("a.pk3!/nope.bsp").says(2, "no such member");
    assert_eq!(
        sandbox.audit("b.zip!/a.b3d"),
        [""; 0],
        "its texture is in the archive"
    );
}

#[test]
fn a_folder_in_an_archive_may_be_spelled_with_backslashes() {
    let members = [
        ("m/a/arm.b3d", read("arm.b3d")),
        ("m/a/textures/wood.png", Vec::new()),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", zip(&members, Method::Stored));
    assert_eq!(
        sandbox.run(r"info --json a.zip!/m\a").column("path"),
        ["a.zip!/m/a/arm.b3d"]
    );
    assert_eq!(
        sandbox.audit(r"a.zip!/m\a\"),
        [""; 0],
        "its texture is found"
    );
}

#[test]
fn the_sound_members_of_a_damaged_archive_are_still_read() {
    let (sandbox, file) = (
        Sandbox::new(),
        zip_fixture(
            &[("a.b3d", read("hut.b3d")), ("b.3ds", read("crates.3ds"))],
            Method::Deflated,
        ),
    );
    sandbox
        .write("crc.pk3", file.with("b.3ds.crc", 1))
        .write("cut.pk3", &file.bytes[..file.offset("b.3ds") + 200]);
    let run = sandbox.run("info --json crc.pk3 cut.pk3");
    assert_eq!(
        run.column("status"),
        ["ok", "damaged", "damaged", "ok", "damaged"]
    );
    run.says(1, "CRC");
}

#[test]
fn a_list_of_paths_may_come_from_windows() {
    let sandbox = Sandbox::with(&["arm.b3d", "hut.b3d"]);
    sandbox
        .write("list", "\u{FEFF}hut.b3d\r\n\r\narm.b3d\r\nhut.b3d")
        .write("nul", "hut.b3d\0arm.b3d\0");
    assert_eq!(
        sandbox.run("info --json --files-from list").column("path"),
        ["arm.b3d", "hut.b3d"]
    );
    assert_eq!(
        sandbox
            .run("info --json -0 --files-from nul")
            .column("path"),
        ["arm.b3d", "hut.b3d"]
    );
    sandbox.run("info --files-from nul").says(2, "add -0");
}

#[test]
fn flags_override_the_format_and_the_encoding() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", b"My house\nmore text\nLoad caf\xE9.png");
    sandbox.run("a.txt").says(1, "some text");
    sandbox
        .run("a.txt --format openbve")
        .says(0, "(a guess; --encoding overrides it)");
    sandbox
        .run("a.txt --format openbve --encoding cp1251")
        .says(0, "cafй.png");
}

#[test]
fn a_slip_on_the_command_line_gets_a_suggestion() {
    let sandbox = Sandbox::new();
    sandbox.write("audit", read("arm.b3d"));
    sandbox
        .run("audti .")
        .says(2, "did you mean `b3dump audit`?");
    sandbox.run("audit --selct x .").says(2, "--select");
    sandbox.run("audit").says(2, "write ./audit");
    sandbox.run("./audit").says(0, "Blitz3D");
    sandbox.run("-- audit").says(0, "Blitz3D");
    sandbox.run("--json info audit").says(0, "blitz3d");
}

#[cfg(unix)]
#[test]
fn standard_input_and_pipes_are_read() {
    let sandbox = Sandbox::with(&["scene.blend", "signal.csv"]);
    assert_eq!(
        sandbox
            .shell("cat scene.blend | b3dump get SC.r.xsch -")
            .out,
        "1920\n"
    );
    assert_eq!(
        sandbox
            .shell("cat signal.csv | b3dump --json /dev/stdin")
            .records()[0]["properties"]["dialect"],
        "csv"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn loops_pipes_and_odd_names_are_reported_the_same_in_a_walk_and_from_its_list() {
    let sandbox = Sandbox::new();
    sandbox
        .write("t/d/hut.b3d", read("hut.b3d"))
        .write("outside/hut.b3d", read("hut.b3d"));
    let made = r#"cd t; ln -s .. d/up; ln -s self self; ln -s gone gone.3ds; mkfifo pipe.blend; ln -s d again; ln -s ../outside in; : > "$(printf '\377').bsp""#;
    assert_eq!(sandbox.shell(made).code, Some(0));
    let run = sandbox.run("audit --json t");
    assert_eq!(
        run.findings(),
        [
            "t/d/up symlink-loop",
            "t/gone.3ds unreadable",
            "t/pipe.blend unreadable",
            "t/self symlink-loop",
            "t/\u{FFFD}.bsp empty-file"
        ]
    );
    assert_eq!(
        run.records().last().unwrap()["path_bytes"],
        "742fff2e627370"
    );
    assert_eq!(
        run.column("path")
            .iter()
            .filter(|path| path.ends_with("hut.b3d"))
            .collect::<Vec<_>>(),
        ["t/d/hut.b3d", "t/in/hut.b3d"]
    );
    assert_eq!(
        sandbox.shell("b3dump files -0 t | b3dump audit --json -0 --files-from - --root t"),
        run
    );
    sandbox
        .run("t/pipe.blend")
        .says(2, "a named pipe with nothing to read");
    sandbox.run("/dev/zero").says(2, "not a regular file");
}

#[test]
fn a_glob_has_members_listed_so_that_an_audit_of_the_list_is_the_same() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t/p.pk3",
        zip(
            &[("a.3ds", read("crates.3ds")), ("b.b3d", read("hut.b3d"))],
            Method::Stored,
        ),
    );
    assert_eq!(sandbox.run("files t").out, "t/p.pk3\n");
    assert_eq!(sandbox.run("files t --glob *.b3d").out, "t/p.pk3!/b.b3d\n");
}

#[test]
fn what_macos_leaves_beside_an_asset_is_only_a_note() {
    let sandbox = Sandbox::new();
    sandbox
        .write("t/._a.blend", b"\0\x05\x16\x07\0\x02\0\0Mac OS X        ")
        .run("audit t")
        .says(0, "note[resource-fork]");
}
