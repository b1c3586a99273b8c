//! Which program a file is judged by.

use b3dump_testdata::pack::{Method, zip};
use b3dump_testdata::read;

use crate::sandbox::{NOTHING, Sandbox, needing};

fn with_map(path: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(path, read("baseq3/maps/room.bsp"));
    sandbox
}

fn program(sandbox: &Sandbox, arguments: &str) -> String {
    let record = sandbox
        .run(&format!("audit --json {arguments}"))
        .first_record();
    record["program"].as_str().unwrap().to_owned()
}

#[test]
fn marks_tell_the_program_loose_in_a_pack_or_on_the_search_path() {
    let sandbox = with_map("mod/maps/a.bsp");
    sandbox
        .run("audit mod")
        .says(1, "Judged 1 file by ioquake3: the default for IBSP 46.");

    let pack = zip(&[("PROGS.DAT", vec![0])], Method::Stored);
    sandbox.write("base/data.pk3", &pack);
    assert_eq!(program(&sandbox, "mod --search-path base"), "darkplaces");
    sandbox.write("mod/data.pk3", &pack);
    sandbox
        .run("audit mod")
        .says(1, "by darkplaces: there is `data.pk3!/PROGS.DAT`.");

    let sandbox = with_map("maps/a.bsp");
    sandbox.touch(&["maps/a.mapinfo"]);
    assert_eq!(program(&sandbox, "."), "darkplaces");
    assert_eq!(program(&with_map("a_1.dpkdir/maps/a.bsp"), "."), "daemon");
}

#[test]
fn a_flag_wins_over_an_override_and_that_over_the_config_and_the_marks() {
    let sandbox = with_map("old/maps/a.bsp");
    sandbox.write("new/maps/a.bsp", read("baseq3/maps/room.bsp"));
    sandbox.touch(&["new/progs.dat"]);
    let config = "program = 'daemon'\n[[override]]\npaths = ['old/**']\nprogram = 'ioquake3'\n";
    sandbox.write("b3dump.toml", config);
    assert_eq!(program(&sandbox, "new"), "daemon");
    assert_eq!(program(&sandbox, "old"), "ioquake3");
    assert_eq!(program(&sandbox, "old --program darkplaces"), "darkplaces");

    sandbox.write("b3dump.toml", "\nprogram = 'darkplace'");
    let hint = "b3dump.toml:2:11: there is no program `darkplace`; did you mean `darkplaces`?";
    sandbox.run("audit .").says(2, hint);
    sandbox.run("audit --help").says(0, "Nexuiz and Xonotic");
}

#[test]
fn an_override_sets_the_rules_of_its_own_files() {
    let sandbox = Sandbox::new();
    sandbox.write("legacy/a.blend", needing(&["//gone.png"]));
    sandbox.write("new/a.blend", needing(&["//gone.png"]));
    let config = "[[override]]\npaths = ['legacy']\nignore = ['missing-file']\n";
    sandbox.write("b3dump.toml", config);
    assert_eq!(sandbox.audit("."), ["./new/a.blend missing-file"]);
    assert_eq!(sandbox.audit("legacy"), NOTHING);
    assert_eq!(sandbox.audit("legacy --select missing-file").len(), 1);
}
