//! What goes wrong while one file is read becomes that file's record.

use std::path::Path;

use b3dump_audit::{Admission, Examiner, Record, Status};
use b3dump_core::{Document, Report};
use b3dump_io::{Folders, IoMode};

/// Writes a valid .blend to `file`, and gives its record after `browse` has had it open.
fn record_after<T>(file: &Path, browse: impl FnOnce(&dyn Document, &Report) -> T) -> Record {
    std::fs::write(file, b3dump_testdata::blend::sized(5000)).unwrap();
    let examiner = Examiner::default();
    let input = Folders::new(IoMode::Auto, examiner.options.limits).input(file);
    let examined = examiner.open(&input, &Admission::unlimited(), browse);
    Record::new(file, &examined.unwrap())
}

#[test]
fn a_panic_is_that_files_failure() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("scene.blend");
    let record = record_after::<()>(&file, |_, _| panic!("a bug"));
    assert_eq!(record.status, Status::Unreadable);
    assert_eq!(record.findings()[0].rule, "internal-error");
    assert!(record.reason.unwrap().contains("a bug"));
}

// Windows doesn't let anyone cut a file that is mapped.
#[cfg(unix)]
#[test]
fn a_file_that_is_cut_while_it_is_read_gives_no_results() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("scene.blend");
    let record = record_after(&file, |document, _| {
        std::fs::write(&file, b"").unwrap();
        document.root().children().count()
    });
    assert_eq!(record.status, Status::Unreadable);
    assert_eq!(record.findings()[0].rule, "changed-while-read");
    assert!(record.counts.is_empty());
}
