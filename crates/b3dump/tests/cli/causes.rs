//! One cause, one finding; and input as people bring it.

use b3dump_testdata::pack::{Method, zip};

use crate::sandbox::{NOTHING, Sandbox, needing};

const CUBE: &str = "CreateMeshBuilder\nCube,1,1,1\n";

#[test]
fn a_missing_file_is_shown_once_however_its_users_spell_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", format!("{CUBE}LoadTexture,tex\\gone.png"));
    for index in 0..9 {
        sandbox.write(
            &format!("cars/{index}.csv"),
            format!("{CUBE}LoadTexture,../tex/Gone.png"),
        );
    }
    let run = sandbox.run("audit . --html page.html");
    run.says(
        1,
        "10 times in 10 files: also ./cars/0.csv, ./cars/1.csv, ./cars/2.csv and 6 more",
    );
    assert_eq!(run.out.matches("is missing").count(), 1, "{run:?}");
    assert!(
        sandbox
            .read_text("page.html")
            .contains("10 times in 10 files")
    );
    assert_eq!(
        sandbox
            .run("audit . --all")
            .out
            .matches("is missing")
            .count(),
        10
    );
    assert_eq!(sandbox.audit(".").len(), 10);
}

#[test]
fn a_large_project_prints_little_with_the_worst_first_and_counts_the_rest() {
    let sandbox = Sandbox::new();
    for index in 0..500 {
        sandbox.write(
            &format!("{index}.blend"),
            needing(&[&format!("C:/{index}.png")]),
        );
    }
    sandbox.write("z.blend", "");
    let run = sandbox.run("audit .");
    assert!(
        run.out.starts_with("./z.blend\n  error[empty-file]"),
        "{run:?}"
    );
    assert_eq!(run.out.matches("warning[missing-file]").count(), 40);
    run.says(
        1,
        "… 460 more of missing-file in other files (--all)\n… 500 notes (--all)",
    );
    assert!(!run.out.contains("note["), "{run:?}");
}

#[test]
fn a_list_may_have_stray_spaces_and_quotes_unless_a_file_is_called_so() {
    let sandbox = Sandbox::new();
    for name in ["a.csv", "b.csv", "b.csv ", "c d.csv", "señal.csv"] {
        sandbox.write(name, CUBE);
    }
    sandbox.write(
        "list",
        "a.csv \n   \nb.csv \n\"c d.csv\"\n\"se\\303\\261al.csv\"\n",
    );
    let run = sandbox.run("info --json --files-from list");
    assert_eq!(
        run.column("path"),
        ["a.csv", "b.csv ", "c d.csv", "señal.csv"]
    );
}

#[test]
fn another_word_for_an_audit_is_refused_before_any_output() {
    let sandbox = Sandbox::with(&["hut.b3d"]);
    let run = sandbox.run("check .");
    run.says(
        2,
        "`check` is neither a file nor a command; did you mean `b3dump audit`?",
    );
    assert_eq!(run.out, "");
}

#[test]
fn a_name_in_a_zip_is_decoded_before_its_backslashes_are_turned() {
    let object = format!("\u{FEFF}{CUBE}LoadTexture,表示.png");
    let members = [
        ("a.csv", object.into()),
        ("@@@@.png", b3dump_testdata::media::png(1, 1)),
    ];
    let mut archive = zip(&members, Method::Stored);
    // `表示` in Shift_JIS, whose second byte is that of a backslash.
    while let Some(at) = archive.windows(4).position(|bytes| bytes == b"@@@@") {
        archive[at..at + 4].copy_from_slice(b"\x95\x5C\x8E\xA6");
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", archive);
    assert_eq!(sandbox.audit("a.zip --encoding shift_jis"), NOTHING);
}
