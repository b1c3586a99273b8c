//! The invariants hold for valid files, and for those files with bytes changed at random.

use b3dump_core::{Options, Report, Severity};
use b3dump_fuzz::invariants::{Effort, check_file, tight_options};
use b3dump_testdata::{openbve, read, valid_files};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::families::{identify, seeded_cases};

fn check(name: &str, bytes: &[u8], effort: Effort) -> Report {
    let format = identify(name, bytes).unwrap();
    check_file(format, bytes, &Options::for_file(name), effort).unwrap()
}

fn binary_and_text_files() -> Vec<(String, Vec<u8>)> {
    let mut files = valid_files();
    files.push(("every.b3d".into(), openbve::EVERY_COMMAND.into()));
    files.push(("hut.b3d".into(), read("hut.b3d")));
    files
}

/// Any byte, but most often 0 or 255, which make the extremes of a count or a length.
fn new_byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), Just(0), Just(255)]
}

#[test]
fn a_valid_file_has_no_error_or_warning_and_its_nodes_cover_every_byte() {
    for (name, bytes) in binary_and_text_files() {
        let report = check(&name, &bytes, Effort::WHOLE);
        for finding in report.findings.as_slice() {
            assert!(
                finding.rule.severity <= Severity::Note,
                "{name}: {finding:?}"
            );
        }
    }
}

#[test]
fn the_nodes_of_a_file_that_blender_saved_cover_it() {
    let effort = Effort {
        nodes: 200_000,
        elements: 4,
        selector_stride: 997,
    };
    let report = check("shot.blend", &read("shot.blend"), effort);
    assert!(!report.findings.has_damage());
}

proptest! {
    #![proptest_config(seeded_cases())]

    #[test]
    fn changed_and_cut_bytes_keep_every_invariant(
        (name, mut bytes) in select(binary_and_text_files()),
        changes in vec((any::<Index>(), new_byte()), 1..6),
        cut in weighted(0.2, any::<Index>()),
    ) {
        // The format is settled first, so that a changed magic still reaches its reader.
        let format = identify(&name, &bytes).unwrap();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        if let Some(cut) = cut {
            bytes.truncate(cut.index(bytes.len()));
        }
        let effort = Effort { selector_stride: 29, ..Effort::WHOLE };
        check_file(format, &bytes, &tight_options(&name), effort);
    }
}
