//! The libFuzzer binary of the lean targets. They have their own, as libFuzzer clears and scans the
//! counters of all linked code for each input.

#![no_main]

use b3dump_fuzz::{LEAN, launch};

libfuzzer_sys::fuzz_target!(init: launch::choose(&LEAN), |bytes: &[u8]| launch::run(bytes));
