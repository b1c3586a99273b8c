//! The libFuzzer binary. `B3DUMP_FUZZ_TARGET` picks the target, so that one build serves them all.

#![no_main]

use std::sync::LazyLock;

use b3dump_fuzz::Target;

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = std::env::var("B3DUMP_FUZZ_TARGET").expect("B3DUMP_FUZZ_TARGET names a target");
    b3dump_fuzz::target(&name).expect("a known target")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| (TARGET.run)(bytes));
