//! How one libFuzzer binary serves many targets. libFuzzer owns the command line, so
//! `cargo xtask fuzz` speaks through the environment.

use std::path::Path;
use std::sync::OnceLock;
use std::{env, fs, process};

use crate::Target;

static CHOSEN: OnceLock<fn(&[u8])> = OnceLock::new();

/// Takes the target that `B3DUMP_FUZZ_TARGET` names. If `B3DUMP_FUZZ_SEEDS` names a folder, it
/// writes the seeds of all targets there instead, and exits.
pub fn choose(targets: &[Target]) {
    if let Some(corpus) = env::var_os("B3DUMP_FUZZ_SEEDS") {
        for target in targets {
            write_seeds(target, Path::new(&corpus));
        }
        process::exit(0);
    }
    let name = env::var("B3DUMP_FUZZ_TARGET").expect("B3DUMP_FUZZ_TARGET names a target");
    let target = targets.iter().find(|target| target.name == name);
    CHOSEN.get_or_init(|| target.expect("a target of this binary").run);
}

/// Runs the target that was chosen.
pub fn run(bytes: &[u8]) {
    CHOSEN.get().expect("a chosen target")(bytes);
}

/// Prints the target's name and the length of its longest seed.
fn write_seeds(target: &Target, corpus: &Path) {
    let folder = corpus.join(target.name);
    fs::create_dir_all(&folder).expect("a folder for the corpus");
    let mut longest = 0;
    for (index, seed) in (target.seeds)().iter().enumerate() {
        fs::write(folder.join(format!("seed-{index}")), seed).expect("room for a seed");
        longest = longest.max(seed.len());
    }
    println!("{} {longest}", target.name);
}
