//! Limits let through what artists save, and a project can set them.

use b3dump_testdata::hostile::{PICTURE_HEADER, flat_images, one_zstd_frame};
use b3dump_testdata::pack;

use crate::sandbox::Sandbox;

/// Two images of 40 MiB, in gzip and in zstd.
fn with_two_images(header: &[u8]) -> [Vec<u8>; 2] {
    let plain = flat_images(header, &[40, 40], <[u8]>::to_vec);
    [pack::gzip(&plain), one_zstd_frame(&plain)]
}

#[test]
fn flat_images_are_read_however_well_they_pack_and_zeros_are_not() {
    let sandbox = Sandbox::new();
    for file in with_two_images(PICTURE_HEADER) {
        sandbox.write("a.blend", file);
        sandbox.run("info a.blend").exits_with(0);
        sandbox.run("get IM[1].id.name a.blend").says(0, "IM102");
        sandbox
            .run("info a.blend --max-unpacked 70M")
            .says(1, "unpacked size limit");
    }
    for file in with_two_images(b"") {
        sandbox.write("a.blend", file);
        sandbox.run("info a.blend").says(1, "unpack ratio limit");
    }
}

#[test]
fn the_nearest_config_sets_limits_and_a_flag_wins() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    sandbox.write("art/d/a.blend", sandbox.read("scene.blend"));
    for amount in ["102_400", "'100K'", "\"100 KiB\""] {
        let config = format!("[limits]\nmax-unpacked = {amount}");
        sandbox.write("art/b3dump.toml", config);
        sandbox.run("info art").says(1, "limit of 102,400 bytes");
    }
    for command in [
        "FILE",
        "tree FILE",
        "get header FILE",
        "at FILE 0",
        "sdna FILE",
        "diff FILE FILE",
        "extract FILE -o out --force",
        "preview FILE -o a.png",
    ] {
        let line = command.replace("FILE", "art/d/a.blend");
        let run = sandbox.run(&line);
        let said = run.out + &run.err;
        assert!(said.contains("limit of 102,400 bytes"), "{line}: {said}");
    }
    sandbox.run("info art --max-unpacked 1G").exits_with(0);
    sandbox.run("info scene.blend").exits_with(0);
}

#[test]
fn each_key_sets_the_limit_of_its_flag() {
    let sandbox = Sandbox::with(&["baseq3/pak0.pk3", "hut.b3d"]);
    sandbox.write("all.b3d", "Cylinder 1000,1,1,1\n");
    for (command, key, amount) in [
        ("info baseq3/pak0.pk3", "max-members", 2),
        ("info hut.b3d", "max-vertices", 9),
        ("info hut.b3d", "max-text", 99),
        ("preview all.b3d -o a.png", "max-work", 0),
        ("extract all.b3d -o . --force", "max-geometry", 0),
    ] {
        sandbox.write("b3dump.toml", format!("limits.{key} = {amount}"));
        sandbox
            .run(command)
            .says(1, &format!("(--{key} raises it)"));
    }
    sandbox.write("zeros.blend", flat_images(b"", &[80], one_zstd_frame));
    sandbox.write("b3dump.toml", "limits.max-ratio = '1M'");
    sandbox.run("info zeros.blend").exits_with(0);
}

#[test]
fn a_wrong_limit_stops_an_audit_but_not_a_look_into_a_file() {
    let sandbox = Sandbox::with(&["hut.b3d"]);
    for (line, complaint) in [
        (
            "max_ratio = 1",
            "2:1: `max_ratio` is no limit; did you mean `max-ratio`?",
        ),
        ("--max-work = 1", "did you mean `max-work`?"),
        ("members = 1", "did you mean `max-members`?"),
        ("depth = 1", "there are max-unpacked, max-ratio"),
        ("max-ratio = -1", "2:13: write a whole number"),
        ("max-ratio = 1.5", "write a whole number"),
        ("max-ratio = 'lots'", "write a whole number"),
    ] {
        sandbox.write("b3dump.toml", format!("[limits]\n{line}"));
        sandbox.run("audit hut.b3d").says(2, complaint);
        sandbox.run("info hut.b3d").says(0, complaint);
    }

    sandbox.write("b3dump.toml", "ignor = []\nlimits.max-vertices = 9");
    sandbox.run("info hut.b3d").says(1, "vertices limit of 9");
}

#[test]
fn a_long_text_is_refused_before_it_is_read_whole() {
    let sandbox = Sandbox::with(&["scene.blend"]);
    // The member is 48 MB, and the stream never ends.
    let object = "CreateMeshBuilder\n".repeat(2_700_000).into_bytes();
    sandbox.write("a.csv", &object);
    let archive = pack::zip(&[("a.csv", object)], pack::Method::Deflated);
    sandbox.write("a.zip", archive);
    for command in [
        "b3dump info a.csv",
        "b3dump info a.csv --io read",
        "b3dump info a.zip",
        "yes CreateMeshBuilder | b3dump info -",
        "yes CreateMeshBuilder | b3dump info /dev/stdin",
    ] {
        let run = sandbox.shell(&format!("ulimit -d 40000\n{command} -j 1 --max-text 5M"));
        run.says(
            1,
            "text size limit of 5,242,880 bytes (--max-text raises it)",
        );
    }
    let binary = sandbox.run("info scene.blend --io read --max-text 1");
    binary.exits_with(0);
}
