//! How the tests try a family of files.

use b3dump_audit::Examiner;
use b3dump_core::{Format, Options};
use proptest::test_runner::{Config, RngSeed};

/// The cases are seeded, so each run tries the same ones.
pub(crate) fn seeded_cases() -> Config {
    Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The format that the command would take the file for.
pub(crate) fn identify(name: &str, bytes: &[u8]) -> Option<&'static dyn Format> {
    let options = Options::for_file(name);
    Examiner::default().identify(bytes, &options).ok()
}
