//! Small files that ask for too much, under a cap on memory and on processor time.

use std::thread;

use b3dump_testdata::blend::{Builder, Layout};
use b3dump_testdata::hostile::{self, Hostile};
use b3dump_testdata::hostile_projects;

use crate::sandbox::Sandbox;

const MEMORY_CAP_KIB: usize = 256 * 1024;

/// Five seconds hold for a release build. A test build is several times slower.
const TIME_CAP_SECONDS: u32 = if cfg!(debug_assertions) { 30 } else { 5 };

const COMMANDS: [&str; 15] = [
    "audit FILE",
    "FILE",
    "tree FILE",
    "tree --json FILE",
    "get ..nothing FILE",
    "get --json * FILE",
    "preview FILE -o p.png",
    "extract FILE -o out --force",
    "export FILE -o a.glb --force",
    "export FILE -o a.obj --force",
    "diff FILE FILE",
    "at FILE 100",
    "pack FILE -o p.zip --force --allow-missing",
    "rescue FILE -o r.blend --force",
    "deps --duplicates FILE",
];

/// Those that follow a file to others, or show it.
const PROJECT_COMMANDS: [&str; 5] = [
    "audit FILE",
    "pack FILE -o p.zip --allow-missing",
    "deps --duplicates FILE",
    "export FILE -o a.glb",
    "preview FILE -o p.png",
];

/// The start of what b3dump prints under the caps, and its complaints. It must end in good order.
fn answer_within_caps(sandbox: &Sandbox, line: &str) -> String {
    // `set -f` keeps the shell from expanding a selector's `*`.
    let run = sandbox.shell(&format!(
        "ulimit -d {MEMORY_CAP_KIB}
        ulimit -t {TIME_CAP_SECONDS}
        set -f
        b3dump -j 2 {line} > said
        status=$?
        head -c 20000 said
        exit $status"
    ));
    let context = format!("{line}: {:?} {}", run.code, run.err);
    assert!(matches!(run.code, Some(0..=2)), "{context}");
    assert!(!run.err.contains("internal error"), "{context}");
    assert!(!run.err.contains("panicked"), "{context}");
    run.out + &run.err
}

fn assert_any_answers(sandbox: &Sandbox, commands: &[&str], file: &str, answer: &str) {
    let mut answers = Vec::new();
    for command in commands {
        let line = command.replace("FILE", file);
        answers.push(answer_within_caps(sandbox, &line));
    }
    assert!(
        answers.concat().contains(answer),
        "{file} should get `{answer}`: {}",
        answers.join("\n")
    );
}

fn assert_answered(case: &Hostile) {
    let sandbox = Sandbox::new();
    sandbox.write(case.name, &case.bytes);
    assert_any_answers(&sandbox, &COMMANDS, case.name, case.answer);
}

#[test]
fn each_project_is_answered_within_the_caps() {
    for project in hostile_projects::all() {
        let sandbox = Sandbox::new();
        for (path, bytes) in &project.files {
            sandbox.write(path, bytes);
        }
        let (first, _) = &project.files[0];
        assert_any_answers(&sandbox, &PROJECT_COMMANDS, first, project.answer);
    }
}

#[test]
fn each_is_answered_by_name_within_the_caps() {
    // This is by far the longest test, and the cap is on processor time, so threads can share it.
    const THREADS: usize = 2;
    let cases = hostile::all();
    thread::scope(|scope| {
        for first in 0..THREADS {
            let share = cases.iter().skip(first).step_by(THREADS);
            scope.spawn(|| share.for_each(assert_answered));
        }
    });
}

#[test]
fn a_huge_block_of_bytes_is_printed_whole_without_being_held() {
    const SIZE: usize = 12 << 20;
    const BYTES_PER_LINE: usize = 32;
    let mut file = Builder::new(Layout::LARGE, "");
    file.raw("XXXX", 1, &vec![1; SIZE]);
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", file.finish().bytes);

    // The hex is three times the block's size, which is more than the cap.
    let run = sandbox.shell(
        "ulimit -d 32768
        b3dump tree --all --from XXXX a.blend | grep -c '01 01$'",
    );
    assert_eq!(run.out.trim(), (SIZE / BYTES_PER_LINE).to_string());
    assert_eq!(run.err, "");
}

#[test]
fn each_flag_moves_its_limit() {
    let sandbox = Sandbox::with(&["scene.blend", "baseq3/pak0.pk3", "hut.b3d"]);
    sandbox.write("all.b3d", "Cylinder 1000,1,1,1\n");
    let cases = [
        ("info scene.blend", "--max-unpacked 100K"),
        ("audit baseq3/pak0.pk3", "--max-members 2"),
        ("info hut.b3d", "--max-vertices 9"),
        ("info hut.b3d", "--max-text 99"),
        ("preview all.b3d -o a.png", "--max-work 0"),
        ("extract all.b3d -o . --force", "--max-geometry 0"),
    ];
    for (command, limit) in cases {
        sandbox.run(command).exits_with(0);
        let (flag, _) = limit.split_once(' ').unwrap();
        let limited = sandbox.run(&format!("{command} {limit}"));
        limited.says(1, &format!("({flag} raises it)"));
    }

    // With the ratio raised, the bomb is unpacked to its end and turns out to be cut short.
    let bomb = hostile::all()
        .into_iter()
        .find(|case| case.name == "zstd-bomb.blend")
        .unwrap();
    sandbox.write(bomb.name, bomb.bytes);
    sandbox
        .run("info zstd-bomb.blend --max-ratio 1M")
        .says(1, "the file ends at");
}
