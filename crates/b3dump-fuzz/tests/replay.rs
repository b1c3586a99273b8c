//! Every target on its seeds, and on every input that once broke it.

use std::fs;
use std::path::Path;

use b3dump_fuzz::{TARGETS, target};

#[test]
fn every_target_takes_its_seeds() {
    for target in &TARGETS {
        let seeds = (target.seeds)();
        assert!(!seeds.is_empty(), "{} has no seeds", target.name);
        seeds.iter().for_each(|seed| (target.run)(seed));
    }
}

#[test]
fn what_once_broke_a_target_no_longer_does() {
    let mut replayed = 0;
    for folder in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("crashes"))
        .unwrap()
        .map(Result::unwrap)
    {
        let target =
            target(folder.file_name().to_str().unwrap()).expect("a folder for each target");
        for crash in fs::read_dir(folder.path()).unwrap().map(Result::unwrap) {
            println!("{}", crash.path().display());
            (target.run)(&fs::read(crash.path()).unwrap());
            replayed += 1;
        }
    }
    assert!(replayed > 0);
}
