//! A file that another process cuts while it is mapped.
#![cfg(test)]
#![cfg(unix)]

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::sync::Barrier;

use b3dump_io::{Contents, IoMode};

const SIZE: usize = 4 << 20;

fn cut_from_another_process(path: &Path) {
    assert!(
        Command::new("sh")
            .args(["-c", ": > \"$0\""])
            .arg(path)
            .status()
            .unwrap()
            .success()
    );
}

fn sum(bytes: &[u8]) -> usize {
    bytes.iter().map(|byte| usize::from(*byte)).sum()
}

#[test]
fn every_thread_survives_and_only_the_cut_files_are_flagged() {
    let (folder, start) = (tempfile::tempdir().unwrap(), Barrier::new(16));
    let mapped: Vec<_> = (0..8)
        .map(|index| {
            let path = folder.path().join(index.to_string());
            fs::write(&path, vec![1; SIZE]).unwrap();
            let contents = Contents::open(&path, IoMode::Auto).unwrap();
            if index % 2 == 0 {
                cut_from_another_process(&path);
            }
            contents
        })
        .collect();
    std::thread::scope(|scope| {
        for (index, contents) in mapped.iter().enumerate().cycle().take(16) {
            let start = &start;
            scope.spawn(move || {
                start.wait();
                assert_eq!(
                    (sum(contents), contents.has_changed()),
                    if index % 2 == 0 {
                        (0, true)
                    } else {
                        (SIZE, false)
                    }
                );
            });
        }
    });
}

#[test]
fn what_was_read_stays_whole() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, vec![1; SIZE]).unwrap();
    let contents = Contents::open(file.path(), IoMode::Read).unwrap();
    cut_from_another_process(file.path());
    assert_eq!((sum(&contents), contents.has_changed()), (SIZE, false));
}

/// The test runs itself again, as the child that is to die.
#[test]
fn a_fault_in_someone_elses_mapping_still_ends_the_process() {
    const FILE: &str = "B3DUMP_FOREIGN_MAPPING";
    if let Some(path) = std::env::var_os(FILE) {
        let _guarded = Contents::open(path.as_ref(), IoMode::Mmap).unwrap();
        // SAFETY: it is not: this read is meant to fault.
        let foreign = unsafe { memmap2::Mmap::map(&File::open(&path).unwrap()) }.unwrap();
        cut_from_another_process(path.as_ref());
        std::process::exit(sum(&foreign) as i32);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, vec![1; SIZE]).unwrap();
    let mut child = Command::new(std::env::current_exe().unwrap());
    child
        .arg("a_fault_in_someone_elses_mapping")
        .env(FILE, file.path())
        .current_dir(std::env::temp_dir());
    assert_eq!(child.output().unwrap().status.signal(), Some(libc::SIGBUS));
}
