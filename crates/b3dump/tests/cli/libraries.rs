//! Following what a shot links, through libraries.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use b3dump_testdata::blend::Value::{Int, Text};
use b3dump_testdata::blend::dna::IMA_SRC_FILE;
use b3dump_testdata::blend::{Builder, Layout};

use crate::sandbox::{NOTHING, Sandbox};

const LIBRARY: u64 = 900;
const FIRST_LINKED: u64 = LIBRARY + 1;
const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";

/// Adds an object whose data is the ID at `data`.
fn add_object(file: &mut Builder, address: u64, name: &str, data: u64) {
    let fields = [("id.name", Text(name)), ("data", Int(data as i64))];
    file.block("OB", "Object", address, &fields);
}

/// A file whose object `Link` uses the first of the IDs that it links from `library`.
fn linking(library: &str, linked: &[&str]) -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    add_object(&mut file, 10, "OBLink", FIRST_LINKED);
    add_object(&mut file, 11, "OBAlone", 0);
    file.library(LIBRARY, library, linked);
    file.finish().bytes
}

/// A chair and a table, each with a picture of its own.
fn props() -> Vec<u8> {
    let mut file = Builder::new(Layout::LARGE, "");
    add_object(&mut file, 10, "OBChair", 100);
    add_object(&mut file, 11, "OBTable", 101);
    file.image(100, "//wood.png", IMA_SRC_FILE);
    file.image(101, "//marble.png", IMA_SRC_FILE);
    file.finish().bytes
}

#[test]
fn only_what_is_linked_counts_at_any_depth() {
    let sandbox = Sandbox::new();
    sandbox.write("shot.blend", linking("//lib/set.blend", &["OBLink"]));
    sandbox.write("empty.blend", linking("//lib/set.blend", &["OBAlone"]));
    sandbox.write("lib/set.blend", linking("//props.blend", &["OBChair"]));
    sandbox.write("lib/props.blend", props());

    let run = sandbox.run("audit shot.blend");
    run.says(1, "lib/props.blend (needed by lib/set.blend)");
    run.says(1, "`//wood.png` is missing");
    run.says(1, "1 warning and 0 notes in 2 files");
    assert_eq!(sandbox.audit("empty.blend"), NOTHING);

    let missing = sandbox.run("deps shot.blend empty.blend --missing --paths");
    assert_eq!(missing.out, "//wood.png\n");
    sandbox.touch(&["lib/wood.png"]);
    sandbox.run("audit shot.blend").says(0, "Passed");
}

#[test]
fn a_library_that_is_an_input_is_reported_once_and_whole() {
    let sandbox = Sandbox::new();
    // One sorts before the library and one after, so it is first read in either role.
    sandbox.write("a.blend", linking("//m.blend", &["OBChair"]));
    sandbox.write("m.blend", props());
    sandbox.write("z.blend", linking("//m.blend", &["OBChair"]));
    for inputs in [".", "./m.blend z.blend"] {
        assert_eq!(sandbox.audit(inputs), ["./m.blend missing-file"; 2]);
    }
}

#[test]
fn a_library_must_hold_what_is_linked() {
    let sandbox = Sandbox::new();
    sandbox.write("shot.blend", linking("//set.blend", &["OBLink", "OBGone"]));
    sandbox.write("set.blend", linking("//props.blend", &["OBSofa", "OBBed"]));
    sandbox.write("props.blend", props());

    let run = sandbox.run("audit shot.blend");
    run.says(1, "`//set.blend` no longer holds OB[Gone]");
    run.says(1, "`//props.blend` no longer holds OB[Sofa]");
    run.says(1, "2 warnings");
}

#[test]
fn a_library_that_cannot_be_read_fails_the_audit_and_deps() {
    let cases = [
        (props()[..200].to_vec(), "truncated"),
        (LFS_POINTER.into(), "lfs-pointer"),
        (Vec::new(), "empty-file"),
    ];
    for (bytes, rule) in cases {
        let sandbox = Sandbox::new();
        sandbox.write("shot.blend", linking("//set.blend", &["OBLink"]));
        sandbox.write("set.blend", linking("//props.blend", &["OBChair"]));
        sandbox.write("props.blend", bytes);
        assert_eq!(sandbox.audit("shot.blend"), [format!("props.blend {rule}")]);
        for flags in ["", " --missing", " --unused --root ."] {
            let run = sandbox.run(&format!("deps shot.blend{flags}"));
            run.says(1, "props.blend: what this library needs is not listed");
        }
    }
}

#[test]
fn files_may_link_from_each_other_unless_the_linked_data_leads_back() {
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", linking("//lib/b.blend", &["OBLink"]));
    sandbox.write("lib/b.blend", linking("//c.blend", &["OBAlone"]));
    sandbox.write("lib/c.blend", linking("//../a.blend", &["OBAlone"]));
    assert_eq!(sandbox.audit("."), NOTHING);

    sandbox.write("lib/b.blend", linking("//c.blend", &["OBLink"]));
    let circle = "a.blend → b.blend → c.blend → a.blend";
    sandbox.run("audit a.blend").says(1, circle);
    assert_eq!(sandbox.audit("."), ["./a.blend library-cycle"]);

    sandbox.write("own.blend", linking("//own.blend", &["OBAlone"]));
    assert_eq!(sandbox.audit("own.blend"), ["own.blend library-cycle"]);
}

#[test]
fn a_long_chain_is_followed_to_its_end() {
    const LENGTH: usize = 2000;
    let sandbox = Sandbox::new();
    for link in 0..LENGTH {
        let next = format!("//{}.blend", link + 1);
        sandbox.write(&format!("{link}.blend"), linking(&next, &["OBLink"]));
    }
    let last = LENGTH - 1;
    assert_eq!(
        sandbox.audit("0.blend"),
        [format!("{last}.blend missing-file")]
    );
    assert_eq!(sandbox.audit("."), [format!("./{last}.blend missing-file")]);
}

#[test]
fn deps_does_not_follow_a_long_chain_again_for_each_of_its_files() {
    // Following it from each file takes 18 million steps for each list.
    const LENGTH: usize = 6000;
    const PATIENCE: Duration = Duration::from_secs(120);
    let sandbox = Sandbox::new();
    for link in 0..LENGTH {
        let next = format!("//{}.blend", link + 1);
        sandbox.write(&format!("{link}.blend"), linking(&next, &["OBLink"]));
    }
    let last = format!("//{LENGTH}.blend");
    let start = Instant::now();
    let missing = sandbox.run("deps . --missing");
    assert_eq!(missing.out.matches(&last).count(), LENGTH);
    assert_eq!(sandbox.run("deps . --missing --paths").out, last + "\n");
    let all = sandbox.run("deps . --paths");
    assert_eq!(all.out.lines().count(), LENGTH - 1);
    let users = sandbox.run(&format!("deps . --users-of {}.blend --paths", LENGTH - 1));
    assert_eq!(users.out.lines().count(), LENGTH - 1);
    assert!(start.elapsed() < PATIENCE, "{:?}", start.elapsed());
}

#[test]
fn the_narrow_lists_of_deps_agree_with_the_whole_one_however_files_link() {
    const FILES: usize = 7;
    const PARTS: [&str; 3] = ["OBLink", "OBOther", "OBChair"];
    // Steps of several lengths give chains, diamonds and, where they wrap around, circles.
    for (near, far, modulus) in [(1, 2, 99), (1, 3, 99), (2, 3, FILES), (1, 6, FILES)] {
        let sandbox = Sandbox::new();
        for index in 0..FILES {
            let mut file = Builder::new(Layout::LARGE, "");
            add_object(&mut file, 10, "OBLink", FIRST_LINKED);
            add_object(&mut file, 11, "OBOther", 2 * LIBRARY + 1);
            add_object(&mut file, 12, "OBChair", 100);
            file.image(100, &format!("//{index}.png"), IMA_SRC_FILE);
            for (address, step) in [(LIBRARY, near), (2 * LIBRARY, far)] {
                let library = format!("//{}.blend", (index + step) % modulus);
                file.library(address, &library, &[PARTS[index * step % PARTS.len()]]);
            }
            sandbox.write(&format!("{index}.blend"), file.finish().bytes);
        }
        sandbox.touch(&["3.png"]);

        for inputs in [".", "0.blend 1.blend", "2.blend"] {
            let mut missing = Vec::new();
            let mut found = BTreeSet::new();
            for record in sandbox.run(&format!("deps {inputs} --json")).records() {
                let needed = &record["dependency"];
                found.extend(needed["resolved"][0].as_str().map(str::to_owned));
                if needed["missing"] == true {
                    missing.push(record.to_string());
                }
            }
            let narrow = sandbox.run(&format!("deps {inputs} --missing --json")).out;
            assert!(!missing.is_empty());
            assert_eq!(Vec::from_iter(narrow.lines()), missing);
            let paths = sandbox.run(&format!("deps {inputs} --paths")).out;
            assert_eq!(Vec::from_iter(paths.lines()), Vec::from_iter(&found));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_hint_has_a_whole_path_if_the_roots_share_no_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("art/props.blend", props());
    sandbox.touch(&["art/moved/wood.png"]);
    let art = sandbox.path("art").display().to_string();
    // Every Unix has this folder, and no temporary files are in it.
    let run = sandbox.run(&format!("audit {art} /usr/sbin"));
    run.says(1, &format!("`{art}/moved/wood.png`"));
    sandbox.run("audit art").says(1, "`moved/wood.png`");
}

#[test]
fn the_parts_of_a_split_audit_add_up_to_one_run() {
    let sandbox = Sandbox::new();
    sandbox.write("p/a.blend", linking("//props.blend", &["OBChair"]));
    sandbox.write("p/b.blend", linking("//props.blend", &["OBTable"]));
    sandbox.write("p/props.blend", props());
    sandbox.write("p/wood.png", LFS_POINTER);

    let splits: [&[&str]; 2] = [
        &["p/b.blend", "p/a.blend"],
        &["./p/props.blend", "./p/a.blend", "./p/b.blend"],
    ];
    for parts in splits {
        let mut saved = String::new();
        for part in parts {
            saved += &sandbox.run(&format!("audit --json {part}")).out;
        }
        sandbox.write("saved.jsonl", saved);
        for flag in ["--all", "--json"] {
            let whole = sandbox.run(&format!("audit {flag} {}", parts.join(" ")));
            whole.says(1, "marble.png");
            assert_eq!(sandbox.run(&format!("report {flag} saved.jsonl")), whole);
        }
    }
}
