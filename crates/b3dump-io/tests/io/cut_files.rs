//! A file that another process cuts while it is mapped.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::sync::Barrier;

use b3dump_io::{Contents, IoMode};

/// Large enough to be mapped.
const SIZE: usize = 4 << 20;

fn cut_from_another_process(path: &Path) {
    let mut shell = Command::new("sh");
    shell.args(["-c", ": > \"$0\""]).arg(path);
    assert!(shell.status().unwrap().success());
}

fn sum(bytes: &[u8]) -> usize {
    bytes.iter().map(|byte| usize::from(*byte)).sum()
}

#[test]
fn every_thread_survives_and_only_the_cut_files_are_flagged() {
    const FILES: usize = 8;
    const THREADS_PER_FILE: usize = 2;

    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    for index in 0..FILES {
        let path = folder.path().join(index.to_string());
        fs::write(&path, vec![1; SIZE]).unwrap();
        let contents = Contents::open(&path, IoMode::Auto).unwrap();
        let is_cut = index % 2 == 0;
        if is_cut {
            cut_from_another_process(&path);
        }
        files.push((contents, is_cut));
    }

    // The threads start together, so that several fault at once.
    let start = &Barrier::new(FILES * THREADS_PER_FILE);
    std::thread::scope(|scope| {
        for (contents, is_cut) in &files {
            for _ in 0..THREADS_PER_FILE {
                scope.spawn(move || {
                    start.wait();
                    assert_eq!(sum(contents), if *is_cut { 0 } else { SIZE });
                    assert_eq!(contents.has_changed(), *is_cut);
                });
            }
        }
    });
}

#[test]
fn what_was_read_stays_whole() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, vec![1; SIZE]).unwrap();
    let contents = Contents::open(file.path(), IoMode::Read).unwrap();
    cut_from_another_process(file.path());
    assert_eq!(sum(&contents), SIZE);
    assert!(!contents.has_changed());
}

/// The test runs itself again, as the child that is to die.
#[test]
fn a_fault_in_someone_elses_mapping_still_ends_the_process() {
    const FILE: &str = "B3DUMP_FOREIGN_MAPPING";
    if let Some(path) = std::env::var_os(FILE) {
        // This installs the handler, which is to pass on the fault in the other mapping.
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
