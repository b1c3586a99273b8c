//! Every target on its seeds, and on every input that once broke it.

use std::fs;
use std::path::Path;

use b3dump_audit::registry::FORMATS;
use b3dump_bsp::ShaderFormat;
use b3dump_core::Format;
use b3dump_fuzz::all_targets;
use b3dump_fuzz::kinds::{ASSETS, RAILWAY};

#[test]
fn every_format_is_fuzzed() {
    let kinds = ASSETS.iter().chain(&RAILWAY);
    let mut fuzzed: Vec<_> = kinds.map(|(_, format)| format.name()).collect();
    fuzzed.push(ShaderFormat.name());
    for format in FORMATS {
        assert!(fuzzed.contains(&format.name()), "{format:?}");
    }
}

#[test]
fn every_target_takes_its_seeds() {
    for target in all_targets() {
        let seeds = (target.seeds)();
        assert!(!seeds.is_empty(), "{} has no seeds", target.name);
        for seed in seeds {
            (target.run)(&seed);
        }
    }
}

#[test]
fn what_once_broke_a_target_no_longer_does() {
    let crashes = Path::new(env!("CARGO_MANIFEST_DIR")).join("crashes");
    let mut replayed = 0;
    for folder in fs::read_dir(crashes).unwrap() {
        let folder = folder.unwrap();
        let name = folder.file_name().into_string().unwrap();
        let target = all_targets().find(|target| target.name == name);
        let target = target.expect("a folder for each target");
        for crash in fs::read_dir(folder.path()).unwrap() {
            let path = crash.unwrap().path();
            // A target's panic does not name its input.
            println!("{}", path.display());
            (target.run)(&fs::read(path).unwrap());
            replayed += 1;
        }
    }
    assert!(replayed > 0);
}
