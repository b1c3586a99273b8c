//! The libFuzzer binary of the thorough targets.

#![no_main]

use b3dump_fuzz::{THOROUGH, launch};

libfuzzer_sys::fuzz_target!(init: launch::choose(&THOROUGH), |bytes: &[u8]| launch::run(bytes));
