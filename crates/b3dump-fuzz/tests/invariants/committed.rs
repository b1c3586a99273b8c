//! The files in `testdata/` are what the builders make.

use b3dump_testdata::{built_files, read};

#[test]
fn built_files_are_up_to_date() {
    for (name, bytes) in built_files() {
        // `assert_eq` would print both files.
        assert!(
            read(name) == bytes,
            "testdata/{name} is stale; run `cargo xtask testdata`"
        );
    }
}
