//! `diff --git`, called by git itself.

use crate::repository::recipe;
use crate::sandbox::Sandbox;

const MOVED: &str = "OB[Cube].loc[0]: 0 → 2.5\n";

/// What `script` prints in a repository with the documented set-up, where `$old` and `$new` are two
/// versions of a file.
fn in_repository(script: &str) -> String {
    let sandbox = Sandbox::with(&["scene.blend", "edits/moved.blend"]);
    let set_up = recipe("commands.md", "sh", "diff.b3dump.command");
    let run = sandbox.shell(&format!(
        "set -e
        export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
        old=$PWD/scene.blend new=$PWD/edits/moved.blend
        git init -q -b main repository
        cd repository
        git config user.name test
        git config user.email test@example.com
        {set_up}
        echo '* diff=b3dump' >> .gitattributes
        save() {{ git add -A; git commit -qm save; }}
        save
        {script}"
    ));
    run.exits_with(0);
    assert_eq!(run.err, "");
    run.out
}

#[test]
fn a_name_is_never_taken_for_a_flag_or_for_standard_input() {
    for name in [
        "-x.blend",
        "a b.blend",
        "--help",
        "--all",
        "--git",
        "--",
        "-",
    ] {
        let shown = in_repository(&format!(
            "cp $old './{name}'; git add -A; git diff --cached; save
            cp $new './{name}'; git diff; save
            rm './{name}'; git diff"
        ));
        let title = format!("diff --b3dump {name}\n");
        let expected = format!("{title}new file\n{title}{MOVED}{title}deleted file\n");
        assert_eq!(shown, expected);
    }
}

#[test]
fn the_configured_command_may_have_more_flags_or_end_them_itself() {
    for flags in ["--git --color never", "-j 1 --git --"] {
        let shown = in_repository(&format!(
            "git config diff.b3dump.command 'b3dump diff {flags}'
            cp $old ./-a; save; cp $new ./-a; git diff"
        ));
        assert_eq!(shown, format!("diff --b3dump -a\n{MOVED}"));
    }
}

#[test]
fn a_rename_or_a_copy_has_both_names() {
    let shown = in_repository(
        "cp $old a; save; mv a ./-b; git add -A; git diff --cached; save
        cp ./-b c; git add -A; git diff --cached -C --find-copies-harder",
    );
    let expected = "\
diff --b3dump a → -b
similarity index 100%
rename from a
rename to -b
no difference in meaning
diff --b3dump -b → c
similarity index 100%
copy from -b
copy to c
no difference in meaning
";
    assert_eq!(shown, expected);

    let edited = in_repository(
        "yes 'Cube 1,1,1' | head -50 > a.b3d; save
        mv a.b3d b.b3d; echo 'Translate 7,0,0' >> b.b3d; git add -A; git diff --cached",
    );
    assert!(edited.contains("rename to b.b3d\n+ section"), "{edited}");
}

#[test]
fn a_mode_and_a_link_are_shown_as_such() {
    let shown = in_repository(
        "cp $old a; chmod -x a; ln -s a link; git add -A; git diff --cached link; save
        chmod +x a; ln -sf elsewhere link; git diff",
    );
    let expected = "\
diff --b3dump link
new file
new link to a
diff --b3dump a
old mode 100644
new mode 100755
no difference in meaning
diff --b3dump link
old link to a
new link to elsewhere
";
    assert_eq!(shown, expected);
}

#[test]
fn a_conflict_is_named() {
    let shown = in_repository(
        "git checkout -qb other; cp $old ./--help; save
        git checkout -q main; cp $new ./--help; save
        git merge other > /dev/null 2>&1 || git diff --cached",
    );
    assert_eq!(shown, "diff --b3dump --help\nunmerged\n");
    Sandbox::new().run("diff --git --help").says(0, "Usage:");
}

#[test]
fn a_file_that_cannot_be_compared_says_so_in_the_diff() {
    let shown = in_repository("cp $old a; save; echo text > a; git diff 2> /dev/null");
    assert_eq!(shown, "diff --b3dump a\ncould not be compared in full\n");
}
