//! Whole files that load further ones, and those that nothing leads to.

use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::Sandbox;

const TRAIN: &str = "BVE2000000\n#CAR\n40\n1\n";

fn object(texture: &str) -> String {
    format!("CreateMeshBuilder\nCube,1,1,1\nLoadTexture,{texture}\n")
}

/// A train whose car is a circle of two animated objects, with an object that nothing names.
fn train() -> [(&'static str, String); 6] {
    [
        ("train.dat", TRAIN.into()),
        ("extensions.cfg", "[Car0]\nObject = Car.animated\n".into()),
        ("car.animated", "[Include]\ndoor.animated\n".into()),
        (
            "door.animated",
            "[Include]\ncar.animated\n[Object]\nStates = door.csv\n".into(),
        ),
        ("door.csv", object("door.png")),
        ("spare.csv", object("spare.png")),
    ]
}

fn with_train() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, text) in train() {
        sandbox.write(&format!("t/{name}"), text);
    }
    sandbox
}

fn not_loaded(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let mut records = sandbox.run(&format!("audit --json {arguments}")).records();
    records.retain(|record| record["loaded"] == false);
    let paths = records
        .iter()
        .map(|record| record["path"].as_str().unwrap());
    paths.map(String::from).collect()
}

#[test]
fn a_chain_is_followed_through_a_circle_and_each_fault_is_reported_once() {
    let sandbox = with_train();
    assert_eq!(sandbox.audit("t/train.dat"), ["t/door.csv missing-file"]);
    let run = sandbox.run("audit --json t/train.dat");
    assert_eq!(run.records()[1]["needed_by"][0], "t/door.animated");
    assert_eq!(
        sandbox.audit("t"),
        ["t/door.csv missing-file", "t/spare.csv missing-file"]
    );
}

#[test]
fn deps_follows_a_chain() {
    let sandbox = with_train();
    sandbox.touch(&["t/door.png"]);
    sandbox
        .run("deps t/train.dat --json")
        .says(0, r#""via":"t/door.csv""#);
    let users = sandbox.run("deps t --users-of t/door.png --paths");
    assert_eq!(
        users.out,
        "t/car.animated\nt/door.animated\nt/door.csv\nt/train.dat\n"
    );
}

#[test]
fn what_no_train_leads_to_is_not_loaded_whichever_files_are_named() {
    let sandbox = with_train();
    assert_eq!(not_loaded(&sandbox, "t"), ["t/spare.csv"]);
    assert_eq!(
        not_loaded(&sandbox, "--root t t/door.csv t/spare.csv"),
        ["t/spare.csv"]
    );

    let members = train().map(|(name, text)| (name, text.into_bytes()));
    sandbox.write("t.zip", zip(&members, Method::Stored));
    assert_eq!(not_loaded(&sandbox, "t.zip"), ["t.zip!/spare.csv"]);
}

#[test]
fn in_doubt_an_object_is_loaded() {
    let sandbox = with_train();
    assert!(not_loaded(&sandbox, "t/spare.csv").is_empty());
    sandbox.write(
        "t/Route/a.csv",
        "version https://git-lfs.github.com/spec/v1\n",
    );
    assert!(not_loaded(&sandbox, "t").is_empty());
}

#[test]
fn a_split_audit_adds_up_to_one_run() {
    let sandbox = with_train();
    let parts = ["t/car.animated", "t/spare.csv", "t/train.dat"];
    let saved = parts.map(|part| sandbox.run(&format!("audit --json --root t {part}")).out);
    sandbox.write("saved.jsonl", saved.concat());
    let whole = sandbox.run(&format!("audit --json --root t {}", parts.join(" ")));
    whole.says(1, "door.png");
    assert_eq!(sandbox.run("report --json saved.jsonl"), whole);
}

#[test]
fn a_path_in_an_included_file_is_reported_there() {
    let sandbox = Sandbox::new();
    sandbox.touch(&["Railway/Object/notes.txt", "Railway/Sound/notes.txt"]);
    let route = "With Route\n.Gauge 1435\nWith Structure\n$Include(List.csv)\nWith Track\n0\n";
    sandbox.write("Railway/Route/line.csv", route);
    sandbox.write("Railway/Route/list.csv", "\n.FreeObj(0) hut.csv\n");
    assert_eq!(
        sandbox.audit("Railway"),
        ["Railway/Route/list.csv missing-file"]
    );
}

#[test]
fn a_missing_file_gets_its_further_lines_and_its_nearest_namesake() {
    let sandbox = Sandbox::new();
    sandbox.write("z/car/a.csv", object("plate.png").repeat(3));
    sandbox.touch(&["a/plate.png", "z/b/deep/plate.png", "z/old/plate.png"]);
    let run = sandbox.run("audit . --json");
    run.says(1, "3 files have that name, such as `z/old/plate.png`");
    run.says(1, "also named on lines 6, 9");
}

#[test]
fn a_walk_passes_over_a_file_that_only_shares_a_claimed_name() {
    let sandbox = Sandbox::new();
    sandbox.write("model/train.dat", "1 3:0.5 7:0.25\n");
    assert!(sandbox.audit("model").is_empty());
}

#[cfg(unix)]
#[test]
fn links_that_loop_give_a_file_few_spellings() {
    let sandbox = Sandbox::new();
    sandbox.write("x.animated", "[Include]\na/x.animated\nb/x.animated\n");
    for link in ["a", "b"] {
        std::os::unix::fs::symlink(".", sandbox.path(link)).unwrap();
    }
    // Each spelling through up to four links needs two files.
    let dependencies = sandbox.run("deps --json x.animated").records();
    assert_eq!(dependencies.len(), 2 * (1 + 2 + 4 + 8 + 16));
    sandbox.run("audit x.animated").exits_with(0);
}
