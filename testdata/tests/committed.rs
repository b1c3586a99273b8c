//! The files in this folder are what the builders make.

#[test]
fn built_files_are_up_to_date() {
    for (name, bytes) in b3dump_testdata::built_files() {
        assert!(
            b3dump_testdata::read(name) == bytes,
            "testdata/{name} is stale; run `cargo xtask testdata`"
        );
    }
}
