//! A file that is too large for the memory costs only itself, and what has no end is cut off.

use b3dump_testdata::blend::multiplied;
use b3dump_testdata::bsp::{Room, Variant};
use b3dump_testdata::pack::{Method, zip};
use b3dump_testdata::{blitz3d, media, studio};

use crate::sandbox::{Run, Sandbox};

const REFUSAL: &str = "over the memory limit of this process";

fn run_within(sandbox: &Sandbox, mebibytes: usize, line: &str) -> Run {
    let kibibytes = mebibytes * 1024;
    sandbox.shell(&format!("ulimit -d {kibibytes}; b3dump -j 2 {line}"))
}

/// A folder `in` with `large` between two good files.
fn among_good_files(large: &str, bytes: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.3ds", studio::sized(1));
    sandbox.write(&format!("in/{large}"), bytes);
    sandbox.write("in/z.b3d", blitz3d::sized(1));
    sandbox
}

fn assert_only_it_is_not_shown(sandbox: &Sandbox, large: &str) {
    for (command, extension) in [("export", "glb"), ("preview --size 32", "png")] {
        let run = run_within(sandbox, 48, &format!("{command} in -o {extension}/"));
        run.says(1, &format!("in/{large}: {REFUSAL}"));
        let others = [format!("a.{extension}"), format!("z.{extension}")];
        assert_eq!(sandbox.list(extension), others);
    }
}

#[test]
fn a_scene_that_is_too_large_is_the_only_one_that_fails() {
    let cases = [
        ("m.blend", multiplied::subdivided(10)),
        ("m.blend", multiplied::arrayed(2_000_000)),
        ("m.blend", multiplied::instanced(3, 90)),
        ("m.3ds", studio::sized(25_000)),
        ("m.b3d", blitz3d::sized(25_000)),
    ];
    for (name, bytes) in cases {
        assert_only_it_is_not_shown(&among_good_files(name, bytes), name);
    }
}

#[test]
fn so_is_one_with_an_image_that_is_too_large() {
    const RLE_TRUE_COLOR: u8 = 10;
    let sandbox = among_good_files("m.b3d", "Cube 1,1,1\nLoad m.tga\n");
    sandbox.write("in/m.tga", media::tga_of(RLE_TRUE_COLOR, 24, 4096, 4096));
    assert_only_it_is_not_shown(&sandbox, "m.b3d");
}

#[test]
fn an_audit_makes_a_finding_of_it_and_goes_on() {
    let vertices = "CreateMeshBuilder\n".to_owned() + &"AddVertex,0,0,0\n".repeat(1_500_000);
    let member = [("m.bsp", vec![0; 60 << 20])];
    let cases = [
        ("m.csv", "in/m.csv", vertices.into_bytes()),
        ("m.pk3", "in/m.pk3!/m.bsp", zip(&member, Method::Deflated)),
    ];
    for (name, path, bytes) in cases {
        let sandbox = among_good_files(name, bytes);
        let run = run_within(&sandbox, 32, "audit --json --select limit-exceeded in");
        run.says(1, REFUSAL);
        assert_eq!(run.findings(), [format!("{path} limit-exceeded")]);
        assert_eq!(run.column("path")[..3], ["in/a.3ds", path, "in/z.b3d"]);
        for command in ["audit", "deps", "info", "tree"] {
            run_within(&sandbox, 32, &format!("{command} {path}")).says(1, REFUSAL);
        }
    }
}

/// Under some of the caps `line` must be refused, and under none may it abort or leave a file.
#[track_caller]
fn assert_refused_and_never_aborted(sandbox: &Sandbox, line: &str) {
    let mut refusals = 0;
    for mebibytes in [18, 22, 26, 30] {
        let run = run_within(sandbox, mebibytes, line);
        assert!(matches!(run.code, Some(0..=2)), "{mebibytes}: {}", run.err);
        let has_written = sandbox.list(".").iter().any(|name| name != "in");
        if run.err.contains(REFUSAL) || run.out.contains(REFUSAL) {
            refusals += 1;
            assert!(!has_written, "{mebibytes}: {:?}", sandbox.list("."));
        }
        sandbox.shell("rm -rf out*");
    }
    assert!(refusals > 0, "`{line}` fits every cap");
}

#[test]
fn a_file_of_very_many_ids_is_refused_by_each_command() {
    let whole = multiplied::tiles(30_000);
    let sandbox = Sandbox::new();
    sandbox.write("in/cut.blend", &whole[..whole.len() * 9 / 10]);
    sandbox.write("in/whole.blend", whole);
    sandbox.write("in/small.blend", multiplied::tiles(1));
    for line in [
        "rescue in/cut.blend --sdna-from in/small.blend -o out.blend",
        "pack in/whole.blend -o out",
        "diff in/small.blend in/whole.blend",
        "get OB.type in/whole.blend",
        "tree in/whole.blend",
    ] {
        assert_refused_and_never_aborted(&sandbox, line);
    }
}

#[test]
fn so_is_a_map_beside_a_script_of_very_many_shaders() {
    let shader = |number| format!("textures/{number}\n{{\n{{\nmap {number}.tga\n}}\n}}\n");
    let sandbox = Sandbox::new();
    sandbox.write("in/maps/room.bsp", Room::new(Variant::Ibsp46).build().bytes);
    let script: String = (0..100_000).map(shader).collect();
    sandbox.write("in/scripts/many.shader", script);
    for line in [
        "audit in/maps/room.bsp --json",
        "audit in/scripts/many.shader --json",
        "pack in/maps/room.bsp -o out.pk3 --allow-missing",
    ] {
        assert_refused_and_never_aborted(&sandbox, line);
    }
}

#[test]
fn an_endless_stream_stops_at_its_limit() {
    let sandbox = Sandbox::new();
    // It is one letter from `-`.
    sandbox.touch(&["g"]);
    let cases = [
        ("yes | b3dump -", 1),
        ("yes | b3dump audit -", 1),
        ("yes | b3dump tree /dev/stdin", 1),
        ("b3dump info --files-from /dev/zero", 2),
        ("yes | b3dump report -", 2),
    ];
    for (line, code) in cases {
        let run = sandbox.shell(&format!("{line} --max-piped 1K"));
        run.says(code, "limit of 1,024 bytes (--max-piped raises it)");
        assert!(!run.err.contains("did you mean"), "{run:?}");
    }
    let capped = sandbox.shell("ulimit -d 65536; yes | b3dump -");
    capped.says(1, REFUSAL);
    assert!(!capped.err.contains("did you mean"), "{capped:?}");
    sandbox.run("/dev/zero").says(2, "not a regular file");

    let at_the_limit = sandbox.shell("echo Cube 1,1,1 | b3dump - --format openbve --max-piped 11");
    at_the_limit.says(0, "12 triangles");
}
