//! `rescue`, and reading a cut file with `--sdna-from`.

use b3dump_testdata::blend::{Layout, scene};
use b3dump_testdata::pack;
use serde_json::json;

use crate::sandbox::Sandbox;

/// A folder with `a.blend`, which is cut within its material, and the whole file as `donor`.
fn with_donor(donor: &str) -> Sandbox {
    let whole = scene(Layout::LITTLE_64).finish();
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", &whole.bytes[..whole.offset("400.r")]);
    sandbox.write(donor, pack::gzip(&whole.bytes));
    sandbox
}

#[test]
fn a_rescue_says_what_was_saved_and_lost() {
    let sandbox = with_donor("a.blend1");
    let run = sandbox.run("rescue a.blend -o out.blend");
    run.says(
        0,
        "out.blend: rescued from a.blend, with the SDNA of a.blend1",
    );
    run.says(0, "saved   1 mesh, 2 objects, 1 scene");
    run.says(0, "lost    MA[Canvas], whose end");
    run.says(0, "pointers lead nowhere in OB[Sail]");
    run.says(
        0,
        "a.blend1 has these, for File > Append: MA[Canvas], IM[flag]",
    );
    sandbox.run("get ME.totvert out.blend").says(0, "3");

    let record = sandbox
        .run("rescue a.blend -o again.blend --json")
        .first_record();
    assert_eq!(record["status"], "rescued");
    assert_eq!(record["cut"], "MA[Canvas]");
    assert_eq!(
        record["lost_pointers"],
        json!([{"holder": "OB[Sail]", "count": 1}])
    );
    assert_eq!(sandbox.read("again.blend"), sandbox.read("out.blend"));
}

#[test]
fn backups_come_before_neighbours_and_misfits_are_passed_over() {
    let sandbox = with_donor("z.blend");
    let donor_of = |file: &str| {
        let run = sandbox.run(&format!("rescue {file} -o out/a.blend --force --json"));
        run.first_record()["donor"].clone()
    };
    sandbox.touch(&["out/keep", "b.blend"]);
    sandbox.write("a.blend1", scene(Layout::BIG_32).finish().bytes);
    assert_eq!(donor_of("a.blend"), "z.blend");

    for name in ["0.blend", "a.blend10", "a.blend2"] {
        sandbox.write(name, sandbox.read("z.blend"));
    }
    assert_eq!(donor_of("a.blend"), "a.blend2");
    sandbox.write("z.blend@", sandbox.read("a.blend"));
    assert_eq!(donor_of("z.blend@"), "z.blend");
}

#[test]
fn nothing_is_written_without_a_rescue() {
    let sandbox = with_donor("far/whole.blend");
    sandbox.write("far/other.blend", scene(Layout::LITTLE_32).finish().bytes);
    sandbox.write("short.blend", &sandbox.read("a.blend")[..10]);
    sandbox.write("hut.b3d", b3dump_testdata::read("hut.b3d"));
    let rescue = |rest: &str| sandbox.run(&format!("rescue -o out.blend {rest}"));
    rescue("a.blend").says(1, "save any file with Blender");
    rescue("a.blend --sdna-from far/other.blend").says(1, "doesn't fit: it is from");
    rescue("a.blend --sdna-from a.blend").says(2, "no whole SDNA");
    rescue("a.blend --sdna-from gone.blend").says(2, "gone.blend");
    rescue("short.blend").says(1, "nothing can be saved");
    rescue("hut.b3d").says(1, "only a .blend");
    rescue("far/whole.blend").says(0, "not cut short");
    assert_eq!(rescue("a.blend --json").first_record()["status"], "refused");
    assert!(!sandbox.path("out.blend").exists());
}

#[test]
fn no_input_and_no_backup_is_overwritten() {
    let sandbox = with_donor("donor.blend");
    sandbox.touch(&["a.blend1", "old.blend"]);
    for kept in ["a.blend", "a.blend1", "donor.blend"] {
        let before = sandbox.read(kept);
        let run = sandbox.run(&format!("rescue a.blend -o {kept} --force"));
        run.says(2, "left as it is");
        assert_eq!(sandbox.read(kept), before);
    }
    sandbox
        .run("rescue a.blend -o old.blend")
        .says(2, "--force");
    sandbox
        .run("rescue a.blend -o old.blend --force")
        .exits_with(0);
}

#[test]
fn other_commands_read_a_cut_file_with_a_donor() {
    let sandbox = Sandbox::with(&["scene.blend", "hut.b3d"]);
    let whole = sandbox.read("scene.blend");
    sandbox.write("cut.blend", &whole[..whole.len() - 5_000]);
    let with_donor = |line: &str| sandbox.run(&format!("{line} --sdna-from scene.blend"));
    for line in ["get OB.loc", "get ME.totvert"] {
        let expected = sandbox.run(&format!("{line} scene.blend")).out;
        let found = with_donor(&format!("{line} cut.blend")).out;
        assert_eq!(found.replace("cut.blend", "scene.blend"), expected);
    }
    with_donor("tree --from SC.r.xsch cut.blend").says(1, "xsch");
    with_donor("export cut.blend -o cut.glb").says(1, "triangles");
    sandbox.run("export scene.blend -o whole.glb").exits_with(0);
    assert_eq!(
        sandbox.read("cut.glb").len(),
        sandbox.read("whole.glb").len()
    );
    with_donor("extract cut.blend -o parts").says(1, ".obj");
    with_donor("info hut.b3d").exits_with(0);

    sandbox.write("old.blend", scene(Layout::BIG_32).finish().bytes);
    let misfit = sandbox.run("tree cut.blend --sdna-from old.blend");
    misfit.says(1, "the donor doesn't fit");
}

#[test]
fn only_a_cut_blend_points_to_rescue() {
    let sandbox = with_donor("a.blend1");
    sandbox.run("audit a.blend").says(1, "`b3dump rescue`");
    sandbox.write("crates.3ds", &b3dump_testdata::read("crates.3ds")[..200]);
    let run = sandbox.run("audit crates.3ds");
    run.says(1, "truncated");
    assert!(!run.out.contains("rescue"));
}
