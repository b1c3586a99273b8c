//! `diff` of large files.
#![cfg(target_os = "linux")]

use b3dump_testdata::blend::crowd;

use crate::sandbox::Sandbox;

#[test]
fn a_large_pair_with_other_addresses_compares_in_less_memory_than_one_file() {
    const OBJECTS: usize = 2000;
    const CAP_KIB: usize = 32 << 10;
    let old = crowd(OBJECTS, 1000, 0.0);
    assert!(old.len() > CAP_KIB << 10);
    let sandbox = Sandbox::new();
    sandbox.write("a.blend", old);
    sandbox.write("b.blend", crowd(OBJECTS, 5000, 2.5));

    let script = format!("ulimit -d {CAP_KIB}; b3dump diff -j 2 a.blend b.blend");
    let run = sandbox.shell(&script);
    assert_eq!(run.err, "");
    assert_eq!(run.out.lines().count(), 1);
    assert!(run.out.starts_with("OB[\"1000\"]"), "{}", run.out);
    run.says(1, "0 → 2.5");
}
