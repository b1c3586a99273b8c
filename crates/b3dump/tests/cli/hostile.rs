//! Small files that ask for too much, under a cap on memory and on processor time.

use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::hostile;

use crate::sandbox::Sandbox;

/// Five seconds hold for a release build. A test build is several times slower.
const CAPS: &str = if cfg!(debug_assertions) {
    "ulimit -d 262144; ulimit -t 30"
} else {
    "ulimit -d 262144; ulimit -t 5"
};

#[test]
fn each_is_answered_by_name_within_the_caps() {
    let sandbox = Sandbox::new();
    for case in hostile::all() {
        sandbox.write(case.name, &case.bytes);
        let commands = [
            "audit F",
            "F",
            "tree F",
            "tree --json F",
            "get ..nothing F",
            "get --json * F",
            "preview F -o p.png",
            "extract F -o out --force",
            "diff F F",
            "at F 100",
        ];
        let said = commands.map(|command| {
            let run = sandbox.shell(&format!(
                "{CAPS}; set -f; b3dump -j 2 {} > said; status=$?; head -c 20000 said; exit $status",
                command.replace('F', case.name)
            ));
            assert!(
                matches!(run.code, Some(0..=2))
                    && !run.err.contains("internal error")
                    && !run.err.contains("panicked"),
                "{command} on {}: {:?} {}",
                case.name,
                run.code,
                run.err
            );
            run.out + &run.err
        });
        assert!(
            said.concat().contains(case.answer),
            "{} should get `{}`: {}",
            case.name,
            case.answer,
            said[0]
        );
    }
}

#[test]
fn a_huge_block_of_bytes_is_printed_whole_without_being_held() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.blend",
        Builder::new(Layout::LARGE, "")
            .raw("XXXX", 1, &vec![1; 12 << 20])
            .finish()
            .bytes,
    );
    let run =
        sandbox.shell("ulimit -d 32768; b3dump tree --all --from XXXX a.blend | grep -c '01 01$'");
    assert_eq!((run.out.trim(), run.err.as_str()), ("393216", ""));
}

#[test]
fn each_flag_moves_its_limit() {
    let sandbox = Sandbox::with(&["scene.blend", "baseq3/pak0.pk3", "hut.b3d"]);
    sandbox.write(
        "all.b3d",
        format!(
            "Cylinder 100000,1,1,1\n{}",
            "TranslateAll 1,1,1\n".repeat(9)
        ),
    );
    let cases = [
        ("info scene.blend", "--max-unpacked 100K"),
        ("audit baseq3/pak0.pk3", "--max-members 2"),
        ("info hut.b3d", "--max-vertices 9"),
        ("info all.b3d", "--max-work 0"),
        ("extract all.b3d -o . --force", "--max-geometry 0"),
    ];
    for (command, flag) in cases {
        sandbox.run(command).says(0, "");
        sandbox.run(&format!("{command} {flag}")).says(
            1,
            &format!("({} raises it)", flag.split(' ').next().unwrap()),
        );
    }
    let bomb = hostile::all()
        .into_iter()
        .find(|case| case.name == "zstd-bomb.blend")
        .unwrap();
    sandbox
        .write(bomb.name, bomb.bytes)
        .run("info zstd-bomb.blend --max-ratio 1M")
        .says(1, "the file ends at");
}
