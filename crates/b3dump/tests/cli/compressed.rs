//! Browsing a large compressed `.blend` in less memory than it unpacks to.
#![cfg(target_os = "linux")]

use std::collections::HashSet;
use std::sync::LazyLock;

use b3dump_testdata::blend::crowd;
use b3dump_testdata::pack::{gzip, zstd};

use crate::sandbox::{Run, Sandbox};

const OBJECTS: usize = 3600;
const CAP_KIB: usize = 88 << 10;
const FRAME_SIZE: usize = 1 << 20;
/// The built file packs far better than a real one.
const FLAGS: &str = "-j 2 --max-ratio 1000000";
const FOLDER: &str = "export TMPDIR=.";
const NO_FOLDER: &str = "export TMPDIR=absent";

/// What looks at few IDs.
const GLANCES: [&str; 4] = [
    "get 'OB[\"1800\"].loc'",
    "get 'OB[\"3599\"].data.id.name'",
    "get --raw 'ME[\"3000\"].weights[7]'",
    "tree --hex --from 'OB[\"17\"].data'",
];
/// What looks at them all.
const SWEEP: &str = "get OB.data.id.name";

static PLAIN: LazyLock<Vec<u8>> = LazyLock::new(|| crowd(OBJECTS, 1000, 2.5));
static SEEKABLE: LazyLock<Vec<u8>> = LazyLock::new(|| zstd(&PLAIN, FRAME_SIZE, true));

fn holding(file: &[u8]) -> Sandbox {
    assert!(PLAIN.len() > CAP_KIB << 10);
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", file);
    sandbox
}

fn capped(sandbox: &Sandbox, setup: &str, command: &str) -> Run {
    sandbox.shell(&format!(
        "{setup}; ulimit -d {CAP_KIB}; b3dump {command} a.blend {FLAGS}"
    ))
}

/// With no cap and no folder for a temporary file, all is unpacked into memory.
fn in_memory(sandbox: &Sandbox, command: &str) -> Run {
    sandbox.shell(&format!("{NO_FOLDER}; b3dump {command} a.blend {FLAGS}"))
}

/// A tree's title tells how the file is stored.
fn without_title(run: &Run) -> Vec<&str> {
    let lines = run.out.lines();
    lines.filter(|line| !line.contains(": Blender")).collect()
}

#[test]
fn a_few_ids_need_no_temporary_file() {
    let plain = holding(&PLAIN);
    let packed = holding(&SEEKABLE);
    for command in GLANCES {
        let run = capped(&packed, NO_FOLDER, command);
        run.exits_with(0);
        let expected = in_memory(&plain, command);
        assert_eq!(without_title(&run), without_title(&expected), "{command}");
    }
    capped(&packed, NO_FOLDER, "").says(0, "Largest IDs");
    capped(&packed, NO_FOLDER, "sdna").says(0, "Object");
    // The bytes around the start of a frame lie in two of them.
    let offset = 70 * FRAME_SIZE;
    let at = format!("{NO_FOLDER}; ulimit -d {CAP_KIB}; b3dump at a.blend {offset} {FLAGS}");
    let run = packed.shell(&at);
    run.exits_with(0);
    let expected = plain.shell(&at);
    let rows = |run: &Run| run.out.rsplit("\n\n").next().unwrap().to_owned();
    assert_eq!(rows(&run), rows(&expected));
}

#[test]
fn all_ids_are_read_from_a_temporary_file_that_is_not_left_behind() {
    let expected = in_memory(&holding(&PLAIN), SWEEP);
    assert_eq!(expected.out.lines().count(), OBJECTS);
    let without_table = zstd(&PLAIN, FRAME_SIZE, false);
    for file in [&*SEEKABLE, &without_table, &gzip(&PLAIN)] {
        let sandbox = holding(file);
        let run = capped(&sandbox, FOLDER, SWEEP);
        run.exits_with(0);
        assert_eq!(run.out, expected.out);
        assert_eq!(sandbox.list(""), ["a.blend"]);
    }
}

#[test]
fn memory_stands_in_for_a_temporary_file_that_is_too_large() {
    let script = format!("{FOLDER}; ulimit -f 1000; b3dump {SWEEP} a.blend {FLAGS}");
    let run = holding(&SEEKABLE).shell(&script);
    run.exits_with(0);
    assert_eq!(run.out.lines().count(), OBJECTS);
}

#[test]
fn having_neither_is_told_and_gives_no_wrong_value() {
    let sandbox = holding(&SEEKABLE);
    let run = capped(&sandbox, NO_FOLDER, SWEEP);
    assert!(run.err.contains("a temporary file failed"), "{}", run.err);
    assert_ne!(run.code, Some(0));
    let complete = in_memory(&sandbox, SWEEP);
    let right: HashSet<&str> = complete.out.lines().collect();
    assert!((1..OBJECTS).contains(&run.out.lines().count()));
    for line in run.out.lines() {
        assert!(right.contains(line), "{line}");
    }
}

#[test]
fn a_damaged_stream_reads_as_it_does_in_memory() {
    /// From the end: the footer, and the unpacked size of the last frame.
    const LAST_SIZE: usize = 9 + 4;
    let cut = SEEKABLE[..SEEKABLE.len() * 19 / 20].to_vec();
    let mut bad_frame = SEEKABLE.clone();
    bad_frame[cut.len() - 2000..cut.len()].fill(0xFF);
    let mut bad_table = SEEKABLE.clone();
    bad_table[SEEKABLE.len() - LAST_SIZE] ^= 1;

    for file in [cut, bad_frame, bad_table] {
        let sandbox = holding(&file);
        let run = capped(&sandbox, FOLDER, "tree --depth 1");
        let expected = in_memory(&sandbox, "tree --depth 1");
        assert!(run.out.contains("OB"), "{}", run.out);
        assert_eq!(run.out, expected.out);
        assert_eq!(run.err, expected.err);
    }
}
