//! Which files are read, and what is said of those that can't be.

use b3dump_testdata::{blitz3d, read, studio};

use crate::sandbox::Sandbox;

/// The files that `info` reads with these arguments.
fn paths_read(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let run = sandbox.run(&format!("info --json {arguments}"));
    run.column("path")
}

/// What a transfer in text mode makes of a binary file.
fn with_windows_line_endings(bytes: &[u8]) -> Vec<u8> {
    let mut mangled = Vec::new();
    for &byte in bytes {
        if byte == b'\n' {
            mangled.push(b'\r');
        }
        mangled.push(byte);
    }
    mangled
}

#[test]
fn a_walk_takes_asset_extensions_in_any_case_and_passes_over_other_content() {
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
    sandbox.write("t/people.csv", "name,age\nx,1");
    sandbox.write("t/turbo.prj", "Turbo C");
    sandbox.write("t/empty.csv", "");
    sandbox.write("t/empty.b3d", "");

    let all = [
        "t/.hidden/b.blend12",
        "t/a-b/e.mli",
        "t/a.3DS",
        "t/empty.b3d",
    ];
    assert_eq!(paths_read(&sandbox, "t"), all);
    assert_eq!(paths_read(&sandbox, "t --glob *.3ds"), ["t/a.3DS"]);
    let not_excluded = paths_read(&sandbox, "t -g !a-b -g !.hidden/");
    assert_eq!(not_excluded, ["t/a.3DS", "t/empty.b3d"]);

    // A file that is named is read whatever it is called.
    let named = sandbox.run("info --json t/c.bak t/empty.csv t/people.csv");
    assert_eq!(named.column("status"), ["ok", "ok", "unsupported"]);
    sandbox.run("audit t").says(1, "Passed over 3 files");
}

/// Asserts that an audit of this file reports `rule`, and that its overview holds `words`.
#[track_caller]
fn assert_explained(name: &str, bytes: &[u8], rule: &str, words: &str) {
    let sandbox = Sandbox::new();
    sandbox.write(name, bytes);
    let findings = sandbox.audit(name);
    assert!(findings.contains(&format!("{name} {rule}")), "{findings:?}");
    // Only an asset under a wrong name can still be read.
    let code = if rule == "wrong-extension" { 0 } else { 1 };
    sandbox.run(name).says(code, words);
}

#[test]
fn what_is_no_asset_gets_one_sentence_and_its_own_rule() {
    assert_explained("a.blend", b"", "empty-file", "the file is empty");

    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n";
    assert_explained("b.blend", pointer, "lfs-pointer", "Git LFS pointer");

    let error_page = b"\n<!DOCTYPE html><title>404";
    assert_explained("c.pk3", error_page, "not-an-asset", "HTML page");

    // A big-endian TIFF starts with the same two bytes as a .3ds.
    assert_explained("d.3ds", b"MM\0*\0\0\0\x08", "not-an-asset", "TIFF");

    let words = "Quake 2 map (IBSP 38): not supported";
    assert_explained("e.bsp", b"IBSP\x26\0\0\0", "unsupported-format", words);

    let model = blitz3d::arm().bytes;
    assert_explained("f.3ds", &model, "wrong-extension", "Blitz3D");

    let mangled = with_windows_line_endings(&studio::sized(20));
    assert_explained("g.3ds", &mangled, "mangled-line-endings", "copied as text");
}

#[test]
fn one_bad_file_never_stops_the_others_and_the_worst_decides_the_exit_status() {
    let sandbox = Sandbox::with(&["arm.b3d"]);
    sandbox.write("cut.blend", &read("old/powerpc.blend")[..900]);
    let run = sandbox.run("info --json cut.blend arm.b3d");
    run.exits_with(1);
    assert_eq!(run.column("status"), ["ok", "damaged"]);
    sandbox
        .run("cut.blend")
        .says(1, "the file ends at offset 900");
    sandbox.run("tree cut.blend").says(1, "header");

    let run = sandbox.run("info --json absent.b3d arm.b3d");
    run.exits_with(2);
    assert_eq!(run.column("status"), ["unreadable", "ok"]);
    sandbox
        .run("audit absent.b3d arm.b3d")
        .says(2, "absent.b3d: no such file");
}

#[test]
fn a_list_of_paths_may_come_from_windows() {
    let models = ["arm.b3d", "hut.b3d"];
    let sandbox = Sandbox::with(&models);
    sandbox.write("list", "\u{FEFF}hut.b3d\r\n\r\narm.b3d\r\nhut.b3d");
    assert_eq!(paths_read(&sandbox, "--files-from list"), models);

    sandbox.write("nul", "hut.b3d\0arm.b3d\0");
    assert_eq!(paths_read(&sandbox, "-0 --files-from nul"), models);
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
    let run = sandbox.shell("cat scene.blend | b3dump get SC.r.xsch -");
    assert_eq!(run.out, "1920\n");
    let run = sandbox.shell("cat signal.csv | b3dump --json /dev/stdin");
    assert_eq!(run.first_record()["properties"]["dialect"], "csv");
}

#[cfg(target_os = "linux")]
#[test]
fn loops_pipes_and_odd_names_are_reported_the_same_in_a_walk_and_from_its_list() {
    let sandbox = Sandbox::new();
    sandbox.write("t/d/hut.b3d", read("hut.b3d"));
    sandbox.write("outside/hut.b3d", read("hut.b3d"));
    let oddities = r#"set -e
        cd t
        ln -s .. d/up
        ln -s self self
        ln -s gone gone.3ds
        mkfifo pipe.blend
        ln -s d again
        ln -s ../outside in
        touch "$(printf '\377').bsp""#;
    sandbox.shell(oddities).exits_with(0);

    let walked = sandbox.run("audit --json t");
    let findings = [
        "t/d/up symlink-loop",
        "t/gone.3ds unreadable",
        "t/pipe.blend unreadable",
        "t/self symlink-loop",
        "t/\u{FFFD}.bsp empty-file",
    ];
    assert_eq!(walked.findings(), findings);
    // A name that is not UTF-8 is given in hex too.
    let last = walked.records().pop().unwrap();
    assert_eq!(last["path_bytes"], "742fff2e627370");
    // `again` leads to a folder that the walk has seen, and `in` to one that it has not.
    let mut huts = walked.column("path");
    huts.retain(|path| path.ends_with("hut.b3d"));
    assert_eq!(huts, ["t/d/hut.b3d", "t/in/hut.b3d"]);

    let listed =
        sandbox.shell("b3dump files -0 t | b3dump audit --json -0 --files-from - --root t");
    assert_eq!(listed, walked);
    sandbox
        .run("t/pipe.blend")
        .says(2, "a named pipe with nothing to read");
    sandbox.run("/dev/zero").says(2, "not a regular file");
}

#[test]
fn what_macos_leaves_beside_an_asset_is_only_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("t/._a.blend", b"\0\x05\x16\x07\0\x02\0\0Mac OS X        ");
    sandbox.run("audit t").says(0, "note[resource-fork]");
}
